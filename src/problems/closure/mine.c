/* The arrays of a mine, and the passes that visit all its blocks. */
#include "problems/closure/mine.h"

#include <omp.h>

#include "base/error.h"
#include "base/memory.h"

enum { FIRST_LEVELS = 8, CELLS_FOR_A_THREAD = 1 << 12, COLUMN_ARRAYS = 4, BITMAPS = 3 };

/* ---- Memory ---- */

static void lay_out(Mine *mine) {
    const size_t *size = mine->valuation->deposit->size;
    Offset reach = mine->pattern->reach;
    mine->nx = size[AXIS_X];
    mine->ny = size[AXIS_Y];
    mine->nz = size[AXIS_Z];
    mine->row = mine->nx + (size_t)reach.x;
    size_t margin = (size_t)reach.x + mine->row * (size_t)reach.y;
    mine->origin = FIRST_CELL + margin;
    mine->plane = words_for(mine->origin + mine->row * mine->ny + margin) * WORD_BITS;
}

static bool allocate_cells(Mine *mine, size_t cells, size_t labels) {
    mine->knots = pf_allocate(cells, sizeof(Knot));
    mine->labels = pf_allocate(labels, sizeof(Label));
    if (mine->valuation->is_wide && !(mine->high_halves = pf_allocate(cells, sizeof(int64_t))))
        return false;
    Word **bitmaps[BITMAPS] = {&mine->resting, &mine->stranded, &mine->waiting};
    for (size_t i = 0; i < BITMAPS; i++)
        if (!(*bitmaps[i] = pf_allocate(words_for(cells), sizeof(Word))))
            return false;
    uint32_t **maps[COLUMN_ARRAYS] = {&mine->depths, &mine->heights, &mine->followed,
                                      &mine->frontier};
    for (size_t i = 0; i < COLUMN_ARRAYS; i++)
        if (!(*maps[i] = pf_allocate(mine->plane, sizeof(uint32_t))))
            return false;
    return mine->knots && mine->labels;
}

static bool allocate_crew(Mine *mine) {
    mine->level_count = FIRST_LEVELS;
    mine->steps = pf_allocate(mine->pattern->count, sizeof *mine->steps);
    mine->diggers = pf_allocate((size_t)mine->threads, sizeof(Digger));
    for (int thread = 0; mine->diggers && thread < mine->threads; thread++)
        if (!(mine->diggers[thread].levels = pf_allocate(FIRST_LEVELS, sizeof(Level))))
            return false;
    return mine->steps && mine->diggers;
}

pflow_status pf_mine_open(Mine *mine, const Valuation *valuation, const Pattern *pattern,
                          int threads, Watch *watch, pflow_error *error) {
    *mine = (Mine){.valuation = valuation, .pattern = pattern, .watch = watch};
    lay_out(mine);
    size_t cells = mine->plane * mine->nz, labels = cells + mine->plane * (size_t)pattern->reach.z;
    if (labels > UINT32_MAX)
        return pf_fail(error, PFLOW_LIMIT,
                       "with a margin for its slope, the model has more than 2^32 blocks");
    size_t useful = 1 + cells / CELLS_FOR_A_THREAD;
    mine->threads = (size_t)threads < useful ? threads : (int)useful;

    size_t bytes = cells * (sizeof(Knot) + (valuation->is_wide ? sizeof(int64_t) : 0)) +
                   labels * sizeof(Label) + COLUMN_ARRAYS * mine->plane * sizeof(uint32_t);
    pflow_status status = pf_expect_memory(bytes, "the pit", error);
    if (status != PFLOW_OK)
        return status;
    if (!allocate_cells(mine, cells, labels) || !allocate_crew(mine))
        return pf_out_of_memory(bytes, "the pit", error);
    for (size_t i = 0; i < pattern->count; i++) {
        Offset offset = pattern->offsets[i];
        mine->steps[i] =
            (uint32_t)(offset.x + (int64_t)mine->row * offset.y + (int64_t)mine->plane * offset.z);
    }
    return PFLOW_OK;
}

