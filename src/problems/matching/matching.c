/* pflow_match, and reading its result. */
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "problems/matching/bipartite.h"
#include "solve/handles.h"

static const char purpose[] = "the matching";

static pflow_node user_node(const pflow_bipartite *graph, pflow_node node) {
    return graph->used ? graph->used[node] : node;
}

/* `of_left` is zeroed, and gets 1 + the mate of each left node. */
static void list_pairs(const pflow_bipartite *graph, const pflow_node *mates,
                       const uint8_t *in_cover, pflow_node *of_left, pflow_matching *matching) {
    for (pflow_node right = 0; right < graph->rows.width; right++)
        if (mates[right] != PFLOW_NO_NODE)
            of_left[mates[right]] = right + 1;
    size_t pairs = 0, covers = 0;
    for (pflow_node left = 0; left < graph->rows.count; left++) {
        if (of_left[left] == 0)
            continue;
        matching->pairs[PFLOW_LEFT][pairs] = matching->cover[covers] = user_node(graph, left);
        matching->pairs[PFLOW_RIGHT][pairs++] = user_node(graph, of_left[left] - 1);
        covers += !in_cover[of_left[left] - 1];
    }
    matching->size = pairs;
    matching->left_covers = covers;
    for (pflow_node right = 0; covers < pairs; right++) {
        matching->cover[covers] = user_node(graph, right);
        covers += in_cover[right];
    }
}

static pflow_status fill_matching(const pflow_bipartite *graph, Watch *watch,
                                  pflow_matching *matching, pflow_error *error) {
    const Rows *rows = &graph->rows;
    size_t most = rows->count < rows->width ? rows->count : rows->width;
    size_t bytes = (7 * (size_t)rows->count + 5 * (size_t)rows->width) * sizeof(pflow_node);
    pflow_status status = pf_expect_memory(bytes, purpose, error);
    if (status != PFLOW_OK)
        return status;
    pflow_node *mates = pf_allocate((size_t)rows->width + rows->count, sizeof *mates);
    uint8_t *in_cover = pf_allocate(rows->width, 1);
    matching->cover = pf_allocate(3 * most, sizeof(pflow_node));
    if (mates && in_cover && matching->cover)
        status = pf_match_rows(rows, watch, mates, in_cover, &matching->counters, error);
    else
        status = pf_out_of_memory(bytes, purpose, error);
    if (status == PFLOW_OK) {
        matching->pairs[PFLOW_LEFT] = matching->cover + most;
        matching->pairs[PFLOW_RIGHT] = matching->cover + 2 * most;
        list_pairs(graph, mates, in_cover, mates + rows->width, matching);
    }
    pf_free(mates);
    pf_free(in_cover);
    return status;
}

pflow_status pflow_match(const pflow_bipartite *graph, const pflow_options *options,
                         pflow_matching **matching, pflow_error *error) {
    if (matching)
        *matching = NULL;
    if (!graph || !matching)
        return pf_fail(error, PFLOW_INVALID, "the graph or the place for the matching is NULL");
    pflow_matching *made = pf_allocate(1, sizeof *made);
    if (!made)
        return pf_out_of_memory(sizeof *made, purpose, error);
    Watch watch;
    options = pf_options_or_defaults(options);
    pf_watch_start(&watch, options->callback, options->context);
    pf_watch_enter(&watch, PFLOW_PHASE_CUT);
    pflow_status status = fill_matching(graph, &watch, made, error);
    pf_watch_stop(&watch);
    memcpy(made->seconds, watch.seconds, sizeof watch.seconds);
    if (status != PFLOW_OK)
        pflow_matching_destroy(made);
    *matching = status == PFLOW_OK ? made : NULL;
    return status;
}

void pflow_matching_destroy(pflow_matching *matching) {
    if (matching)
        pf_free(matching->cover);
    pf_free(matching);
}

size_t pflow_matching_size(const pflow_matching *matching) {
    return matching ? matching->size : 0;
}

const pflow_node *pflow_matching_pairs(const pflow_matching *matching, pflow_part part) {
    return matching ? matching->pairs[part != PFLOW_LEFT] : NULL;
}

const pflow_node *pflow_matching_cover(const pflow_matching *matching, pflow_part part,
                                       size_t *count) {
    size_t lefts = matching ? matching->left_covers : 0;
    if (count)
        *count = part == PFLOW_LEFT ? lefts : pflow_matching_size(matching) - lefts;
    return matching ? matching->cover + (part == PFLOW_LEFT ? 0 : lefts) : NULL;
}

double pflow_matching_seconds(const pflow_matching *matching, pflow_phase phase) {
    return matching && (unsigned)phase < PHASE_COUNT ? matching->seconds[phase] : 0;
}

const char *pflow_matching_counter_name(size_t index) {
#define NAME(name) #name,
    static const char *const names[] = {MATCHING_COUNTERS(NAME)};
#undef NAME
    return index < sizeof names / sizeof *names ? names[index] : NULL;
}

uint64_t pflow_matching_counter(const pflow_matching *matching, const char *name) {
#define RETURN_IF_NAMED(field)                                                                     \
    if (matching && name && strcmp(name, #field) == 0)                                             \
        return matching->counters.field;
    MATCHING_COUNTERS(RETURN_IF_NAMED)
#undef RETURN_IF_NAMED
    return 0;
}
