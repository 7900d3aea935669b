/* The lines of a DIMACS maximum-flow file, each by itself. */
#include "io/dimacs_lines.h"

#include <inttypes.h>

#include "base/error.h"

pflow_status pf_dimacs_kind(Span *line, char *kind, pflow_error *cause) {
    Span whole = *line, word = take_word(line);
    *kind = 'c';
    if (!span_is_empty(word) && lower_case(*word.start) == 'c')
        return PFLOW_OK;
    if (!span_is_empty(word))
        *kind = (char)(span_size(word) == 1 ? lower_case(*word.start) : '?');
    return span_size(whole) > PFLOW_MAX_LINE ? pf_check_line_length(whole, cause) : PFLOW_OK;
}

static pflow_status refuse_line(Span line, const char *otherwise, pflow_error *cause) {
    Span words = line;
    uint64_t id = 0;
    const char *hint = otherwise;
    if (span_has(line, '\0'))
        hint = "this is binary data, not text";
    else if (parse_count(take_word(&words), &id))
        hint = "an arc line must begin with \"a\"";
    else if (span_size(line) > 1 && (line.start[1] == ',' || line.start[1] == ';'))
        hint = "fields must be separated by spaces or tabs";
    return pf_fail(cause, PFLOW_INVALID, "unknown line %s: %s", pf_quote(pf_trim(line)).text, hint);
}

pflow_status pf_expect_line_end(Span rest, const char *form, pflow_error *cause) {
    if (span_is_empty(pf_trim(rest)))
        return PFLOW_OK;
    return pf_fail(cause, PFLOW_INVALID, "unexpected %s after \"%s\"", pf_quote(pf_trim(rest)).text,
                   form);
}

/* ---- The header ---- */

static pflow_status parse_size(Span word, const char *what, uint32_t limit, uint64_t *size,
                               pflow_error *cause) {
    if (span_is_empty(word))
        return pf_fail(cause, PFLOW_INVALID,
                       "the number of %s is missing; expected \"p max NODES ARCS\"", what);
    if (!parse_count(word, size))
        return pf_fail(cause, PFLOW_INVALID, "the number of %s, %s, is not a count", what,
                       pf_quote(word).text);
    if (*size > limit)
        return pf_fail(cause, PFLOW_LIMIT, "the number of %s, %s, is above the limit of %" PRIu32,
                       what, pf_quote(word).text, limit);
    return PFLOW_OK;
}

static pflow_status parse_problem(Span rest, DimacsHeader *header, pflow_error *cause) {
    Span word = take_word(&rest);
    header->says_min = pf_is_one_of(word, "min");
    if (header->says_min || pf_is_one_of(word, "max"))
        word = take_word(&rest);
    else if (!span_is_empty(word) && *word.start > '9')
        return pf_fail(cause, PFLOW_INVALID, "the problem is of type %s, not \"max\"",
                       pf_quote(word).text);
    pflow_status status = parse_size(word, "nodes", PFLOW_MAX_NODES, &header->nodes, cause);
    if (status == PFLOW_OK)
        status = parse_size(take_word(&rest), "arcs", PFLOW_MAX_ARCS, &header->arcs, cause);
    return status == PFLOW_OK ? pf_expect_line_end(rest, "p max NODES ARCS", cause) : status;
}

pflow_status pf_dimacs_header_line(Chunk *chunk, DimacsHeader *header, pflow_error *cause) {
    Span line = chunk_take_line(chunk), rest = line;
    char kind = 0;
    pflow_status status = pf_dimacs_kind(&rest, &kind, cause);
    if (status != PFLOW_OK || kind == 'c')
        return status;
    if (kind == 'a' || kind == 'n')
        return pf_fail(cause, PFLOW_INVALID, "%s comes before any line \"p max NODES ARCS\"",
                       pf_quote(pf_trim(line)).text);
    if (kind != 'p')
        return refuse_line(line,
                           "expected \"p max NODES ARCS\"; a title must be a comment, which begins "
                           "with \"c\", and an edge list needs --source and --sink",
                           cause);
    header->place = chunk_place(chunk);
    return parse_problem(rest, header, cause);
}

/* ---- The body ---- */

