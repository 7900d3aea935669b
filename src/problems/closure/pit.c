/* Asking for a pit, and reading it. */
#include "problems/closure/pit.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"

enum { MAX_FACTOR_DECIMALS = 18 };

static pflow_status check_factors(size_t count, const int64_t *factors, int decimals,
                                  pflow_error *error) {
    if (count == 0 || !factors)
        return pf_fail(error, PFLOW_INVALID, "there are no revenue factors");
    if (count > PFLOW_MAX_SHELLS)
        return pf_fail(error, PFLOW_LIMIT, "%zu revenue factors are more than the limit of %d",
                       count, PFLOW_MAX_SHELLS);
    if (decimals < 0 || decimals > MAX_FACTOR_DECIMALS)
        return pf_fail(error, PFLOW_INVALID, "revenue factors have 0 to %d decimal places, not %d",
                       MAX_FACTOR_DECIMALS, decimals);
    if (factors[0] < 0)
        return pf_fail(error, PFLOW_INVALID, "a revenue factor is negative");
    for (size_t i = 1; i < count; i++)
        if (factors[i] <= factors[i - 1])
            return pf_fail(error, PFLOW_INVALID, "the revenue factors do not ascend");
    return PFLOW_OK;
}

pflow_status pflow_pit_solve_shells(const pflow_block_model *model, size_t count,
                                    const int64_t *factors, int decimals,
                                    const pflow_options *options, pflow_pit **pit,
                                    pflow_error *error) {
    if (pit)
        *pit = NULL;
    if (!model || !pit)
        return pf_fail(error, PFLOW_INVALID, "the block model or the place for the pit is NULL");
    if (!model->deposit.values.data)
        return pf_fail(error, PFLOW_INVALID, "the block model has no values yet");
    pflow_status status = check_factors(count, factors, decimals, error);
    if (status != PFLOW_OK)
        return status;
    Factors checked = {factors, count, decimals, (int64_t)pf_times_power_of_ten(1, decimals)};
    return pf_dig_shells(model, checked, options, NULL, pit, error);
}

pflow_status pflow_pit_solve(const pflow_block_model *model, const pflow_options *options,
                             pflow_pit **pit, pflow_error *error) {
    return pflow_pit_solve_shells(model, 1, &(int64_t){1}, 0, options, pit, error);
}

void pflow_pit_destroy(pflow_pit *pit) {
    if (!pit)
        return;
    for (size_t shell = 0; pit->shells && shell < pit->factors.count; shell++) {
        pf_free(pit->shells[shell].value_text);
        pf_free(pit->shells[shell].base_value_text);
    }
    pf_free((void *)pit->factors.numerators);
    pf_free(pit->shells);
    pf_free(pit->cell_shells);
    pf_free(pit->row_shells);
    pf_free(pit);
}

size_t pflow_pit_shell_count(const pflow_pit *pit) {
    return pit ? pit->factors.count : 0;
}

size_t pflow_pit_blocks(const pflow_pit *pit, size_t shell) {
    return shell < pflow_pit_shell_count(pit) ? pit->shells[shell].blocks : 0;
}

const char *pflow_pit_value_text(const pflow_pit *pit, size_t shell) {
    return shell < pflow_pit_shell_count(pit) ? pit->shells[shell].value_text : NULL;
}

const char *pflow_pit_base_value_text(const pflow_pit *pit, size_t shell) {
    return shell < pflow_pit_shell_count(pit) ? pit->shells[shell].base_value_text : NULL;
}

double pflow_pit_value_double(const pflow_pit *pit, size_t shell) {
    if (shell >= pflow_pit_shell_count(pit))
        return NAN;
    Unit decimal = {.decimals = pit->unit.decimals + pit->factors.decimals};
    return ldexp(pf_number_to_double(pit->shells[shell].value, decimal), -pit->unit.bits);
}

double pflow_pit_error_bound(const pflow_pit *pit) {
    return pit ? pit->error_bound : 0;
}

const uint16_t *pflow_pit_block_shells(const pflow_pit *pit) {
    if (!pit)
        return NULL;
    return pit->row_shells ? pit->row_shells : pit->cell_shells;
}

double pflow_pit_seconds(const pflow_pit *pit, pflow_phase phase) {
    return pit && (unsigned)phase < PHASE_COUNT ? pit->seconds[phase] : 0;
}

uint64_t pflow_pit_counter(const pflow_pit *pit, const char *name) {
    if (!pit || !name)
        return 0;
#define FIND(counter)                                                                              \
    if (strcmp(name, #counter) == 0)                                                               \
        return pit->counters.counter;
    PFLOW_COUNTERS(FIND)
#undef FIND
    return 0;
}
