/* The frame of every command that solves a problem: its common options, its files and its clock.
 * cli/report.h has the frame of what it prints. */
#ifndef PFLOW_CLI_JOB_H
#define PFLOW_CLI_JOB_H

#include "cli/input.h"
#include "cli/output.h"
#include "io/sink.h"

/* All zero is the default. A command offers the options for `verify` and `input` itself. */
typedef struct JobSettings {
    int64_t threads;
    bool verify, json, quiet;
    const char *output;
    InputSettings input;
} JobSettings;

extern const Option pf_job_options[];

/* The entries for a JobSettings field. Each command has its own words for what it verifies. */
#define JOB_OPTIONS(offset, verify_help)                                                           \
    {.name = "verify", .field = (offset) + offsetof(JobSettings, verify), .help = (verify_help)},  \
    {                                                                                              \
        .name = "Common options", .kind = OPTION_TABLE, .field = (offset), .table = pf_job_options \
    }

/* The choices of an option whose field is a pflow_side. */
const char *pf_side_choice(size_t side);

/* What --list-algorithms prints. */
void pf_list_algorithms(const char *(*name)(size_t index), const char *(*summary)(size_t index));

enum { MAX_JOB_INPUTS = 2 };

typedef struct JobInput {
    int descriptor;
    const char *name; /* for messages */
} JobInput;

typedef struct Job {
    const JobSettings *settings;
    JobInput inputs[MAX_JOB_INPUTS];
    size_t input_count;
    pflow_read_options *read_options;
    pflow_options *options;
    Output output;
    Sink sink;
    Watch watch; /* begins with reading; the command stops it while the library keeps the time */
} Job;

/* Reads, solves, and reports. */
typedef pflow_status (*JobWork)(Job *job, void *context, pflow_error *error);

/* Opens the files and makes the options, does the work, and closes all. `paths` ends with NULL,
 * and the output may replace none of them. */
pflow_status pf_run_job(const JobSettings *settings, const char *const *paths, JobWork work,
                        void *context, pflow_error *error);

/* The same for work that opens its own images, -o among them. It reports to standard output. */
pflow_status pf_run_image_job(const JobSettings *settings, JobWork work, void *context,
                              pflow_error *error);

/* Reads the first input as a network, and prints its warnings. */
pflow_status pf_job_read_network(Job *job, pflow_input **input, pflow_error *error);

/* Begins the phase of verifying, or returns false if that was not asked for. */
bool pf_job_begin_verifying(Job *job);

/* Begins the last phase, whose progress shows only while it goes to a file. */
void pf_job_begin_writing(Job *job);

#endif
