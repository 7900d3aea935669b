/* Looking at all of a node's neighbours in a stencil at once. No branch depends on them, so their
 * loads overlap and nothing is mispredicted. */
#ifndef PFLOW_PSEUDOFLOW_PROSPECTS_H
#define PFLOW_PSEUDOFLOW_PROSPECTS_H

#include "pseudoflow/state.h"

/* The slots of a node that remain to be tried, a bit for each. No slot is in both. */
typedef struct Prospects {
    uint32_t admissible, children;
} Prospects;

#define UNKNOWN_PROSPECTS ((Prospects){1, 1})

#ifdef VECTOR_ROWS

typedef int16_t __attribute__((may_alias)) Lane;

/* Of up to ROW_LANES neighbours. */
typedef struct Neighbours {
    __m128i labels, links;
} Neighbours;

/* A macro, since the lane must be a literal. */
#define LOAD_LANE(lane)                                                                            \
    (near.labels = _mm_insert_epi16(near.labels, *(const Lane *)&node[offsets[lane]].label, lane), \
     near.links = _mm_insert_epi16(near.links, *(const Lane *)&node[offsets[lane]].link, lane))

/* `count` is even. */
SPECIALISED Neighbours load_neighbours(const Node *node, const int32_t *offsets, Slot count) {
    Neighbours near = {_mm_setzero_si128(), _mm_setzero_si128()};
    LOAD_LANE(0), LOAD_LANE(1);
    if (count > 2)
        LOAD_LANE(2), LOAD_LANE(3);
    if (count > 4)
        LOAD_LANE(4), LOAD_LANE(5);
    if (count > 6)
        LOAD_LANE(6), LOAD_LANE(7);
    return near;
}

/* The prospects among ROW_LANES slots from `first` on, in the lowest bits. A lane that is not
 * loaded has no link, so it shows no child. */
SPECIALISED Prospects survey_lanes(const Store *store, Fan fan, Slot first, uint32_t label) {
    const Neighbours near =
        load_neighbours(&store->nodes[fan.tail], fan.offsets + first, fan.degree - first);
    const __m128i drops = _mm_sub_epi16(_mm_set1_epi16((int16_t)label), near.labels);
    const __m128i backs = _mm_add_epi16(_mm_set1_epi16((int16_t)(LINK_CHILD + first)),
                                        _mm_setr_epi16(1, 0, 3, 2, 5, 4, 7, 6));
    const __m128i open =
        _mm_cmpgt_epi16(row_lanes(forward_at(store, fan, first)), _mm_setzero_si128());
    const __m128i below = _mm_and_si128(_mm_cmpeq_epi16(drops, _mm_set1_epi16(1)), open);
    const __m128i children = _mm_and_si128(_mm_cmpeq_epi16(drops, _mm_setzero_si128()),
                                           _mm_cmpeq_epi16(near.links, backs));
    const uint32_t both = (uint32_t)_mm_movemask_epi8(_mm_packs_epi16(below, children));
    return (Prospects){both & UINT8_MAX, both >> ROW_LANES};
}

/* Only the lower halves of the labels are compared. That is exact for a child, whose label is its
 * parent's or one more. A merger checks the whole of its target's label. */
static inline Prospects survey_fan(const Store *store, Fan fan, uint32_t label) {
    Prospects all = survey_lanes(store, fan, 0, label);
    for (Slot first = ROW_LANES; first < fan.degree; first += ROW_LANES) {
        const Prospects more = survey_lanes(store, fan, first, label);
        all.admissible |= more.admissible << first;
        all.children |= more.children << first;
    }
    all.admissible &= UINT32_MAX >> (MAX_STENCIL - fan.degree);
    return all;
}

#else

static inline Prospects survey_fan(const Store *store, Fan fan, uint32_t label) {
    uint32_t below = 0, children = 0, open = 0;
    for (Slot slot = fan.degree; slot-- > 0;) {
        const Node *other = neighbour_at(store, fan, slot);
        uint32_t drop = label - peek(&other->label);
        below += below + (drop == 1);
        children += children + ((drop | (peek(&other->link) ^ link_from_head(fan, slot))) == 0);
        open += open + (*forward_at(store, fan, slot) != 0);
    }
    return (Prospects){below & open, children & open};
}

#endif

#endif
