/* The reader of DIMACS solutions: "s VALUE", "f TAIL HEAD FLOW" and "n ID", in any order. HPF
 * writes "s Max Flow : VALUE", and "a" for "f". pflow's own lines for paths, cycles and an upper
 * bound add nothing to a claim, and are passed over. */
#include "io/solution_reader.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"
#include "graph/compact.h"
#include "graph/survey.h"
#include "io/dimacs_lines.h"
#include "io/flow_matching.h"
#include "io/word.h"

typedef struct Solution Solution;

typedef struct Parser {
    alignas(64) ArcLines lines;
    const Solution *solution;
    Bytes name;
    Bytes side;            /* a pflow_node for each n line */
    Place value_places[2]; /* of its first s lines */
    Decimal value;
    bool value_is_binary;
} Parser;

struct Solution {
    Reading reading;
    const pflow_input *input;
    bool binary;   /* numbers are read as binary fractions */
    bool is_start; /* only the flows count, and the network may have changed */
    Harvest harvest;
    Parser *parsers;
    pflow_network *lines;
    Arena arena;
};

static pflow_status no_memory(size_t bytes, pflow_error *error) {
    return pf_out_of_memory(bytes, "the solution", error);
}

/* ---- Lines ---- */

static pflow_status take_node(Parser *parser, Span *rest, pflow_node *node, pflow_error *cause) {
    const pflow_input *input = parser->solution->input;
    Span name = {0};
    uint64_t id = 0;
    bool taken = pf_take_node_word(rest, &parser->name, &name);
    if (parser->name.failed)
        return no_memory(parser->name.size, cause);
    if (!taken)
        return pf_fail(cause, PFLOW_INVALID, "a name is wrongly quoted");
    if (span_is_empty(name))
        return pf_fail(cause, PFLOW_INVALID, "a node is missing");
    if (!input->names && !parse_count(name, &id))
        return pf_fail(cause, PFLOW_INVALID, "%s is not a node id", pf_quote(name).text);
    *node = pf_input_find(input, name);
    if (*node == PFLOW_NO_NODE)
        return pf_fail(cause, PFLOW_REJECTED, "the network has no node %s", pf_quote(name).text);
    return PFLOW_OK;
}

static pflow_status parse_finite(Span word, const char *what, Decimal *number, pflow_error *cause) {
    pflow_status status = pf_parse_decimal(word, what, number, cause);
    if (status != PFLOW_OK || wide_magnitude(number->digits) < WIDE_TOO_LARGE)
        return status;
    if (wide_magnitude(number->digits) == WIDE_INFINITE)
        return pf_fail(cause, PFLOW_INVALID, "the %s is infinite", what);
    return pf_fail(cause, PFLOW_LIMIT, "the %s %s does not fit 128 bits", what,
                   pf_quote(word).text);
}

static pflow_status parse_amount(Span word, bool binary, Decimal *flow, pflow_error *cause) {
    if (binary && pf_parse_binary_fraction(word, flow))
        return PFLOW_OK;
    pflow_status status = parse_finite(word, "flow", flow, cause);
    if (status == PFLOW_OK && binary && flow->decimals > 0)
        return pf_fail(cause, PFLOW_LIMIT,
                       "the flow %s cannot be compared exactly with floating-point capacities; it "
                       "must be a binary fraction, written in full",
                       pf_quote(word).text);
    return status;
}

static pflow_status parse_flow(Parser *parser, Span rest, pflow_error *cause) {
    pflow_node tail = 0, head = 0;
    Decimal flow = {0};
    pflow_status status = take_node(parser, &rest, &tail, cause);
    if (status == PFLOW_OK)
        status = take_node(parser, &rest, &head, cause);
    if (status == PFLOW_OK)
        status = parse_amount(take_word(&rest), parser->solution->binary, &flow, cause);
    if (status == PFLOW_OK)
        status = pf_expect_line_end(rest, "f TAIL HEAD FLOW", cause);
    if (status == PFLOW_OK)
        draft_add_arc(parser->lines.draft, tail, head, flow);
    return status;
}

