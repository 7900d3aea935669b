/* Reading a text that holds another problem than a maximum flow, with the manners of all files. */
#ifndef PFLOW_IO_TOPIC_H
#define PFLOW_IO_TOPIC_H

#include "io/input.h"

/* Options that keep the user's threads, progress and allow_short, and make pflow_read_path and its
 * relatives hand the open text to `read`. That finds `target` in `reading->options.read_into`. */
static inline pflow_read_options topic_options(const pflow_read_options *given,
                                               pflow_status (*read)(Reading *, pflow_error *),
                                               void *target) {
    pflow_read_options options = given ? *given : (pflow_read_options){0};
    options.format = PFLOW_FORMAT_DIMACS;
    options.source = options.sink = NULL;
    options.allow_no_terminals = true;
    options.read_text = read;
    options.read_into = target;
    return options;
}

/* Hands the lines of the head to `take`, until that sets `*done`. Its causes get their place.
 * `lack` says what is wrong if the text ends first. */
pflow_status pf_topic_read_head(Text *text, pflow_status (*take)(void *, Chunk *, pflow_error *),
                                void *context, const bool *done, const char *lack,
                                pflow_error *error);

/* Takes a count of `things` from a line whose form is `form`. */
pflow_status pf_topic_take_size(Span *line, const char *things, const char *form, uint64_t *size,
                                pflow_error *cause);

/* Refuses fewer `things` than the line at `place` declares, unless the options allow that, and
 * warns of any other difference. */
pflow_status pf_topic_judge_count(Reading *reading, Place place, const char *things,
                                  uint64_t declared, size_t found, pflow_error *error);

#endif
