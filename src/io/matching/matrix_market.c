/* Matrix Market files as bipartite graphs: the rows on the left, the columns on the right.
 *
 * In the coordinate form each stored entry is an edge, whatever its value. In the array form, which
 * lists all entries column by column and so is read in order, each that is not zero is one. A
 * symmetric file stores one triangle, and stands for both. */
#include <inttypes.h>

#include "base/atomics.h"
#include "base/error.h"
#include "io/dimacs_lines.h"
#include "io/matching/edges.h"

#define BANNER "%%MatrixMarket matrix coordinate real general"

typedef struct Matrix {
    EdgeFile *file;
    bool has_banner, has_sizes, is_array, is_symmetric, is_skew;
    int values; /* the numbers of an entry */
    Place sizes_place;
    uint64_t rows, columns, entries;
    atomic_size_t found;
    uint64_t row, column; /* of an array's next entry */
} Matrix;

bool pf_is_matrix_banner(Span word) {
    return pf_is_one_of(word, "%%matrixmarket %matrixmarket");
}

static pflow_status parse_banner(Matrix *matrix, Span line, pflow_error *cause) {
    Span rest = line, mark = take_word(&rest), object = take_word(&rest), form = take_word(&rest);
    Span field = take_word(&rest), symmetry = take_word(&rest);
    matrix->has_banner = true;
    matrix->is_array = pf_is_one_of(form, "array");
    matrix->is_skew = pf_is_one_of(symmetry, "skew-symmetric");
    matrix->is_symmetric = matrix->is_skew || pf_is_one_of(symmetry, "symmetric hermitian");
    matrix->values = pf_is_one_of(field, "complex") ? 2 : !pf_is_one_of(field, "pattern");
    if (!pf_is_matrix_banner(mark) || !pf_is_one_of(object, "matrix") ||
        !pf_is_one_of(form, "coordinate array") ||
        !pf_is_one_of(field, "real double integer unsigned-integer complex pattern") ||
        !(matrix->is_symmetric || pf_is_one_of(symmetry, "general")) ||
        (matrix->is_array && matrix->values == 0))
        return pf_fail(cause, PFLOW_INVALID, "expected a banner such as \"%s\", not %s", BANNER,
                       pf_quote(line).text);
    return PFLOW_OK;
}

static pflow_status parse_sizes(Matrix *matrix, Span line, pflow_error *cause) {
    const char *form = matrix->is_array ? "ROWS COLUMNS" : "ROWS COLUMNS ENTRIES";
    pflow_status status = pf_topic_take_size(&line, "rows", form, &matrix->rows, cause);
    if (status == PFLOW_OK)
        status = pf_topic_take_size(&line, "columns", form, &matrix->columns, cause);
    if (status == PFLOW_OK && !matrix->is_array)
        status = pf_topic_take_size(&line, "entries", form, &matrix->entries, cause);
    if (status != PFLOW_OK)
        return status;
    uint64_t rows = matrix->rows;
    if (matrix->is_symmetric && rows != matrix->columns)
        return pf_fail(cause, PFLOW_INVALID, "a symmetric matrix must be square");
    if (matrix->is_array)
        matrix->entries = matrix->is_symmetric ? rows * (rows + 1) / 2 - matrix->is_skew * rows
                                               : rows * matrix->columns;
    matrix->row = matrix->is_skew;
    matrix->has_sizes = true;
    return pf_expect_line_end(line, form, cause);
}

static pflow_status take_head_line(void *context, Chunk *head, pflow_error *cause) {
    Matrix *matrix = context;
    Span whole = chunk_take_line(head), line = pf_trim(whole);
    if (span_is_empty(line) || (matrix->has_banner && *line.start == '%'))
        return PFLOW_OK;
    matrix->sizes_place = chunk_place(head);
    pflow_status status = pf_check_line_length(whole, cause);
    if (status != PFLOW_OK)
        return status;
    return (matrix->has_banner ? parse_sizes : parse_banner)(matrix, line, cause);
}

/* ---- Entries ---- */