void pf_mine_close(Mine *mine) {
    for (int thread = 0; mine->diggers && thread < mine->threads; thread++)
        pf_free(mine->diggers[thread].levels);
    void *arrays[] = {mine->steps,   mine->knots,    mine->high_halves, (void *)mine->labels,
                      mine->resting, mine->stranded, mine->waiting,     mine->diggers,
                      mine->depths,  mine->heights,  mine->followed,    mine->frontier};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        pf_free(arrays[i]);
}

/* ---- Values ---- */

static void fill_row(const Mine *mine, Digger *digger, size_t y, size_t z, int64_t numerator,
                     int64_t denominator) {
    size_t block = block_at(mine, 0, y, z);
    Cell cell = cell_in(mine, column_at(mine, 0, y), z);
    int64_t deficits = 0;
    for (size_t x = 0; x < mine->nx; x++, block++, cell++) {
        Worth worth = worth_of(mine->valuation, block);
        Wide value = worth.revenue * numerator - worth.cost * denominator;
        set_amount(mine, cell, value);
        poke(&mine->labels[cell], value < 0 ? DEFICIT : DEFICIT + 1);
        deficits += value < 0;
        if (value > 0)
            rest(mine, digger, cell);
    }
    digger->levels[DEFICIT].blocks += deficits;
    digger->levels[DEFICIT + 1].blocks += (int64_t)mine->nx - deficits;
}

void pf_mine_fill(Mine *mine, int64_t numerator, int64_t denominator) {
    mine->shared = false; /* a plane has its own words of the bitmaps */
#pragma omp parallel for num_threads(mine->threads)
    for (size_t z = 0; z < mine->nz; z++)
        for (size_t y = 0; y < mine->ny && !pf_watch_cancelled(mine->watch); y++)
            fill_row(mine, &mine->diggers[omp_get_thread_num()], y, z, numerator, denominator);
}

static void enrich_row(const Mine *mine, Digger *digger, size_t y, size_t z, int64_t increase) {
    size_t block = block_at(mine, 0, y, z), column = column_at(mine, 0, y);
    for (size_t x = 0; x < mine->nx; x++, block++, column++) {
        if (z + mine->depths[column] >= mine->nz)
            continue;
        Wide revenue = worth_of(mine->valuation, block).revenue;
        if (revenue > 0)
            pf_mine_deposit(mine, digger, cell_in(mine, column, z), revenue * increase);
    }
}

void pf_mine_enrich(Mine *mine, int64_t increase) {
    mine->ceiling = OUT;
    mine->shared = mine->threads > 1;
#pragma omp parallel for num_threads(mine->threads)
    for (size_t y = 0; y < mine->ny; y++)
        for (size_t z = 0; z < mine->nz && !pf_watch_cancelled(mine->watch); z++)
            enrich_row(mine, &mine->diggers[omp_get_thread_num()], y, z, increase);
}

/* ---- Retiring blocks ---- */

/* The blocks above one that is OUT are OUT too, so the work in a column ends at the first. */
static void retire(Mine *mine, const uint32_t *bounds, bool are_depths) {
#pragma omp parallel for num_threads(mine->threads)
    for (size_t y = 0; y < mine->ny; y++) {
        Level *levels = mine->diggers[omp_get_thread_num()].levels;
        for (size_t x = 0, column = column_at(mine, 0, y); x < mine->nx; x++, column++) {
            size_t z = are_depths ? mine->nz - bounds[column] : bounds[column];
            for (; z < mine->nz; z++) {
                _Atomic Label *label = &mine->labels[cell_in(mine, column, z)];
                if (peek(label) == OUT)
                    break;
                levels[peek(label)].blocks--;
                poke(label, OUT);
            }
        }
    }
}

void pf_mine_retire_above(Mine *mine, const uint32_t *heights) {
    retire(mine, heights, false);
}

void pf_mine_retire_down_to(Mine *mine, const uint32_t *depths) {
    retire(mine, depths, true);
}
