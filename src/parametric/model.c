/* Counting a problem's capacities in one unit, and adding them up for each node. Every thread owns
 * a range of the nodes. */
#include "parametric/model.h"

#include <omp.h>

#include "base/error.h"
#include "base/memory.h"
#include "graph/lattice.h"
#include "io/bytes.h"

enum { NODES_FOR_A_TEAM = 16384 };

typedef struct Share {
    Model *model;
    size_t begin, end; /* its nodes */
    Line from_source;
    Bytes hinges;
    Wide divisor; /* of its slopes */
} Share;

/* ---- Supplies ---- */

/* Whether a rising line is somewhere below zero in the range, and somewhere above. */
static bool starts_below(const Ladder *ladder, Line line) {
    return !ladder->has_low || pf_ratio_compare(line_root(line), ladder->low) > 0;
}

static bool ends_above(const Ladder *ladder, Line line) {
    return !ladder->has_high || pf_ratio_compare(line_root(line), ladder->high) < 0;
}

/* Returns the line that a clamped capacity has besides its hinge. One that falls is itself plus the
 * hinge of its negative. */
static Line clamp(Share *share, pflow_node node, Line capacity, int sign) {
    if (capacity.slope == 0)
        return capacity.constant > 0 ? capacity : (Line){0};
    Hinge hinge = {{sign * capacity.constant, sign * capacity.slope}, node, sign};
    bool is_active = ends_above(share->model->ladder, hinge.line);
    if (is_active && starts_below(share->model->ladder, hinge.line)) {
        pf_bytes_add(&share->hinges, &hinge, sizeof hinge);
        is_active = false;
    }
    return is_active == (sign > 0) ? capacity : (Line){0};
}

static void add_family(Share *share, const Family *family) {
    Model *model = share->model;
    const Unit unit = model->unit;
    const int sign = family_sign(family);
    Line total = {0};
    for (size_t arc = 0; arc < family->count; arc++) {
        pflow_node node = family_node(family, arc);
        if (node < share->begin || node >= share->end)
            continue;
        Line capacity = {count_in(&family->constants, arc, unit),
                         count_in(&family->slopes, arc, unit)};
        if (capacity.constant == WIDE_INFINITE) {
            model->pins[node] |= sign > 0 ? PIN_SOURCE : PIN_SINK;
            continue;
        }
        if (family->kind == FAMILY_CLAMPED)
            capacity = clamp(share, node, capacity, sign);
        if (sign > 0) {
            line_add(&model->supplies[node], capacity, 1);
            line_add(&total, capacity, 1);
        } else {
            line_add(&model->supplies[node], capacity, -1);
        }
    }
    line_add(&share->from_source, total, 1);
}

static void add_terminal_piece(Share *share, const Piece *piece) {
    const Block *block = piece->block;
    if (!piece->has_terminal && (piece->highest < share->begin || piece->lowest >= share->end))
        return;
    for (int terminal = PFLOW_FROM_SOURCE; terminal <= PFLOW_TO_SINK; terminal++) {
        Family family = {.terminal = (pflow_terminal)terminal,
                         .count = piece->count,
                         .nodes = block->tails ? block->tails + piece->offset : NULL,
                         .first_node = block->first_node + piece->offset,
                         .constants = terminal == PFLOW_TO_SINK ? block->backward : block->forward};
        Column *column = &family.constants;
        if (column->data) {
            column->data =
                (const char *)column->data + piece->offset * column_entry_size(column->type);
            add_family(share, &family);
        }
    }
}

static void note_slope(Share *share, Wide slope) {
    if (share->divisor != 1 && slope != share->divisor)
        share->divisor = pf_common_divisor(slope, share->divisor);
}

static void fill_share(Share *share) {
    const Model *model = share->model;
    for (size_t i = 0; i < model->survey.terminals.count; i++)
        add_terminal_piece(share, &model->survey.terminals.pieces[i]);
    for (size_t i = 0; i < model->problem->family_count && !pf_watch_cancelled(model->watch); i++)
        if (!family_is_sampled(&model->problem->families[i]))
            add_family(share, &model->problem->families[i]);

    share->divisor = model->ladder->kind == LADDER_CONTINUUM ? share->from_source.slope : 1;
    for (size_t node = share->begin; node < share->end && share->divisor != 1; node++)
        note_slope(share, model->supplies[node].slope);
    for (size_t i = 0; i < share->hinges.size / sizeof(Hinge); i++)
        note_slope(share, ((const Hinge *)share->hinges.data)[i].line.slope);
}

