/* The lines of a parametric file, each by itself. What an arc's numbers mean depends on its ends,
 * so the source and the sink must be named before the first. */
#include "io/parametric/lines.h"

#include <inttypes.h>

#include "base/error.h"

static pflow_status take_node(const ParametricHeader *header, Span *rest, const char *what,
                              pflow_node *node, pflow_error *cause) {
    Span word = take_word(rest);
    uint64_t id = 0;
    if (span_is_empty(word))
        return pf_fail(cause, PFLOW_INVALID, "the %s is missing", what);
    if (!parse_count(word, &id) || id < header->first_id || id - header->first_id >= header->nodes)
        return pf_fail(
            cause, PFLOW_INVALID,
            "the %s %s is not a node id; this format has them from %" PRIu32 " to %" PRId64, what,
            pf_quote(word).text, header->first_id, (int64_t)header->nodes + header->first_id - 1);
    *node = (pflow_node)(id - header->first_id);
    return PFLOW_OK;
}

static pflow_status refuse_line(char kind, Span line, pflow_error *cause) {
    const char *hint = kind == 'p' ? "a file has one problem line"
                       : kind == 'n'
                           ? "the source and the sink are named once, before the arcs"
                           : "lines begin with \"p\", \"n\", \"a\" or, for a comment, \"c\"";
    return pf_fail(cause, PFLOW_INVALID, "unexpected line %s: %s", pf_quote(pf_trim(line)).text,
                   hint);
}

static pflow_status parse_terminal(ParametricHeader *header, Span line, Span rest,
                                   pflow_error *cause) {
    pflow_node node = 0;
    pflow_status status = take_node(header, &rest, "node", &node, cause);
    Span letter = take_word(&rest);
    int role = pf_is_one_of(letter, "s") ? SOURCE : SINK;
    if (status != PFLOW_OK)
        return status;
    if (!pf_is_one_of(letter, "s t"))
        return pf_fail(cause, PFLOW_INVALID, "expected \"n ID s\" or \"n ID t\"");
    if (header->terminals[role] != PFLOW_NO_NODE && header->terminals[role] != node)
        return refuse_line('n', line, cause);
    if (header->terminals[!role] == node)
        return pf_fail(cause, PFLOW_INVALID, "the source and the sink are the same node");
    header->terminals[role] = node;
    return pf_expect_line_end(rest, "n ID s|t", cause);
}

pflow_status pf_parametric_head_line(void *context, Chunk *chunk, pflow_error *cause) {
    ParametricLines *lines = context;
    ParametricHeader *header = lines->header;
    Span line = chunk_take_line(chunk), rest = line;
    char kind = 0;
    pflow_status status = pf_dimacs_kind(&rest, &kind, cause);
    if (status != PFLOW_OK || kind == 'c')
        return status;
    if (kind == 'p' && !header->place) {
        header->place = chunk_place(chunk);
        return pf_parse_parametric_problem(rest, header, cause);
    }
    if (kind != 'n' && kind != 'a')
        return refuse_line(kind, line, cause);
    if (!header->place)
        return pf_fail(cause, PFLOW_INVALID, "the problem line must come before %s",
                       pf_quote(pf_trim(line)).text);
    if (kind == 'a')
        return pf_fail(cause, PFLOW_INVALID,
                       "the lines \"n ID s\" and \"n ID t\" must come before the arcs");
    status = parse_terminal(header, line, rest, cause);
    lines->has_head =
        header->terminals[SOURCE] != PFLOW_NO_NODE && header->terminals[SINK] != PFLOW_NO_NODE;
    return status;
}

/* ---- Arcs ---- */

typedef struct ArcLine {
    ParametricLines *lines;
    int thread;
    pflow_node tail, head;
    Span rest;
} ArcLine;

/* To the nearest, and ties away from zero. */
static Decimal rounded(Decimal number, int decimals) {
    if (decimals == ALL_DECIMALS || number.decimals <= decimals ||
        wide_magnitude(number.digits) >= (UnsignedWide)WIDE_TOO_LARGE)
        return number;
    Wide tenths = number.digits / pf_times_power_of_ten(1, number.decimals - decimals - 1);
    return (Decimal){(tenths + (tenths < 0 ? -5 : 5)) / 10, decimals};
}