static pflow_status parse_side(Parser *parser, Span rest, pflow_error *cause) {
    pflow_node node = 0;
    pflow_status status = take_node(parser, &rest, &node, cause);
    if (status != PFLOW_OK)
        return status;
    pf_bytes_add(&parser->side, &node, sizeof node);
    return parser->side.failed ? no_memory(parser->side.size, cause)
                               : pf_expect_line_end(rest, "n ID", cause);
}

static pflow_status parse_value(Parser *parser, Place place, Span rest, pflow_error *cause) {
    const char *colon = memrchr(rest.start, ':', span_size(rest));
    rest.start = colon ? colon + 1 : rest.start;
    Span word = take_word(&rest);
    Place *slot = &parser->value_places[parser->value_places[0] != 0];
    *slot = earlier_place(*slot, place);
    parser->value_is_binary =
        parser->solution->binary && pf_parse_binary_fraction(word, &parser->value);
    pflow_status status =
        parser->value_is_binary ? PFLOW_OK : parse_finite(word, "value", &parser->value, cause);
    return status == PFLOW_OK ? pf_expect_line_end(rest, "s VALUE", cause) : status;
}

/* A network's problem line, "p max", is none. */
static bool is_remark(char kind, Span rest) {
    Decimal amount;
    return (kind == 'p' || kind == 'o' || kind == 'u') &&
           pf_parse_decimal(take_word(&rest), "amount", &amount, NULL) != PFLOW_INVALID;
}

static pflow_status parse_line(void *context, const Chunk *chunk, Span line, pflow_error *cause) {
    Span rest = line;
    char kind = 0;
    pflow_status status = pf_dimacs_kind(&rest, &kind, cause);
    if (status != PFLOW_OK || kind == 'c')
        return status;
    const Solution *solution = ((const Parser *)context)->solution;
    if (kind == 'f' || kind == 'a') {
        status = parse_flow(context, rest, cause);
        return solution->is_start && status == PFLOW_REJECTED ? PFLOW_OK : status;
    }
    if (is_remark(kind, rest) || (solution->is_start && (kind == 'n' || kind == 's')))
        return PFLOW_OK;
    if (kind == 'n')
        return parse_side(context, rest, cause);
    if (kind == 's')
        return parse_value(context, chunk_place(chunk), rest, cause);
    return pf_fail(cause, PFLOW_INVALID,
                   "unknown line %s: the lines of a solution begin with s, f, n or c",
                   pf_quote(pf_trim(line)).text);
}

static pflow_status parse_chunk(void *context, int thread, Chunk *chunk, pflow_error *cause) {
    Solution *solution = context;
    return pf_parse_arc_lines(&solution->parsers[thread].lines, &solution->harvest, thread, chunk,
                              cause);
}

/* Exact flows on such capacities as the double nearest to 0.1 have too many decimal digits. */
static pflow_status choose_base(Solution *solution, pflow_error *error) {
    enum { FEW_PLACES = 16 };
    pflow_format format = solution->input->format;
    if (format != PFLOW_FORMAT_BBK && format != PFLOW_FORMAT_BBK_SNAPPY)
        return PFLOW_OK;
    Survey survey = {0};
    pflow_status status = pf_survey(solution->input->network, solution->reading.options.threads,
                                    &solution->reading.watch, &survey, error);
    solution->binary = survey.spectrum.has_floating && survey.spectrum.exact_bits > FEW_PLACES;
    pf_survey_free(&survey);
    return status;
}

