/* Putting the rows of a table on a regular grid.
 *
 * The spacing along an axis is the greatest common divisor of the exact distances. Coordinates that
 * were rounded make that far too fine, which shows as empty layers and is refused: they need the
 * block size, and may then be a little off. */
#include <math.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/closure/block_table.h"

#define MOST_ASTRAY 0.05 /* of a block's edge */

/* A table must not ask for far more memory than its size suggests. */
enum { CELLS_FOR_A_ROW = 1000, SPARE_CELLS = 1 << 16, COORDINATE_BITS = 125 };

typedef struct Ruler {
    const Column *coordinates;
    Wide least, most;
    double step; /* in the column's unit; 0 if all rows lie in one layer */
    bool is_guessed;
} Ruler;

typedef struct Placement {
    Tape *tape;
    const Text *text;
    Deposit *deposit;
    Ruler rulers[AXES];
} Placement;

static char axis_name(int axis) {
    return (char)('X' + axis);
}

static inline double to_double(Wide number) {
    return number == (int64_t)number ? (double)(int64_t)number : (double)number;
}

/* ---- The axes ---- */

static Wide common_step(const Ruler *ruler, size_t rows) {
    Wide step = 0, previous = ruler->least;
    for (size_t row = 0; row < rows; row++) {
        Wide coordinate = column_integer_at(ruler->coordinates, row);
        Wide gap = (Wide)wide_magnitude(coordinate - previous);
        previous = coordinate;
        while (gap != 0 && gap != step) {
            Wide rest = step % gap;
            step = gap;
            gap = rest;
        }
    }
    return step;
}

static pflow_status too_sparse(const Placement *placement, int axis, pflow_error *error) {
    return text_fail(placement->text, 0, error, PFLOW_INVALID,
                     "the %c coordinates are not evenly spaced: at steps of %g, many layers are "
                     "empty; if they are rounded or have gaps, give --block-size",
                     axis_name(axis), placement->deposit->spacing[axis]);
}

static pflow_status measure_axis(Placement *placement, int axis, double spacing,
                                 pflow_error *error) {
    size_t rows = placement->tape->records;
    const Column *coordinates = &placement->tape->columns[axis];
    Ruler *ruler = &placement->rulers[axis];
    *ruler = (Ruler){coordinates, WIDE_INFINITE, -WIDE_INFINITE, 0, spacing == 0};
    for (size_t row = 0; row < rows; row++) {
        Wide coordinate = column_integer_at(coordinates, row);
        ruler->least = coordinate < ruler->least ? coordinate : ruler->least;
        ruler->most = coordinate > ruler->most ? coordinate : ruler->most;
    }
    if ((wide_magnitude(ruler->least) | wide_magnitude(ruler->most)) >> COORDINATE_BITS)
        return text_fail(placement->text, 0, error, PFLOW_LIMIT,
                         "128 bits cannot hold the %c coordinates to %d decimal places",
                         axis_name(axis), coordinates->decimals);
    double scale = pow(10, coordinates->decimals);
    ruler->step = ruler->is_guessed ? to_double(common_step(ruler, rows)) : spacing * scale;
    placement->deposit->spacing[axis] = ruler->is_guessed ? ruler->step / scale : 0;
    double layers =
        ruler->step > 0 ? round(to_double(ruler->most - ruler->least) / ruler->step) + 1 : 1;
    if (ruler->is_guessed && layers > 2 * (double)rows)
        return too_sparse(placement, axis, error);
    placement->deposit->size[axis] = (size_t)fmin(layers, (double)PFLOW_MAX_NODES + 1);
    return PFLOW_OK;
}

static pflow_status measure(Placement *placement, const double spacing[AXES], pflow_error *error) {
    const Deposit *deposit = placement->deposit;
    for (int axis = 0; axis < AXES; axis++) {
        pflow_status status = measure_axis(placement, axis, spacing[axis], error);
        if (status != PFLOW_OK)
            return status;
    }
    pflow_status status = pf_check_model_size(deposit->size, error);
    if (status == PFLOW_OK && cell_count(deposit) > SPARE_CELLS + CELLS_FOR_A_ROW * deposit->rows)
        status = pf_fail(error, PFLOW_LIMIT,
                         "%zu rows span %zux%zux%zu cells; the limit is %d cells for each row",
                         deposit->rows, deposit->size[AXIS_X], deposit->size[AXIS_Y],
                         deposit->size[AXIS_Z], CELLS_FOR_A_ROW);
    if (status != PFLOW_OK)
        pf_text_locate(placement->text, 0, error);
    return status;
}

/* ---- The cells ---- */

static Place line_of(const Placement *placement, size_t row) {
    return (Place)column_integer_at(&placement->tape->columns[FIELD_LINE], row);
}