static inline pflow_status take_index(Span *line, const char *what, uint64_t count, uint64_t *index,
                                      pflow_error *cause) {
    Span word = take_word(line);
    if (parse_count(word, index) && --*index < count)
        return PFLOW_OK;
    return pf_fail(cause, PFLOW_INVALID, "the %s %s is not a number from 1 to %" PRIu64, what,
                   pf_quote(word).text, count);
}

static pflow_status take_array_entry(Matrix *matrix, Span *line, uint64_t *row, uint64_t *column,
                                     bool *is_edge, pflow_error *cause) {
    if (matrix->row >= matrix->rows || matrix->column >= matrix->columns)
        return pf_fail(cause, PFLOW_INVALID, "the array has more than its %" PRIu64 " entries",
                       matrix->entries);
    *row = matrix->row;
    *column = matrix->column;
    if (++matrix->row == matrix->rows) {
        matrix->column++;
        matrix->row = matrix->is_symmetric ? matrix->column + matrix->is_skew : 0;
    }
    pflow_status status = PFLOW_OK;
    for (int i = 0; i < matrix->values && status == PFLOW_OK; i++) {
        Decimal value = {0};
        status = pf_parse_decimal(take_word(line), "value", &value, cause);
        *is_edge |= value.digits != 0;
    }
    return status;
}

static inline pflow_status parse_entry(Matrix *matrix, Span line, EdgeHeap *heap,
                                       pflow_error *cause) {
    uint64_t row = 0, column = 0;
    bool is_edge = !matrix->is_array;
    pflow_status status = PFLOW_OK;
    if (matrix->is_array) {
        status = take_array_entry(matrix, &line, &row, &column, &is_edge, cause);
    } else {
        status = take_index(&line, "row", matrix->rows, &row, cause);
        if (status == PFLOW_OK)
            status = take_index(&line, "column", matrix->columns, &column, cause);
        Span value = take_word(&line); /* some patterns have one all the same */
        value = matrix->values == 2 ? take_word(&line) : value;
        if (status == PFLOW_OK && matrix->values > 0 && span_is_empty(value))
            return pf_fail(cause, PFLOW_INVALID,
                           "a value is missing, and the banner has no \"pattern\"");
    }
    if (status == PFLOW_OK && !span_is_empty(line))
        status = pf_expect_line_end(line, matrix->is_array ? "VALUE" : "ROW COLUMN VALUE", cause);
    if (is_edge)
        heap_add_edge(heap, (pflow_node)row, (pflow_node)column);
    if (is_edge && matrix->is_symmetric && row != column)
        heap_add_edge(heap, (pflow_node)column, (pflow_node)row);
    return status;
}

static pflow_status parse_chunk(void *context, int thread, Chunk *chunk, pflow_error *cause) {
    Matrix *matrix = context;
    pflow_status status = PFLOW_OK;
    size_t found = 0;
    while (status == PFLOW_OK && !span_is_empty(chunk->unread)) {
        Span whole = chunk_take_line(chunk), line = whole;
        skip_blanks(&line);
        if (span_size(whole) > PFLOW_MAX_LINE && (span_is_empty(line) || *line.start != '%'))
            return pf_check_line_length(whole, cause);
        if (span_is_empty(line) || *line.start == '%')
            continue;
        status = parse_entry(matrix, line, &matrix->file->heaps[thread], cause);
        found++;
    }
    bump(&matrix->found, found);
    return status == PFLOW_OK ? pf_edges_end_chunk(matrix->file, thread, chunk, cause) : status;
}

pflow_status pf_read_matrix_market(EdgeFile *file, pflow_error *error) {
    Reading *reading = file->reading;
    Matrix matrix = {.file = file};
    pflow_status status = pf_topic_read_head(&reading->text, take_head_line, &matrix,
                                             &matrix.has_sizes, "the matrix has no sizes", error);
    if (status == PFLOW_OK)
        status = pf_text_parse(&reading->text, matrix.is_array ? 1 : reading->options.threads,
                               parse_chunk, &matrix, error);
    file->nodes[PFLOW_LEFT] = matrix.rows;
    file->nodes[PFLOW_RIGHT] = matrix.columns;
    if (status != PFLOW_OK)
        return status;
    return pf_topic_judge_count(reading, matrix.sizes_place, "entries", matrix.entries,
                                peek(&matrix.found), error);
}
