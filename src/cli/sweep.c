/* From the runs of a sweep to its figures, and from those to a table, CSV, JSON or a plot. */
#include "cli/sweep.h"

#include "base/error.h"
#include "cli/plot.h"
#include "solve/handles.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- Agreement ---- */

static bool have_same_cut(const pflow_solution *one, const pflow_solution *other) {
    enum { CHUNK = 4096 };
    uint8_t sides[CHUNK], other_sides[CHUNK];
    for (size_t first = 0; first < one->nodes; first += CHUNK) {
        size_t count = one->nodes - first < CHUNK ? one->nodes - first : CHUNK;
        if (pflow_sides(one, (pflow_node)first, count, sides, NULL) != PFLOW_OK ||
            pflow_sides(other, (pflow_node)first, count, other_sides, NULL) != PFLOW_OK ||
            memcmp(sides, other_sides, count) != 0)
            return false;
    }
    return one->nodes == other->nodes;
}

pflow_status pf_sweep_check(const pflow_solution *first, const pflow_solution *later,
                            pflow_error *error) {
    if (strcmp(pflow_value_text(later), pflow_value_text(first)) != 0)
        return pf_fail(error, PFLOW_REJECTED,
                       "a run with -t %d gave the value %s, and the first %s", pflow_threads(later),
                       pflow_value_text(later), pflow_value_text(first));
    if (!have_same_cut(first, later))
        return pf_fail(error, PFLOW_REJECTED, "a run with -t %d gave another cut than the first",
                       pflow_threads(later));
    return PFLOW_OK;
}

/* ---- Figures ---- */

static int by_solve_time(const void *one, const void *other) {
    double first = ((const Figures *)one)->of[FIGURE_SOLVE];
    double second = ((const Figures *)other)->of[FIGURE_SOLVE];
    return (first > second) - (first < second);
}

void pf_sweep_add(Sweep *sweep, Figures *runs) {
    size_t last = sweep->repeats - 1;
    qsort(runs, sweep->repeats, sizeof *runs, by_solve_time);
    Figures median = runs[last / 2];
    double range = runs[last].of[FIGURE_SOLVE] - runs[0].of[FIGURE_SOLVE];
    median.of[FIGURE_SPREAD] = last ? range / median.of[FIGURE_SOLVE] : NAN;
    sweep->rows[sweep->steps++] = median;
}

void pf_sweep_finish(Sweep *sweep) {
    const Figures alone = sweep->rows[0];
    for (size_t i = 0; i < sweep->steps; i++) {
        double *of = sweep->rows[i].of;
        double threads = of[FIGURE_THREADS];
        double speedup = alone.of[FIGURE_SOLVE] / of[FIGURE_SOLVE];
        of[FIGURE_SPEEDUP] = speedup;
        of[FIGURE_EFFICIENCY] = speedup / threads;
        of[FIGURE_SERIAL_FRACTION] = threads > 1 ? (threads / speedup - 1) / (threads - 1) : NAN;
        of[FIGURE_WORK] = alone.of[FIGURE_WORK] > 0 ? of[FIGURE_WORK] / alone.of[FIGURE_WORK] : NAN;
    }
}

/* ---- Text ---- */

enum { LEAST_COLUMN_WIDTH = 7 };

static const struct {
    const char *key, *heading;
    int decimals; /* in the table */
    bool is_share;
} columns[FIGURE_COUNT] = {
    [FIGURE_THREADS] = {"threads", "threads", 0, false},
    [FIGURE_READ] = {"read", "read", 4, false},
    [FIGURE_BUILD] = {"build", "build", 4, false},
    [FIGURE_CUT] = {"cut", "cut", 4, false},
    [FIGURE_RELABEL] = {"relabel", "relabel", 4, false},
    [FIGURE_FLOW] = {"flow", "flow", 4, false},
    [FIGURE_SOLVE] = {"solve", "solve", 4, false},
    [FIGURE_SPREAD] = {"spread", "spread", 0, true},
    [FIGURE_SPEEDUP] = {"speedup", "speed-up", 2, false},
    [FIGURE_EFFICIENCY] = {"efficiency", "efficiency", 0, true},
    [FIGURE_SERIAL_FRACTION] = {"serial_fraction", "Karp-Flatt", 3, false},
    [FIGURE_CONTENTION] = {"contention", "contention", 2, true},
    [FIGURE_STEALS] = {"steals", "steals", 0, false},
    [FIGURE_WORK] = {"work", "work", 2, false},
};

static bool applies(const Sweep *sweep, int figure) {
    for (size_t i = 0; i < sweep->steps; i++)
        if (isfinite(sweep->rows[i].of[figure]))
            return true;
    return false;
}

/* The heading if `row` is NULL. */
static void add_cell(Bytes *out, const Figures *row, int figure) {
    int width = (int)strlen(columns[figure].heading);
    width = width > LEAST_COLUMN_WIDTH ? width : LEAST_COLUMN_WIDTH;
    if (figure > 0)
        pf_bytes_text(out, " ");
    if (!row || !isfinite(row->of[figure]))
        pf_bytes_print(out, "%*s", width, row ? "-" : columns[figure].heading);
    else if (columns[figure].is_share)
        pf_bytes_print(out, "%*.*f%%", width - 1, columns[figure].decimals, 100 * row->of[figure]);
    else
        pf_bytes_print(out, "%*.*f", width, columns[figure].decimals, row->of[figure]);
}

