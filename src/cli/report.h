/* The frame of a job's report, as lines or as one JSON object:
 *
 *     pf_report_begin(job, &summary);
 *     pf_report_heading(job, &summary);
 *     pf_report_line(job, "s %s", summary.value);
 *     pf_report_member(job, "size", "%zu", size);
 *     pf_report_end(job, &summary);
 *
 * A command describes both notations, and each call writes only what belongs to the chosen one.
 * Failures are left in the job's sink. */
#ifndef PFLOW_CLI_REPORT_H
#define PFLOW_CLI_REPORT_H

#include "base/counters.h"
#include "cli/job.h"
#include "io/results.h"

/* The counters of a solver that has its own. */
typedef struct OwnCounters {
    const char *(*name)(size_t index);
    uint64_t (*count)(const void *result, const char *name);
    const void *result;
} OwnCounters;

/* What every report says. */
typedef struct Summary {
    const char *value;
    double error_bound;
    size_t nodes, arcs;
    const char *algorithm; /* or NULL */
    int threads;
    const char *checked;      /* what --verify proves */
    const double *seconds;    /* by phase; those from the build to the flow are taken from here */
    const Counters *counters; /* NULL if there are `own_counters` */
    OwnCounters own_counters;
    bool in_depth; /* the heading has every counter, and relabeling has its time */
} Summary;

/* Begins the phase of writing, and writes the first members. */
void pf_report_begin(Job *job, const Summary *summary);

/* The usual comments on the problem and the solver. */
void pf_report_heading(Job *job, const Summary *summary);

/* What was verified, the counters, and last the times, which so include the writing. */
void pf_report_end(Job *job, const Summary *summary);

void pf_report_line(Job *job, const char *format, ...) __attribute__((format(printf, 2, 3)));
void pf_report_comment(Job *job, const char *format, ...) __attribute__((format(printf, 2, 3)));
void pf_report_member(Job *job, const char *name, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Flushes a report that has grown long. False once writing has failed. */
bool pf_report_relieve(Job *job);

/* Items, each a line that begins with `letter`, or an entry of the member `name`. The callbacks
 * run on several threads. */
typedef struct ReportList {
    char letter;
    const char *name;
    size_t count;
    bool of_tuples; /* an item has several fields */
    void (*add_item)(const void *context, size_t index, Notation notation, Bytes *out);
    bool (*has_item)(const void *context, size_t index); /* NULL if every index has one */
    const void *context;
} ReportList;

void pf_report_list(Job *job, const ReportList *list);

/* ---- The fields of an item ---- */

/* A node's id or name. */
void pf_add_node_field(const pflow_input *input, pflow_node node, Notation notation, Bytes *out);

static inline void add_field_break(Notation notation, Bytes *out) {
    bytes_add_char(out, notation == NOTATION_JSON ? ',' : ' ');
}

/* JSON has exact numbers as strings. */
static inline void add_number_quote(Notation notation, Bytes *out) {
    if (notation == NOTATION_JSON)
        bytes_add_char(out, '"');
}

/* A further field: an exact number, as text. */
static inline void add_number_field(const char *number, Notation notation, Bytes *out) {
    add_field_break(notation, out);
    add_number_quote(notation, out);
    pf_bytes_text(out, number);
    add_number_quote(notation, out);
}

#endif
