/* Verifying a pit from the model alone: its angles, and not the solver's pattern.
 *
 * Value may be moved from a block to one that it requires, since no pit is then worth less. So what
 * is left in positive blocks after any such transfers bounds every pit, and a pit that attains the
 * bound is optimal. The solver supplies the transfers, and nothing that it says is trusted. */
#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "problems/closure/pattern.h"
#include "problems/closure/pit.h"

/* Beyond any sum of gains. A greater loss is taken for this one, which only weakens the bound. */
#define VAST ((Wide)1 << 125)

typedef struct Proof {
    const pflow_block_model *model;
    const pflow_pit *pit;
    const size_t *size;
    size_t cells, columns;
    double tangent;
    Wide *moved;      /* into each cell, less what has left it */
    uint32_t *floors; /* for each column, the lowest z in the shell */
} Proof;

static size_t cell_of(const Proof *proof, const size_t place[AXES]) {
    return place[AXIS_X] + proof->size[AXIS_X] * place[AXIS_Y] + proof->columns * place[AXIS_Z];
}

/* The fewest benches by which a block must lie above another to be required by it. */
static double least_rise(const Proof *proof, double dx, double dy) {
    const pflow_block_model *model = proof->model;
    double run = hypot(dx * block_edge(model, AXIS_X), dy * block_edge(model, AXIS_Y));
    return fmax(1, ceil(run / block_edge(model, AXIS_Z) * proof->tangent / (1 + SLOPE_TOLERANCE)));
}

static bool is_within(Wide number, Wide bound) {
    return -bound <= number && number <= bound;
}

/* ---- Transfers ---- */

static pflow_status see(void *context, const Transfer *transfer, pflow_error *error) {
    Proof *proof = context;
    double offset[AXES];
    for (int axis = 0; axis < AXES; axis++) {
        if (transfer->lower[axis] >= proof->size[axis] ||
            transfer->upper[axis] >= proof->size[axis])
            return pf_fail(error, PFLOW_REJECTED, "the flow leaves the model");
        offset[axis] = (double)transfer->upper[axis] - (double)transfer->lower[axis];
    }
    size_t lower = cell_of(proof, transfer->lower), upper = cell_of(proof, transfer->upper);
    if (offset[AXIS_Z] < least_rise(proof, offset[AXIS_X], offset[AXIS_Y]) ||
        offset[AXIS_Z] > (double)proof->model->benches)
        return pf_fail(error, PFLOW_REJECTED, "cell %zu has flow to %zu, which it does not require",
                       lower, upper);
    if (transfer->amount < 0 || transfer->amount > VAST ||
        !is_within(proof->moved[lower] -= transfer->amount, VAST) ||
        !is_within(proof->moved[upper] += transfer->amount, VAST))
        return pf_fail(error, PFLOW_REJECTED, "the flow from cell %zu to %zu is out of range",
                       lower, upper);
    return PFLOW_OK;
}

/* ---- The slope ---- */

static bool has(const Proof *proof, size_t shell, size_t cell) {
    uint16_t first = proof->pit->cell_shells[cell];
    return first > 0 && first <= shell + 1;
}

static pflow_status unsupported(size_t shell, size_t cell, size_t required, pflow_error *error) {
    return pf_fail(error, PFLOW_REJECTED, "shell %zu has cell %zu but not %zu, which that requires",
                   shell + 1, cell, required);
}

static pflow_status find_floors(const Proof *proof, size_t shell, pflow_error *error) {
    for (size_t column = 0; column < proof->columns; column++)
        proof->floors[column] = (uint32_t)proof->size[AXIS_Z];
    for (size_t z = proof->size[AXIS_Z], cell = proof->cells; z-- > 0;)
        for (size_t column = proof->columns; column-- > 0;) {
            if (!has(proof, shell, --cell))
                continue;
            if (proof->floors[column] != z + 1)
                return unsupported(shell, cell, cell + proof->columns, error);
            proof->floors[column] = (uint32_t)z;
        }
    return PFLOW_OK;
}

/* Compares the floors of all pairs of columns that lie dx and dy apart. */
static pflow_status check_steps(const Proof *proof, size_t shell, ptrdiff_t dx, ptrdiff_t dy,
                                size_t rise, pflow_error *error) {
    ptrdiff_t nx = (ptrdiff_t)proof->size[AXIS_X], ny = (ptrdiff_t)proof->size[AXIS_Y];
    for (ptrdiff_t y = dy < 0 ? -dy : 0; y < (dy < 0 ? ny : ny - dy); y++)
        for (ptrdiff_t x = dx < 0 ? -dx : 0; x < (dx < 0 ? nx : nx - dx); x++) {
            size_t column = (size_t)(x + nx * y), other = (size_t)(x + dx + nx * (y + dy));
            size_t z = proof->floors[column];
            if (proof->floors[other] > z + rise)
                return unsupported(shell, column + proof->columns * z,
                                   other + proof->columns * (z + rise), error);
        }
    return PFLOW_OK;
}

