/* Sets of nodes, a bit for each. Where `shared` is false, no other thread may write the word. */
#ifndef PFLOW_PSEUDOFLOW_BITMAP_H
#define PFLOW_PSEUDOFLOW_BITMAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/atomics.h"

enum { WORD_BITS = 64 };

typedef _Atomic uint64_t Word;

static inline size_t words_for(size_t nodes) {
    return (nodes + WORD_BITS - 1) / WORD_BITS;
}

static inline uint64_t bit_of(ptrdiff_t node) {
    return (uint64_t)1 << (node & (WORD_BITS - 1));
}

/* The node may lie in the margin before the first word. */
static inline bool bit_test(const Word *set, ptrdiff_t node) {
    return (peek(&set[node >> 6]) >> (node & (WORD_BITS - 1))) & 1;
}

static inline void bit_set(Word *set, ptrdiff_t node, bool shared) {
    Word *word = &set[node >> 6];
    if (shared)
        atomic_fetch_or_explicit(word, bit_of(node), memory_order_relaxed);
    else
        poke(word, peek(word) | bit_of(node));
}

/* Clears the bit. True for the one thread that found it set. */
static inline bool bit_take(Word *set, ptrdiff_t node, bool shared) {
    Word *word = &set[node >> 6];
    uint64_t bit = bit_of(node), old = peek(word);
    if (!(old & bit))
        return false;
    if (shared)
        return atomic_fetch_and_explicit(word, ~bit, memory_order_relaxed) & bit;
    poke(word, old & ~bit);
    return true;
}

/* Takes the lowest node out of `bits`, a copy of the word at `index`. */
static inline ptrdiff_t next_node(size_t index, uint64_t *bits) {
    ptrdiff_t node = (ptrdiff_t)(index * WORD_BITS) + __builtin_ctzll(*bits);
    *bits &= *bits - 1;
    return node;
}

static inline size_t bit_count(uint64_t bits) {
    return bits ? (size_t)__builtin_popcountll(bits) : 0;
}

#endif