static pflow_status read_lines(Solution *solution, pflow_error *error) {
    Reading *reading = &solution->reading;
    const pflow_input *input = solution->input;
    int threads = reading->options.threads;
    solution->parsers = pf_allocate((size_t)threads, sizeof(Parser));
    if (!solution->parsers)
        return no_memory((size_t)threads * sizeof(Parser), error);
    for (int thread = 0; thread < threads; thread++) {
        Parser *parser = &solution->parsers[thread];
        parser->solution = solution;
        parser->lines = (ArcLines){.parse_line = parse_line,
                                   .context = parser,
                                   .first_id = input->first_id,
                                   .lowest = input->first_id,
                                   .spread = (uint32_t)input->network->nodes,
                                   .numbered = !input->names && !solution->binary,
                                   .vectors = !reading->options.portable};
    }
    pflow_status status = pf_harvest_start(&solution->harvest, ENTRY_ARC, threads, error);
    solution->harvest.binary = solution->binary;
    if (status == PFLOW_OK)
        status = pf_text_open(&reading->text, &reading->source, reading->options.chunk_size, error);
    if (status == PFLOW_OK)
        status = pf_text_parse(&reading->text, threads, parse_chunk, solution, error);
    if (status == PFLOW_OK)
        status = pflow_network_create(0, &solution->lines, error);
    if (status == PFLOW_OK)
        status = pf_harvest_deliver(&solution->harvest, solution->lines, &solution->arena, error);
    return status;
}

/* ---- The claim ---- */

static int most_decimals(const BlockList *list, int least) {
    for (size_t i = 0; i < list->count; i++)
        if (list->blocks[i].forward.decimals > least)
            least = list->blocks[i].forward.decimals;
    return least;
}

static pflow_status find_value(const Solution *solution, const Parser **holder,
                               pflow_error *error) {
    Place first = 0, second = 0;
    for (int thread = 0; thread < solution->harvest.threads; thread++) {
        for (int i = 0; i < 2; i++) {
            Place place = solution->parsers[thread].value_places[i];
            if (!place)
                continue;
            *holder = &solution->parsers[thread];
            second = earlier_place(second, first ? (place > first ? place : first) : 0);
            first = earlier_place(first, place);
        }
    }
    if (first && !second)
        return PFLOW_OK;
    return text_fail(&solution->reading.text, second, error, PFLOW_INVALID, "%s line \"s VALUE\"",
                     first ? "a second" : "there is no");
}

static pflow_status claim_value(const Solution *solution, Claim *claim, pflow_error *error) {
    const BlockList *lines = &solution->lines->arcs;
    const Parser *holder = solution->parsers;
    pflow_status status = find_value(solution, &holder, error);
    if (status != PFLOW_OK)
        return status;
    Decimal value = holder->value;
    int places = most_decimals(lines, value.decimals);
    if (solution->binary && (holder->value_is_binary || value.decimals == 0)) {
        claim->unit.bits = places;
        claim->value = pf_times_power_of_two(value.digits, places - value.decimals);
    } else if (solution->binary && lines->entries > 0) {
        return text_fail(&solution->reading.text, holder->value_places[0], error, PFLOW_REJECTED,
                         "the value is no binary fraction, so it is not that of these flows");
    } else {
        claim->unit.decimals = most_decimals(&solution->input->network->arcs, places);
        claim->value = pf_times_power_of_ten(value.digits, claim->unit.decimals - value.decimals);
    }
    if (wide_magnitude(claim->value) < WIDE_TOO_LARGE)
        return PFLOW_OK;
    return text_fail(&solution->reading.text, holder->value_places[0], error, PFLOW_LIMIT,
                     "the value does not fit 128 bits at the precision of the other numbers");
}

static pflow_status choose_unit_of_start(const Solution *solution, Claim *claim,
                                         pflow_error *error) {
    const BlockList *lines = &solution->lines->arcs, *arcs = &solution->input->network->arcs;
    if (lines->entries == 0 && arcs->entries > 0)
        return text_fail(&solution->reading.text, 0, error, PFLOW_INVALID,
                         "no line \"f TAIL HEAD FLOW\" names nodes of the network: a solution to "
                         "start from is written with --flow");
    int places = most_decimals(lines, 0);
    claim->unit =
        solution->binary ? (Unit){.bits = places} : (Unit){.decimals = most_decimals(arcs, places)};
    return PFLOW_OK;
}

static int ascending(const void *left, const void *right) {
    pflow_node a = *(const pflow_node *)left, b = *(const pflow_node *)right;
    return (a > b) - (a < b);
}

