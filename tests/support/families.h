/* Random instances. A shape, a range of capacities, a way to list edges, a pattern of supplies, a
 * kind of terminals and an order of nodes and arcs are drawn independently. */
#ifndef PFLOW_TESTS_FAMILIES_H
#define PFLOW_TESTS_FAMILIES_H

#include "support/instance.h"

/* It has at most `nodes` nodes, which must be 3 or more, and its flow may be unbounded. `shape`,
 * unless NULL, gets the name of its shape. */
Instance random_instance(Random *random, uint32_t nodes, const char **shape);

#endif
