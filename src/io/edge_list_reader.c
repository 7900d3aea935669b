/* The reader of edge lists: tables with a row for each arc, whose nodes have names. The first row
 * settles the separator and the columns, and the others are parsed in parallel. */
#include "base/error.h"
#include "base/memory.h"
#include "io/harvest.h"
#include "io/input.h"
#include "io/names.h"
#include "io/row.h"

enum { TAIL, HEAD, CAPACITY, ROLES };
#define NO_COLUMN SIZE_MAX

typedef struct Layout {
    char separator;
    size_t width;
    size_t columns[ROLES];
    bool has_known_titles;
} Layout;

typedef struct Worker {
    alignas(64) Row row;
    Place arc_in_comment, grouped_digits; /* the first lines that may not mean what they say */
} Worker;

typedef struct EdgeList {
    Reading *reading;
    Layout layout;
    Harvest harvest;
    Worker *workers;
    NameTable *tables;
    Place guessed_header; /* a first row of words that are no known titles */
    Bytes guessed_titles; /* its first two, each with a zero byte after it */
} EdgeList;

/* ---- The first row ---- */

/* The first column with one of a role's usual titles, the surest titles first. */
static size_t find_column(const Row *row, int role) {
    static const char *const titles[ROLES][2] = {
        [TAIL] = {"tail from source src", "origin start u node1 from_node fromnode source_id"},
        [HEAD] = {"head to target dst",
                  "destination dest sink end v node2 to_node tonode target_id"},
        [CAPACITY] = {"capacity cap", "weight"},
    };
    for (size_t rank = 0; rank < 2; rank++)
        for (size_t column = 0; column < row->count; column++)
            if (pf_is_one_of(row_field(row, column), titles[role][rank]))
                return column;
    return NO_COLUMN;
}

static bool looks_like_number(Span field) {
    return span_is_empty(field) || (unsigned char)*field.start <= '9' ||
           pf_is_one_of(field, "inf infinity nan na n/a null none");
}

static bool has_number(const Row *row) {
    for (size_t column = 0; column < row->count; column++) {
        Decimal number;
        if (pf_parse_decimal(row_field(row, column), "", &number, NULL) == PFLOW_OK)
            return true;
    }
    return false;
}

/* A header that names the tail and the head. A third column can only be the capacity. */
static pflow_status use_titles(Reading *reading, const Row *row, Layout *layout,
                               pflow_error *cause) {
    size_t *columns = layout->columns;
    if (columns[CAPACITY] != NO_COLUMN || row->count == 2)
        return PFLOW_OK;
    if (row->count > ROLES)
        return pf_fail(cause, PFLOW_INVALID, "no column is titled \"capacity\" or \"weight\"");
    columns[CAPACITY] = TAIL + HEAD + CAPACITY - columns[TAIL] - columns[HEAD];
    pf_warn(reading, chunk_place(&reading->text.head), "the column %s is taken for the capacity",
            pf_quote(row_field(row, columns[CAPACITY])).text);
    return PFLOW_OK;
}

static pflow_status guess_header(EdgeList *list, const Row *row, pflow_error *cause) {
    list->guessed_header = chunk_place(&list->reading->text.head);
    for (int role = TAIL; role <= HEAD; role++) {
        Span title = row_field(row, (size_t)role);
        pf_bytes_add(&list->guessed_titles, title.start, span_size(title));
        bytes_add_char(&list->guessed_titles, '\0');
    }
    pf_warn(list->reading, list->guessed_header,
            "this line is taken for a header over tail, head and capacity");
    return list->guessed_titles.failed ? pf_out_of_memory(row->fields.size, "the header", cause)
                                       : PFLOW_OK;
}

static pflow_status settle_columns(EdgeList *list, const Row *row, bool *is_header,
                                   pflow_error *cause) {
    Layout *layout = &list->layout;
    size_t *columns = layout->columns;
    layout->width = row->count;
    for (int role = 0; role < ROLES; role++)
        columns[role] = find_column(row, role);
    *is_header = columns[TAIL] != NO_COLUMN && columns[HEAD] != NO_COLUMN && !has_number(row);
    layout->has_known_titles = *is_header;
    if (*is_header)
        return use_titles(list->reading, row, layout, cause);
    bool misplaced = columns[CAPACITY] < CAPACITY && !has_number(row);
    if (row->count < 2 || row->count > ROLES || misplaced)
        return pf_fail(cause, PFLOW_INVALID,
                       "the first row has %zu field%s, from %s on; expected TAIL, HEAD and perhaps "
                       "CAPACITY, or a header with those words; a title line must begin with #",
                       row->count, row->count == 1 ? "" : "s", pf_quote(row_field(row, 0)).text);
    columns[TAIL] = 0;
    columns[HEAD] = 1;
    columns[CAPACITY] = row->count == ROLES ? 2 : NO_COLUMN;
    *is_header = !looks_like_number(row_field(row, CAPACITY)) && !has_number(row);
    return *is_header ? guess_header(list, row, cause) : PFLOW_OK;
}

