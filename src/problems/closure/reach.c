/* Searches of the residual graph, by columns.
 *
 * What a set of blocks can reach extends down from the top of each column, and what can reach a set
 * extends up from the bottom. So a search keeps one extent for each column, and follows the pattern
 * only from the block at its end. The arcs of the forest are residual both ways. */
#include <string.h>

#include "problems/closure/mine.h"

typedef struct Search {
    const Mine *mine;
    bool from_top;
    uint32_t *extents;
    /* The frontier is a ring of the columns that extend further than they have been followed. */
    size_t next, pending;
} Search;

/* A column of the margin counts as followed to its end, and so never joins the frontier. */
static Search begin(const Mine *mine, bool from_top, uint32_t *extents) {
    for (size_t column = 0; column < mine->plane; column++)
        mine->followed[column] = (uint32_t)mine->nz;
    for (size_t y = 0; y < mine->ny; y++)
        for (size_t x = 0, column = column_at(mine, 0, y); x < mine->nx; x++, column++)
            mine->followed[column] = extents[column];
    return (Search){.mine = mine, .from_top = from_top, .extents = extents};
}

static inline void extend(Search *search, size_t column, size_t extent) {
    const Mine *mine = search->mine;
    if (extent <= mine->followed[column] || extent <= search->extents[column])
        return;
    if (search->extents[column] == mine->followed[column]) {
        size_t place = search->next + search->pending++;
        mine->frontier[place < mine->plane ? place : place - mine->plane] = (uint32_t)column;
    }
    search->extents[column] = (uint32_t)extent;
}

static inline void visit(Search *search, Cell cell) {
    Cell plane = (Cell)search->mine->plane, z = cell / plane;
    extend(search, cell % plane, search->from_top ? search->mine->nz - z : z + 1);
}

static void visit_branch_neighbours(Search *search, Cell cell) {
    const Knot *knots = search->mine->knots;
    if (peek(&knots[cell].parent) >= FIRST_CELL)
        visit(search, peek(&knots[cell].parent));
    for (Cell child = knots[cell].child; child; child = knots[child].sibling)
        visit(search, child);
}

static void spread(Search *search, bool along_forest) {
    const Mine *mine = search->mine;
    while (search->pending > 0) {
        size_t column = mine->frontier[search->next];
        search->next = search->next + 1 < mine->plane ? search->next + 1 : 0;
        search->pending--;
        size_t known = mine->followed[column];
        size_t extent = mine->followed[column] = search->extents[column];
        for (; along_forest && known < extent; known++)
            visit_branch_neighbours(
                search, cell_in(mine, column, search->from_top ? mine->nz - 1 - known : known));
        for (size_t i = 0; i < mine->pattern->count; i++) {
            size_t rise = (size_t)mine->pattern->offsets[i].z;
            if (rise < extent)
                extend(search, column + mine->steps[i] - rise * mine->plane, extent - rise);
        }
    }
}

/* ---- What reaches a deficit ---- */

static uint32_t height_of_deficits(const Mine *mine, size_t column) {
    size_t height = mine->nz - mine->depths[column];
    while (height > 0 && peek(&mine->labels[cell_in(mine, column, height - 1)]) != DEFICIT)
        height--;
    return (uint32_t)height;
}

static bool is_covered(const Mine *mine, Cell cell) {
    return cell / (Cell)mine->plane < mine->heights[cell % (Cell)mine->plane];
}

static bool has_covered_neighbour(const Mine *mine, Cell cell) {
    Cell parent = peek(&mine->knots[cell].parent), child = mine->knots[cell].child;
    while (child && !is_covered(mine, child))
        child = mine->knots[child].sibling;
    return child || (parent >= FIRST_CELL && is_covered(mine, parent));
}

/* Most blocks lie under a deficit, so the forest's arcs out of them are sought from the far end. */
static void enter_forest(Search *search, size_t column) {
    const Mine *mine = search->mine;
    for (size_t z = mine->heights[column]; z < mine->nz; z++) {
        Cell cell = cell_in(mine, column, z);
        if (peek(&mine->labels[cell]) == OUT)
            break;
        if (has_covered_neighbour(mine, cell))
            extend(search, column, z + 1);
    }
}

void pf_mine_find_heights(Mine *mine, bool along_forest) {
    memset(mine->heights, 0, mine->plane * sizeof *mine->heights);
    Search search = begin(mine, false, mine->heights);
    for (size_t y = 0; y < mine->ny; y++)
        for (size_t x = 0, column = column_at(mine, 0, y); x < mine->nx; x++, column++)
            extend(&search, column, height_of_deficits(mine, column));
    spread(&search, false);
    for (size_t y = 0; along_forest && y < mine->ny; y++)
        for (size_t x = 0; x < mine->nx; x++)
            enter_forest(&search, column_at(mine, x, y));
    spread(&search, true);
}

/* ---- Shells ---- */

static void take_what_excess_reaches(Mine *mine) {
    Search search = begin(mine, true, mine->depths);
    for (size_t index = 0; index < words_for(mine->plane * mine->nz); index++)
        for (Word roots = mine->resting[index] | mine->stranded[index]; roots;)
            visit(&search, (Cell)next_node(index, &roots));
    spread(&search, true);
}

static void take_what_reaches_no_deficit(Mine *mine) {
    pf_mine_find_heights(mine, true);
    for (size_t y = 0; y < mine->ny; y++)
        for (size_t x = 0, column = column_at(mine, 0, y); x < mine->nx; x++, column++)
            mine->depths[column] = (uint32_t)mine->nz - mine->heights[column];
}

void pf_mine_deepen(Mine *mine, pflow_side side) {
    if (side == PFLOW_SMALLEST)
        take_what_excess_reaches(mine);
    else
        take_what_reaches_no_deficit(mine);
    for (size_t index = 0; index < words_for(mine->plane * mine->nz); index++)
        mine->resting[index] = mine->stranded[index] = 0;
}
