/* The schedule of a mine. Each round lifts a ceiling by one label, and the threads raise every
 * strong root to it, a band of rows at a time. Between rounds the counts of the labels are exact:
 * if one below the ceiling has no block, no excess can reach a deficit.
 *
 * That gap comes only when the last part of the mine is settled, and until then all excess climbs.
 * So now and then a search puts OUT whatever reaches no deficit. */
#include <omp.h>
#include <string.h>

#include "base/memory.h"
#include "problems/closure/mine.h"

enum {
    ROWS_IN_A_BAND = 8,
    BANDS_FOR_A_THREAD = 4,
    ROOTS_FOR_THREADS = 64,
    RELABELS_FOR_A_SEARCH = 32 /* for each block that the search may visit */
};

typedef struct Tally {
    size_t rested;
    uint64_t relabels;
} Tally;

/* Also begins the count of rested roots anew. */
static Tally take_tally(Mine *mine) {
    Tally tally = {0};
    for (Digger *digger = mine->diggers; digger < mine->diggers + mine->threads; digger++) {
        tally.rested += digger->rested;
        tally.relabels += digger->counters.relabels;
        digger->rested = 0;
    }
    return tally;
}

/* The blocks with a label between DEFICIT and the ceiling, that included; 0 if there is a gap. */
static uint64_t count_climbers(const Mine *mine) {
    uint64_t climbers = 0;
    for (Label label = DEFICIT; label <= mine->ceiling; label++) {
        int64_t blocks = 0;
        for (int thread = 0; thread < mine->threads; thread++)
            blocks += mine->diggers[thread].levels[label].blocks;
        if (blocks == 0 && label < mine->ceiling)
            return 0;
        climbers += label > DEFICIT ? (uint64_t)blocks : 0;
    }
    return climbers + 1;
}

static pflow_status lift_ceiling(Mine *mine, pflow_error *error) {
    size_t count = mine->level_count;
    if (++mine->ceiling < count)
        return PFLOW_OK;
    for (Digger *digger = mine->diggers; digger < mine->diggers + mine->threads; digger++) {
        Level *levels = pf_reallocate(digger->levels, 2 * count, sizeof *levels);
        if (!levels)
            return pf_out_of_memory(2 * count * sizeof *levels, "the labels", error);
        memset(levels + count, 0, count * sizeof *levels);
        digger->levels = levels;
    }
    mine->level_count = 2 * count;
    return PFLOW_OK;
}

/* Successive tasks lie in different parts of the model, so that threads seldom meet. */
static void run_round(Mine *mine, int threads) {
    Word *emptied = mine->waiting;
    mine->waiting = mine->resting;
    mine->resting = emptied;
    mine->shared = threads > 1;
    mine->diggers[0].counters.phases++;

    size_t words = mine->plane / WORD_BITS, parts = (size_t)threads;
    size_t width = words_for(ROWS_IN_A_BAND * mine->row);
    size_t narrow = 1 + words / (BANDS_FOR_A_THREAD * parts);
    width = narrow < width ? narrow : width;
    size_t bands_in_part = (words + width * parts - 1) / (width * parts);
#pragma omp parallel for schedule(dynamic) num_threads(threads)
    for (size_t task = 0; task < bands_in_part * parts; task++) {
        size_t first = (task % parts * bands_in_part + task / parts) * width;
        if (first < words && !pf_watch_cancelled(mine->watch))
            pf_mine_climb(mine, &mine->diggers[omp_get_thread_num()], first,
                          first + width < words ? first + width : words);
    }
}

static void retire_the_stuck(Mine *mine) {
    mine->diggers[0].counters.global_relabels++;
    pf_mine_find_heights(mine, true);
    pf_mine_retire_above(mine, mine->heights);
}

pflow_status pf_mine_settle(Mine *mine, pflow_error *error) {
    mine->ceiling = DEFICIT + 1;
    Tally tally = take_tally(mine);
    uint64_t searched_at = tally.relabels, columns = mine->nx * mine->ny;
    for (uint64_t climbers; tally.rested > 0 && (climbers = count_climbers(mine)) > 0;) {
        if (mine->searches_often ||
            tally.relabels - searched_at > RELABELS_FOR_A_SEARCH * (climbers + columns)) {
            retire_the_stuck(mine);
            searched_at = tally.relabels;
        }
        pflow_status status = lift_ceiling(mine, error);
        if (status != PFLOW_OK)
            return status;
        run_round(mine, tally.rested < ROOTS_FOR_THREADS ? 1 : mine->threads);
        if (pf_watch_cancelled(mine->watch))
            break;
        tally = take_tally(mine);
    }
    return pf_watch_status(mine->watch, error);
}
