/* Arrays of labels: the cheapest one, the check of a caller's, and their energy. */
#include "vision/labeling.h"

#include <math.h>

#include "base/error.h"
#include "base/threads.h"
#include "solve/handles.h"

static pflow_status begin(const pflow_labeling *labeling, const int32_t *labels, int threads,
                          pflow_error *error) {
    if (!labeling || !labels)
        return pf_fail(error, PFLOW_INVALID, "the labeling or the labels are NULL");
    return pf_start_threads(threads, error);
}

pflow_status pflow_cheapest_labels(const pflow_labeling *labeling, const pflow_options *options,
                                   int32_t *labels, pflow_error *error) {
    int threads = pf_thread_count(options);
    pflow_status status = begin(labeling, labels, threads, error);
    if (status != PFLOW_OK)
        return status;
#pragma omp parallel for num_threads(threads_for(labeling->cells, threads))
    for (size_t cell = 0; cell < labeling->cells; cell++) {
        double least = INFINITY;
        int32_t best = 0;
        for (int32_t label = 0; label < (int32_t)labeling->labels; label++) {
            double cost = unary_entry(labeling, cell, label);
            best = cost < least ? label : best;
            least = cost < least ? cost : least;
        }
        labels[cell] = best;
    }
    return PFLOW_OK;
}

pflow_status pf_admit_labels(const pflow_labeling *labeling, const int32_t *labels, int threads,
                             pflow_error *error) {
    pflow_status status = begin(labeling, labels, threads, error);
    if (status != PFLOW_OK)
        return status;
    size_t bad = labeling->cells;
#pragma omp parallel for num_threads(threads_for(labeling->cells, threads)) reduction(min : bad)
    for (size_t cell = 0; cell < labeling->cells; cell++)
        if ((uint32_t)labels[cell] >= labeling->labels && cell < bad)
            bad = cell;
    if (bad == labeling->cells)
        return PFLOW_OK;
    return pf_fail(error, PFLOW_INVALID, "the label of cell %s is %d, outside the range 0 to %zu",
                   pf_name_cell(labeling->axes, labeling->shape, bad).text, labels[bad],
                   labeling->labels - 1);
}

static inline void add_term(const pflow_labeling *labeling, double entry, double weight,
                            Energy *energy) {
    if (entry >= labeling->forbidden)
        energy->forbidden += weight > 0;
    else if (is_integral(labeling))
        energy->whole += (int64_t)(entry * weight);
    else
        energy->floating += entry * weight;
}

static Energy energy_between(const pflow_labeling *labeling, const int32_t *labels, size_t first,
                             size_t end) {
    Energy energy = {0};
    for (size_t cell = first; cell < end; cell++) {
        const int32_t *here = &labels[cell];
        energy.label_sum += (uint64_t)*here;
        add_term(labeling, unary_entry(labeling, cell, *here), 1, &energy);
        for (size_t i = 0; i < labeling->direction_count; i++)
            if (labeling->neighbours[cell] & ahead(i))
                add_term(labeling,
                         binary_entry(labeling, *here, here[labeling->directions[i].offset]),
                         weight_at(labeling, i, cell), &energy);
    }
    return energy;
}

/* The parts do not depend on the threads, so neither does the rounding. */
Energy pf_labeling_energy(const pflow_labeling *labeling, const int32_t *labels, int threads) {
    enum { PARTS = 128 };
    Energy parts[PARTS], total = {0};
    size_t cells = labeling->cells;
#pragma omp parallel for num_threads(threads_for(cells, threads))
    for (size_t i = 0; i < PARTS; i++)
        parts[i] = energy_between(labeling, labels, cells * i / PARTS, cells * (i + 1) / PARTS);
    for (size_t i = 0; i < PARTS; i++) {
        total.forbidden += parts[i].forbidden;
        total.label_sum += parts[i].label_sum;
        total.whole += parts[i].whole;
        total.floating += parts[i].floating;
    }
    return total;
}

pflow_status pflow_energy(const pflow_labeling *labeling, const int32_t *labels,
                          const pflow_options *options, double *energy, int64_t *whole,
                          pflow_error *error) {
    int threads = pf_thread_count(options);
    pflow_status status = pf_admit_labels(labeling, labels, threads, error);
    if (status != PFLOW_OK)
        return status;
    Energy total = pf_labeling_energy(labeling, labels, threads);
    if (energy)
        *energy = total.forbidden ? INFINITY : (double)total.whole + (double)total.floating;
    if (!whole)
        return PFLOW_OK;
    if (total.forbidden)
        return pf_fail(error, PFLOW_LIMIT, "the energy is infinite: the labels are forbidden");
    if (!is_integral(labeling) || total.whole < INT64_MIN || total.whole > INT64_MAX)
        return pf_fail(error, PFLOW_LIMIT, "the energy is no 64-bit integer");
    *whole = (int64_t)total.whole;
    return PFLOW_OK;
}
