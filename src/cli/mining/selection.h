/* What the closure and pit commands share: the choice among optima, and the report of a set. */
#ifndef PFLOW_CLI_MINING_SELECTION_H
#define PFLOW_CLI_MINING_SELECTION_H

#include "cli/report.h"
#include "io/closure/files.h"

enum { UNLISTED = -1 };

typedef struct SelectionSettings {
    int cut; /* a pflow_side, or UNLISTED */
    JobSettings job;
} SelectionSettings;

/* The entries for a SelectionSettings field. */
#define SELECTION_OPTIONS(offset)                                                                  \
    {.name = "cut",                                                                                \
     .kind = OPTION_CHOICE,                                                                        \
     .field = (offset) + offsetof(SelectionSettings, cut),                                         \
     .value = "SIDE",                                                                              \
     .choice = pf_side_choice,                                                                     \
     .implied = "smallest",                                                                        \
     .help = "list the blocks; where optima tie, by default those of the smallest"},               \
        JOB_OPTIONS((offset) + offsetof(SelectionSettings, job),                                   \
                    "prove from the input that the answer is feasible and optimal")

static inline pflow_side selection_side(const SelectionSettings *settings) {
    return settings->cut == UNLISTED ? PFLOW_SMALLEST : (pflow_side)settings->cut;
}

static inline OpenFile open_file_of(const Job *job, size_t input) {
    return (OpenFile){job->inputs[input].descriptor, job->inputs[input].name};
}

/* Follows pf_report_begin with the heading, the size of the set, and its value. */
void pf_report_selection(Job *job, const SelectionSettings *settings, const Summary *summary,
                         size_t selected);

/* A mark for each node, which is 0 outside the set. */
typedef struct Marks {
    const uint8_t *bytes; /* one of the two is NULL */
    const uint16_t *numbers;
    size_t count;
    bool numbered;
} Marks;

/* Lists the set, as "n ID" or as the member "members". With `numbered`, a line ends with the mark,
 * and the member "member_shells" has the marks. */
void pf_report_members(Job *job, const Marks *marks);

#endif