static pflow_status check_slope(const Proof *proof, size_t shell, pflow_error *error) {
    ptrdiff_t nx = (ptrdiff_t)proof->size[AXIS_X], ny = (ptrdiff_t)proof->size[AXIS_Y];
    double highest = fmin((double)proof->model->benches, (double)proof->size[AXIS_Z]);
    pflow_status status = find_floors(proof, shell, error);
    for (ptrdiff_t dy = 1 - ny; dy < ny; dy++) {
        if (least_rise(proof, 0, (double)dy) > highest)
            continue;
        for (ptrdiff_t dx = 1 - nx; dx < nx && status == PFLOW_OK; dx++) {
            double rise = least_rise(proof, (double)dx, (double)dy);
            if (rise <= highest)
                status = check_steps(proof, shell, dx, dy, (size_t)rise, error);
        }
    }
    return status;
}

/* ---- Values ---- */

/* A cell's value at the factor numerator / denominator, times the denominator. False if it gains
 * more than any pit of this unit can. */
static bool value_at(const Proof *proof, size_t cell, int64_t numerator, int64_t denominator,
                     Wide *value) {
    const Deposit *deposit = &proof->model->deposit;
    Wide revenue = pf_column_at(&deposit->values, cell, proof->pit->unit);
    Wide cost = revenue < 0 ? -revenue : pf_column_at(&deposit->costs, cell, proof->pit->unit);
    revenue = revenue < 0 ? 0 : revenue;
    if ((double)revenue * (double)numerator > (double)VAST ||
        (double)cost * (double)denominator < -(double)VAST)
        return false;
    bool is_vast = (double)cost * (double)denominator > (double)VAST;
    *value = revenue * numerator - (is_vast ? VAST : cost * denominator);
    return is_within(*value, VAST);
}

static pflow_status check_values(const Proof *proof, size_t shell, pflow_error *error) {
    const Factors *factors = &proof->pit->factors;
    Wide total = 0, base_total = 0, bound = 0;
    for (size_t cell = 0; cell < proof->cells; cell++) {
        Wide value = 0, base_value = 0;
        bool fits = value_at(proof, cell, factors->numerators[shell], factors->denominator, &value);
        if (has(proof, shell, cell)) {
            fits = fits && value_at(proof, cell, 1, 1, &base_value);
            total += fits ? value : 0;
            base_total += fits ? base_value : 0;
        }
        bound += fits && value + proof->moved[cell] > 0 ? value + proof->moved[cell] : 0;
        if (!fits || !is_within(total, VAST) || !is_within(base_total, VAST) || bound > VAST)
            return pf_fail(error, PFLOW_REJECTED, "shell %zu is out of range at cell %zu",
                           shell + 1, cell);
    }
    const Shell *claimed = &proof->pit->shells[shell];
    if (total != claimed->value || base_total != claimed->base_value)
        return pf_fail(error, PFLOW_REJECTED, "the blocks of shell %zu do not add up to its value",
                       shell + 1);
    if (total != bound)
        return pf_fail(error, PFLOW_REJECTED, "shell %zu is not shown to be optimal", shell + 1);
    return PFLOW_OK;
}

static pflow_status conclude(void *context, size_t shell, pflow_error *error) {
    Proof *proof = context;
    pflow_status status = check_slope(proof, shell, error);
    if (status == PFLOW_OK)
        status = check_values(proof, shell, error);
    memset(proof->moved, 0, proof->cells * sizeof *proof->moved);
    return status;
}

pflow_status pflow_pit_verify(const pflow_block_model *model, const pflow_pit *pit,
                              const pflow_options *options, pflow_error *error) {
    if (!model || !pit || !model->deposit.values.data)
        return pf_fail(error, PFLOW_INVALID, "verifying needs a pit and a block model with values");
    if (memcmp(pit->size, model->deposit.size, sizeof pit->size) != 0)
        return pf_fail(error, PFLOW_REJECTED, "the pit is not of this block model");
    Proof proof = {.model = model,
                   .pit = pit,
                   .size = pit->size,
                   .cells = cell_count(&model->deposit),
                   .columns = pit->size[AXIS_X] * pit->size[AXIS_Y],
                   .tangent = tan(model->degrees * (M_PI / 180))};
    proof.moved = pf_allocate(proof.cells, sizeof *proof.moved);
    proof.floors = pf_allocate(proof.columns, sizeof *proof.floors);
    pflow_pit *again = NULL;
    pflow_status status =
        proof.moved && proof.floors
            ? pf_dig_shells(model, pit->factors, options, &(Witness){see, conclude, &proof}, &again,
                            error)
            : pf_out_of_memory(proof.cells * sizeof *proof.moved, "verifying the pit", error);
    pflow_pit_destroy(again);
    pf_free(proof.moved);
    pf_free(proof.floors);
    return status;
}
