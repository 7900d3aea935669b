#include "store/dealer.h"

#include <omp.h>

#include "base/atomics.h"

enum { MOST_PORTIONS = 6, SPANS_IN_A_PORTION = 8 };

void pf_dealer_open(Dealer *dealer, size_t count, size_t span, int threads) {
    const size_t share = threads > 1 ? count / (size_t)threads : 0;
    dealer->count = count;
    dealer->shares = (size_t)threads;
    dealer->portions = 1;
    while (dealer->portions < MOST_PORTIONS &&
           share >> dealer->portions > span * SPANS_IN_A_PORTION)
        dealer->portions++;
    for (int thread = 0; thread < threads; thread++)
        atomic_init(&dealer->taken[thread], 0);
}

void pf_dealer_open_for_pieces(Dealer *dealer, const Problem *problem) {
    const Piece *pieces = problem->survey->arcs.pieces;
    const size_t count = survey_piece_count(problem->survey);
    size_t spans = 0;
    for (size_t i = 0; i < count; i++)
        spans += pieces[i].lowest < pieces[i].highest ? pieces[i].highest - pieces[i].lowest : 0;
    pf_dealer_open(dealer, problem->network->nodes, count ? spans / count : 0, problem->threads);
}

static Range portion_of(const Dealer *dealer, size_t share, size_t number) {
    const Range whole = range_part(dealer->count, share, dealer->shares);
    const size_t left = (whole.end - whole.begin) >> number;
    return (Range){whole.end - left, whole.end - (number + 1 < dealer->portions ? left / 2 : 0)};
}

bool pf_deal(Dealer *dealer, Range *portion) {
    const size_t thread = (size_t)omp_get_thread_num(), portions = dealer->portions;
    for (size_t step = 0; step < dealer->shares; step++) {
        const size_t share = (thread + step) % dealer->shares;
        if (peek(&dealer->taken[share]) >= portions)
            continue;
        const size_t next = bump(&dealer->taken[share], 1);
        if (next < portions) {
            *portion = portion_of(dealer, share, next);
            return true;
        }
    }
    return false;
}
