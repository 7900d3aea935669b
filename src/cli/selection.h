/* What the closure and pit commands share: their options, and the frame of their reports. */
#ifndef PFLOW_CLI_SELECTION_H
#define PFLOW_CLI_SELECTION_H

#include "cli/output.h"
#include "io/closure/files.h"
#include "io/sink.h"

enum { UNLISTED = -1 };

typedef struct SelectionSettings {
    int64_t threads;
    int cut; /* a pflow_side, or UNLISTED */
    bool verify, json, quiet;
    const char *output;
} SelectionSettings;

extern const Option pf_selection_options[];

/* The entry that includes the options of a SelectionSettings field. */
#define SELECTION_OPTIONS(offset)                                                                  \
    {                                                                                              \
        .name = "General options", .kind = OPTION_TABLE, .field = (offset),                        \
        .table = pf_selection_options                                                              \
    }

/* One run of either command. */
typedef struct Selection {
    const SelectionSettings *settings;
    pflow_read_options *read_options;
    pflow_options *options;
    Output output;
    Watch watch;
    Sink sink;
    double seconds[PHASE_COUNT];
    const char *verified; /* what was checked, or NULL */
} Selection;

/* Opens the output, which may be none of `inputs`. After a failure there is nothing to end. */
pflow_status pf_selection_begin(Selection *selection, const SelectionSettings *settings,
                                const char *const *inputs, pflow_error *error);
pflow_status pf_selection_end(Selection *selection, pflow_status status, pflow_error *error);

/* "-" is standard input. After PFLOW_OK the caller closes the descriptor. */
pflow_status pf_selection_open(const char *path, OpenFile *file, pflow_error *error);

/* What every report says. */
typedef struct Summary {
    const char *value;
    double error_bound;
    size_t nodes, arcs, selected;
    int threads;
    uint64_t (*counter)(const void *result, const char *name);
    const void *result;
} Summary;

/* Writes all up to the value's line; in JSON, the first members, each with a comma after it. */
void pf_selection_report(Selection *selection, const Summary *summary);

/* Lists the nodes whose mark is not 0, as "n ID" or as the member "members". With `numbered`, a
 * line ends with the mark, and the member "member_shells" has the marks. */
typedef struct Marks {
    const uint8_t *bytes; /* one of the two is NULL */
    const uint16_t *numbers;
    size_t count;
    bool numbered;
} Marks;

void pf_selection_list(Selection *selection, const Marks *marks);

/* Writes what was verified, and the times. */
void pf_selection_conclude(Selection *selection);

#endif
