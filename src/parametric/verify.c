/* Checking a chain with none of the parametric solver's code.
 *
 * Call the nodes of one step a layer, and contract the layers before it into the source and those
 * after it into the sink. The chain's cuts are minimum if the whole layer is a minimum source side
 * at the step's lambda, and the empty set is one at the lambda before it, which at a breakpoint is
 * the same. Contracted layers share no arcs, so one network holds them all, each counted at its own
 * lambda. Two ordinary solves, each checked by pflow_verify, settle it. */
#include "base/error.h"
#include "base/memory.h"
#include "base/threads.h"
#include "io/walk.h"
#include "parametric/chain.h"
#include "solve/handles.h"

typedef struct Layers {
    const Model *model;
    const pflow_chain *chain;
    bool is_after; /* the test: all of a layer is in after its step, or none of it before */
    Wide *supplies, *forward, *backward;
    pflow_node *tails, *heads;
    size_t arcs;
} Layers;

/* Pinned nodes come before and after all others. */
static size_t layer_of(const Layers *layers, pflow_node node) {
    Pin pin = layers->model->pins[node];
    if (pin == PIN_NONE)
        return 1 + rank_of(layers->chain, node);
    return pin == PIN_SOURCE ? 0 : layers->chain->step_count + 3;
}

/* False if the test does not concern the node. */
static bool lambda_of(const Layers *layers, pflow_node node, Ratio *lambda) {
    const pflow_chain *chain = layers->chain;
    const Ladder *ladder = &chain->ladder;
    size_t rank = rank_of(chain, node);
    if (layers->model->pins[node])
        return false;
    if (rank == 0 || rank > chain->step_count) {
        *lambda = rank == 0 ? layers->model->low : layers->model->high;
        return layers->is_after == (rank == 0);
    }
    *lambda = chain->steps[rank - 1].lambda;
    if (layers->is_after || ladder->kind == LADDER_CONTINUUM)
        return true;
    uint64_t rung =
        ladder->kind == LADDER_LIST
            ? rank - 1
            : (uint64_t)((lambda->numerator - ladder->low.numerator + ladder->stride - 1) /
                         ladder->stride);
    if (rung > 0)
        *lambda = pf_rung(ladder, rung - 1);
    return rung > 0;
}

static pflow_status add_nodes(Layers *layers, pflow_error *error) {
    const Model *model = layers->model;
    pflow_status status = PFLOW_OK;
    for (pflow_node node = 0; node < model->nodes && status == PFLOW_OK; node++) {
        Ratio lambda;
        Wide *supply = &layers->supplies[node];
        *supply = layers->is_after ? 1 : -1; /* which passes */
        if (lambda_of(layers, node, &lambda)) {
            status = pf_bent_supplies(model, &node, 1, lambda, supply, error);
            *supply += line_at(model->supplies[node], lambda);
        }
        size_t rank = rank_of(layers->chain, node), first = model->ladder->kind == LADDER_LIST;
        if (model->pins[node] &&
            rank != (model->pins[node] == PIN_SOURCE ? first : layers->chain->step_count + 1))
            return pf_fail(error, PFLOW_REJECTED, "node %u leaves the side that it is held on",
                           node);
    }
    return status;
}

static void add_inner_arc(Layers *layers, const Walk *at, Wide scale) {
    const Model *model = layers->model;
    Wide forward = count_in(&at->block->forward, at->index, model->unit);
    Wide backward = count_in(&at->block->backward, at->index, model->unit);
    layers->tails[layers->arcs] = walk_tail(at);
    layers->heads[layers->arcs] = walk_head(at);
    layers->forward[layers->arcs] = forward > model->bounds.arc ? WIDE_INFINITE : forward * scale;
    layers->backward[layers->arcs++] =
        backward > model->bounds.arc ? WIDE_INFINITE : backward * scale;
}

static pflow_status add_arcs(Layers *layers, pflow_error *error) {
    const Model *model = layers->model;
    const BlockList *arcs = &model->network->arcs;
    layers->arcs = 0;
    for (Walk at = walk_over(arcs, 0, arcs->entries); at.block; walk_on(&at)) {
        Ratio lambda;
        pflow_node tail = walk_tail(&at), head = walk_head(&at);
        if (layer_of(layers, tail) == layer_of(layers, head)) {
            if (lambda_of(layers, tail, &lambda))
                add_inner_arc(layers, &at, lambda.denominator);
            continue;
        }
        bool rises = layer_of(layers, tail) < layer_of(layers, head);
        pflow_node early = rises ? tail : head, late = rises ? head : tail;
        Wide capacity =
            count_in(rises ? &at.block->forward : &at.block->backward, at.index, model->unit);
        if (capacity > model->bounds.arc)
            return pf_fail(error, PFLOW_REJECTED,
                           "a cut crosses arc %zu, which is too large for any", at.entry);
        if (lambda_of(layers, early, &lambda))
            layers->supplies[early] -= capacity * lambda.denominator;
        if (lambda_of(layers, late, &lambda))
            layers->supplies[late] += capacity * lambda.denominator;
    }
    return PFLOW_OK;
}

