/* The reader of block models: one value a line, as MineFlow has them, or a table with coordinates.
 * The lines before the first that begins with a number settle which it is, and the columns. */
#include <stdalign.h>
#include <strings.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/closure/block_table.h"
#include "io/closure/files.h"
#include "io/row.h"

#define NO_COLUMN SIZE_MAX

enum { BARE_WIDTH = AXES + 1 }; /* of a table without a header */

typedef struct Worker {
    alignas(64) Row row;
    Place grouped_digits; /* the first value that may have a thousands separator */
} Worker;

typedef struct BlockReader {
    Reading *reading;
    Deposit *deposit;
    const pflow_block_model *model;
    const char *wanted_title;
    Worker *workers;
    Place first_title; /* the first line that is neither a header nor a row */

    size_t width; /* 0 for one value a line */
    char separator;
    size_t columns[TABLE_FIELDS];
    bool has_indices; /* the coordinates count blocks */
} BlockReader;

/* ---- The header ---- */

static size_t find_title(const Row *row, const char *titles) {
    for (size_t column = 0; column < row->count; column++)
        if (pf_is_one_of(pf_trim(row_field(row, column)), titles))
            return column;
    return NO_COLUMN;
}

static bool find_axes(BlockReader *reader, const Row *row) {
    static const char *const titles[2][AXES] = {
        {"x xc xcentre xcenter centroid_x xworld east easting",
         "y yc ycentre ycenter centroid_y yworld north northing",
         "z zc zcentre zcenter centroid_z zworld elev elevation rl"},
        {"ix i", "iy j", "iz k"}};
    for (size_t kind = 0; kind < 2; kind++) {
        int found = 0;
        for (int axis = 0; axis < AXES; axis++)
            found += (reader->columns[axis] = find_title(row, titles[kind][axis])) != NO_COLUMN;
        reader->has_indices = kind == 1;
        if (found == AXES)
            return true;
    }
    return false;
}

static size_t find_wanted_title(const Row *row, Span wanted) {
    for (size_t column = 0; column < row->count; column++) {
        Span title = pf_trim(row_field(row, column));
        if (span_size(title) == span_size(wanted) &&
            strncasecmp(title.start, wanted.start, span_size(title)) == 0)
            return column;
    }
    return NO_COLUMN;
}

static pflow_status find_values(BlockReader *reader, const Row *row, pflow_error *cause) {
    size_t *columns = reader->columns;
    if (reader->wanted_title) {
        Span wanted = span_of(reader->wanted_title);
        if ((columns[FIELD_VALUE] = find_wanted_title(row, wanted)) == NO_COLUMN)
            return pf_fail(cause, PFLOW_INVALID, "no column is titled %s", pf_quote(wanted).text);
        return PFLOW_OK;
    }
    columns[FIELD_VALUE] = find_title(row, "value val profit ebv block_value net_value");
    if (columns[FIELD_VALUE] != NO_COLUMN)
        return PFLOW_OK;
    columns[FIELD_VALUE] = find_title(row, "revenue");
    columns[FIELD_COST] = find_title(row, "cost");
    if (columns[FIELD_VALUE] != NO_COLUMN && columns[FIELD_COST] != NO_COLUMN)
        return PFLOW_OK;
    return pf_fail(cause, PFLOW_INVALID,
                   "no column is titled \"value\", nor are two titled \"revenue\" and \"cost\"; "
                   "name the values with --column");
}

static bool begins_with_number(const Row *row) {
    Span first = row_field(row, 0);
    Decimal number;
    return pf_parse_decimal(first, "", &number, NULL) != PFLOW_INVALID ||
           pf_is_one_of(first, "nan");
}

static pflow_status settle_bare_row(BlockReader *reader, const Row *row, pflow_error *cause) {
    if (reader->wanted_title)
        return pf_fail(cause, PFLOW_INVALID,
                       "no header with X, Y and Z comes before this row, so no column has a title");
    if (row->count == BARE_WIDTH && !reader->first_title) {
        reader->width = BARE_WIDTH;
        reader->has_indices = false;
        for (size_t axis = 0; axis < AXES; axis++)
            reader->columns[axis] = axis;
        reader->columns[FIELD_VALUE] = AXES;
    } else if (row->count > AXES) {
        return pf_fail(cause, PFLOW_INVALID,
                       "no header with X, Y and Z comes before this row of %zu fields", row->count);
    } else if (cell_count(&reader->model->deposit) == 0) {
        return pf_fail(cause, PFLOW_INVALID,
                       "a file without coordinates does not say how many blocks lie along each "
                       "axis; give --size");
    }
    return PFLOW_OK;
}

