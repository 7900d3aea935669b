/* Files in memory, and what reading them gives, as text that tests and fuzzers can compare. These
 * helpers abort if the system refuses them. */
#ifndef PFLOW_TESTS_FILES_H
#define PFLOW_TESTS_FILES_H

#include "io/input.h"

/* A descriptor at the start of a file with this content. */
int file_holding(Span content);

/* Closes the file and gives all its content, with a zero byte after it. */
Bytes content_of(int descriptor);

static inline Span span_of_bytes(const Bytes *bytes) {
    return (Span){bytes->data, bytes->data + bytes->size};
}

Bytes compressed(Span content, pflow_compression compression);

/* Writes the input's network under its own names. */
pflow_status write_input(const pflow_input *input, pflow_format format, Bytes *file,
                         pflow_error *error);

/* "NODES SOURCE SINK:", then " TAIL>HEAD=CAPACITY" for an arc, " TAIL>HEAD=FORWARD/BACKWARD" for a
 * pair, " NODE=SOURCE/SINK" for a terminal entry, and a line for each warning. */
Bytes describe_input(const pflow_input *input);

/* The description of what was read; or "invalid", "limit" or "failed", a space and the message. */
Bytes outcome_of_reading(Span content, const char *name, const pflow_read_options *options);

/* Reads a solution and verifies it. */
pflow_status check_solution(const pflow_input *input, Span solution,
                            const pflow_read_options *options, pflow_error *error);

#endif