static pflow_status add_supplies(Model *model, pflow_error *error) {
    size_t team = model->nodes < NODES_FOR_A_TEAM ? 1 : (size_t)model->threads;
    Bytes hinges = {0};
#pragma omp parallel for num_threads((int)team) schedule(static, 1)
    for (size_t i = 0; i < team; i++) {
        Share share = {
            .model = model, .begin = model->nodes * i / team, .end = model->nodes * (i + 1) / team};
        fill_share(&share);
#pragma omp critical(pflow_parametric_supplies)
        {
            line_add(&model->from_source, share.from_source, 1);
            model->stretch = pf_common_divisor(model->stretch, share.divisor);
            if (share.hinges.size > 0)
                pf_bytes_add(&hinges, share.hinges.data, share.hinges.size);
            hinges.failed |= share.hinges.failed;
        }
        pf_bytes_free(&share.hinges);
    }
    model->hinges = (Hinge *)hinges.data;
    model->hinge_count = hinges.size / sizeof(Hinge);
    model->stretch += model->stretch == 0;
    return hinges.failed ? pf_out_of_memory(hinges.size, "the clamped arcs", error)
                         : pf_watch_status(model->watch, error);
}

/* A factor that all slopes share, as the unit often gives them, would only lengthen the numbers. */
static void divide_slopes(Model *model) {
    if (model->stretch == 1)
        return;
    model->from_source.slope /= model->stretch;
    for (size_t node = 0; node < model->nodes; node++) {
        Wide *slope = &model->supplies[node].slope;
        *slope = *slope == model->stretch ? 1 : *slope / model->stretch;
    }
    for (size_t i = 0; i < model->hinge_count; i++)
        model->hinges[i].line.slope /= model->stretch;
}

/* ---- The model ---- */

static pflow_status survey_network(Model *model, pflow_error *error) {
    pflow_status status = pf_spell_out(model->problem->network, &model->spelled, error);
    model->network = model->spelled ? model->spelled : model->problem->network;
    model->nodes = model->network->nodes;
    if (status == PFLOW_OK)
        status = pf_survey(model->network, model->threads, model->watch, &model->survey, error);
    return status;
}

static pflow_status allocate_nodes(Model *model, pflow_error *error) {
    enum { LEAST_BYTES_A_NODE = 110, LEAST_BYTES_AN_ARC = 32 }; /* with the solver's */
    size_t bytes =
        model->nodes * LEAST_BYTES_A_NODE + model->network->arcs.entries * LEAST_BYTES_AN_ARC;
    pflow_status status = pf_expect_memory(bytes, "the parametric analysis", error);
    if (status != PFLOW_OK)
        return status;
    model->supplies = pf_allocate(model->nodes, sizeof *model->supplies);
    model->pins = pf_allocate(model->nodes, sizeof *model->pins);
    if (!model->supplies || !model->pins)
        return pf_out_of_memory(bytes, "the parametric analysis", error);
    if (model->network->source != PFLOW_NO_NODE)
        model->pins[model->network->source] = PIN_SOURCE;
    if (model->network->sink != PFLOW_NO_NODE)
        model->pins[model->network->sink] = PIN_SINK;
    return PFLOW_OK;
}

pflow_status pf_model_build(Model *model, pflow_error *error) {
    static pflow_status (*const stages[])(Model *, pflow_error *) = {
        survey_network, allocate_nodes,   pf_prepare_samples, pf_choose_unit,
        add_supplies,   pf_bound_numbers, pf_spread_pins};
    pflow_status status = PFLOW_OK;
    for (size_t i = 0; i < sizeof stages / sizeof *stages && status == PFLOW_OK; i++)
        status = stages[i](model, error);
    if (status != PFLOW_OK)
        return status;
    divide_slopes(model);
    return pf_index_hinges(model, error);
}

void pf_model_free(Model *model) {
    for (size_t i = 0; model->sample_ends && i < model->problem->family_count; i++)
        pf_free(model->sample_ends[i]);
    void *arrays[] = {model->supplies, model->pins,          model->hinges,     model->first_hinge,
                      model->sampled,  model->first_sampled, model->sample_ends};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        pf_free(arrays[i]);
    pf_survey_free(&model->survey);
    pflow_network_destroy(model->spelled);
}

/* ---- The mirror image ---- */

/* max(0, c - s x) = c - s x + max(0, -c + s x), so a hinge stays one that rises. */
void pf_model_mirror(Model *model) {
    for (size_t node = 0; node < model->nodes; node++) {
        model->supplies[node].constant *= -1;
        if (model->pins[node])
            model->pins[node] ^= PIN_SOURCE | PIN_SINK;
    }
    for (size_t i = 0; i < model->hinge_count; i++) {
        Hinge *hinge = &model->hinges[i];
        hinge->line.constant *= -1;
        line_add(&model->supplies[hinge->node], hinge->line, hinge->sign);
        hinge->sign *= -1;
    }
    Ratio low = model->low;
    model->low = ratio_negated(model->high);
    model->high = ratio_negated(low);
    model->is_mirrored = !model->is_mirrored;
}

Ratio pf_model_rung(const Model *model, uint64_t index) {
    const Ladder *ladder = model->ladder;
    return model->is_mirrored ? ratio_negated(pf_rung(ladder, ladder->rungs - 1 - index))
                              : pf_rung(ladder, index);
}
