/* A place in an array for each node that a network mentions. Mostly a node's place is its number.
 * A network that declares far more nodes than it uses gets a hash table instead. */
#ifndef PFLOW_CHECK_ROSTER_H
#define PFLOW_CHECK_ROSTER_H

#include "base/watch.h"
#include "graph/network.h"

typedef uint32_t Place;

typedef struct Roster {
    size_t places;
    uint32_t *table; /* a node's number plus one, or 0; NULL if each node is its own place */
} Roster;

pflow_status pf_roster_create(const pflow_network *network, Watch *watch, Roster *roster,
                              pflow_error *error);
void pf_roster_free(Roster *roster);

static inline Place roster_place(const Roster *roster, pflow_node node) {
    if (!roster->table)
        return node;
    size_t mask = roster->places - 1;
    size_t place = (node * UINT64_C(0x9e3779b97f4a7c15) >> 32) & mask;
    while (roster->table[place] && roster->table[place] != node + 1)
        place = (place + 1) & mask;
    return (Place)place;
}

/* PFLOW_NO_NODE for an empty place. */
static inline pflow_node roster_node(const Roster *roster, size_t place) {
    return roster->table ? roster->table[place] - 1 : (pflow_node)place;
}

#endif
