/* Assertions on what the readers give, for cmocka tests. */
#ifndef PFLOW_TESTS_READING_H
#define PFLOW_TESTS_READING_H

#include "support/solving.h"

#include <fnmatch.h>

#include "support/files.h"

static inline void assert_matches(const char *text, const char *pattern) {
    if (fnmatch(pattern, text, FNM_NOESCAPE) != 0)
        fail_msg("'%.500s' is not '%.500s'", text, pattern);
}

static inline void expect_outcome(Span content, const char *name, pflow_read_options options,
                                  const char *pattern) {
    Bytes outcome = outcome_of_reading(content, name, &options);
    assert_matches(outcome.data, pattern);
    pf_bytes_free(&outcome);
}

/* The outcome fits a shell pattern: as a file and as a stream, whole and cut in many places, on
 * one thread and on three, with vector code and without. */
static inline void expect_every_way(Span content, const char *name, pflow_read_options options,
                                    const char *pattern) {
    const size_t scale = 1 + span_size(content) / 1000,
                 chunk_sizes[] = {0, scale, 7 * scale, 64 * scale};
    Bytes stream = compressed(content, PFLOW_ZSTD);
    for (size_t way = 0; way < 4 * LENGTH(chunk_sizes); way++) {
        options.chunk_size = chunk_sizes[way / 4];
        options.portable = way % 2;
        options.threads = way % 3 ? 3 : 1;
        expect_outcome(way & 2 ? span_of_bytes(&stream) : content, name, options, pattern);
    }
    pf_bytes_free(&stream);
}

static inline pflow_input *input_from(Span content, const char *name, pflow_read_options options) {
    pflow_input *input = NULL;
    pflow_error error;
    if (pflow_read_memory(content.start, span_size(content), name, &options, &input, &error))
        fail_msg("%s", error.message);
    return input;
}

#endif
