/* Sets of nodes, a bit for each.
 *
 * A loop in which each thread has words of its own uses them as plain integers. Where threads may
 * meet on a word they go through the bit_ functions, with `shared` set. */
#ifndef PFLOW_BASE_BITMAP_H
#define PFLOW_BASE_BITMAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/atomics.h"

enum { WORD_BITS = 64, WORD_SHIFT = 6 };

typedef uint64_t Word;
typedef _Atomic uint64_t SharedWord;

static inline size_t words_for(size_t nodes) {
    return (nodes + WORD_BITS - 1) / WORD_BITS;
}

static inline Word bit_of(ptrdiff_t node) {
    return (Word)1 << (node & (WORD_BITS - 1));
}

/* The node may lie in the margin before the first word. */
static inline bool bit_test(const Word *set, ptrdiff_t node) {
    return (peek((const SharedWord *)&set[node >> WORD_SHIFT]) >> (node & (WORD_BITS - 1))) & 1;
}

static inline void bit_set(Word *set, ptrdiff_t node, bool shared) {
    if (shared)
        set_bits((SharedWord *)&set[node >> WORD_SHIFT], bit_of(node));
    else
        set[node >> WORD_SHIFT] |= bit_of(node);
}

/* Clears the bit. True for the one thread that found it set. */
static inline bool bit_take(Word *set, ptrdiff_t node, bool shared) {
    Word *word = &set[node >> WORD_SHIFT], bit = bit_of(node);
    if (shared)
        return bit_test(set, node) && (clear_bits((SharedWord *)word, bit) & bit);
    Word old = *word;
    *word = old & ~bit;
    return old & bit;
}

/* The 64 bits that begin `shift` bits into `low`. */
static inline Word bits_across(Word low, Word high, unsigned shift) {
    return low >> shift | high << 1 << (WORD_BITS - 1 - shift);
}

/* The 64 bits of a set from `first` on, which may lie in its margin. */
static inline Word bits_from(const Word *set, ptrdiff_t first) {
    const Word *word = set + (first >> WORD_SHIFT);
    return bits_across(word[0], word[1], first & (WORD_BITS - 1));
}

/* Takes the lowest node out of `bits`, a copy of the word at `index`. */
static inline ptrdiff_t next_node(size_t index, Word *bits) {
    ptrdiff_t node = (ptrdiff_t)(index * WORD_BITS) + __builtin_ctzll(*bits);
    *bits &= *bits - 1;
    return node;
}

/* Spelled out, since the builtin is a library call where the instruction cannot be assumed. */
static inline size_t bit_count(Word bits) {
    bits -= bits >> 1 & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    return ((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56;
}

#endif
