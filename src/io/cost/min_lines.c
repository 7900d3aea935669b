/* The lines of a DIMACS minimum-cost file, each by itself. */
#include "io/cost/min_lines.h"

#include <inttypes.h>

#include "base/error.h"
#include "io/dimacs_lines.h"
#include "io/topic.h"

#define PROBLEM_FORM "p min NODES ARCS"
#define ARC_FORM "a TAIL HEAD LOW CAPACITY COST"
#define SUPPLY_FORM "n ID SUPPLY"

static pflow_status refuse_line(Span line, const char *expected, pflow_error *cause) {
    if (span_has(line, '\0'))
        return pf_fail(cause, PFLOW_INVALID, "this is binary data, not text");
    return pf_fail(cause, PFLOW_INVALID,
                   "unknown line %s: expected %s, with blanks between the fields, or a comment, "
                   "which begins with \"c\"",
                   pf_quote(pf_trim(line)).text, expected);
}

pflow_status pf_min_header_line(void *context, Chunk *chunk, pflow_error *cause) {
    MinHeader *header = context;
    Span line = chunk_take_line(chunk), rest = line;
    char kind = 0;
    pflow_status status = pf_dimacs_kind(&rest, &kind, cause);
    if (status != PFLOW_OK || kind == 'c')
        return status;
    if (kind != 'p')
        return refuse_line(line, "\"" PROBLEM_FORM "\" first", cause);
    header->found = true;
    header->place = chunk_place(chunk);
    Span after_type = rest, type = take_word(&after_type);
    if (pf_is_one_of(type, "min"))
        rest = after_type;
    else if (!span_is_empty(type) && !is_digit(*type.start))
        return pf_fail(cause, PFLOW_INVALID, "the problem is of type %s, not \"min\"%s",
                       pf_quote(type).text,
                       pf_is_one_of(type, "max") ? "; `pflow solve` finds maximum flows" : "");
    status = pf_topic_take_size(&rest, "nodes", PROBLEM_FORM, &header->nodes, cause);
    if (status == PFLOW_OK)
        status = pf_topic_take_size(&rest, "arcs", PROBLEM_FORM, &header->arcs, cause);
    return status == PFLOW_OK ? pf_expect_line_end(rest, PROBLEM_FORM, cause) : status;
}

/* ---- The body ---- */

/* The first fault of a line sticks, and the steps after it do nothing. */
typedef struct Line {
    const MinHeader *header;
    MinPiece *piece;
    Place place;
    Span rest;
    pflow_status status;
    pflow_error *cause;
} Line;

static inline pflow_node take_id(Line *line, const char *what) {
    Span word = take_word(&line->rest);
    uint64_t id = 0, nodes = line->header->nodes;
    if (line->status == PFLOW_OK && (!parse_count(word, &id) || id > nodes))
        line->status =
            pf_fail(line->cause, PFLOW_INVALID, "the %s %s is not a node id from 1 to %" PRIu64,
                    what, pf_quote(word).text, nodes);
    if (id == 0)
        line->piece->id_zero = earlier_place(line->piece->id_zero, line->place);
    if (id == nodes)
        line->piece->id_last = earlier_place(line->piece->id_last, line->place);
    return (pflow_node)id;
}

static inline Quantity take_quantity(Line *line, const char *what) {
    Decimal number = {0};
    if (line->status == PFLOW_OK)
        line->status = pf_parse_decimal(take_word(&line->rest), what, &number, line->cause);
    return (Quantity){number.digits, {.decimals = number.decimals}};
}

static inline const char *fault_of(const CostArc *arc) {
    bool is_supply = arc->tail == OUTSIDE;
    if (arc->low.count == WIDE_INFINITE || arc->high.count == -WIDE_INFINITE)
        return is_supply ? "the supply would have to be infinite; a range may be, as in \"0 inf\""
                         : "the flow would have to be infinite";
    if (wide_magnitude(arc->cost.count) == (UnsignedWide)WIDE_INFINITE)
        return "the cost is infinite";
    Unit unit = finer_unit(arc->low.unit, arc->high.unit);
    if (unit.decimals == 0 ? arc->low.count <= arc->high.count
                           : pf_quantity_in(arc->low, unit) <= pf_quantity_in(arc->high, unit))
        return NULL;
    return is_supply ? "the least supply is above the most"
                     : "the lower bound is above the capacity; for no capacity, write inf";
}

static inline pflow_status finish(const Line *line, const char *form, const CostArc *arc,
                                  CostArcs *list) {
    pflow_status status = line->status;
    if (status == PFLOW_OK && !span_is_empty(line->rest))
        status = pf_expect_line_end(line->rest, form, line->cause);
    const char *fault = status == PFLOW_OK ? fault_of(arc) : NULL;
    if (fault)
        return pf_fail(line->cause, PFLOW_INVALID, "%s", fault);
    if (status == PFLOW_OK && list->count == list->room)
        status = pf_cost_arcs_reserve(list, list->count + 256, line->cause);
    return status == PFLOW_OK ? cost_arcs_add(list, arc, line->cause) : status;
}

static pflow_status parse_arc(Line *line) {
    CostArc arc;
    arc.tail = take_id(line, "tail");
    arc.head = take_id(line, "head");
    arc.low = take_quantity(line, "lower bound");
    arc.high = take_quantity(line, "capacity");
    arc.cost = take_quantity(line, "cost");
    return finish(line, ARC_FORM, &arc, &line->piece->arcs);
}

static pflow_status parse_supply(Line *line) {
    CostArc supply = {.tail = OUTSIDE, .head = take_id(line, "node")};
    supply.low = take_quantity(line, "supply");
    bool is_range = !span_is_empty(pf_trim(line->rest));
    supply.high = is_range ? take_quantity(line, "most supply") : supply.low;
    Bytes *places = &line->piece->supply_places;
    pf_bytes_add(places, &line->place, sizeof line->place);
    if (places->failed)
        return pf_out_of_memory(places->size, "the supplies", line->cause);
    return finish(line, "n ID LEAST MOST", &supply, &line->piece->supplies);
}

pflow_status pf_min_parse_chunk(const MinHeader *header, Chunk *chunk, MinPiece *piece,
                                pflow_error *cause) {
    pflow_status status = PFLOW_OK;
    while (status == PFLOW_OK && !span_is_empty(chunk->unread)) {
        Span text = chunk_take_line(chunk);
        Line line = {header, piece, chunk_place(chunk), text, PFLOW_OK, cause};
        char kind = 0;
        status = pf_dimacs_kind(&line.rest, &kind, cause);
        if (status != PFLOW_OK || kind == 'c')
            continue;
        if (kind == 'p')
            return pf_fail(cause, PFLOW_INVALID, "a second problem line; a file holds one problem");
        if (kind != 'a' && kind != 'n')
            return refuse_line(text, "\"" ARC_FORM "\" or \"" SUPPLY_FORM "\"", cause);
        status = kind == 'a' ? parse_arc(&line) : parse_supply(&line);
    }
    return status;
}
