/* The frame of a command that reads one problem of its own kind, solves it, and reports. */
#ifndef PFLOW_CLI_JOB_H
#define PFLOW_CLI_JOB_H

#include "cli/input.h"
#include "cli/output.h"
#include "io/results.h"

/* All zero is the default. */
typedef struct JobSettings {
    int64_t threads;
    bool verify, json, quiet, allow_short;
    const char *output;
} JobSettings;

extern const Option pf_job_options[];

/* The entry that includes the options of a JobSettings field. */
#define JOB_OPTIONS(offset)                                                                        \
    { .name = "Common options", .kind = OPTION_TABLE, .field = (offset), .table = pf_job_options }

typedef struct Job {
    const JobSettings *settings;
    int descriptor; /* of the input */
    const char *name;
    pflow_read_options *read_options;
    pflow_options *options;
    Output output;
    Watch watch; /* the command enters the phases that the library does not time */
    Sink sink;
} Job;

/* What a report says before its lists, and after them. */
typedef struct JobSummary {
    const char *value;
    bool has_value; /* lines leave out an infinite one */
    size_t nodes, arcs;
    const char *algorithm;
    int threads;
    const char *checked; /* what --verify proves */
    double build_seconds, cut_seconds, flow_seconds;
    const char *(*counter_name)(size_t index);
    uint64_t (*counter)(const void *result, const char *name);
    const void *result;
} JobSummary;

/* Reads, solves, and reports to the job's sink. */
typedef pflow_status (*JobWork)(Job *job, void *context, pflow_error *error);

/* Opens the files and makes the options, does the work, and closes all. */
pflow_status pf_run_job(const JobSettings *settings, const char *path, JobWork work, void *context,
                        pflow_error *error);

void pf_job_begin_report(Job *job, const JobSummary *summary);
void pf_job_end_report(Job *job, const JobSummary *summary);

/* A list of items, each a line that begins with `letter`, or an entry of the JSON member `name`. */
typedef struct JobList {
    char letter;
    const char *name;
    size_t count;
    bool of_tuples; /* an item has several fields */
    void (*add_item)(const void *context, size_t index, Notation notation, Bytes *out);
    const void *context;
} JobList;

void pf_job_report_list(Job *job, const JobList *list);

static inline void add_field_break(Notation notation, Bytes *out) {
    bytes_add_char(out, notation == NOTATION_JSON ? ',' : ' ');
}

#endif