/* Adds the rows' layers along an axis to their cells. `used` has a zero for each layer. */
static pflow_status place_along(const Placement *placement, int axis, size_t stride, uint8_t *used,
                                pflow_error *error) {
    const Ruler *ruler = &placement->rulers[axis];
    Deposit *deposit = placement->deposit;
    size_t layers = 0;
    for (size_t row = 0; ruler->step > 0 && row < deposit->rows; row++) {
        double distance = to_double(column_integer_at(ruler->coordinates, row) - ruler->least);
        double steps = distance / ruler->step;
        size_t layer = (size_t)(steps + 2 * MOST_ASTRAY);
        if (fabs(steps - (double)layer) > MOST_ASTRAY)
            return text_fail(placement->text, line_of(placement, row), error, PFLOW_INVALID,
                             "this block is off the grid: its %c is %g blocks from the least",
                             axis_name(axis), steps);
        deposit->cells[row] += (uint32_t)(layer * stride);
        layers += !used[layer];
        used[layer] = 1;
    }
    bool is_dense = !ruler->is_guessed || ruler->step == 0 || 3 * layers >= 2 * deposit->size[axis];
    return is_dense ? PFLOW_OK : too_sparse(placement, axis, error);
}

static pflow_status refuse_twin(const Placement *placement, size_t row, pflow_error *error) {
    const uint32_t *cells = placement->deposit->cells;
    size_t first = 0;
    while (cells[first] != cells[row])
        first++;
    size_t line = (size_t)pf_text_line_number(placement->text, line_of(placement, first));
    return text_fail(placement->text, line_of(placement, row), error, PFLOW_INVALID,
                     "this block is in the same place as that of line %zu", line);
}

/* Air above the ground needs no rows, but a hole under a block is rock that costs nothing. */
static void warn_of_holes(const Placement *placement, uint8_t *used) {
    enum { HOLE = 2 };
    Deposit *deposit = placement->deposit;
    size_t columns = deposit->size[AXIS_X] * deposit->size[AXIS_Y], holes = 0;
    for (size_t cell = cell_count(deposit) - columns; cell-- > 0;)
        if (!used[cell] && used[cell + columns]) {
            used[cell] = HOLE;
            holes++;
        }
    if (holes == 0)
        return;
    pflow_error *warning = new_warning(deposit);
    pf_explain(warning, "cells that lie under a block and have no row count as air; there are %zu",
               holes);
    pf_text_locate(placement->text, 0, warning);
}

static pflow_status find_cells(const Placement *placement, uint8_t *used, pflow_error *error) {
    Deposit *deposit = placement->deposit;
    size_t stride = 1;
    for (int axis = 0; axis < AXES; stride *= deposit->size[axis++]) {
        pflow_status status = place_along(placement, axis, stride, used, error);
        if (status != PFLOW_OK)
            return status;
        memset(used, 0, deposit->size[axis]);
    }
    for (size_t row = 0; row < deposit->rows; row++)
        if (used[deposit->cells[row]]++)
            return refuse_twin(placement, row, error);
    warn_of_holes(placement, used);
    return PFLOW_OK;
}

static pflow_status scatter(const Deposit *deposit, const Column *by_row, Column *by_cell,
                            pflow_error *error) {
    size_t size = column_entry_size(by_row->type);
    *by_cell = *by_row;
    if (!(by_cell->data = pf_allocate(cell_count(deposit), size)))
        return pf_out_of_memory(cell_count(deposit) * size, "the block model", error);
    for (size_t row = 0; row < deposit->rows; row++) {
        Wide entry = column_integer_at(by_row, row);
        if (by_row->type == COLUMN_WIDE)
            ((Wide *)by_cell->data)[deposit->cells[row]] = entry;
        else
            ((int64_t *)by_cell->data)[deposit->cells[row]] = (int64_t)entry;
    }
    return PFLOW_OK;
}

pflow_status pf_place_blocks(Tape *tape, const Text *text, const double spacing[AXES],
                             Deposit *deposit, pflow_error *error) {
    Placement placement = {.tape = tape, .text = text, .deposit = deposit};
    deposit->rows = tape->records;
    pflow_status status = measure(&placement, spacing, error);
    if (status != PFLOW_OK)
        return status;
    uint8_t *used = pf_allocate(cell_count(deposit), 1);
    deposit->cells = pf_allocate(deposit->rows, sizeof *deposit->cells);
    status = used && deposit->cells ? find_cells(&placement, used, error)
                                    : pf_out_of_memory(cell_count(deposit), "the grid", error);
    pf_free(used);
    if (status == PFLOW_OK)
        status = scatter(deposit, &tape->columns[FIELD_VALUE], &deposit->values, error);
    if (status == PFLOW_OK && tape->fields > FIELD_COST)
        status = scatter(deposit, &tape->columns[FIELD_COST], &deposit->costs, error);
    for (size_t axis = 0; axis < AXES; axis++)
        deposit->coordinates[axis] = tape_take(tape, axis);
    return status;
}
