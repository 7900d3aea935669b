/* Alpha-expansion and alpha-beta swap: single moves, and cycles of them.
 *
 * A move is left out if nothing that it depends on has changed since it was last made. A swap's
 * network has only the cells of its two labels, so a cycle of swaps costs about as much as one of
 * expansions, and not as many times more as there are labels. */
#include "base/error.h"
#include "base/memory.h"
#include "vision/move.h"

/* ---- The cells of each label, as ascending linked lists ---- */

typedef struct Rosters {
    pflow_node *first, *next; /* PFLOW_NO_NODE ends a list */
    pflow_node *merged;
} Rosters;

static void enrol(Rosters *rosters, const int32_t *labels, pflow_node cell) {
    rosters->next[cell] = rosters->first[labels[cell]];
    rosters->first[labels[cell]] = cell;
}

static pflow_status draw_up(Rosters *rosters, const Mover *mover, pflow_error *error) {
    size_t cells = mover->labeling->cells, labels = mover->labeling->labels;
    rosters->first = pf_allocate(labels + 2 * cells, sizeof(pflow_node));
    if (!rosters->first)
        return pf_out_of_memory((labels + 2 * cells) * sizeof(pflow_node), "the moves", error);
    rosters->next = rosters->first + labels;
    rosters->merged = rosters->next + cells;
    for (size_t label = 0; label < labels; label++)
        rosters->first[label] = PFLOW_NO_NODE;
    for (size_t cell = cells; cell-- > 0;)
        enrol(rosters, mover->labels, (pflow_node)cell);
    return PFLOW_OK;
}

static size_t merge(Rosters *rosters, int32_t alpha, int32_t beta) {
    size_t count = 0;
    pflow_node one = rosters->first[alpha], other = rosters->first[beta];
    while (one != other) {
        pflow_node earlier = one < other ? one : other;
        other = one < other ? other : one;
        one = rosters->next[earlier];
        rosters->merged[count++] = earlier;
    }
    return count;
}

static pflow_status swap(Mover *mover, Rosters *rosters, int32_t alpha, int32_t beta,
                         pflow_error *error) {
    size_t count = merge(rosters, alpha, beta);
    pflow_status status = pf_make_move(mover, (Move){alpha, beta, rosters->merged, count}, error);
    if (mover->changed > 0) {
        rosters->first[alpha] = rosters->first[beta] = PFLOW_NO_NODE;
        while (count > 0)
            enrol(rosters, mover->labels, rosters->merged[--count]);
    }
    return status;
}

static pflow_status expand(Mover *mover, int32_t alpha, pflow_error *error) {
    return pf_make_move(mover, (Move){alpha, EXPANSION, NULL, mover->labeling->cells}, error);
}

/* ---- Cycles ---- */

typedef struct Run {
    Mover mover;
    Rosters rosters;      /* for swaps */
    uint64_t last_change; /* for expansions: on the mover's clock */
} Run;

static pflow_status open_run(Run *run, const pflow_labeling *labeling, int32_t *labels, bool swaps,
                             const pflow_options *options, pflow_error *error) {
    *run = (Run){0};
    pflow_status status = pf_mover_open(&run->mover, labeling, labels, swaps, options, error);
    return status == PFLOW_OK && swaps ? draw_up(&run->rosters, &run->mover, error) : status;
}

static void close_run(Run *run) {
    pf_mover_close(&run->mover);
    pf_free(run->rosters.first);
}

static pflow_status expansion_cycle(Run *run, pflow_error *error) {
    Mover *mover = &run->mover;
    int32_t labels = (int32_t)mover->labeling->labels;
    pflow_status status = PFLOW_OK;
    for (int32_t alpha = 0; alpha < labels && status == PFLOW_OK; alpha++, mover->clock++) {
        if (run->last_change + (uint64_t)labels < mover->clock)
            break;
        status = expand(mover, alpha, error);
        if (mover->changed > 0)
            run->last_change = mover->clock;
    }
    return status;
}

