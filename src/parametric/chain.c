/* Reading a chain of cuts. */
#include "parametric/chain.h"

#include "base/error.h"
#include "base/memory.h"
#include "solve/handles.h"

void pflow_chain_destroy(pflow_chain *chain) {
    if (!chain)
        return;
    for (size_t i = 0; i < chain->function_count; i++)
        pf_free(chain->functions[i].storage);
    pf_free(chain->functions);
    pf_free(chain->node_steps);
    pf_free(chain->steps);
    pf_free(chain->corners);
    pf_free((void *)chain->ladder.list);
    pf_free(chain);
}

size_t pflow_chain_steps(const pflow_chain *chain) {
    return chain ? chain->step_count : 0;
}

const uint32_t *pflow_chain_node_steps(const pflow_chain *chain) {
    return chain ? chain->node_steps : NULL;
}

size_t pflow_chain_corners(const pflow_chain *chain) {
    return chain ? chain->corner_count : 0;
}

double pflow_chain_error_bound(const pflow_chain *chain) {
    return chain ? chain->error_bound : 0;
}

double pflow_chain_seconds(const pflow_chain *chain, pflow_phase phase) {
    return chain && (unsigned)phase < PHASE_COUNT ? chain->seconds[phase] : 0;
}

uint64_t pflow_chain_counter(const pflow_chain *chain, const char *name) {
    return chain ? pflow_counter(&(pflow_solution){.counters = chain->counters}, name) : 0;
}

/* ---- Quantities ---- */

typedef struct Quantity {
    Ratio ratio;
    Unit unit;
} Quantity;

static bool is_of_corners(pflow_quantity quantity) {
    return quantity == PFLOW_CORNER_LAMBDA || quantity == PFLOW_CORNER_VALUE;
}

static pflow_status check_range(const pflow_chain *chain, pflow_quantity quantity, size_t first,
                                size_t count, const void *place, pflow_error *error) {
    if (!chain || (!place && count > 0))
        return pf_fail(error, PFLOW_INVALID, "the chain or the place for its numbers is NULL");
    if ((unsigned)quantity > PFLOW_CORNER_VALUE)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_quantity", (int)quantity);
    size_t total = is_of_corners(quantity) ? chain->corner_count : chain->step_count;
    if (first > total || count > total - first)
        return pf_fail(error, PFLOW_INVALID, "the chain has only %zu %s", total,
                       is_of_corners(quantity) ? "corners" : "steps");
    return PFLOW_OK;
}

static pflow_status look_up(const pflow_chain *chain, pflow_quantity which, size_t index,
                            Quantity *quantity, pflow_error *error) {
    const Stop *stop = &(is_of_corners(which) ? chain->corners : chain->steps)[index];
    Ratio lambda = stop->lambda;
    if (which == PFLOW_STEP_LAMBDA || which == PFLOW_CORNER_LAMBDA) {
        *quantity = (Quantity){.ratio = {lambda.numerator, lambda.denominator * chain->stretch}};
        return PFLOW_OK;
    }
    Wide sampled = 0;
    pflow_status status = PFLOW_OK;
    for (size_t i = 0; i < chain->function_count && status == PFLOW_OK; i++)
        status = pf_add_sampled_cut(&chain->functions[i], chain->unit, chain->node_steps, index,
                                    lambda, &sampled, error);
    *quantity =
        (Quantity){{stop->value + sampled * lambda.denominator, lambda.denominator}, chain->unit};
    return status;
}

pflow_status pflow_chain_text(const pflow_chain *chain, pflow_quantity quantity, size_t index,
                              char *text, pflow_error *error) {
    Quantity found;
    pflow_status status = check_range(chain, quantity, index, 1, text, error);
    if (status == PFLOW_OK)
        status = look_up(chain, quantity, index, &found, error);
    if (status == PFLOW_OK)
        pf_ratio_text(found.ratio, found.unit, text);
    return status;
}

pflow_status pflow_chain_fractions(const pflow_chain *chain, pflow_quantity quantity, size_t first,
                                   size_t count, pflow_fraction *fractions, pflow_error *error) {
    pflow_status status = check_range(chain, quantity, first, count, fractions, error);
    for (size_t i = 0; i < count && status == PFLOW_OK; i++) {
        Quantity found;
        status = look_up(chain, quantity, first + i, &found, error);
        if (status == PFLOW_OK && !pf_ratio_to_fraction(found.ratio, found.unit, &fractions[i]))
            return pf_fail(error, PFLOW_LIMIT, "a fraction's terms need more than 64 bits");
    }
    return status;
}

pflow_status pflow_chain_doubles(const pflow_chain *chain, pflow_quantity quantity, size_t first,
                                 size_t count, double *numbers, pflow_error *error) {
    pflow_status status = check_range(chain, quantity, first, count, numbers, error);
    for (size_t i = 0; i < count && status == PFLOW_OK; i++) {
        Quantity found;
        status = look_up(chain, quantity, first + i, &found, error);
        numbers[i] = pf_ratio_to_double(found.ratio, found.unit);
    }
    return status;
}