static pflow_status parse_head_line(void *context, Span line, bool *in_body, pflow_error *cause) {
    BlockReader *reader = context;
    Row *row = &reader->workers[0].row;
    if ((*in_body = reader->width > 0))
        return PFLOW_OK;
    reader->separator = pf_guess_separator(line);
    pflow_status status = pf_split_row(row, line, reader->separator, cause);
    if (status != PFLOW_OK || row->count == 0)
        return status;
    if (find_axes(reader, row)) {
        reader->width = row->count;
        return find_values(reader, row, cause);
    }
    if ((*in_body = begins_with_number(row)))
        return settle_bare_row(reader, row, cause);
    reader->first_title =
        earlier_place(reader->first_title, chunk_place(&reader->reading->text.head));
    return PFLOW_OK;
}

/* ---- One value a line ---- */

static pflow_status parse_value(void *context, int thread, Span line, Place place, Reel *reel,
                                pflow_error *cause) {
    (void)context, (void)thread, (void)place;
    Span rest = line, word = take_word(&rest);
    if (span_is_empty(word) || *word.start == '#' || *word.start == '%')
        return PFLOW_OK;
    Decimal value;
    pflow_status status = pf_check_line_length(line, cause);
    if (status == PFLOW_OK)
        status = pf_parse_worth(word, "value", -1, &value, cause);
    if (status == PFLOW_OK && !span_is_empty(take_word(&rest)))
        return pf_fail(cause, PFLOW_INVALID, "expected one value, not %s", pf_quote(line).text);
    if (status == PFLOW_OK)
        pf_reel_add(reel, &value, 1);
    return status;
}

static pflow_status read_values(BlockReader *reader, Tape *tape, Deposit *deposit,
                                pflow_error *error) {
    const Text *text = &reader->reading->text;
    const size_t *size = memcpy(deposit->size, reader->model->deposit.size, sizeof deposit->size);
    *tape = (Tape){.fields = 1, .parse = parse_value};
    pflow_status status = pf_tape_read(tape, reader->reading, error);
    if (status != PFLOW_OK)
        return status;
    if (tape->records == 0)
        return text_fail(text, 0, error, PFLOW_INVALID, "the file has no values");
    if (tape->records != cell_count(deposit))
        return text_fail(text, 0, error, PFLOW_INVALID,
                         "the file has %zu values, but %zux%zux%zu blocks need %zu", tape->records,
                         size[AXIS_X], size[AXIS_Y], size[AXIS_Z], cell_count(deposit));
    deposit->values = tape_take(tape, 0);
    return PFLOW_OK;
}

/* ---- A table ---- */

/* Among semicolons, "1.234" is often a thousand and more. */
static bool resembles_thousands(Span word, Decimal number) {
    return span_size(word) > strlen(".234") && word.end[-4] == '.' &&
           wide_magnitude(number.digits) >= (UnsignedWide)pf_times_power_of_ten(1, number.decimals);
}

static pflow_status parse_field(const BlockReader *reader, Worker *worker, size_t field,
                                Place place, Decimal *number, pflow_error *cause) {
    static const char *const axes[AXES] = {"X coordinate", "Y coordinate", "Z coordinate"};
    Span word = pf_trim(row_field(&worker->row, reader->columns[field]));
    if (field < AXES)
        return pf_parse_worth(word, axes[field], 0, number, cause);
    bool is_revenue = field == FIELD_VALUE && reader->columns[FIELD_COST] != NO_COLUMN;
    pflow_status status = field == FIELD_COST ? pf_parse_worth(word, "cost", 1, number, cause)
                          : is_revenue        ? pf_parse_worth(word, "revenue", 0, number, cause)
                                              : pf_parse_worth(word, "value", -1, number, cause);
    if (status == PFLOW_OK && is_revenue && number->digits < 0)
        return pf_fail(cause, PFLOW_INVALID, "the revenue %s is negative", pf_quote(word).text);
    if (status == PFLOW_OK && reader->separator == ';' && resembles_thousands(word, *number))
        worker->grouped_digits = earlier_place(worker->grouped_digits, place);
    return status;
}

