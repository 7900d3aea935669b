/* Reading the network that a command works on, with the options that all such commands share. */
#ifndef PFLOW_CLI_INPUT_H
#define PFLOW_CLI_INPUT_H

#include "cli/options.h"

#include <pflow/io.h>

/* The entry for -t, whose field is an int64_t; 0 stands for the default. */
#define THREADS_OPTION(offset)                                                                     \
    {                                                                                              \
        .name = "threads", .letter = 't', .kind = OPTION_INTEGER, .field = (offset), .value = "N", \
        .least = 1, .most = PFLOW_MAX_THREADS,                                                     \
        .help = "run on N threads; default: OMP_NUM_THREADS, or else the CPUs that this process "  \
                "may use"                                                                          \
    }

/* The entry for --allow-short, given the offset of an InputSettings field. */
#define ALLOW_SHORT_OPTION(offset, items)                                                          \
    {                                                                                              \
        .name = "allow-short", .field = (offset) + offsetof(InputSettings, allow_short),           \
        .help = "accept a file with fewer " items " than it declares"                              \
    }

/* The entry that includes the options of an InputSettings field. */
#define INPUT_OPTIONS(offset)                                                                      \
    { .name = "Input options", .kind = OPTION_TABLE, .field = (offset), .table = pf_input_options }

/* All zero is the default. */
typedef struct InputSettings {
    int format; /* a pflow_format */
    const char *source, *sink;
    bool undirected, allow_short;
    bool allow_no_terminals; /* a command's own choice, not an option */
} InputSettings;

extern const Option pf_input_options[];

/* The choices of an option whose field is a pflow_format. */
const char *pf_format_choice(size_t index);

/* Opens a file to read; "-" is standard input. The caller closes the descriptor. */
pflow_status pf_open_input(const char *path, int *descriptor, pflow_error *error);

/* What messages call the file at `path`. */
const char *pf_input_name(const char *path);

/* The caller destroys the options, whatever the status. */
pflow_status pf_make_read_options(const InputSettings *settings, int threads,
                                  pflow_read_options **options, pflow_error *error);

void pf_tell_warnings(const pflow_input *input);

/* Reads a network, showing progress and printing its warnings. */
pflow_status pf_read_input(const char *path, const InputSettings *settings, int threads,
                           pflow_input **input, pflow_error *error);

#endif
