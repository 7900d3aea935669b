/* A search's step in a stencil, 64 nodes at a time: the frontier is shifted by each offset, and
 * masked with the arcs of that slot that have capacity.
 *
 * The same shifts on a digest, which has a bit for each word, tell which words can gain a node, so
 * a step costs what its frontier touches. One thread works on a group of 64 words: nothing is
 * atomic. */
#ifndef PFLOW_PSEUDOFLOW_SEARCH_SWEEP_H
#define PFLOW_PSEUDOFLOW_SEARCH_SWEEP_H

#include "pseudoflow/search/level.h"
#include "pseudoflow/search/open_arcs.h"

/* The words of a group that hold a neighbour of a word in the digest. */
static inline Word words_beside(const Engine *engine, const Word *digest, size_t group) {
    const Fan fan = fan_of(&engine->builder.store, 0);
    Word beside = 0;
    for (Slot slot = 0; slot < fan.degree; slot++) {
        const Id first = (Id)(group * WORD_BITS) + (head_at(fan, slot) >> WORD_SHIFT);
        beside |= bits_from(digest, first) | bits_from(digest, first + 1);
    }
    return beside;
}

/* Notes the open arcs of those `words` of a group that this search has not noted yet. */
static inline void note_words(const Engine *engine, size_t group, Word words) {
    for (Word bits = words & ~engine->digests.noted[group]; bits;)
        note_open_arcs(engine, next_node(group, &bits));
    engine->digests.noted[group] |= words;
}

SPECIALISED Word find_in_word(const Engine *engine, Id index, Goal goal) {
    const Fan fan = fan_of(&engine->builder.store, 0);
    Word found = 0;
    for (Slot slot = 0; slot < fan.degree; slot++) {
        const Id offset = head_at(fan, slot), other = index + (offset >> WORD_SHIFT);
        const unsigned shift = offset & (WORD_BITS - 1);
        const Word low = engine->frontier[other], high = engine->frontier[other + 1];
        if (goal == GOAL_LABELS)
            found |= bits_across(low, high, shift) & open_arcs(engine, index)[slot];
        else
            found |= bits_across(low ? low & open_arcs(engine, other)[slot ^ 1] : 0,
                                 high ? high & open_arcs(engine, other + 1)[slot ^ 1] : 0, shift);
    }
    return found & engine->unseen[index];
}

static inline Id lowest_or_zero(Word bits) {
    return __builtin_ctzll(bits | (bits == 0));
}

/* A search for labels reads the arcs of the nodes that it finds, and one for reach those of the
 * frontier. The nodes are fetched in one loop and written in another, so that the misses overlap.
 */
SPECIALISED void sweep_group(const Engine *engine, size_t group, Goal goal, Level *level) {
    const Digests *digests = &engine->digests;
    Word *next = engine->next, gained = 0;
    for (Word bits = digests->next[group]; bits;)
        next[next_node(group, &bits)] = 0;
    digests->next[group] = 0;
    Word words = digests->unseen[group];
    if (!words || !(words &= words_beside(engine, digests->frontier, group)))
        return;
    if (goal == GOAL_LABELS)
        note_words(engine, group, words);
    for (Word bits = words; bits;) {
        const Id index = next_node(group, &bits);
        const Word found = next[index] = find_in_word(engine, index, goal);
        gained |= found ? bit_of(index) : 0;
        prefetch_node(&engine->builder.store, index * WORD_BITS + lowest_or_zero(found));
    }
    digests->next[group] = gained;
    if (goal == GOAL_REACH)
        note_words(engine, group, gained);
    while (gained) {
        const Id index = next_node(group, &gained);
        take_in_word(engine, (size_t)index, goal, level);
        digests->unseen[group] &= ~(engine->unseen[index] ? 0 : bit_of(index));
    }
}

static void digest_group(const Engine *engine, size_t group, bool is_first) {
    const size_t first = group * WORD_BITS;
    const size_t count = engine->words - first < WORD_BITS ? engine->words - first : WORD_BITS;
    Word frontier = 0, unseen = 0;
    for (size_t i = count; i-- > 0;) {
        frontier += frontier + (engine->frontier[first + i] != 0);
        unseen += unseen + (engine->unseen[first + i] != 0);
        engine->next[first + i] = 0;
    }
    engine->digests.frontier[group] = frontier;
    engine->digests.unseen[group] = unseen;
    engine->digests.next[group] = 0;
    if (is_first)
        engine->digests.noted[group] = 0;
}

#endif
