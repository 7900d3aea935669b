/* A stencil's arcs that have capacity, transposed for the sweeps: a bit for each of 64 nodes.
 *
 * Rows are read in whole vectors. What lies beyond a row's end is not used; the store has room. */
#ifndef PFLOW_PSEUDOFLOW_SEARCH_OPEN_ARCS_H
#define PFLOW_PSEUDOFLOW_SEARCH_OPEN_ARCS_H

#include "pseudoflow/state.h"

/* For each slot, the nodes of a word whose arc there has capacity. */
static inline Word *open_arcs(const Engine *engine, Id index) {
    return engine->open_arcs + index * fan_of(&engine->builder.store, 0).degree;
}

#ifdef VECTOR_ROWS

/* A lane for each slot, with a bit for each of 16 rows. An average with all ones or none shifts a
 * byte down and brings a bit in. */
static inline __m128i transpose_rows(const Capacity *rows, size_t degree) {
    __m128i bytes = _mm_setzero_si128();
    for (size_t row = 0; row < 8; row++) {
        const __m128i two =
            _mm_packs_epi16(row_lanes(rows + row * degree), row_lanes(rows + (row + 8) * degree));
        bytes = _mm_avg_epu8(bytes, _mm_cmpgt_epi8(two, _mm_setzero_si128()));
    }
    return _mm_unpacklo_epi8(bytes, _mm_srli_si128(bytes, 8));
}

static void note_open_arcs(const Engine *engine, Id index) {
    const Store *store = &engine->builder.store;
    const Fan fan = fan_of(store, index * WORD_BITS);
    const size_t degree = fan.degree;
    Word *open = open_arcs(engine, index);
    for (Slot first = 0; first < degree; first += ROW_LANES) {
        __m128i quarters[4];
        for (size_t i = 0; i < 4; i++)
            quarters[i] = transpose_rows(forward_at(store, fan, first) + 16 * i * degree, degree);
        const __m128i halves[2][2] = {{_mm_unpacklo_epi16(quarters[0], quarters[1]),
                                       _mm_unpacklo_epi16(quarters[2], quarters[3])},
                                      {_mm_unpackhi_epi16(quarters[0], quarters[1]),
                                       _mm_unpackhi_epi16(quarters[2], quarters[3])}};
        const __m128i pairs[] = {_mm_unpacklo_epi32(halves[0][0], halves[0][1]),
                                 _mm_unpackhi_epi32(halves[0][0], halves[0][1]),
                                 _mm_unpacklo_epi32(halves[1][0], halves[1][1]),
                                 _mm_unpackhi_epi32(halves[1][0], halves[1][1])};
        for (size_t i = 0; i < 4 && first + 2 * i < degree; i++)
            _mm_storeu_si128((__m128i *)&open[first + 2 * i], pairs[i]);
    }
}

#elif CAPACITY_BITS <= 32

/* 8 slots by 16 nodes at a time, for the compiler to vectorise. */
static void note_open_arcs(const Engine *engine, Id index) {
    enum { LANES = 8, GROUP = 16 };
    const Store *store = &engine->builder.store;
    const Fan fan = fan_of(store, index * WORD_BITS);
    for (Slot first = 0; first < fan.degree; first += LANES) {
        const Capacity *rows = forward_at(store, fan, first);
        uint16_t groups[WORD_BITS / GROUP][LANES] = {{0}};
        for (size_t node = GROUP; node-- > 0;)
            for (size_t group = 0; group < WORD_BITS / GROUP; group++) {
                const Capacity *row = rows + (group * GROUP + node) * fan.degree;
#pragma omp simd
                for (size_t lane = 0; lane < LANES; lane++)
                    groups[group][lane] = (uint16_t)(groups[group][lane] * 2 + (row[lane] > 0));
            }
        for (Slot lane = 0; lane < LANES && first + lane < fan.degree; lane++) {
            Word open = 0;
            for (size_t group = 0; group < WORD_BITS / GROUP; group++)
                open |= (Word)groups[group][lane] << (group * GROUP);
            open_arcs(engine, index)[first + lane] = open;
        }
    }
}

#else

/* These capacities are too wide to gain from vectors. */
static void note_open_arcs(const Engine *engine, Id index) {
    const Store *store = &engine->builder.store;
    const Fan fan = fan_of(store, index * WORD_BITS);
    for (Slot slot = 0; slot < fan.degree; slot += 2) {
        Word first = 0, second = 0;
        for (size_t node = WORD_BITS; node-- > 0;) {
            const Capacity *pair = forward_at(store, fan, slot) + node * fan.degree;
            first += first + (pair[0] != 0);
            second += second + (pair[1] != 0);
        }
        open_arcs(engine, index)[slot] = first;
        open_arcs(engine, index)[slot + 1] = second;
    }
}

#endif

#endif
