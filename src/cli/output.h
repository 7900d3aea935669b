/* Where a command's result goes. A file appears whole or not at all; a device, a pipe or
 * standard output is written directly. */
#ifndef PFLOW_CLI_OUTPUT_H
#define PFLOW_CLI_OUTPUT_H

#include "cli/options.h"

#include <limits.h>

/* The entry for -o, whose field is a `const char *`. */
#define OUTPUT_OPTION(offset)                                                                      \
    {                                                                                              \
        .name = "output", .letter = 'o', .kind = OPTION_TEXT, .field = (offset), .value = "FILE",  \
        .help = "write there; a failed run leaves an existing FILE untouched"                      \
    }

typedef struct Output {
    int descriptor;
    const char *name;                 /* for messages */
    pflow_progress_callback progress; /* for the writer; NULL unless this is a file */
    char target[PATH_MAX];            /* the file to replace; empty when writing directly */
    char temporary[PATH_MAX];         /* the name of the new file, while it has one of its own */
} Output;

/* NULL or "-" is standard output. Open before the work, so that a bad path fails at once.
 * Refuses to replace the file `input`, which may be NULL. After a failure there is nothing to
 * close. */
pflow_status pf_output_open(Output *output, const char *path, const char *input,
                            pflow_error *error);

/* Puts the file in place if `status` is PFLOW_OK, and otherwise discards it. Returns the first
 * failure. */
pflow_status pf_output_close(Output *output, pflow_status status, pflow_error *error);

/* Refuses an output `path` that would replace the file `input`. */
pflow_status pf_spare_input(const char *path, const char *input, pflow_error *error);

/* Whether `path` is "-" or "/dev/stdout". NULL is not. */
bool pf_is_standard_output(const char *path);

/* Whether two paths name one regular file, which need not exist yet. NULL and "-" name none. */
bool pf_name_one_file(const char *one, const char *other);

/* Whether two outputs would go to the same place. NULL is standard output. */
bool pf_outputs_collide(const char *one, const char *other);

#endif