static pflow_status swap_cycle(Run *run, pflow_error *error) {
    Mover *mover = &run->mover;
    int32_t labels = (int32_t)mover->labeling->labels;
    uint64_t pairs = (uint64_t)labels * (uint64_t)(labels - 1) / 2;
    pflow_status status = PFLOW_OK;
    for (int32_t alpha = 0; alpha < labels; alpha++)
        for (int32_t beta = alpha + 1; beta < labels && status == PFLOW_OK; beta++, mover->clock++)
            if (peek(&mover->disturbed[alpha]) + pairs >= mover->clock ||
                peek(&mover->disturbed[beta]) + pairs >= mover->clock)
                status = swap(mover, &run->rosters, alpha, beta, error);
    return status;
}

static pflow_status descend(const pflow_labeling *labeling, bool swaps, size_t most_cycles,
                            const pflow_options *options, int32_t *labels, size_t *cycles,
                            pflow_error *error) {
    Run run;
    size_t done = 0;
    int threads = pf_thread_count(options);
    pflow_status status = open_run(&run, labeling, labels, swaps, options, error);
    Energy energy =
        status == PFLOW_OK ? pf_labeling_energy(labeling, labels, threads) : (Energy){0};
    while (status == PFLOW_OK) {
        status = swaps ? swap_cycle(&run, error) : expansion_cycle(&run, error);
        if (status != PFLOW_OK || ++done == most_cycles)
            break;
        Energy before = energy;
        energy = pf_labeling_energy(labeling, labels, threads);
        if (!is_progress(energy, before))
            break;
    }
    close_run(&run);
    if (cycles)
        *cycles = done;
    return status;
}

pflow_status pflow_alpha_expansion(const pflow_labeling *labeling, size_t most_cycles,
                                   const pflow_options *options, int32_t *labels, size_t *cycles,
                                   pflow_error *error) {
    return descend(labeling, false, most_cycles, options, labels, cycles, error);
}

pflow_status pflow_alpha_beta_swap(const pflow_labeling *labeling, size_t most_cycles,
                                   const pflow_options *options, int32_t *labels, size_t *cycles,
                                   pflow_error *error) {
    return descend(labeling, true, most_cycles, options, labels, cycles, error);
}

/* ---- Single moves ---- */

static pflow_status check_label(const pflow_labeling *labeling, const char *name, int32_t label,
                                pflow_error *error) {
    if ((uint32_t)label < labeling->labels)
        return PFLOW_OK;
    return pf_fail(error, PFLOW_INVALID, "%s is %d, outside the range 0 to %zu", name, label,
                   labeling->labels - 1);
}

static pflow_status move_once(const pflow_labeling *labeling, bool swaps, int32_t alpha,
                              int32_t beta, const pflow_options *options, int32_t *labels,
                              size_t *changed, pflow_error *error) {
    Run run;
    pflow_status status = open_run(&run, labeling, labels, swaps, options, error);
    if (status == PFLOW_OK)
        status = check_label(labeling, "alpha", alpha, error);
    if (status == PFLOW_OK)
        status = check_label(labeling, "beta", beta, error);
    if (status == PFLOW_OK)
        status = swaps ? swap(&run.mover, &run.rosters, alpha, beta, error)
                       : expand(&run.mover, alpha, error);
    if (changed)
        *changed = run.mover.changed;
    close_run(&run);
    return status;
}

pflow_status pflow_expansion_move(const pflow_labeling *labeling, int32_t alpha,
                                  const pflow_options *options, int32_t *labels, size_t *changed,
                                  pflow_error *error) {
    return move_once(labeling, false, alpha, alpha, options, labels, changed, error);
}

pflow_status pflow_swap_move(const pflow_labeling *labeling, int32_t alpha, int32_t beta,
                             const pflow_options *options, int32_t *labels, size_t *changed,
                             pflow_error *error) {
    return move_once(labeling, true, alpha, beta, options, labels, changed, error);
}