typedef enum NumberRule { ANY_SIGN = 0, NOT_NEGATIVE = 1, FINITE = 2 } NumberRule;

static pflow_status take_number(ArcLine *line, const char *what, int rules, Decimal *number,
                                pflow_error *cause) {
    Span word = take_word(&line->rest);
    pflow_status status = pf_parse_decimal(word, what, number, cause);
    if (status != PFLOW_OK)
        return status;
    if (number->digits == -WIDE_INFINITE || (number->digits < 0 && rules & NOT_NEGATIVE))
        return pf_fail(cause, PFLOW_INVALID, "the %s %s is negative", what, pf_quote(word).text);
    if (number->digits == WIDE_INFINITE && rules & FINITE)
        return pf_fail(cause, PFLOW_INVALID, "the %s must be finite", what);
    return PFLOW_OK;
}

static void add_terminal_entry(const ArcLine *line, pflow_terminal terminal, Decimal constant,
                               Decimal slope) {
    Draft *draft = &line->lines->harvests[terminal].drafts[line->thread];
    draft->tails[draft->count] = terminal == PFLOW_FROM_SOURCE ? line->head : line->tail;
    draft_set(&draft->forward, draft->count, rounded(constant, line->lines->decimals));
    draft_set(&draft->backward, draft->count++, rounded(slope, line->lines->decimals));
}

static pflow_status refuse_direction(pflow_terminal terminal, pflow_error *cause) {
    return pf_fail(cause, PFLOW_INVALID, "the arc is not monotone: %s as lambda grows",
                   terminal == PFLOW_FROM_SOURCE ? "it leaves the source, and its capacity falls"
                                                 : "it enters the sink, and its capacity rises");
}

static pflow_status parse_linear_arc(ArcLine *line, pflow_terminal terminal, pflow_error *cause) {
    const ParametricHeader *header = line->lines->header;
    bool slope_first = header->format == FORMAT_SEQUENCE;
    Decimal constant = {0}, slope = {0};
    pflow_status status =
        slope_first ? take_number(line, "slope", FINITE, &slope, cause) : PFLOW_OK;
    if (status == PFLOW_OK)
        status = take_number(line, "constant", ANY_SIGN, &constant, cause);
    if (status == PFLOW_OK && !slope_first)
        status = take_number(line, "slope", FINITE, &slope, cause);
    if (status != PFLOW_OK)
        return status;
    if (slope.digits < 0 && line->head == header->terminals[SINK])
        terminal = PFLOW_TO_SINK; /* an arc from the source to the sink may go either way */
    if (terminal == PFLOW_FROM_SOURCE ? slope.digits < 0 : slope.digits > 0)
        return refuse_direction(terminal, cause);
    add_terminal_entry(line, terminal, constant, slope);
    return pf_expect_line_end(
        line->rest, slope_first ? "a TAIL HEAD SLOPE CONSTANT" : "a TAIL HEAD CONSTANT SLOPE",
        cause);
}

static bool is_below(Decimal a, Decimal b) {
    int decimals = a.decimals > b.decimals ? a.decimals : b.decimals;
    return pf_times_power_of_ten(a.digits, decimals - a.decimals) <
           pf_times_power_of_ten(b.digits, decimals - b.decimals);
}

static pflow_status parse_table_arc(ArcLine *line, pflow_terminal terminal, pflow_error *cause) {
    Decimal before = {0}, capacity = {0};
    uint64_t columns = line->lines->header->columns;
    for (uint64_t column = 0; column < columns; column++, before = capacity) {
        skip_blanks(&line->rest);
        if (span_is_empty(line->rest))
            return pf_fail(cause, PFLOW_INVALID,
                           "an arc at the source or the sink needs %" PRIu64
                           " capacities, not %" PRIu64,
                           columns, column);
        pflow_status status =
            take_number(line, "capacity", NOT_NEGATIVE | FINITE, &capacity, cause);
        if (status != PFLOW_OK)
            return status;
        if (column > 0 && (terminal == PFLOW_FROM_SOURCE ? is_below(capacity, before)
                                                         : is_below(before, capacity)))
            return refuse_direction(terminal, cause);
        add_terminal_entry(line, terminal, capacity, (Decimal){0});
    }
    return pf_expect_line_end(line->rest, "a TAIL HEAD C1 .. CK", cause);
}

