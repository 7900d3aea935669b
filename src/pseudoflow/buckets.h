/* A thread's strong roots, in a first-in first-out bucket for each label.
 *
 * The room is fixed. A root that finds none is dropped, and the next global relabeling finds it. */
#ifndef PFLOW_PSEUDOFLOW_BUCKETS_H
#define PFLOW_PSEUDOFLOW_BUCKETS_H

#include "base/memory.h"

/* Entries are numbered from 1, so that zeroed buckets are empty. */
typedef struct BucketEntry {
    uint32_t root, next;
} BucketEntry;

typedef struct Bucket {
    uint32_t first, last;
} Bucket;

typedef struct Buckets {
    Bucket *by_label;
    size_t labels;
    BucketEntry *entries;
    uint32_t room, used, spare; /* `spare` heads the list of entries that were used before */
    uint32_t count;
    uint32_t top; /* no root has a higher label */
} Buckets;

/* Makes the empty buckets ready for a round with labels below `labels`. */
static inline bool buckets_prepare(Buckets *buckets, size_t labels, uint32_t room) {
    if (!buckets->entries)
        buckets->entries = pf_allocate((size_t)room + 1, sizeof(BucketEntry));
    if (labels > buckets->labels) {
        pf_free(buckets->by_label);
        buckets->labels = labels + labels / 2;
        buckets->by_label = pf_allocate(buckets->labels, sizeof(Bucket));
    }
    buckets->room = room;
    return buckets->entries && buckets->by_label;
}

static inline void buckets_free(Buckets *buckets) {
    pf_free(buckets->by_label);
    pf_free(buckets->entries);
}

static inline bool buckets_add(Buckets *buckets, uint32_t root, uint32_t label) {
    uint32_t entry = buckets->spare;
    if (entry)
        buckets->spare = buckets->entries[entry].next;
    else if (buckets->used < buckets->room)
        entry = ++buckets->used;
    else
        return false;
    Bucket *bucket = &buckets->by_label[label];
    buckets->entries[entry] = (BucketEntry){root, 0};
    *(bucket->first ? &buckets->entries[bucket->last].next : &bucket->first) = entry;
    bucket->last = entry;
    buckets->top = label > buckets->top ? label : buckets->top;
    buckets->count++;
    return true;
}

/* Lowers `top` to the highest bucket that has roots. False if there is none from `floor` up. */
static inline bool buckets_find_top(Buckets *buckets, uint32_t floor) {
    if (buckets->count == 0) {
        buckets->top = buckets->used = buckets->spare = 0;
        return false;
    }
    while (buckets->top > floor && !buckets->by_label[buckets->top].first)
        buckets->top--;
    return buckets->top >= floor && buckets->by_label[buckets->top].first;
}

/* Takes up to `most` roots from the bucket at `top`, and returns how many. */
static inline size_t buckets_take(Buckets *buckets, uint32_t *roots, size_t most) {
    Bucket *bucket = &buckets->by_label[buckets->top];
    uint32_t first = bucket->first, spare = buckets->spare;
    size_t count = 0;
    while (first && count < most) {
        BucketEntry *entry = &buckets->entries[first];
        uint32_t next = entry->next;
        roots[count++] = entry->root;
        entry->next = spare;
        spare = first;
        first = next;
    }
    bucket->first = first;
    buckets->spare = spare;
    buckets->count -= (uint32_t)count;
    return count;
}

#endif
