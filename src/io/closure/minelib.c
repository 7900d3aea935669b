/* The reader of MineLib's .upit and .prec files. A requirement may be written BLOCK:PENALTY. */
#include <inttypes.h>

#include "base/bitmap.h"
#include "base/error.h"
#include "base/memory.h"
#include "io/closure/files.h"
#include "io/closure/tape.h"
#include "problems/closure/graph.h"

#define UNDECLARED UINT64_MAX

static Span before_comment(Span line) {
    const char *mark = span_is_empty(line) ? NULL : memchr(line.start, '%', span_size(line));
    return (Span){line.start, mark ? mark : line.end};
}

/* Splits off what follows a colon. False if there is none. */
static bool split_at_colon(Span *text, Span *rest) {
    const char *colon = span_is_empty(*text) ? NULL : memchr(text->start, ':', span_size(*text));
    if (colon) {
        *rest = (Span){colon + 1, text->end};
        text->end = colon;
    }
    return colon;
}

static bool is_filler(Span first_word, Span rest) {
    return span_is_empty(first_word) ||
           (pf_is_one_of(first_word, "eof") && span_is_empty(take_word(&rest)));
}

static pflow_status parse_block(Span word, uint64_t blocks, pflow_node *block, pflow_error *cause) {
    uint64_t id = 0;
    if (!parse_count(word, &id))
        return pf_fail(cause, PFLOW_INVALID, "expected a block's id, not %s", pf_quote(word).text);
    if (id >= blocks)
        return pf_fail(cause, PFLOW_INVALID, "there is no block %s: ids run from 0 to %" PRIu64,
                       pf_quote(word).text, blocks - 1);
    *block = (pflow_node)id;
    return PFLOW_OK;
}

/* ---- Weights ---- */

enum { BLOCK, WEIGHT, LINE, WEIGHT_FIELDS };

static pflow_status parse_header(void *context, Span line, bool *in_body, pflow_error *cause) {
    uint64_t *declared = context;
    Span key = pf_trim(before_comment(line)), value = {0};
    if (!split_at_colon(&key, &value)) {
        *in_body = !span_is_empty(key);
        return PFLOW_OK;
    }
    value = pf_trim(value);
    Span word = take_word(&key);
    if (pf_is_one_of(word, "type") && !pf_is_one_of(value, "upit"))
        return pf_fail(cause, PFLOW_INVALID, "the type is %s; only UPIT is a closure problem",
                       pf_quote(value).text);
    if (pf_is_one_of(word, "nblocks") &&
        (!parse_count(value, declared) || *declared == 0 || *declared > PFLOW_MAX_NODES))
        return pf_fail(cause, PFLOW_INVALID, "NBLOCKS must be from 1 to %u, not %s",
                       PFLOW_MAX_NODES, pf_quote(value).text);
    if (pf_is_one_of(word, "objective_function objective") && !span_is_empty(value))
        return pf_fail(cause, PFLOW_INVALID, "the values must begin on the next line");
    if (!pf_is_one_of(word, "name type nblocks objective_function objective"))
        return pf_fail(cause, PFLOW_INVALID, "%s is no keyword of a .upit file",
                       pf_quote(word).text);
    return PFLOW_OK;
}

static pflow_status parse_weight(void *context, int thread, Span line, Place place, Reel *reel,
                                 pflow_error *cause) {
    (void)thread;
    uint64_t declared = *(const uint64_t *)context;
    line = before_comment(line);
    pflow_status status = pf_check_line_length(line, cause);
    Span id = take_word(&line);
    if (status != PFLOW_OK || is_filler(id, line))
        return status;
    pflow_node block = 0;
    Decimal fields[WEIGHT_FIELDS] = {[LINE] = {place, 0}};
    status = parse_block(id, declared == UNDECLARED ? PFLOW_MAX_NODES : declared, &block, cause);
    if (status == PFLOW_OK)
        status = pf_parse_worth(take_word(&line), "value", -1, &fields[WEIGHT], cause);
    if (status == PFLOW_OK && !span_is_empty(take_word(&line)))
        return pf_fail(cause, PFLOW_INVALID,
                       "expected ID VALUE and no more; the file of values comes first");
    fields[BLOCK].digits = block;
    if (status == PFLOW_OK)
        pf_reel_add(reel, fields, WEIGHT_FIELDS);
    return status;
}

