/* Capacities that are known only where they are asked for: tables and functions. The values of a
 * function are rounded down to whole units, which keeps them monotone. */
#include <math.h>

#include "base/error.h"
#include "base/memory.h"
#include "parametric/model.h"

/* Some arcs of one family, and their capacities. */
typedef struct Batch {
    const Family *family;
    Ratio lambda;
    size_t count;
    uint32_t arcs[SAMPLE_BATCH];
    double values[SAMPLE_BATCH];
} Batch;

static double real_lambda(const Batch *batch) {
    return pf_ratio_to_double(batch->lambda, (Unit){0});
}

static pflow_status call_function(Batch *batch, pflow_error *error) {
    const Family *family = batch->family;
    if (batch->count > 0 && !family->function(real_lambda(batch), batch->count, batch->arcs,
                                              batch->values, family->context))
        return pf_fail(error, PFLOW_CANCELLED, "cancelled by the capacity function");
    for (size_t i = 0; i < batch->count; i++)
        if (!isfinite(batch->values[i]))
            return pf_fail(error, PFLOW_INVALID, "arc %u has a capacity of %g at lambda = %g",
                           batch->arcs[i], batch->values[i], real_lambda(batch));
    return PFLOW_OK;
}

static pflow_status refuse_value(const Batch *batch, size_t index, pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "arc %u %s as lambda grows: it has %g at lambda = %g",
                   batch->arcs[index],
                   family_sign(batch->family) > 0 ? "from the source falls" : "to the sink rises",
                   batch->values[index], real_lambda(batch));
}

static Wide in_units(double value, long double one) {
    return (Wide)fminl(fmaxl(floorl(value * one), -0x1p124L), 0x1p124L);
}

static Wide table_entry(const Family *family, size_t arc, size_t column, Unit unit) {
    return count_in(&family->constants, arc * family->columns + column, unit);
}

static size_t column_of(Ratio lambda) {
    return (size_t)(lambda.numerator / lambda.denominator) - 1;
}

/* ---- Preparation ---- */

static pflow_status check_table(const Ladder *ladder, const Family *family, pflow_error *error) {
    bool fits = ladder->kind == LADDER_LIST;
    for (size_t i = 0; fits && i < ladder->rungs; i++) {
        Ratio lambda = pf_rung(ladder, i);
        fits = lambda.numerator % lambda.denominator == 0 && lambda.numerator > 0 &&
               column_of(lambda) < family->columns;
    }
    return fits ? PFLOW_OK
                : pf_fail(error, PFLOW_INVALID,
                          "a table has capacities only for a list of whole numbers from 1 to %zu",
                          family->columns);
}

static pflow_status sample_end(Model *model, const Family *family, bool is_high, double *ends,
                               pflow_error *error) {
    Batch batch = {.family = family, .lambda = is_high ? model->ladder->high : model->ladder->low};
    for (size_t first = 0; first < family->count; first += batch.count) {
        for (batch.count = 0; batch.count < SAMPLE_BATCH && first + batch.count < family->count;
             batch.count++)
            batch.arcs[batch.count] = (uint32_t)(first + batch.count);
        pflow_status status = call_function(&batch, error);
        if (status != PFLOW_OK)
            return status;
        for (size_t i = 0; i < batch.count; i++) {
            double *pair = ends + 2 * (first + i);
            pair[is_high] = family_sign(family) * batch.values[i];
            model->sample_total += fabs(batch.values[i]);
            if (pair[is_high] < pair[0])
                return refuse_value(&batch, i, error);
        }
    }
    return PFLOW_OK;
}

static pflow_status prepare_family(Model *model, size_t index, pflow_error *error) {
    const Family *family = &model->problem->families[index];
    if (model->problem->method == METHOD_SPMF)
        return pf_fail(error, PFLOW_INVALID, "the method spmf takes only linear capacities");
    if (family->kind == FAMILY_TABLE)
        return check_table(model->ladder, family, error);
    if (model->ladder->kind == LADDER_CONTINUUM)
        return pf_fail(error, PFLOW_INVALID,
                       "the breakpoints of a capacity function can be found only to a precision");
    double *ends = model->sample_ends[index] = pf_allocate(family->count, 2 * sizeof *ends);
    if (!ends)
        return pf_out_of_memory(family->count * 2 * sizeof *ends, "the capacity functions", error);
    pflow_status status = sample_end(model, family, false, ends, error);
    return status == PFLOW_OK ? sample_end(model, family, true, ends, error) : status;
}

static void index_sampled(Model *model) {
    const pflow_parametric *problem = model->problem;
    uint32_t *first = model->first_sampled;
    for (int placing = 0; placing < 2; placing++) {
        for (uint32_t i = 0; i < problem->family_count; i++) {
            const Family *family = &problem->families[i];
            for (uint32_t arc = 0; family_is_sampled(family) && arc < family->count; arc++) {
                if (placing)
                    model->sampled[first[family_node(family, arc) + 1]++] = (Sampled){i, arc};
                else
                    first[family_node(family, arc) + 2]++;
            }
        }
        for (size_t node = 0; !placing && node < model->nodes; node++)
            first[node + 2] += first[node + 1];
    }
}

