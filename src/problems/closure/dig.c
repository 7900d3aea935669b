/* Nested shells in one parametric run (Hochbaum, section 9). A higher factor only adds excess, so
 * the forest and its labels stay valid from each shell to the next, and the shell itself is never
 * looked at again. */
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/threads.h"
#include "problems/closure/mine.h"
#include "problems/closure/pit.h"
#include "solve/handles.h"

typedef struct Dig {
    const pflow_block_model *model;
    const pflow_options *options;
    const Witness *witness;
    pflow_pit *pit;
    Watch watch;
    Valuation valuation;
    Pattern pattern;
    Mine mine;
    Worth total; /* of the last shell */
} Dig;

/* ---- One shell ---- */

/* Marks the blocks of a row that no earlier shell has, and adds up their worth. */
static void claim_row(const Dig *dig, size_t shell, size_t y, Worth *sum, size_t *blocks) {
    const Mine *mine = &dig->mine;
    for (size_t x = 0; x < mine->nx; x++) {
        for (size_t z = mine->nz - mine->depths[column_at(mine, x, y)]; z < mine->nz; z++) {
            size_t block = block_at(mine, x, y, z);
            if (dig->pit->cell_shells[block])
                break;
            dig->pit->cell_shells[block] = (uint16_t)(shell + 1);
            Worth worth = worth_of(&dig->valuation, block);
            *sum = (Worth){sum->revenue + worth.revenue, sum->cost + worth.cost};
            ++*blocks;
        }
    }
}

static void record_shell(Dig *dig, size_t index) {
    const Factors *factors = &dig->pit->factors;
    Shell *shell = &dig->pit->shells[index];
    size_t blocks = index > 0 ? shell[-1].blocks : 0;
#pragma omp parallel num_threads(dig->mine.threads) reduction(+ : blocks)
    {
        Worth sum = {0};
#pragma omp for nowait
        for (size_t y = 0; y < dig->mine.ny; y++)
            claim_row(dig, index, y, &sum, &blocks);
#pragma omp critical(pf_shell_total) /* a reduction of 128 bits would need libatomic */
        dig->total = (Worth){dig->total.revenue + sum.revenue, dig->total.cost + sum.cost};
    }
    Wide revenue = dig->total.revenue, cost = dig->total.cost;
    *shell = (Shell){.blocks = blocks,
                     .value = revenue * factors->numerators[index] - cost * factors->denominator,
                     .base_value = revenue - cost};
}

static void locate(const Mine *mine, Cell cell, size_t place[AXES]) {
    Cell column = cell % (Cell)mine->plane - (Cell)mine->origin;
    place[AXIS_X] = column % (Cell)mine->row;
    place[AXIS_Y] = column / (Cell)mine->row;
    place[AXIS_Z] = cell / (Cell)mine->plane;
}

static pflow_status testify(const Dig *dig, size_t shell, pflow_error *error) {
    const Mine *mine = &dig->mine;
    pflow_status status = PFLOW_OK;
    for (Cell cell = 0; cell < mine->plane * mine->nz && status == PFLOW_OK; cell++) {
        Cell parent = peek(&mine->knots[cell].parent);
        if (parent < FIRST_CELL)
            continue;
        Transfer transfer = {.amount = amount_at(mine, cell)};
        locate(mine, parent < cell ? parent : cell, transfer.lower);
        locate(mine, parent < cell ? cell : parent, transfer.upper);
        status = dig->witness->see(dig->witness->context, &transfer, error);
    }
    return status == PFLOW_OK ? dig->witness->conclude(dig->witness->context, shell, error)
                              : status;
}

static pflow_status dig_shell(Dig *dig, size_t shell, pflow_error *error) {
    Mine *mine = &dig->mine;
    const int64_t *numerators = dig->pit->factors.numerators;
    dig->watch.progress.fraction = shell > 0 ? (double)shell / (double)dig->pit->factors.count : -1;
    if (shell > 0) {
        pf_mine_retire_down_to(mine, mine->depths);
        pf_mine_enrich(mine, numerators[shell] - numerators[shell - 1]);
    }
    pflow_status status = pf_mine_settle(mine, error);
    if (status != PFLOW_OK)
        return status;
    pf_mine_deepen(mine, dig->options->side);
    record_shell(dig, shell);
    return dig->witness ? testify(dig, shell, error) : PFLOW_OK;
}

/* ---- The run ---- */

static pflow_status prepare(Dig *dig, pflow_error *error) {
    pflow_pit *pit = dig->pit;
    const Deposit *deposit = &dig->model->deposit;
    pflow_status status = pf_start_threads(pit->threads, error);
    if (status == PFLOW_OK)
        status = pf_appraise(deposit, &pit->factors, pit->threads, &dig->valuation, error);
    if (status == PFLOW_OK)
        status = pf_slope_pattern(dig->model, &dig->watch, &dig->pattern, error);
    if (status == PFLOW_OK)
        status = pf_mine_open(&dig->mine, &dig->valuation, &dig->pattern, pit->threads, &dig->watch,
                              error);
    if (status != PFLOW_OK)
        return status;
    dig->mine.searches_often = dig->options->stress.seed != 0;
    pit->unit = dig->valuation.unit;
    pit->error_bound = dig->valuation.error_bound;
    pit->offsets = dig->pattern.count;
    pit->arcs = pf_implied_arcs(&dig->pattern, deposit->size);

    /* Air, and ore with nothing but ore and air above it, take no part. */
    pf_mine_fill(&dig->mine, pit->factors.numerators[0], pit->factors.denominator);
    pf_mine_find_heights(&dig->mine, false);
    pf_mine_retire_above(&dig->mine, dig->mine.heights);
    return pf_watch_status(&dig->watch, error);
}

