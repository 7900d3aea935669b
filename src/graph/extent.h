/* The range and the precision of an array of doubles, in one vectorised pass. */
#ifndef PFLOW_GRAPH_EXTENT_H
#define PFLOW_GRAPH_EXTENT_H

#include <stddef.h>

typedef struct Extent {
    double least, most; /* with 0 among the entries */
    double sum;         /* of the magnitudes: NaN if an entry is */
    double finest;      /* the value of the lowest bit that is set in any entry */
} Extent;

Extent pf_extent_of(const double *entries, size_t count);

#endif