pflow_status pf_prepare_samples(Model *model, pflow_error *error) {
    const pflow_parametric *problem = model->problem;
    size_t count = 0;
    for (size_t i = 0; i < problem->family_count; i++)
        count += family_is_sampled(&problem->families[i]) ? problem->families[i].count : 0;
    if (count == 0)
        return PFLOW_OK;
    model->sampled = pf_allocate(count, sizeof *model->sampled);
    model->first_sampled = pf_allocate(model->nodes + 2, sizeof *model->first_sampled);
    model->sample_ends = pf_allocate(problem->family_count, sizeof *model->sample_ends);
    if (!model->sampled || !model->first_sampled || !model->sample_ends)
        return pf_out_of_memory(count * sizeof *model->sampled, "the parametric arcs", error);
    index_sampled(model);
    pflow_status status = PFLOW_OK;
    for (size_t i = 0; i < problem->family_count && status == PFLOW_OK; i++)
        if (family_is_sampled(&problem->families[i]))
            status = prepare_family(model, i, error);
    return status;
}

/* ---- Supplies ---- */

/* Arcs wait here until a batch is full. `owners` are their places among the nodes. */
typedef struct Inquiry {
    Batch batch;
    const double *ends;
    long double one;
    uint32_t owners[SAMPLE_BATCH];
    Wide *sums;
} Inquiry;

static pflow_status answer(Inquiry *inquiry, pflow_error *error) {
    Batch *batch = &inquiry->batch;
    int sign = family_sign(batch->family);
    pflow_status status = call_function(batch, error);
    for (size_t i = 0; i < batch->count && status == PFLOW_OK; i++) {
        const double *ends = inquiry->ends + 2 * (size_t)batch->arcs[i];
        if (sign * batch->values[i] < ends[0] || sign * batch->values[i] > ends[1])
            return refuse_value(batch, i, error);
        inquiry->sums[inquiry->owners[i]] += sign * in_units(batch->values[i], inquiry->one);
    }
    batch->count = 0;
    return status;
}

static pflow_status add_function(const Model *model, size_t index, const pflow_node *nodes,
                                 size_t count, Ratio lambda, Wide *sums, pflow_error *error) {
    Inquiry inquiry; /* too large to be zeroed for each small part */
    Batch *batch = &inquiry.batch;
    batch->family = &model->problem->families[index];
    batch->lambda = lambda;
    batch->count = 0;
    inquiry.ends = model->sample_ends[index];
    inquiry.one = pf_units_in_one(model->unit);
    inquiry.sums = sums;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t s = model->first_sampled[nodes[i]]; s < model->first_sampled[nodes[i] + 1];
             s++) {
            if (model->sampled[s].family != index)
                continue;
            inquiry.owners[batch->count] = i;
            batch->arcs[batch->count++] = model->sampled[s].arc;
            pflow_status status = batch->count == SAMPLE_BATCH ? answer(&inquiry, error) : PFLOW_OK;
            if (status != PFLOW_OK)
                return status;
        }
    }
    return answer(&inquiry, error);
}

static pflow_status add_samples(const Model *model, const pflow_node *nodes, size_t count,
                                Ratio lambda, Wide *sums, pflow_error *error) {
    const pflow_parametric *problem = model->problem;
    size_t column = column_of(lambda);
    bool has_functions = false;
    for (size_t i = 0; i < count; i++) {
        for (uint32_t s = model->first_sampled[nodes[i]]; s < model->first_sampled[nodes[i] + 1];
             s++) {
            const Family *family = &problem->families[model->sampled[s].family];
            if (family->kind == FAMILY_TABLE)
                sums[i] += family_sign(family) *
                           table_entry(family, model->sampled[s].arc, column, model->unit);
            else
                has_functions = true;
        }
    }
    pflow_status status = PFLOW_OK;
    for (size_t i = 0; has_functions && i < problem->family_count && status == PFLOW_OK; i++)
        if (problem->families[i].kind == FAMILY_FUNCTION)
            status = add_function(model, i, nodes, count, lambda, sums, error);
    return status;
}

pflow_status pf_bent_supplies(const Model *model, const pflow_node *nodes, size_t count,
                              Ratio lambda, Wide *supplies, pflow_error *error) {
    pflow_status status = PFLOW_OK;
    for (size_t i = 0; i < count; i++)
        supplies[i] = 0;
    if (model->first_sampled)
        status = add_samples(model, nodes, count,
                             model->is_mirrored ? ratio_negated(lambda) : lambda, supplies, error);
    Wide scale = model->is_mirrored ? -lambda.denominator : lambda.denominator;
    for (size_t i = 0; i < count; i++)
        supplies[i] =
            supplies[i] * scale + line_at(pf_hinges_above(model, nodes[i], lambda), lambda);
    return status;
}

/* ---- Cuts ---- */

pflow_status pf_add_sampled_cut(const Family *family, Unit unit, const uint32_t *node_steps,
                                size_t step, Ratio lambda, Wide *capacity, pflow_error *error) {
    Batch batch = {.family = family, .lambda = lambda};
    bool is_table = family->kind == FAMILY_TABLE;
    long double one = pf_units_in_one(unit);
    size_t column = column_of(lambda);
    for (uint32_t arc = 0; arc < family->count;) {
        for (batch.count = 0; batch.count < SAMPLE_BATCH && arc < family->count; arc++)
            if (has_joined(node_steps[family_node(family, arc)], step) != (family_sign(family) > 0))
                batch.arcs[batch.count++] = arc;
        pflow_status status = is_table ? PFLOW_OK : call_function(&batch, error);
        if (status != PFLOW_OK)
            return status;
        for (size_t i = 0; i < batch.count; i++)
            *capacity += is_table ? table_entry(family, batch.arcs[i], column, unit)
                                  : in_units(batch.values[i], one);
    }
    return PFLOW_OK;
}
