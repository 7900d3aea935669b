/* Edge lists of bipartite graphs: tables whose first column names left nodes, and whose second
 * names right ones. A name in both columns is two nodes.
 *
 * Names look like titles, so the first row is judged last, when all other names are known. It is an
 * edge if it has a name that recurs in its column, or a number. It is a header if its words are
 * usual titles, or stand over a number. Otherwise it is an edge, with a warning. */
#include "base/error.h"
#include "base/memory.h"
#include "io/decimal.h"
#include "io/matching/edges.h"
#include "io/names.h"
#include "io/row.h"

typedef struct Splitter {
    alignas(64) Row row;
    bool has_words[PARTS]; /* a name in that column is no number */
    Place edge_in_comment;
} Splitter;

typedef struct PairList {
    EdgeFile *file;
    bool has_first_row;
    char separator, declared;
    size_t width;
    Place first_place;
    bool first_has_number, first_has_titles;
    Splitter *splitters;
    NameTable *tables[PARTS]; /* one for each thread */
} PairList;

static bool is_number(Span field) {
    Decimal number;
    return !span_is_empty(field) && *field.start <= '9' &&
           pf_parse_decimal(field, "", &number, NULL) == PFLOW_OK;
}

static pflow_status check_row(const PairList *list, const Row *row, pflow_error *cause) {
    bool may_be_short = list->separator != ' ';
    if (span_is_empty(row_field(row, PFLOW_LEFT)) || span_is_empty(row_field(row, PFLOW_RIGHT)))
        return pf_fail(
            cause, PFLOW_INVALID,
            "expected a left and a right node in the first two columns, separated by %s; "
            "a title must begin with #",
            pf_quote((Span){&list->separator, &list->separator + 1}).text);
    if (row->count > list->width || (row->count < list->width && !may_be_short))
        return pf_fail(cause, PFLOW_INVALID,
                       "this row has %zu fields and the first has %zu; quote a name that holds the "
                       "separator, and begin a title or a line of sizes with #",
                       row->count, list->width);
    return PFLOW_OK;
}

static pflow_status add_edge(const PairList *list, int thread, pflow_error *cause) {
    const Row *row = &list->splitters[thread].row;
    uint32_t ends[PARTS] = {0};
    pflow_status status = check_row(list, row, cause);
    for (size_t part = 0; part < PARTS && status == PFLOW_OK; part++)
        status =
            pf_number_name(&list->tables[part][thread], row_field(row, part), &ends[part], cause);
    heap_add_edge(&list->file->heaps[thread], ends[PFLOW_LEFT], ends[PFLOW_RIGHT]);
    return status;
}

static bool has_usual_titles(const Row *row) {
    static const char titles[] =
        "left right row rows column columns col source src target dst from to tail head u v i j "
        "node1 node2 origin destination worker person employee applicant student agent user job "
        "task project position course school item";
    return pf_is_one_of(row_field(row, 0), titles) && pf_is_one_of(row_field(row, 1), titles);
}

/* "#12,early" is a comment, but may have been meant as an edge. */
static void note_comment(const PairList *list, int thread, Span line, Place place) {
    Splitter *splitter = &list->splitters[thread];
    if (list->separator != ' ' && span_has(line, list->separator) && span_size(line) > 1 &&
        (*line.start == '#' || *line.start == '%') && !blank_size(line.start + 1, line.end))
        splitter->edge_in_comment = earlier_place(splitter->edge_in_comment, place);
}

/* The row becomes the first edge of the first heap, and a stretch of its own. */
static pflow_status take_first_row(void *context, Chunk *head, pflow_error *cause) {
    PairList *list = context;
    Row *row = &list->splitters[0].row;
    Span line = chunk_take_line(head), visible = line;
    skip_blanks(&visible);
    if (span_size(visible) == strlen("sep=;") &&
        pf_is_one_of((Span){visible.start, visible.end - 1}, "sep=")) {
        list->declared = visible.end[-1];
        return PFLOW_OK;
    }
    list->separator = (char)(list->declared ? list->declared : pf_guess_separator(line));
    pflow_status status = pf_split_row(row, line, list->separator, cause);
    if (status != PFLOW_OK || row->count == 0)
        return status;
    list->has_first_row = true;
    list->first_place = chunk_place(head);
    list->width = row->count;
    for (size_t column = 0; column < row->count; column++)
        list->first_has_number |= is_number(row_field(row, column));
    list->first_has_titles = has_usual_titles(row);
    if (row->count == 4 && pf_is_one_of(row_field(row, 0), "p") &&
        pf_is_one_of(row_field(row, 1), "max min asn edge cut"))
        return pf_fail(cause, PFLOW_INVALID, "this is DIMACS, not an edge list or Matrix Market");
    status = add_edge(list, 0, cause);
    return status == PFLOW_OK
               ? pf_edges_end_chunk(list->file, 0, &(Chunk){.index = SIZE_MAX}, cause)
               : status;
}

static pflow_status parse_chunk(void *context, int thread, Chunk *chunk, pflow_error *cause) {
    const PairList *list = context;
    Splitter *splitter = &list->splitters[thread];
    const Row *row = &splitter->row;
    pflow_status status = PFLOW_OK;
    while (status == PFLOW_OK && !span_is_empty(chunk->unread)) {
        Span line = chunk_take_line(chunk);
        status = pf_split_row(&splitter->row, line, list->separator, cause);
        if (row->count == 0)
            note_comment(list, thread, line, chunk_place(chunk));
        if (status != PFLOW_OK || row->count == 0)
            continue;
        for (size_t part = 0; part < PARTS; part++)
            splitter->has_words[part] =
                splitter->has_words[part] || !is_number(row_field(row, part));
        status = add_edge(list, thread, cause);
    }
    return status == PFLOW_OK ? pf_edges_end_chunk(list->file, thread, chunk, cause) : status;
}