/* Where nearly all nodes are isolated, the claim lists the nodes that it speaks of. */
static size_t list_distinct(Bytes *side, Claim *claim) {
    pflow_node *nodes = (pflow_node *)side->data;
    size_t count = side->size / sizeof *nodes;
    qsort(nodes, count, sizeof *nodes, ascending);
    for (size_t i = 0; i < count; i++)
        if (i == 0 || nodes[i] != nodes[i - 1])
            nodes[claim->listed_count++] = nodes[i];
    claim->listed = nodes;
    *side = (Bytes){0};
    return claim->listed_count;
}

static pflow_status claim_side(const Solution *solution, Claim *claim, pflow_error *error) {
    const pflow_network *network = solution->input->network;
    Bytes *side = &solution->parsers[0].side;
    for (int thread = 1; thread < solution->harvest.threads; thread++)
        pf_bytes_add(side, solution->parsers[thread].side.data,
                     solution->parsers[thread].side.size);
    if (side->failed || side->size == 0)
        return side->failed ? no_memory(side->size, error) : PFLOW_OK;
    size_t count = pf_is_mostly_isolated(network) ? list_distinct(side, claim) : network->nodes;
    uint8_t *sides = pf_allocate(count, 1);
    if (!sides)
        return no_memory(count, error);
    memset(sides, 1, claim->listed_count);
    for (size_t i = 0; i < side->size / sizeof(pflow_node); i++)
        sides[((const pflow_node *)side->data)[i]] = 1;
    claim->sides = sides;
    return PFLOW_OK;
}

static void name_node(const void *context, pflow_node node, char *text, size_t room) {
    snprintf(text, room, "%s", pf_quote_node(context, node).text);
}

Naming pf_input_naming(const pflow_input *input) {
    return (Naming){.node = name_node, .context = input, .first_arc = 1};
}

static void free_solution(Solution *solution) {
    for (int thread = 0; solution->parsers && thread < solution->reading.options.threads;
         thread++) {
        pf_arc_lines_free(&solution->parsers[thread].lines);
        pf_bytes_free(&solution->parsers[thread].name);
        pf_bytes_free(&solution->parsers[thread].side);
    }
    pf_free(solution->parsers);
    pf_harvest_free(&solution->harvest);
    pflow_network_destroy(solution->lines);
    pf_arena_free(&solution->arena);
    pf_reading_end(&solution->reading);
}

static pflow_status read_solution(Solution *solution, int descriptor, const char *name,
                                  const pflow_read_options *options, Claim *claim,
                                  pflow_error *error) {
    Reading *reading = &solution->reading;
    *claim = (Claim){.naming = pf_input_naming(solution->input)};
    pf_source_from_descriptor(&reading->source, descriptor, name);
    pflow_status status = pf_reading_begin(reading, options, error);
    if (status == PFLOW_OK)
        status = choose_base(solution, error);
    if (status == PFLOW_OK)
        status = read_lines(solution, error);
    if (status == PFLOW_OK)
        status = (solution->is_start ? choose_unit_of_start : claim_value)(solution, claim, error);
    if (status == PFLOW_OK)
        status = claim_side(solution, claim, error);
    if (status == PFLOW_OK && solution->lines->arcs.entries > 0) {
        FlowLines flows = {&solution->lines->arcs, solution->binary, name, solution->is_start};
        status = pf_match_flows(solution->input, &flows, reading->options.threads, &reading->watch,
                                claim, error);
    }
    free_solution(solution);
    return status;
}

pflow_status pf_read_claim(int descriptor, const char *name, const pflow_input *input,
                           const pflow_read_options *options, Claim *claim, pflow_error *error) {
    return read_solution(&(Solution){.input = input}, descriptor, name, options, claim, error);
}

pflow_status pf_read_start(int descriptor, const char *name, const pflow_input *input,
                           const pflow_read_options *options, Claim *claim, pflow_error *error) {
    return read_solution(&(Solution){.input = input, .is_start = true}, descriptor, name, options,
                         claim, error);
}

void pf_claim_free(Claim *claim) {
    pf_free((void *)claim->flows.data);
    pf_free((void *)claim->sides);
    pf_free((void *)claim->listed);
    *claim = (Claim){0};
}