/* No cut crosses an arc into the source or out of the sink, so those are left out. */
static pflow_status parse_inner_arc(ArcLine *line, pflow_error *cause) {
    const ParametricHeader *header = line->lines->header;
    Decimal capacity = {0}, slope = {0};
    pflow_status status =
        take_number(line, "capacity",
                    header->format == FORMAT_RANGE && header->is_clamped ? ANY_SIGN : NOT_NEGATIVE,
                    &capacity, cause);
    skip_blanks(&line->rest);
    if (status == PFLOW_OK && header->format == FORMAT_RANGE && !span_is_empty(line->rest))
        status = take_number(line, "slope", FINITE, &slope, cause);
    if (status != PFLOW_OK)
        return status;
    if (slope.digits != 0 || (header->format != FORMAT_RANGE && !span_is_empty(line->rest)))
        return pf_fail(
            cause, PFLOW_INVALID,
            "the arc is not monotone: only those that leave the source or enter the sink may "
            "depend on lambda, and the others have %s",
            header->format == FORMAT_RANGE ? "the slope 0" : "one number");
    if (capacity.digits > 0 && line->head != header->terminals[SOURCE] &&
        line->tail != header->terminals[SINK])
        draft_add_arc(&line->lines->harvests[INNER_ARCS].drafts[line->thread], line->tail,
                      line->head, rounded(capacity, line->lines->decimals));
    return pf_expect_line_end(line->rest, "a TAIL HEAD CONSTANT SLOPE", cause);
}

static pflow_status parse_arc(ArcLine *line, pflow_error *cause) {
    const ParametricHeader *header = line->lines->header;
    pflow_status status = take_node(header, &line->rest, "tail", &line->tail, cause);
    if (status == PFLOW_OK)
        status = take_node(header, &line->rest, "head", &line->head, cause);
    if (status != PFLOW_OK)
        return status;
    if (line->tail != header->terminals[SOURCE] && line->head != header->terminals[SINK])
        return parse_inner_arc(line, cause);
    pflow_terminal terminal =
        line->tail == header->terminals[SOURCE] ? PFLOW_FROM_SOURCE : PFLOW_TO_SINK;
    return (header->format == FORMAT_TABLE ? parse_table_arc : parse_linear_arc)(line, terminal,
                                                                                 cause);
}

pflow_status pf_parametric_chunk(void *context, int thread, Chunk *chunk, pflow_error *cause) {
    ParametricLines *lines = context;
    size_t arcs = 0, room = span_size(chunk->unread) /
                                (lines->header->format == FORMAT_TABLE ? 2 : sizeof "a 1 2 3") +
                            1;
    pflow_status status = PFLOW_OK;
    for (int kind = 0; kind < ARC_KINDS && status == PFLOW_OK; kind++)
        status = pf_draft_begin(&lines->harvests[kind], thread, room, cause);
    while (status == PFLOW_OK && !span_is_empty(chunk->unread)) {
        Span whole = chunk_take_line(chunk);
        ArcLine line = {.lines = lines, .thread = thread, .rest = whole};
        char kind = 0;
        status = pf_dimacs_kind(&line.rest, &kind, cause);
        if (status == PFLOW_OK && kind != 'c')
            status = kind == 'a' ? parse_arc(&line, cause) : refuse_line(kind, whole, cause);
        arcs += kind == 'a';
    }
    lines->arcs += arcs;
    for (int kind = 0; kind < ARC_KINDS && status == PFLOW_OK; kind++)
        status = pf_draft_finish(&lines->harvests[kind], thread, chunk->index, cause);
    return status;
}