/* Spreadsheets may begin with a line such as "sep=;". */
static bool declares_separator(Span line, char *separator) {
    const size_t length = strlen("sep=");
    skip_blanks(&line);
    if (span_size(line) != length + 1 || !pf_is_one_of((Span){line.start, line.end - 1}, "sep="))
        return false;
    *separator = line.start[length];
    return true;
}

/* Takes a line of the head, but puts it back if it is the first arc. */
static pflow_status read_head_line(EdgeList *list, char *declared, pflow_error *cause) {
    Chunk *head = &list->reading->text.head, before = *head;
    Layout *layout = &list->layout;
    Row *row = &list->workers[0].row;
    Span line = chunk_take_line(head);
    if (declares_separator(line, declared))
        return PFLOW_OK;
    layout->separator = (char)(*declared ? *declared : pf_guess_separator(line));
    pflow_status status = pf_split_row(row, line, layout->separator, cause);
    if (status != PFLOW_OK || row->count == 0)
        return status;
    bool is_header = false;
    status = settle_columns(list, row, &is_header, cause);
    if (status == PFLOW_OK && !is_header)
        *head = before;
    return status;
}

static pflow_status read_layout(EdgeList *list, pflow_error *error) {
    Text *text = &list->reading->text;
    char declared = 0;
    while (list->layout.width == 0) {
        pflow_status status = pf_text_advance(text, error);
        if (status != PFLOW_OK)
            return status;
        if (span_is_empty(text->head.unread))
            return text_fail(text, 0, error, PFLOW_INVALID, "the edge list has no rows");
        status = read_head_line(list, &declared, error);
        if (status != PFLOW_OK) {
            pf_text_locate(text, chunk_place(&text->head), error);
            return status;
        }
    }
    return PFLOW_OK;
}

/* ---- The other rows ---- */

/* "#1,b,5" is a comment, but may have been meant as an arc. */
static bool comment_resembles_arc(Span line, const Layout *layout) {
    size_t fields = 1;
    for (const char *at = line.start; at < line.end; at++)
        fields += *at == layout->separator;
    return fields == layout->width && (*line.start == '#' || *line.start == '%') &&
           !blank_size(line.start + 1, line.end + 1);
}

/* Where fields are separated by semicolons, "1.234" often means a thousand and more. */
static bool may_group_digits(Span number, const Layout *layout) {
    size_t size = span_size(number);
    return layout->separator == ';' && size >= strlen("1.234") && size <= strlen("123.456") &&
           number.end[-4] == '.' && *number.start != '0';
}

static pflow_status check_width(const Row *row, const Layout *layout, pflow_error *cause) {
    const char *hint =
        layout->has_known_titles ? "" : "; if the first row is a title, begin it with #";
    if (row->count > layout->width)
        return pf_fail(cause, PFLOW_INVALID, "this row has %zu fields and the first has %zu%s%s",
                       row->count, layout->width,
                       layout->separator == ',' ? ", as a decimal comma or an unquoted name causes"
                                                : "",
                       hint);
    for (int role = TAIL; role <= HEAD; role++)
        if (span_is_empty(row_field(row, layout->columns[role])))
            return pf_fail(cause, PFLOW_INVALID, "the %s is missing (the separator is %s)%s",
                           role == TAIL ? "tail" : "head",
                           pf_quote((Span){&layout->separator, &layout->separator + 1}).text, hint);
    return PFLOW_OK;
}

static pflow_status add_row(EdgeList *list, int thread, Place place, pflow_error *cause) {
    const Layout *layout = &list->layout;
    Worker *worker = &list->workers[thread];
    uint32_t ends[2] = {0};
    Decimal capacity = {1, 0};
    pflow_status status = check_width(&worker->row, layout, cause);
    for (int role = TAIL; role <= HEAD && status == PFLOW_OK; role++)
        status = pf_number_name(&list->tables[thread],
                                row_field(&worker->row, layout->columns[role]), &ends[role], cause);
    if (status == PFLOW_OK && layout->columns[CAPACITY] != NO_COLUMN) {
        Span number = pf_trim(row_field(&worker->row, layout->columns[CAPACITY]));
        status = pf_parse_capacity(number, &capacity, cause);
        if (may_group_digits(number, layout))
            worker->grouped_digits = earlier_place(worker->grouped_digits, place);
    }
    if (status == PFLOW_OK)
        draft_add_arc(&list->harvest.drafts[thread], ends[TAIL], ends[HEAD], capacity);
    return status;
}

static pflow_status parse_chunk(void *context, int thread, Chunk *chunk, pflow_error *cause) {
    EdgeList *list = context;
    Worker *worker = &list->workers[thread];
    size_t room = span_size(chunk->unread) / sizeof "a,b" + 1;
    pflow_status status = pf_draft_begin(&list->harvest, thread, room, cause);
    while (status == PFLOW_OK && !span_is_empty(chunk->unread)) {
        Span line = chunk_take_line(chunk);
        status = pf_split_row(&worker->row, line, list->layout.separator, cause);
        if (status == PFLOW_OK && worker->row.count > 0)
            status = add_row(list, thread, chunk_place(chunk), cause);
        else if (comment_resembles_arc(line, &list->layout))
            worker->arc_in_comment = earlier_place(worker->arc_in_comment, chunk_place(chunk));
    }
    if (status != PFLOW_OK)
        return status;
    return pf_draft_finish(&list->harvest, thread, chunk->index, cause);
}