/* With as many records as blocks, none is missing unless another is out of range or repeated. */
static pflow_status sort_weights(const Tape *tape, const Text *text, Wide *weights, Word *seen,
                                 pflow_error *error) {
    for (size_t record = 0; record < tape->records; record++) {
        size_t block = (size_t)column_integer_at(&tape->columns[BLOCK], record);
        Place place = (Place)column_integer_at(&tape->columns[LINE], record);
        if (block >= tape->records)
            return text_fail(text, place, error, PFLOW_INVALID,
                             "there is no block %zu: with %zu values, ids run from 0 to %zu", block,
                             tape->records, tape->records - 1);
        if (bit_test(seen, (ptrdiff_t)block))
            return text_fail(text, place, error, PFLOW_INVALID, "block %zu has a value already",
                             block);
        bit_set(seen, (ptrdiff_t)block, false);
        weights[block] = column_integer_at(&tape->columns[WEIGHT], record);
    }
    return PFLOW_OK;
}

static pflow_status make_graph(const Tape *tape, const Text *text, uint64_t declared,
                               pflow_closure_graph **graph, pflow_error *error) {
    size_t blocks = tape->records;
    if (blocks == 0)
        return text_fail(text, 0, error, PFLOW_INVALID, "the file has no values");
    if (declared != UNDECLARED && blocks < declared)
        return text_fail(text, 0, error, PFLOW_INVALID,
                         "the file is cut short: it has %zu values, and NBLOCKS is %" PRIu64,
                         blocks, declared);
    Wide *weights = pf_allocate(blocks, sizeof *weights);
    Word *seen = pf_allocate(words_for(blocks), sizeof *seen);
    pflow_status status = weights && seen
                              ? sort_weights(tape, text, weights, seen, error)
                              : pf_out_of_memory(blocks * sizeof *weights, "the weights", error);
    Column column = {weights, COLUMN_WIDE, tape->columns[WEIGHT].decimals, false};
    if (status == PFLOW_OK)
        status = pf_closure_graph_of(blocks, &column, graph, error);
    pf_free(weights);
    pf_free(seen);
    return status;
}

static pflow_status read_weights(Reading *reading, pflow_error *error) {
    uint64_t declared = UNDECLARED;
    Tape tape = {.fields = WEIGHT_FIELDS, .parse = parse_weight, .context = &declared};
    pflow_status status = pf_read_head_lines(&reading->text, parse_header, &declared, error);
    if (status == PFLOW_OK)
        status = pf_tape_read(&tape, reading, error);
    if (status == PFLOW_OK)
        status = make_graph(&tape, &reading->text, declared, reading->options.read_into, error);
    pf_tape_free(&tape);
    return status;
}

/* ---- Requirements ---- */

enum { TAIL, HEAD, PENALTY, ARC_FIELDS };

/* A thread's arcs that have no penalty. Only the others go on the tape. */
typedef struct Requirements {
    _Alignas(CACHE_LINE) Bytes tails;
    Bytes heads;
} Requirements;

typedef struct Precedences {
    size_t blocks;
    Word *listed; /* the blocks that have a line */
    Requirements *requirements;
} Precedences;

static inline void add_node(Bytes *nodes, pflow_node node) {
    char *at = bytes_reserve(nodes, sizeof node);
    if (at)
        nodes->size += (size_t)((char *)mempcpy(at, &node, sizeof node) - at);
}

static pflow_status parse_arc(const Precedences *list, int thread, pflow_node tail, Span word,
                              Reel *reel, pflow_error *cause) {
    uint64_t plain = 0;
    if (parse_count(word, &plain) && plain < list->blocks) {
        add_node(&list->requirements[thread].tails, tail);
        add_node(&list->requirements[thread].heads, (pflow_node)plain);
        return PFLOW_OK;
    }
    pflow_node head = 0;
    Span penalty = {word.end, word.end};
    split_at_colon(&word, &penalty);
    pflow_status status = parse_block(word, list->blocks, &head, cause);
    Decimal fields[ARC_FIELDS] = {{tail, 0}, {head, 0}};
    if (status == PFLOW_OK)
        status = pf_parse_worth(penalty, "penalty", 1, &fields[PENALTY], cause);
    if (status == PFLOW_OK && fields[PENALTY].digits < 0)
        return pf_fail(cause, PFLOW_INVALID, "the penalty %s is negative", pf_quote(penalty).text);
    if (status == PFLOW_OK)
        pf_reel_add(reel, fields, ARC_FIELDS);
    return status;
}

static pflow_status parse_precedence(void *context, int thread, Span line, Place place, Reel *reel,
                                     pflow_error *cause) {
    (void)place;
    const Precedences *list = context;
    line = before_comment(line);
    pflow_status status = pf_check_line_length(line, cause);
    Span id = take_word(&line);
    if (status != PFLOW_OK || is_filler(id, line))
        return status;
    pflow_node block = 0;
    status = parse_block(id, list->blocks, &block, cause);
    if (status != PFLOW_OK)
        return status;
    uint64_t declared = 0, found = 0;
    Span count = take_word(&line);
    if (!parse_count(count, &declared))
        return pf_fail(cause, PFLOW_INVALID,
                       "expected the number of blocks that %u requires, not %s", block,
                       pf_quote(count).text);
    bit_set(list->listed, block, true);
    for (Span word; status == PFLOW_OK && !span_is_empty(word = take_word(&line)); found++)
        status = parse_arc(list, thread, block, word, reel, cause);
    if (status == PFLOW_OK && found != declared)
        return pf_fail(cause, PFLOW_INVALID, "the count is %s, but the line lists %" PRIu64,
                       pf_quote(count).text, found);
    return status;
}

