/* What must hold for any bytes given to a reader. A check that fails aborts. */
#ifndef PFLOW_TESTS_FUZZ_PROPERTIES_H
#define PFLOW_TESTS_FUZZ_PROPERTIES_H

#include "support/files.h"

enum { WHOLE_INPUT = 4096 }; /* a chunk size that is cheap, and holds any input of scripts/fuzz */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline Span span_of_data(const uint8_t *data, size_t size) {
    return size ? (Span){(const char *)data, (const char *)data + size} : span_of("");
}

void require(bool holds, const char *what, const char *first, const char *second);

/* The same options with small chunks, no vector code and perhaps threads, drawn from `size`. */
pflow_read_options another_way(pflow_read_options options, size_t size);

/* Reading another way, as a file or as a stream, gives the same network or the same fault. */
void check_all_ways_agree(Span content, pflow_read_options options);

/* A network that is read can be solved, and written and read back with the same value. */
void check_round_trips(Span content, pflow_read_options options);

#endif
