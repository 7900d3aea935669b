/* Clamped capacities, which make supplies piecewise linear. */
#include "base/memory.h"
#include "parametric/model.h"

/* A weight that changes sign is often written as a clamped arc to each terminal. Their hinges
 * cancel in the supply. */
static void cancel_twins(Hinge *hinges, size_t count) {
    if (count == 2 && hinges[0].sign != hinges[1].sign &&
        hinges[0].line.constant == hinges[1].line.constant &&
        hinges[0].line.slope == hinges[1].line.slope) {
        hinges[0].sign = hinges[1].sign = 0;
        hinges[1].line = (Line){0};
    }
}

pflow_status pf_index_hinges(Model *model, pflow_error *error) {
    size_t count = model->hinge_count;
    if (count == 0)
        return PFLOW_OK;
    uint32_t *first = model->first_hinge = pf_allocate(model->nodes + 2, sizeof *first);
    Hinge *grouped = first ? pf_allocate(count, sizeof *grouped) : NULL;
    if (!grouped)
        return pf_out_of_memory(count * sizeof *grouped, "the clamped arcs", error);
    for (size_t i = 0; i < count; i++)
        first[model->hinges[i].node + 2]++;
    for (size_t node = 0; node < model->nodes; node++)
        first[node + 2] += first[node + 1];
    for (size_t i = 0; i < count; i++)
        grouped[first[model->hinges[i].node + 1]++] = model->hinges[i];
    pf_free(model->hinges);
    model->hinges = grouped;
    for (size_t node = 0; node < model->nodes; node++)
        cancel_twins(grouped + first[node], first[node + 1] - first[node]);
    for (size_t i = 0; i < count; i++)
        model->bends |= grouped[i].sign != 0;
    return PFLOW_OK;
}

Line pf_hinges_above(const Model *model, pflow_node node, Ratio lambda) {
    Line sum = {0};
    if (!model->bends)
        return sum;
    for (uint32_t i = model->first_hinge[node]; i < model->first_hinge[node + 1]; i++)
        if (line_at(model->hinges[i].line, lambda) >= 0)
            line_add(&sum, model->hinges[i].line, model->hinges[i].sign);
    return sum;
}

/* Selection, as for a median: each pivot settles the hinges on one side of it. */
Line pf_line_through_root(const Model *model, const pflow_node *nodes, size_t count, Line line,
                          uint32_t *scratch) {
    const Hinge *hinges = model->hinges;
    size_t open = 0;
    for (size_t i = 0; i < count; i++)
        for (uint32_t h = model->first_hinge[nodes[i]]; h < model->first_hinge[nodes[i] + 1]; h++)
            if (hinges[h].sign != 0)
                scratch[open++] = h;
    for (uint64_t lot = open; open > 0;) {
        lot = lot * 6364136223846793005U + 1442695040888963407U;
        Ratio pivot = line_root(hinges[scratch[(lot >> 32) * open >> 32]].line);
        Line above = line;
        for (size_t i = 0; i < open; i++)
            if (line_at(hinges[scratch[i]].line, pivot) >= 0)
                line_add(&above, hinges[scratch[i]].line, hinges[scratch[i]].sign);
        bool root_is_above = line_at(above, pivot) <= 0;
        line = root_is_above ? above : line;
        size_t kept = 0;
        for (size_t i = 0; i < open; i++) {
            Wide height = line_at(hinges[scratch[i]].line, pivot);
            if (root_is_above ? height < 0 : height > 0)
                scratch[kept++] = scratch[i];
        }
        open = kept;
    }
    return line;
}
