/* Charts of a chain: the cut's value, and the size of its source side, against lambda. */
#include "base/memory.h"
#include "cli/parametric/chain_report.h"
#include "cli/plot.h"

enum { FEW_POINTS = 60, CELLS = 1000 };

static double number_at(const pflow_chain *chain, pflow_quantity quantity, size_t index) {
    double number = 0;
    pflow_chain_doubles(chain, quantity, index, 1, &number, NULL);
    return number;
}

/* Of the points within one of CELLS columns, only the first and the last can be seen. */
static Series thinned(Point *points, size_t count, bool marked) {
    size_t kept = count > 0;
    for (size_t i = 1; i < count; i++) {
        double column = (points[count - 1].x - points[0].x) / CELLS;
        if (count <= CELLS || i + 1 == count || points[i + 1].x - points[kept - 1].x > column)
            points[kept++] = points[i];
    }
    return (Series){.points = points,
                    .count = kept,
                    .stroke = marked && count <= FEW_POINTS ? STROKE_MARKED : STROKE_PLAIN};
}

static size_t trace_values(const pflow_chain *chain, Point *points) {
    bool has_corners = chain->corner_count > 0;
    size_t count = has_corners ? chain->corner_count : chain->step_count;
    for (size_t i = 0; i < count; i++)
        points[i] =
            (Point){number_at(chain, has_corners ? PFLOW_CORNER_LAMBDA : PFLOW_STEP_LAMBDA, i),
                    number_at(chain, has_corners ? PFLOW_CORNER_VALUE : PFLOW_STEP_VALUE, i)};
    return count;
}

/* A staircase between breakpoints, and a point for each value of a list. */
static size_t trace_sizes(const pflow_chain *chain, const size_t *joining, Point *points) {
    bool is_complete = chain->corner_count > 0;
    double size = (double)joining[0];
    size_t count = 0;
    if (is_complete)
        points[count++] = (Point){number_at(chain, PFLOW_CORNER_LAMBDA, 0), size};
    for (size_t step = 0; step < chain->step_count; step++) {
        double lambda = number_at(chain, PFLOW_STEP_LAMBDA, step);
        if (is_complete)
            points[count++] = (Point){lambda, size};
        size += (double)joining[step + 1];
        points[count++] = (Point){lambda, size};
    }
    if (is_complete)
        points[count++] =
            (Point){number_at(chain, PFLOW_CORNER_LAMBDA, chain->corner_count - 1), size};
    return count;
}

pflow_status pf_plot_chain(const pflow_chain *chain, const char *title, Bytes *out,
                           pflow_error *error) {
    size_t room = chain->corner_count + 3 * chain->step_count + 2;
    Point *points = pf_allocate(room, sizeof *points);
    size_t *joining = pf_allocate(chain->step_count + 2, sizeof *joining);
    bool has_memory = points && joining;
    if (has_memory) {
        for (pflow_node node = 0; node < chain->nodes; node++)
            joining[rank_of(chain, node)]++;
        size_t values = trace_values(chain, points),
               sizes = trace_sizes(chain, joining, points + values);
        const Series series[] = {thinned(points, values, true),
                                 thinned(points + values, sizes, chain->corner_count == 0)};
        const Chart charts[] = {
            {"Minimum cut", {.label = "lambda"}, {.label = "value"}, &series[0], 1},
            {"Source side",
             {.label = "lambda"},
             {.label = "nodes", .from_zero = true},
             &series[1],
             1}};
        pf_plot(out, title, charts, 2);
    }
    pf_free(points);
    pf_free(joining);
    return has_memory ? PFLOW_OK : pf_out_of_memory(room * sizeof *points, "the plot", error);
}