/* The text of value * unit / 10^places. A unit has bits or decimals, and a factor may add both. */
static char *value_text(Wide value, Unit unit, int places) {
    if (unit.bits == 0 || value == 0)
        return pf_number_text(value, (Unit){.decimals = unit.decimals + places});
    size_t shift = (size_t)places;
    char *text = pf_allocate(pf_number_room(unit) + shift + 1, 1);
    if (!text)
        return NULL;
    char *digits = memset(text, '0', shift);
    char *end = pf_write_number(digits + shift, value, unit);
    *end = '\0';
    char *point = strchrnul(digits, '.');
    end += point == end;
    memmove(point - shift + 1, point - shift, shift);
    *(point - shift) = '.';
    while (end[-1] == '0')
        end--;
    end -= end[-1] == '.';
    *end = '\0';
    while (digits[0] == '0' && digits[1] != '.')
        digits++;
    return memmove(text, digits, (size_t)(end - digits) + 1);
}

/* Cells without a row are no blocks. */
static void count_rows(const Deposit *deposit, pflow_pit *pit) {
    for (size_t shell = 0; shell < pit->factors.count; shell++)
        pit->shells[shell].blocks = 0;
    for (size_t row = 0; row < deposit->rows; row++) {
        uint16_t shell = pit->row_shells[row] = pit->cell_shells[deposit->cells[row]];
        if (shell)
            pit->shells[shell - 1].blocks++;
    }
    for (size_t shell = 1; shell < pit->factors.count; shell++)
        pit->shells[shell].blocks += pit->shells[shell - 1].blocks;
}

static pflow_status finish(const Dig *dig, pflow_error *error) {
    pflow_pit *pit = dig->pit;
    for (int thread = 0; thread < dig->mine.threads; thread++)
        counters_add(&pit->counters, &dig->mine.diggers[thread].counters);
    pit->counters.capacity_bits = dig->valuation.is_wide ? 128 : 64;
    if (pit->row_shells)
        count_rows(&dig->model->deposit, pit);
    for (Shell *shell = pit->shells; shell < pit->shells + pit->factors.count; shell++) {
        shell->value_text = value_text(shell->value, pit->unit, pit->factors.decimals);
        shell->base_value_text = pf_number_text(shell->base_value, pit->unit);
        if (!shell->value_text || !shell->base_value_text)
            return pf_out_of_memory(pf_number_room(pit->unit), "the shells", error);
    }
    return PFLOW_OK;
}

static pflow_status run(Dig *dig, pflow_error *error) {
    pf_watch_enter(&dig->watch, PFLOW_PHASE_BUILD);
    pflow_status status = prepare(dig, error);
    if (status == PFLOW_OK)
        pf_watch_enter(&dig->watch, dig->witness ? PFLOW_PHASE_VERIFY : PFLOW_PHASE_CUT);
    for (size_t shell = 0; shell < dig->pit->factors.count && status == PFLOW_OK; shell++)
        status = dig_shell(dig, shell, error);
    if (status == PFLOW_OK)
        status = finish(dig, error);
    pf_mine_close(&dig->mine);
    pf_free(dig->pattern.offsets);
    pf_watch_stop(&dig->watch);
    memcpy(dig->pit->seconds, dig->watch.seconds, sizeof dig->pit->seconds);
    return status;
}

static pflow_pit *new_pit(const Deposit *deposit, Factors factors) {
    pflow_pit *pit = pf_allocate(1, sizeof *pit);
    if (!pit)
        return NULL;
    int64_t *numerators = pf_allocate(factors.count, sizeof *numerators);
    memcpy(pit->size, deposit->size, sizeof pit->size);
    pit->factors = factors;
    pit->factors.numerators = numerators;
    pit->shells = pf_allocate(factors.count, sizeof(Shell));
    pit->cell_shells = pf_allocate(cell_count(deposit), sizeof(uint16_t));
    pit->row_shells = deposit->cells ? pf_allocate(deposit->rows, sizeof(uint16_t)) : NULL;
    if (!numerators || !pit->shells || !pit->cell_shells || (deposit->cells && !pit->row_shells)) {
        pflow_pit_destroy(pit);
        return NULL;
    }
    memcpy(numerators, factors.numerators, factors.count * sizeof *numerators);
    return pit;
}

pflow_status pf_dig_shells(const pflow_block_model *model, Factors factors,
                           const pflow_options *options, const Witness *witness, pflow_pit **pit,
                           pflow_error *error) {
    options = pf_options_or_defaults(options);
    Dig dig = {.model = model,
               .options = options,
               .witness = witness,
               .pit = new_pit(&model->deposit, factors)};
    if (!dig.pit)
        return pf_out_of_memory(cell_count(&model->deposit) * sizeof(uint16_t), "the pit", error);
    dig.pit->threads = pf_thread_count(options);
    pf_watch_start(&dig.watch, options->callback, options->context);
    pflow_status status = run(&dig, error);
    if (status == PFLOW_OK)
        *pit = dig.pit;
    else
        pflow_pit_destroy(dig.pit);
    return status;
}