static size_t field_count(const BlockReader *reader) {
    return reader->columns[FIELD_COST] == NO_COLUMN ? FIELD_COST : TABLE_FIELDS;
}

static pflow_status parse_row(void *context, int thread, Span line, Place place, Reel *reel,
                              pflow_error *cause) {
    const BlockReader *reader = context;
    Worker *worker = &reader->workers[thread];
    pflow_status status = pf_split_row(&worker->row, line, reader->separator, cause);
    if (status != PFLOW_OK || worker->row.count == 0)
        return status;
    if (worker->row.count > reader->width)
        return pf_fail(cause, PFLOW_INVALID, "this row has %zu fields and the first has %zu%s",
                       worker->row.count, reader->width,
                       reader->separator == ',' ? ", as a comma in a number causes" : "");
    Decimal fields[TABLE_FIELDS] = {[FIELD_LINE] = {place, 0}};
    for (size_t field = 0; field < field_count(reader) && status == PFLOW_OK; field++)
        if (field != FIELD_LINE)
            status = parse_field(reader, worker, field, place, &fields[field], cause);
    if (status == PFLOW_OK)
        pf_reel_add(reel, fields, field_count(reader));
    return status;
}

static void warn_of_grouped_digits(const BlockReader *reader, Deposit *deposit) {
    Place place = 0;
    for (int thread = 0; thread < reader->reading->options.threads; thread++)
        place = earlier_place(place, reader->workers[thread].grouped_digits);
    if (!place)
        return;
    pflow_error *warning = new_warning(deposit);
    pf_explain(warning, "the point in this value is read as a decimal point, not as marking "
                        "thousands");
    pf_text_locate(&reader->reading->text, place, warning);
}

static pflow_status read_table(BlockReader *reader, Tape *tape, Deposit *deposit,
                               pflow_error *error) {
    static const double unit_steps[AXES] = {1, 1, 1};
    const Text *text = &reader->reading->text;
    const Deposit *given = &reader->model->deposit;
    *tape = (Tape){.fields = field_count(reader), .parse = parse_row, .context = reader};
    pflow_status status = pf_tape_read(tape, reader->reading, error);
    if (status != PFLOW_OK)
        return status;
    if (tape->records == 0)
        return text_fail(text, 0, error, PFLOW_INVALID, "the table has no rows");
    warn_of_grouped_digits(reader, deposit);
    status = pf_place_blocks(
        tape, text, reader->has_indices ? unit_steps : reader->model->block_size, deposit, error);
    bool size_was_set = cell_count(given) > 0 && !given->values.data;
    if (status == PFLOW_OK && size_was_set &&
        memcmp(given->size, deposit->size, sizeof given->size) != 0)
        return text_fail(text, 0, error, PFLOW_INVALID,
                         "the coordinates span %zux%zux%zu blocks, which is not the size given",
                         deposit->size[AXIS_X], deposit->size[AXIS_Y], deposit->size[AXIS_Z]);
    return status;
}

/* ---- Either ---- */

static pflow_status read_deposit(Reading *reading, pflow_error *error) {
    BlockReader *reader = reading->options.read_into;
    reader->reading = reading;
    size_t threads = (size_t)reader->reading->options.threads;
    if (!(reader->workers = pf_allocate(threads, sizeof(Worker))))
        return pf_out_of_memory(threads * sizeof(Worker), "reading rows", error);
    Tape tape = {0};
    pflow_status status =
        pf_read_head_lines(&reader->reading->text, parse_head_line, reader, error);
    if (status == PFLOW_OK)
        status = (reader->width ? read_table : read_values)(reader, &tape, reader->deposit, error);
    pf_tape_free(&tape);
    for (size_t thread = 0; thread < threads; thread++)
        pf_row_free(&reader->workers[thread].row);
    pf_free(reader->workers);
    return status;
}

pflow_status pf_read_block_model(pflow_block_model *model, OpenFile file, const char *column,
                                 const pflow_read_options *options, pflow_error *error) {
    Deposit deposit = {0};
    BlockReader reader = {.deposit = &deposit, .model = model, .wanted_title = column};
    reader.columns[FIELD_COST] = NO_COLUMN;
    pflow_status status = pf_read_mining_file(file, options, read_deposit, &reader, error);
    return pf_model_adopt(model, &deposit, status);
}
