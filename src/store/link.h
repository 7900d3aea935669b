/* The word that ties a node into the forest, and is the lock of a root. */
#ifndef PFLOW_STORE_LINK_H
#define PFLOW_STORE_LINK_H

#include <pflow/pflow.h>

enum {
    LINK_FREE = 0,                             /* a root that no thread holds */
    LINK_HELD = 1,                             /* plus the number of the thread that holds it */
    LINK_CHILD = LINK_HELD + PFLOW_MAX_THREADS /* plus the store's name for the parent */
};

#endif
