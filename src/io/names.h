/* Nodes that have names. Each thread numbers the names that it meets in a table of its own. The
 * tables are then sorted together, which gives every name one node whatever the threads did.
 *
 * Names ascend with whole numbers first, by value, and the others after them, byte by byte. */
#ifndef PFLOW_IO_NAMES_H
#define PFLOW_IO_NAMES_H

#include <stdalign.h>

#include "base/watch.h"
#include "io/arena.h"
#include "io/bytes.h"
#include "io/span.h"

typedef struct NameSlot NameSlot;

/* Zero it to begin. */
typedef struct NameTable {
    alignas(64) NameSlot *slots;
    size_t count, room;
    uint64_t seed;
    Arena text;
    pflow_node *nodes; /* after sorting: the node of each number */
} NameTable;

/* The table's number for a name, which must be UTF-8 and not empty. */
pflow_status pf_number_name(NameTable *table, Span name, uint32_t *number, pflow_error *cause);

/* Gives each table its `nodes`, and lists the distinct names, whose text the tables still hold. */
pflow_status pf_sort_names(NameTable *tables, int threads, Watch *watch, const char ***names,
                           size_t *count, pflow_error *error);

void pf_name_table_free(NameTable *table);

/* Searches sorted names. PFLOW_NO_NODE if it is not there. */
pflow_node pf_find_name(const char *const *names, size_t count, Span name);

#endif