/* At a breakpoint both sets tie, so each test asks for the side that it needs. On a rung they do
 * not, and the tests tell the smallest side from the largest too. */
static pflow_status test_layers(const Layers *layers, pflow_options options, pflow_error *error) {
    size_t nodes = layers->model->nodes;
    Block arcs = {.count = layers->arcs,
                  .tails = layers->tails,
                  .heads = layers->heads,
                  .forward = {.data = layers->forward, .type = COLUMN_WIDE},
                  .backward = {.data = layers->backward, .type = COLUMN_WIDE}};
    Block terminals = {.count = nodes, .forward = {.data = layers->supplies, .type = COLUMN_WIDE}};
    const pflow_network network = network_of_blocks(&arcs, &terminals);
    options.side = layers->chain->ladder.kind != LADDER_CONTINUUM ? layers->chain->side
                   : layers->is_after                             ? PFLOW_LARGEST
                                                                  : PFLOW_SMALLEST;
    pflow_solution *solution = NULL;
    pflow_status status = pflow_solve(&network, &options, &solution, error);
    if (status == PFLOW_OK)
        status = pflow_verify(&network, solution, &options, error);
    for (pflow_node node = 0; node < nodes && status == PFLOW_OK; node++)
        if (pflow_on_source_side(solution, node) != layers->is_after)
            status = pf_fail(error, PFLOW_REJECTED,
                             "node %u joins the source side %s than the chain says", node,
                             layers->is_after ? "later" : "earlier");
    pflow_solution_destroy(solution);
    return status;
}

static pflow_status check_layers(const Model *model, const pflow_chain *chain,
                                 const pflow_options *options, pflow_error *error) {
    size_t arcs = model->network->arcs.entries;
    size_t bytes = model->nodes * sizeof(Wide) + 2 * arcs * (sizeof(Wide) + sizeof(pflow_node));
    Layers layers = {.model = model, .chain = chain, .supplies = pf_allocate(bytes, 1)};
    if (!layers.supplies)
        return pf_out_of_memory(bytes, "verifying the chain", error);
    layers.forward = layers.supplies + model->nodes;
    layers.backward = layers.forward + arcs;
    layers.tails = (pflow_node *)(layers.backward + arcs);
    layers.heads = layers.tails + arcs;
    const pflow_options plain = {.threads = options->threads,
                                 .wants_flows = true,
                                 .callback = options->callback,
                                 .context = options->context};
    pflow_status status = PFLOW_OK;
    for (int test = 0; test < 2 && status == PFLOW_OK; test++) {
        layers.is_after = test;
        status = add_nodes(&layers, error);
        if (status == PFLOW_OK)
            status = add_arcs(&layers, error);
        if (status == PFLOW_OK)
            status = test_layers(&layers, plain, error);
    }
    pf_free(layers.supplies);
    return status;
}

pflow_status pflow_verify_chain(const pflow_parametric *problem, const pflow_chain *chain,
                                const pflow_options *options, pflow_error *error) {
    if (!problem || !chain)
        return pf_fail(error, PFLOW_INVALID, "the problem or the chain is NULL");
    options = pf_options_or_defaults(options);
    Watch watch;
    pf_watch_start(&watch, options->callback, options->context);
    pf_watch_enter(&watch, PFLOW_PHASE_VERIFY);
    Model model = {.problem = problem,
                   .ladder = &chain->ladder,
                   .threads = pf_thread_count(options),
                   .watch = &watch};
    pflow_status status = pf_start_threads(model.threads, error);
    if (status == PFLOW_OK)
        status = pf_model_build(&model, error);
    if (status == PFLOW_OK && (model.nodes != chain->nodes || model.stretch != chain->stretch))
        status = pf_fail(error, PFLOW_REJECTED, "the chain is that of another problem");
    if (status == PFLOW_OK)
        status = check_layers(&model, chain, options, error);
    pf_model_free(&model);
    return status;
}
