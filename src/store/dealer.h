/* Dealing a range out to a team. Each thread takes its own share first, so that it is the first to
 * touch that memory. Then it helps with the shares of those that lag behind. A portion is half of
 * what is left of a share: there are few seams, and the last portions are small. */
#ifndef PFLOW_STORE_DEALER_H
#define PFLOW_STORE_DEALER_H

#include <stdatomic.h>

#include "graph/problem.h"
#include "store/range.h"

typedef struct Dealer {
    size_t count, shares, portions;
    _Atomic uint16_t taken[PFLOW_MAX_THREADS]; /* of each share's portions */
} Dealer;

/* For `count` items. The work on one may spill over `span` more, and a portion is much wider. */
void pf_dealer_open(Dealer *dealer, size_t count, size_t span, int threads);

/* For the nodes, in a pass that reads all the pieces that meet a portion. */
void pf_dealer_open_for_pieces(Dealer *dealer, const Problem *problem);

/* Gives the calling thread a portion. False if none is left. */
bool pf_deal(Dealer *dealer, Range *portion);

#endif