static pflow_status add_requirements(pflow_closure_graph *graph, const Requirements *own,
                                     pflow_error *error) {
    if (own->tails.failed || own->heads.failed)
        return pf_out_of_memory(2 * own->tails.size, "the arcs", error);
    return pflow_closure_require(graph, own->tails.size / sizeof(pflow_node),
                                 (const pflow_node *)own->tails.data,
                                 (const pflow_node *)own->heads.data, error);
}

static pflow_status add_penalties(pflow_network *network, const Tape *tape, pflow_error *error) {
    size_t count = tape->records;
    Column column = tape->columns[PENALTY];
    size_t size = column_entry_size(column.type), entry = size + 2 * sizeof(pflow_node);
    char *storage = pf_allocate(count, entry);
    if (!storage)
        return pf_out_of_memory(count * entry, "the arcs", error);
    column.data = memcpy(storage, column.data, count * size);
    pflow_node *tails = (pflow_node *)(storage + count * size), *heads = tails + count;
    for (size_t arc = 0; arc < count; arc++) {
        tails[arc] = (pflow_node)column_integer_at(&tape->columns[TAIL], arc);
        heads[arc] = (pflow_node)column_integer_at(&tape->columns[HEAD], arc);
    }
    Block block = {
        .count = count, .tails = tails, .heads = heads, .forward = column, .storage = storage};
    pflow_status status = pf_network_adopt_arcs(network, block, error);
    if (status != PFLOW_OK)
        pf_free(storage);
    return status;
}

/* People leave out the blocks that require nothing, but so does a file that is cut short. */
static pflow_status check_unlisted(const Precedences *list, const Text *text, pflow_error *warning,
                                   pflow_error *error) {
    size_t unlisted = 0, first = 0;
    for (size_t block = list->blocks; block-- > 0;)
        if (!bit_test(list->listed, (ptrdiff_t)block)) {
            unlisted++;
            first = block;
        }
    if (unlisted == list->blocks)
        return text_fail(text, 0, error, PFLOW_INVALID, "the file has no precedences");
    if (unlisted == 0)
        return PFLOW_OK;
    pf_explain(
        warning,
        "there is no line for %zu of the %zu blocks, from block %zu on; they require nothing",
        unlisted, list->blocks, first);
    pf_text_locate(text, 0, warning);
    return PFLOW_OK;
}

static pflow_status read_arcs(Reading *reading, pflow_error *error) {
    pflow_closure_graph *graph = reading->options.read_into;
    size_t threads = (size_t)reading->options.threads, blocks = pflow_closure_node_count(graph);
    Precedences list = {blocks, pf_allocate(words_for(blocks), sizeof(Word)),
                        pf_allocate(threads, sizeof(Requirements))};
    Tape tape = {.fields = ARC_FIELDS, .parse = parse_precedence, .context = &list};
    pflow_status status = list.listed && list.requirements
                              ? pf_tape_read(&tape, reading, error)
                              : pf_out_of_memory(blocks, "the arcs", error);
    for (size_t thread = 0; list.requirements && thread < threads; thread++) {
        Requirements *own = &list.requirements[thread];
        if (status == PFLOW_OK)
            status = add_requirements(graph, own, error);
        pf_bytes_free(&own->tails);
        pf_bytes_free(&own->heads);
    }
    if (status == PFLOW_OK && tape.records > 0)
        status = add_penalties(graph->network, &tape, error);
    if (status == PFLOW_OK)
        status = check_unlisted(&list, &reading->text, &graph->warning, error);
    pf_tape_free(&tape);
    pf_free(list.listed);
    pf_free(list.requirements);
    return status;
}

pflow_status pf_read_minelib(OpenFile weights, OpenFile arcs, const pflow_read_options *options,
                             pflow_closure_graph **graph, pflow_error *error) {
    *graph = NULL;
    pflow_status status = pf_read_mining_file(weights, options, read_weights, graph, error);
    if (status == PFLOW_OK)
        status = pf_read_mining_file(arcs, options, read_arcs, *graph, error);
    if (status != PFLOW_OK) {
        pflow_closure_graph_destroy(*graph);
        *graph = NULL;
    }
    return status;
}