/* ---- The first row ---- */

static pflow_input *names_of(const EdgeFile *file, int part) {
    return part == PFLOW_LEFT ? file->reading->input : file->right;
}

static pflow_node *ends_of(const EdgeFile *file, int thread, int part) {
    return (pflow_node *)file->heaps[thread].ends[part].data;
}

static bool stands_over_numbers(const PairList *list) {
    bool has_words[PARTS] = {false, false};
    size_t edges = 0;
    for (int thread = 0; thread < list->file->reading->options.threads; thread++) {
        has_words[0] |= list->splitters[thread].has_words[0];
        has_words[1] |= list->splitters[thread].has_words[1];
        edges += list->file->heaps[thread].count;
    }
    return edges > 1 && (!has_words[0] || !has_words[1]);
}

static bool recurs(const EdgeFile *file, int part) {
    for (int thread = 0; thread < file->reading->options.threads; thread++)
        for (size_t i = thread == 0; i < file->heaps[thread].count; i++)
            if (ends_of(file, thread, part)[i] == *ends_of(file, 0, part))
                return true;
    return false;
}

static bool has_header(const PairList *list) {
    const EdgeFile *file = list->file;
    if (file->header != PFLOW_HEADER_AUTO)
        return file->header == PFLOW_HEADER_PRESENT;
    if (list->first_has_number || recurs(file, PFLOW_LEFT) || recurs(file, PFLOW_RIGHT))
        return false;
    if (list->first_has_titles || stands_over_numbers(list))
        return true;
    pf_warn(file->reading, list->first_place,
            "this row is taken for an edge; say with --header=yes or --header=no whether it holds "
            "titles");
    return false;
}

static void drop_title(EdgeFile *file, int part) {
    pflow_input *names = names_of(file, part);
    pflow_node title = *ends_of(file, 0, part);
    file->nodes[part] = --names->name_count;
    memmove(names->names + title, names->names + title + 1,
            (names->name_count - title) * sizeof *names->names);
    for (int thread = 0; thread < file->reading->options.threads; thread++) {
        pflow_node *ends = ends_of(file, thread, part);
        for (size_t i = 0; i < file->heaps[thread].count; i++)
            ends[i] -= ends[i] > title;
    }
}

static void drop_header(EdgeFile *file) {
    ((Stretch *)file->heaps[0].stretches.data)->count = 0;
    for (int part = 0; part < PARTS; part++)
        if (!recurs(file, part))
            drop_title(file, part);
}

/* ---- The whole file ---- */

static pflow_status name_part(const PairList *list, int part, pflow_error *error) {
    EdgeFile *file = list->file;
    Reading *reading = file->reading;
    pflow_input *names = names_of(file, part);
    int threads = reading->options.threads;
    pflow_status status = pf_sort_names(list->tables[part], threads, &reading->watch, &names->names,
                                        &names->name_count, error);
    file->nodes[part] = names->name_count;
    for (int thread = 0; thread < threads && status == PFLOW_OK; thread++) {
        NameTable *table = &list->tables[part][thread];
        pflow_node *ends = ends_of(file, thread, part);
        for (size_t i = 0; i < file->heaps[thread].count; i++)
            ends[i] = table->nodes[ends[i]];
        pf_arena_merge(&names->arena, &table->text);
    }
    return status;
}

static void give_warnings(const PairList *list) {
    Reading *reading = list->file->reading;
    Place comment = 0;
    for (int thread = 0; thread < reading->options.threads; thread++)
        comment = earlier_place(comment, list->splitters[thread].edge_in_comment);
    if (comment)
        pf_warn(reading, comment, "this row is skipped as a comment; quote a name that begins so");
    if (list->width > PARTS)
        pf_warn(reading, list->first_place, "the columns after the second are ignored");
}

static pflow_status read_rows(PairList *list, pflow_error *error) {
    Reading *reading = list->file->reading;
    Text *text = &reading->text;
    pflow_status status = pf_topic_read_head(text, take_first_row, list, &list->has_first_row,
                                             "the edge list has no rows", error);
    if (status == PFLOW_OK)
        status = pf_text_parse(text, reading->options.threads, parse_chunk, list, error);
    if (status == PFLOW_OK)
        give_warnings(list);
    for (int part = 0; part < PARTS && status == PFLOW_OK; part++)
        status = name_part(list, part, error);
    if (status == PFLOW_OK && has_header(list))
        drop_header(list->file);
    return status;
}

pflow_status pf_read_pair_list(EdgeFile *file, pflow_error *error) {
    size_t threads = (size_t)file->reading->options.threads;
    Splitter *splitters = pf_allocate(threads, sizeof *splitters);
    NameTable *tables = splitters ? pf_allocate(PARTS * threads, sizeof *tables) : NULL;
    if (!tables) {
        pf_free(splitters);
        return pf_out_of_memory(threads * sizeof *splitters, "reading rows", error);
    }
    PairList list = {.file = file, .splitters = splitters, .tables = {tables, tables + threads}};
    pflow_status status = read_rows(&list, error);
    for (size_t i = 0; i < PARTS * threads; i++)
        pf_name_table_free(&tables[i]);
    for (size_t thread = 0; thread < threads; thread++)
        pf_row_free(&splitters[thread].row);
    pf_free(splitters);
    pf_free(tables);
    return status;
}