/* Ids 0 and NODES are both let through here, and the first sight of each is noted. */
static pflow_status take_id(DimacsParser *parser, Place place, Span *rest, const char *what,
                            uint32_t *id, pflow_error *cause) {
    Span word = take_word(rest);
    uint64_t value = 0, nodes = parser->header->nodes;
    if (span_is_empty(word))
        return pf_fail(cause, PFLOW_INVALID, "the %s is missing", what);
    if (!parse_count(word, &value) || value > nodes)
        return pf_fail(cause, PFLOW_INVALID, "the %s %s is not a node id from 1 to %" PRIu64, what,
                       pf_quote(word).text, nodes);
    if (value == 0 && !parser->notes.id_zero) {
        parser->notes.id_zero = place;
        parser->lines.lowest = 0;
        parser->lines.spread++;
    }
    if (value == nodes && !parser->notes.id_last) {
        parser->notes.id_last = place;
        parser->lines.spread += nodes > 0;
    }
    *id = (uint32_t)value;
    return PFLOW_OK;
}

static pflow_status refuse_min_cost(pflow_error *cause) {
    return pf_fail(cause, PFLOW_INVALID,
                   "this line belongs to a minimum-cost problem (\"p min\"), not a maximum flow; "
                   "use pflow mincost");
}

/* One writer in wide use gives its arcs of no capacity a second zero. */
static pflow_status parse_fifth_field(DimacsParser *parser, Place place, Decimal capacity,
                                      Span rest, pflow_error *cause) {
    if (capacity.digits == 0 && pf_is_one_of(pf_trim(rest), "0")) {
        parser->notes.fifth_field = earlier_place(parser->notes.fifth_field, place);
        return PFLOW_OK;
    }
    pflow_status status = pf_expect_line_end(rest, "a TAIL HEAD CAPACITY", cause);
    return status != PFLOW_OK && parser->header->says_min ? refuse_min_cost(cause) : status;
}

static pflow_status parse_arc(DimacsParser *parser, Place place, Span rest, pflow_error *cause) {
    uint32_t tail = 0, head = 0;
    Decimal capacity = {0};
    pflow_status status = take_id(parser, place, &rest, "tail", &tail, cause);
    if (status == PFLOW_OK)
        status = take_id(parser, place, &rest, "head", &head, cause);
    if (status == PFLOW_OK)
        status = pf_parse_capacity(take_word(&rest), &capacity, cause);
    if (status == PFLOW_OK && !span_is_empty(rest))
        status = parse_fifth_field(parser, place, capacity, rest, cause);
    if (status == PFLOW_OK)
        draft_add_arc(parser->lines.draft, tail - 1, head - 1, capacity);
    return status;
}

void pf_note_terminal(DimacsNotes *notes, int role, Mention mention) {
    Mention *first = &notes->terminals[role], *rival = &notes->rivals[role];
    if (!first->place)
        *first = mention;
    else if (mention.place && mention.id != first->id &&
             earlier_place(mention.place, rival->place) == mention.place)
        *rival = mention;
}

static pflow_status parse_terminal(DimacsParser *parser, Place place, Span rest,
                                   pflow_error *cause) {
    Mention mention = {.place = place};
    pflow_status status = take_id(parser, place, &rest, "node", &mention.id, cause);
    if (status != PFLOW_OK)
        return status;
    Span role = take_word(&rest);
    if (!pf_is_one_of(role, "s t")) {
        if (parser->header->says_min)
            return refuse_min_cost(cause);
        return pf_fail(cause, PFLOW_INVALID, "expected \"s\" or \"t\" after the node, not %s",
                       pf_quote(role).text);
    }
    pf_note_terminal(&parser->notes, pf_is_one_of(role, "s") ? SOURCE : SINK, mention);
    return pf_expect_line_end(rest, "n ID s|t", cause);
}

pflow_status pf_dimacs_body_line(void *context, const Chunk *chunk, Span line, pflow_error *cause) {
    Span rest = line;
    char kind = 0;
    pflow_status status = pf_dimacs_kind(&rest, &kind, cause);
    if (status != PFLOW_OK)
        return status;
    switch (kind) {
    case 'a':
        return parse_arc(context, chunk_place(chunk), rest, cause);
    case 'n':
        return parse_terminal(context, chunk_place(chunk), rest, cause);
    case 'c':
        return PFLOW_OK;
    case 'p':
        return pf_fail(cause, PFLOW_INVALID, "a second problem line; a file holds one problem");
    default:
        return refuse_line(line, "lines begin with \"a\", \"n\" or, for a comment, \"c\"", cause);
    }
}