static void add_line(const Sweep *sweep, Bytes *out, const Figures *row) {
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        if (applies(sweep, figure))
            add_cell(out, row, figure);
    pf_bytes_text(out, "\n");
}

void pf_sweep_table(const Sweep *sweep, Bytes *out) {
    pf_bytes_print(out, "%s: %zu nodes, %zu arcs, value %s\n", sweep->file, sweep->nodes,
                   sweep->arcs, sweep->value);
    pf_bytes_print(out,
                   "%s on %d CPU%s; seconds of the median run of %zu; every run gave one cut\n\n",
                   sweep->algorithm, sweep->cpus, sweep->cpus == 1 ? "" : "s", sweep->repeats);
    add_line(sweep, out, NULL);
    for (size_t i = 0; i < sweep->steps; i++)
        add_line(sweep, out, &sweep->rows[i]);
}

static void add_number(Bytes *out, double number, const char *if_none) {
    if (isfinite(number))
        pf_bytes_print(out, "%.9g", number);
    else
        pf_bytes_text(out, if_none);
}

void pf_sweep_csv(const Sweep *sweep, Bytes *out) {
    for (int figure = 0; figure < FIGURE_COUNT; figure++)
        pf_bytes_print(out, "%s,", columns[figure].key);
    pf_bytes_text(out, "value\n");
    for (size_t i = 0; i < sweep->steps; i++) {
        for (int figure = 0; figure < FIGURE_COUNT; figure++) {
            add_number(out, sweep->rows[i].of[figure], "");
            pf_bytes_text(out, ",");
        }
        pf_bytes_print(out, "%s\n", sweep->value);
    }
}

void pf_sweep_json(const Sweep *sweep, Bytes *out) {
    pf_bytes_text(out, "{\n  \"file\": ");
    pf_bytes_json(out, sweep->file);
    pf_bytes_print(out, ",\n  \"value\": \"%s\",\n  \"nodes\": %zu,\n  \"arcs\": %zu,\n",
                   sweep->value, sweep->nodes, sweep->arcs);
    pf_bytes_print(out, "  \"algorithm\": \"%s\",\n  \"cpus\": %d,\n  \"repeats\": %zu,\n",
                   sweep->algorithm, sweep->cpus, sweep->repeats);
    pf_bytes_text(out, "  \"sweep\": [");
    for (size_t i = 0; i < sweep->steps; i++) {
        pf_bytes_text(out, i ? ",\n    {" : "\n    {");
        for (int figure = 0; figure < FIGURE_COUNT; figure++) {
            pf_bytes_print(out, "%s\"%s\": ", figure ? ", " : "", columns[figure].key);
            add_number(out, sweep->rows[i].of[figure], "null");
        }
        pf_bytes_text(out, "}");
    }
    pf_bytes_text(out, "\n  ]\n}\n");
}

/* ---- Plot ---- */

typedef struct Curves {
    Point points[FIGURE_COUNT][MAX_SWEEP_STEPS];
    Series series[FIGURE_COUNT];
    size_t count;
} Curves;

/* A chart of those of the figures that apply. FIGURE_THREADS stands for the ideal speed-up. */
static Chart chart_of(const Sweep *sweep, Curves *curves, const char *title, Axis y,
                      const Figure *figures) {
    Chart chart = {.title = title,
                   .x = {.label = "threads", .doubling = true},
                   .y = y,
                   .series = &curves->series[curves->count]};
    for (; *figures != FIGURE_COUNT; figures++) {
        if (!applies(sweep, (int)*figures))
            continue;
        bool is_ideal = *figures == FIGURE_THREADS;
        Point *points = curves->points[curves->count];
        for (size_t i = 0; i < sweep->steps; i++)
            points[i] = (Point){sweep->rows[i].of[FIGURE_THREADS], sweep->rows[i].of[*figures]};
        curves->series[curves->count++] =
            (Series){is_ideal ? "ideal" : columns[*figures].heading, points, sweep->steps,
                     is_ideal ? STROKE_GUIDE : STROKE_MARKED};
        chart.series_count++;
    }
    return chart;
}

#define FIGURES(...) ((const Figure[]){__VA_ARGS__, FIGURE_COUNT})

void pf_sweep_plot(const Sweep *sweep, Bytes *out) {
    Curves curves = {.count = 0};
    Chart charts[4];
    charts[0] =
        chart_of(sweep, &curves, "Speed-up", (Axis){.label = "times one thread", .doubling = true},
                 FIGURES(FIGURE_SPEEDUP, FIGURE_THREADS));
    charts[1] = chart_of(sweep, &curves, "Time", (Axis){.label = "seconds", .from_zero = true},
                         FIGURES(FIGURE_SOLVE, FIGURE_CUT, FIGURE_BUILD, FIGURE_READ, FIGURE_FLOW));
    charts[2] = chart_of(sweep, &curves, "Efficiency and serial fraction",
                         (Axis){.label = "fraction", .from_zero = true},
                         FIGURES(FIGURE_EFFICIENCY, FIGURE_SERIAL_FRACTION));
    charts[3] =
        chart_of(sweep, &curves, "Contention and work", (Axis){.label = "ratio", .from_zero = true},
                 FIGURES(FIGURE_WORK, FIGURE_CONTENTION));
    pf_plot(out, sweep->file, charts, sizeof charts / sizeof *charts);
}
