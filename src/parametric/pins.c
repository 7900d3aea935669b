/* Nodes that infinite capacities hold on one side. They take no part in the analysis. */
#include "base/error.h"
#include "base/memory.h"
#include "io/walk.h"
#include "parametric/model.h"

#include <string.h>

/* The infinite arcs, as lists for each node. Way 0 follows them, and way 1 goes against them. */
typedef struct Link {
    pflow_node node;
    size_t next; /* 0 ends a list */
} Link;

typedef struct Chains {
    size_t *first; /* [node][way] */
    Link *links;   /* NULL while they are being counted */
    size_t count;
    pflow_node *stack;
} Chains;

static void add_link(Chains *chains, pflow_node from, size_t way, pflow_node to) {
    chains->count++;
    if (chains->links) {
        size_t *first = &chains->first[2 * (size_t)from + way];
        chains->links[chains->count] = (Link){to, *first};
        *first = chains->count;
    }
}

static void link_infinite_arcs(const Model *model, Chains *chains) {
    const BlockList *arcs = &model->network->arcs;
    chains->count = 0;
    for (Walk at = walk_over(arcs, 0, arcs->entries); at.block; walk_on(&at)) {
        for (size_t way = 0; way < 2; way++) {
            const Column *column = way ? &at.block->backward : &at.block->forward;
            if (count_in(column, at.index, model->unit) > model->bounds.arc) {
                add_link(chains, walk_tail(&at), way, walk_head(&at));
                add_link(chains, walk_head(&at), !way, walk_tail(&at));
            }
        }
    }
}

static void spread(Model *model, const Chains *chains, Pin pin) {
    size_t height = 0;
    for (pflow_node node = 0; node < model->nodes; node++)
        if (model->pins[node] & pin)
            chains->stack[height++] = node;
    while (height > 0) {
        size_t from = chains->stack[--height];
        for (size_t i = chains->first[2 * from + (pin == PIN_SINK)]; i; i = chains->links[i].next) {
            pflow_node node = chains->links[i].node;
            if (!(model->pins[node] & pin)) {
                model->pins[node] |= (uint8_t)pin;
                chains->stack[height++] = node;
            }
        }
    }
}

static pflow_status follow_infinite_arcs(Model *model, pflow_error *error) {
    Chains chains = {0};
    link_infinite_arcs(model, &chains);
    chains.links = pf_allocate(chains.count + 1, sizeof *chains.links);
    chains.first = pf_allocate(model->nodes, 2 * sizeof *chains.first);
    chains.stack = pf_allocate(model->nodes, sizeof *chains.stack);
    bool has_memory = chains.links && chains.first && chains.stack;
    if (has_memory) {
        link_infinite_arcs(model, &chains);
        spread(model, &chains, PIN_SOURCE);
        spread(model, &chains, PIN_SINK);
    }
    pf_free(chains.links);
    pf_free(chains.first);
    pf_free(chains.stack);
    return has_memory ? PFLOW_OK
                      : pf_out_of_memory((chains.count + model->nodes) * sizeof(Link),
                                         "the infinite arcs", error);
}

/* Whether an arc may have a pinned end. The survey knows of those at the source and the sink. */
static bool pins_meet_arcs(const Model *model) {
    const pflow_network *network = model->network;
    for (size_t i = 0; i < model->survey.arcs.count; i++)
        if (model->survey.arcs.pieces[i].has_terminal)
            return true;
    for (pflow_node node = 0; node < model->nodes; node++)
        if (model->pins[node] && node != network->source && node != network->sink)
            return true;
    return false;
}

pflow_status pf_spread_pins(Model *model, pflow_error *error) {
    pflow_status status = PFLOW_OK;
    if (model->bounds.has_infinite && pins_meet_arcs(model))
        status = follow_infinite_arcs(model, error);
    if (status == PFLOW_OK && memchr(model->pins, PIN_SOURCE | PIN_SINK, model->nodes))
        return pf_fail(error, PFLOW_UNBOUNDED,
                       "the flow is unbounded: infinite capacities join the source to the sink");
    return status;
}
