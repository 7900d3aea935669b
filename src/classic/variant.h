/* The settings of the classic algorithms. Zero is every field's default. */
#ifndef PFLOW_CLASSIC_VARIANT_H
#define PFLOW_CLASSIC_VARIANT_H

#include <stddef.h>
#include <stdint.h>

typedef enum LabelRule { LABEL_HIGHEST, LABEL_LOWEST, LABEL_HYBRID } LabelRule;
typedef enum BucketRule { BUCKETS_FIFO, BUCKETS_LIFO, BUCKETS_WAVE } BucketRule;
typedef enum Selection { SELECT_HIGHEST, SELECT_FIFO, SELECT_RELABEL_TO_FRONT } Selection;

typedef struct Sampling {
    uint64_t seed;
    size_t edges; /* the algorithm leaves the size of its sample here */
} Sampling;

/* Each byte is the place of a value among the choices in solve/settings.c. */
typedef struct Variant {
    uint8_t label;     /* a LabelRule */
    uint8_t buckets;   /* a BucketRule */
    uint8_t selection; /* a Selection */
    uint8_t saturates_all, frees_arcs, delays_normalization, ignores_gaps;
    uint8_t adds_global_relabeling;  /* to pseudoflow */
    uint8_t omits_global_relabeling; /* from push-relabel */
    double epsilon;
    Sampling *sampling; /* NULL to solve the whole graph */
} Variant;

#endif