/* ---- The whole file ---- */

/* A row that names a node was no header, but an arc with a bad capacity. */
static pflow_status confirm_header(const EdgeList *list, pflow_error *error) {
    const char *title = list->guessed_titles.data;
    for (int role = TAIL; title && role <= HEAD; role++, title += strlen(title) + 1)
        if (pflow_input_find_node(list->reading->input, title) != PFLOW_NO_NODE)
            return text_fail(
                &list->reading->text, list->guessed_header, error, PFLOW_INVALID,
                "the capacity is not a number, and this is no header, since %s is a node",
                pf_quote(span_of(title)).text);
    return PFLOW_OK;
}

static void give_warnings(const EdgeList *list) {
    Place comment = 0, grouped = 0;
    for (int thread = 0; thread < list->harvest.threads; thread++) {
        comment = earlier_place(comment, list->workers[thread].arc_in_comment);
        grouped = earlier_place(grouped, list->workers[thread].grouped_digits);
    }
    if (comment)
        pf_warn(list->reading, comment,
                "this line is skipped as a comment; quote a name that begins with # or %%");
    if (grouped)
        pf_warn(list->reading, grouped,
                "the point in this capacity is read as a decimal point, not a thousands separator");
    if (list->layout.columns[CAPACITY] == NO_COLUMN)
        pf_warn(list->reading, 0, "there is no capacity column, so every arc has capacity 1");
}

/* Turns the numbers that one thread gave its names into nodes. */
static pflow_status renumber(void *context, Task *task, pflow_error *error) {
    (void)error;
    const EdgeList *list = context;
    const pflow_node *nodes = list->tables[task->index].nodes;
    const Bytes *finished = &list->harvest.drafts[task->index].finished;
    size_t count = finished->size / sizeof(FinishedBlock);
    for (size_t at = 0; at < count && !pf_watch_cancelled(&list->reading->watch); at++) {
        const Block *block = &((const FinishedBlock *)finished->data)[at].block;
        pflow_node *tails = (pflow_node *)block->tails, *heads = (pflow_node *)block->heads;
        for (size_t i = 0; i < block->count; i++) {
            tails[i] = nodes[tails[i]];
            heads[i] = nodes[heads[i]];
        }
    }
    return PFLOW_OK;
}

static pflow_status read_rows(EdgeList *list, pflow_error *error) {
    Reading *reading = list->reading;
    pflow_input *input = reading->input;
    int threads = reading->options.threads;
    Pipeline renumbering = {(size_t)threads, threads, &reading->watch, .work = renumber,
                            .context = list};
    pflow_status status = read_layout(list, error);
    if (status == PFLOW_OK)
        status = pf_harvest_start(&list->harvest, input->undirected ? ENTRY_EDGE : ENTRY_ARC,
                                  threads, error);
    if (status == PFLOW_OK)
        status = pf_text_parse(&reading->text, threads, parse_chunk, list, error);
    if (status == PFLOW_OK)
        status = pf_sort_names(list->tables, threads, &reading->watch, &input->names,
                               &input->name_count, error);
    if (status == PFLOW_OK)
        status = confirm_header(list, error);
    if (status == PFLOW_OK)
        status = pf_pipeline_run(&renumbering, error);
    if (status == PFLOW_OK)
        status = pf_harvest_deliver(&list->harvest, input->network, &input->arena, error);
    if (status != PFLOW_OK)
        return status;
    give_warnings(list);
    input->format = list->layout.separator == '\t' ? PFLOW_FORMAT_TSV : PFLOW_FORMAT_CSV;
    return pflow_add_nodes(input->network, input->name_count, error);
}

pflow_status pf_read_edge_list(Reading *reading, pflow_error *error) {
    size_t threads = (size_t)reading->options.threads;
    EdgeList list = {.reading = reading,
                     .workers = pf_allocate(threads, sizeof(Worker)),
                     .tables = pf_allocate(threads, sizeof(NameTable))};
    bool ready = list.workers && list.tables;
    pflow_status status = ready ? read_rows(&list, error)
                                : pf_out_of_memory(threads * sizeof(Worker), "reading rows", error);
    for (size_t thread = 0; ready && thread < threads; thread++) {
        pf_row_free(&list.workers[thread].row);
        pf_arena_merge(&reading->input->arena, &list.tables[thread].text);
        pf_name_table_free(&list.tables[thread]);
    }
    pf_harvest_free(&list.harvest);
    pf_bytes_free(&list.guessed_titles);
    pf_free(list.workers);
    pf_free(list.tables);
    return status;
}
