/* What `pflow scale` measures, and the ways of reporting it. */
#ifndef PFLOW_CLI_SWEEP_H
#define PFLOW_CLI_SWEEP_H

#include "io/bytes.h"

enum { MAX_SWEEP_STEPS = 256 };

/* The columns of the report. One that does not apply is NAN. */
typedef enum Figure {
    FIGURE_THREADS,
    FIGURE_READ,
    FIGURE_BUILD,
    FIGURE_CUT,
    FIGURE_RELABEL,
    FIGURE_FLOW,
    FIGURE_SOLVE, /* build, cut and flow, as the caller sees them */
    FIGURE_SPREAD,
    FIGURE_SPEEDUP,
    FIGURE_EFFICIENCY,
    FIGURE_SERIAL_FRACTION,
    FIGURE_CONTENTION,
    FIGURE_STEALS,
    FIGURE_WORK,
    FIGURE_COUNT
} Figure;

typedef struct Figures {
    double of[FIGURE_COUNT];
} Figures;

typedef struct Sweep {
    const char *file, *algorithm, *value;
    size_t nodes, arcs, repeats;
    int cpus;
    size_t steps;
    Figures rows[MAX_SWEEP_STEPS]; /* by ascending thread count, from one thread */
} Sweep;

/* PFLOW_REJECTED unless the two have the same value and the same cut. */
pflow_status pf_sweep_check(const pflow_solution *first, const pflow_solution *later,
                            pflow_error *error);

/* Appends the row for the runs of one thread count, which it sorts. Runs come with their threads,
 * times, contention, steals, and work as a count. */
void pf_sweep_add(Sweep *sweep, Figures *runs);

/* Once all rows are there, relates them to the first. */
void pf_sweep_finish(Sweep *sweep);

void pf_sweep_table(const Sweep *sweep, Bytes *out);
void pf_sweep_csv(const Sweep *sweep, Bytes *out);
void pf_sweep_json(const Sweep *sweep, Bytes *out);
void pf_sweep_plot(const Sweep *sweep, Bytes *out);

#endif
