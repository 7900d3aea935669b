/* A network as plain lists, which tests can read, change and solve by brute force. These helpers
 * abort if memory runs out or the library refuses what they give it. */
#ifndef PFLOW_TESTS_INSTANCE_H
#define PFLOW_TESTS_INSTANCE_H

#include <pflow/pflow.h>

#include "base/wide.h"
#include "support/random.h"

/* An arc or a pair; or the terminal capacities of `tail`, `forward` being that from the source.
 * A capacity fits 64 bits or is WIDE_INFINITE. */
typedef struct Record {
    pflow_node tail, head;
    Wide forward, backward;
} Record;

typedef struct Records {
    Record *at;
    size_t count, room;
} Records;

typedef struct Instance {
    uint32_t nodes;
    pflow_node source, sink;
    Records arcs, terminals;
} Instance;

void records_add(Records *records, Record record);
void instance_free(Instance *instance);

/* The same network, added in blocks of random lengths and number types. */
pflow_network *instance_network(const Instance *instance, Random *random);

/* The capacity of the cut with these sides, or WIDE_INFINITE. */
Wide instance_cut(const Instance *instance, const uint8_t *sides);

enum { BRUTE_FORCE_NODES = 12 };

typedef struct BestCut {
    Wide value;                          /* WIDE_INFINITE if the flow is unbounded */
    uint8_t sides[2][BRUTE_FORCE_NODES]; /* by pflow_side */
} BestCut;

/* Tries every cut. */
BestCut brute_force(const Instance *instance);

/* The number in a text such as "-12". */
Wide parse_integer(const char *text);

/* Zeroed memory, for free(). */
void *must_allocate(size_t count, size_t size);

/* Prints the message and aborts, unless the status is PFLOW_OK. */
void must_succeed(pflow_status status, const pflow_error *error);

#endif
