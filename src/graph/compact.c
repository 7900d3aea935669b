/* Renumbering the nodes that a network uses: sort every mention of a node, and rank them. */
#include "graph/compact.h"

#include "base/memory.h"

enum {
    ALWAYS_AFFORDABLE = 4096, /* nodes */
    NODES_PER_MENTION = 4,
    DIGIT_BITS = 8,
    DIGITS = 1 << DIGIT_BITS,
    POLL_INTERVAL = 1 << 14
};

static const char purpose[] = "renumbering the nodes";

static size_t most_mentions(const pflow_network *network) {
    return 2 * network->arcs.entries + network->terminals.entries + 2;
}

bool pf_is_mostly_isolated(const pflow_network *network) {
    return network->nodes > ALWAYS_AFFORDABLE + NODES_PER_MENTION * most_mentions(network);
}

size_t pf_rank(const pflow_node *nodes, size_t count, pflow_node node) {
    size_t low = 0;
    while (low < count) {
        size_t middle = low + (count - low) / 2;
        if (nodes[middle] < node)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static bool goes_on(Watch *watch, size_t step) {
    return step % POLL_INTERVAL != 0 || !pf_watch_cancelled(watch);
}

static size_t list_mentions(const BlockList *list, Watch *watch, pflow_node *nodes, size_t count) {
    for (size_t b = 0; b < list->count; b++) {
        const Block *block = &list->blocks[b];
        for (size_t i = 0; i < block->count && goes_on(watch, i); i++) {
            nodes[count++] = block_tail(block, i);
            if (block->heads)
                nodes[count++] = block->heads[i];
        }
    }
    return count;
}

static void sort_by_digit(const pflow_node *from, pflow_node *to, size_t count, int shift,
                          Watch *watch) {
    size_t next[DIGITS + 1] = {0};
    for (size_t i = 0; i < count && goes_on(watch, i); i++)
        next[(from[i] >> shift) % DIGITS + 1]++;
    for (size_t digit = 1; digit < DIGITS; digit++)
        next[digit] += next[digit - 1];
    for (size_t i = 0; i < count && goes_on(watch, i); i++)
        to[next[(from[i] >> shift) % DIGITS]++] = from[i];
}

/* Returns how many distinct nodes it left in `used`. */
static size_t find_used(const pflow_network *network, Watch *watch, pflow_node *used,
                        pflow_node *scratch) {
    size_t count = list_mentions(&network->arcs, watch, used, 0);
    count = list_mentions(&network->terminals, watch, used, count);
    if (network->source != PFLOW_NO_NODE)
        used[count++] = network->source;
    if (network->sink != PFLOW_NO_NODE)
        used[count++] = network->sink;
    for (int shift = 0; shift < 32; shift += 2 * DIGIT_BITS) {
        sort_by_digit(used, scratch, count, shift, watch);
        sort_by_digit(scratch, used, count, shift + DIGIT_BITS, watch);
    }
    size_t distinct = 0;
    for (size_t i = 0; i < count && goes_on(watch, i); i++)
        if (distinct == 0 || used[distinct - 1] != used[i])
            used[distinct++] = used[i];
    return distinct;
}

static pflow_node renumbered(const Compact *compact, pflow_node node) {
    if (node == PFLOW_NO_NODE)
        return node;
    return (pflow_node)pf_rank(compact->used, compact->network->nodes, node);
}

static pflow_status renumber_blocks(const Compact *compact, const BlockList *from, BlockList *to,
                                    Watch *watch, pflow_error *error) {
    for (size_t b = 0; b < from->count; b++) {
        Block block = from->blocks[b];
        size_t mentions = block.heads ? 2 * block.count : block.count;
        pflow_node *nodes = pf_allocate(mentions, sizeof *nodes);
        if (!nodes)
            return pf_out_of_memory(mentions * sizeof *nodes, purpose, error);
        for (size_t i = 0; i < block.count && goes_on(watch, i); i++) {
            nodes[i] = renumbered(compact, block_tail(&block, i));
            if (block.heads)
                nodes[block.count + i] = renumbered(compact, block.heads[i]);
        }
        block.tails = block.storage = nodes;
        block.heads = block.heads ? nodes + block.count : NULL;
        block.room = 0;
        pflow_status status = pf_block_list_append(to, block, error);
        if (status != PFLOW_OK) {
            pf_free(nodes);
            return status;
        }
    }
    return pf_watch_status(watch, error);
}

pflow_status pf_compact(const pflow_network *network, Watch *watch, Compact *compact,
                        pflow_error *error) {
    size_t mentions = most_mentions(network);
    *compact = (Compact){.used = pf_allocate(mentions, sizeof(pflow_node))};
    pflow_node *scratch = compact->used ? pf_allocate(mentions, sizeof *scratch) : NULL;
    if (!scratch)
        return pf_out_of_memory(2 * mentions * sizeof *scratch, purpose, error);
    size_t count = find_used(network, watch, compact->used, scratch);
    pf_free(scratch);

    pflow_status status = pflow_network_create(count, &compact->network, error);
    if (status != PFLOW_OK)
        return status;
    pflow_network *small = compact->network;
    small->source = renumbered(compact, network->source);
    small->sink = renumbered(compact, network->sink);
    status = renumber_blocks(compact, &network->arcs, &small->arcs, watch, error);
    if (status != PFLOW_OK)
        return status;
    return renumber_blocks(compact, &network->terminals, &small->terminals, watch, error);
}

void pf_compact_free(Compact *compact) {
    pflow_network_destroy(compact->network);
    pf_free(compact->used);
    *compact = (Compact){0};
}
