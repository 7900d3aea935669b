/* From pixels to labels: cutting an object out of an image or a volume, and giving each cell of a
 * grid one of many labels. All arrays are in C order, as in grid.h.
 *
 * Of the options, these functions use the threads and the progress callback. Their results are the
 * same for every thread count. */
#ifndef PFLOW_VISION_H
#define PFLOW_VISION_H

#include <pflow/grid.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Segmentation ---- */

#define PFLOW_MAX_CHANNELS 4
#define PFLOW_MAX_COMPONENTS 16

/* The element type of an image. */
typedef enum pflow_sample {
    PFLOW_SAMPLE_UINT8 = 0,
    PFLOW_SAMPLE_UINT16 = 1,
    PFLOW_SAMPLE_INT16 = 2,
    PFLOW_SAMPLE_FLOAT = 3,
    PFLOW_SAMPLE_DOUBLE = 4
} pflow_sample;

/* What an array of seeds says of a cell. */
typedef enum pflow_seed {
    PFLOW_SEED_NONE = 0,
    PFLOW_SEED_OBJECT = 1,
    PFLOW_SEED_BACKGROUND = 2
} pflow_seed;

/* An image, the settings for cutting it, and the state of its last cut. */
typedef struct pflow_segmenter pflow_segmenter;

/* `shape` has 2 or 3 entries, and each cell has `channels` samples, side by side and on a common
 * scale. The samples are borrowed: they must outlive the segmenter and stay unchanged. */
PFLOW_API pflow_status pflow_segmenter_create(size_t axes, const size_t *shape, size_t channels,
                                              pflow_sample type, const void *samples,
                                              pflow_segmenter **segmenter, pflow_error *error);
PFLOW_API void pflow_segmenter_destroy(pflow_segmenter *segmenter);

/* The object lies within `size` cells from `corner`, along each axis. Default: anywhere. */
PFLOW_API pflow_status pflow_segmenter_set_box(pflow_segmenter *segmenter, const size_t *corner,
                                               const size_t *size, pflow_error *error);
/* The distance between cells along each axis. Only the ratios matter. Default: all alike. */
PFLOW_API pflow_status pflow_segmenter_set_spacing(pflow_segmenter *segmenter,
                                                   const double *spacing, pflow_error *error);
/* What a boundary through a flat region costs for each cell that it passes, in the unit of the
 * colour models, the natural logarithm of a likelihood. The default follows the image: from 4 in
 * noise to about 70 in a photograph, and in a volume from 2 to about 25. */
PFLOW_API pflow_status pflow_segmenter_set_smoothness(pflow_segmenter *segmenter, double smoothness,
                                                      pflow_error *error);
/* 4 or 8 (the default) on two axes; 6 (the default), 18 or 26 on three. */
PFLOW_API pflow_status pflow_segmenter_set_neighbours(pflow_segmenter *segmenter, int neighbours,
                                                      pflow_error *error);
/* The Gaussians in each of the two colour models. Default 5. */
PFLOW_API pflow_status pflow_segmenter_set_components(pflow_segmenter *segmenter, int components,
                                                      pflow_error *error);
/* The most cuts to make. With 1, the models learn from the seeds and the box alone. A large image
 * makes these cuts on a preview, and then up to a third as many at full size. Default 5. */
PFLOW_API pflow_status pflow_segmenter_set_iterations(pflow_segmenter *segmenter, int iterations,
                                                      pflow_error *error);
/* Whether the mask keeps only the pieces that hold a seed of the object. Default false. */
PFLOW_API void pflow_segmenter_set_connected(pflow_segmenter *segmenter, bool wanted);

/* Learns the colours of object and background, cuts, and repeats with what the cut has shown until
 * the mask settles. `seeds` has a pflow_seed for each cell, and may be NULL if there is a box.
 * `mask` gets 1 for each cell of the object, and 0 for the others. */
PFLOW_API pflow_status pflow_segment(pflow_segmenter *segmenter, const uint8_t *seeds,
                                     const pflow_options *options, uint8_t *mask,
                                     pflow_error *error);

/* One warm cut with other seeds, under the colour models of the last pflow_segment. A new box,
 * spacing, smoothness or neighbourhood discards those, and this call then is pflow_segment. */
PFLOW_API pflow_status pflow_retouch(pflow_segmenter *segmenter, const uint8_t *seeds,
                                     const pflow_options *options, uint8_t *mask,
                                     pflow_error *error);

/* The smoothness that the last call used, and the cuts that it made at full size. */
PFLOW_API double pflow_segmenter_smoothness(const pflow_segmenter *segmenter);
PFLOW_API int pflow_segmenter_cuts(const pflow_segmenter *segmenter);

/* The last cut, or NULL: a grid over the box and one cell around it, whose source side is the
 * object. The segmenter owns both, and they last until it is next changed or used. */
PFLOW_API const pflow_network *pflow_segmenter_network(const pflow_segmenter *segmenter);
PFLOW_API const pflow_solution *pflow_segmenter_solution(const pflow_segmenter *segmenter);

/* ---- Many labels ---- */

#define PFLOW_MAX_LABELS 65536
#define PFLOW_MAX_LABELING_STEPS 16

/* The energy of giving each cell p a label l(p), from 0:
 *
 *     sum of unary[p][l(p)]  +  sum over neighbours p and q of weight[p] * binary[l(p)][l(q)]
 *
 * where q lies one step beyond p. Costs may be negative. INFINITY, or the largest number of the
 * type, forbids a choice. */
typedef struct pflow_labeling pflow_labeling;

/* `unary` has `labels` entries for each cell, and is borrowed: it must outlive the labeling and
 * stay unchanged. `binary` has `labels` rows of as many entries, and is copied. The neighbours are
 * one step along each axis, with weight 1. */
PFLOW_API pflow_status pflow_labeling_create(size_t axes, const size_t *shape, size_t labels,
                                             pflow_type type, const void *unary, const void *binary,
                                             const pflow_options *options,
                                             pflow_labeling **labeling, pflow_error *error);
PFLOW_API void pflow_labeling_destroy(pflow_labeling *labeling);

/* Makes neighbours of the cells that lie `step` apart; the first call drops the default ones.
 * `weights` is NULL for ones, or borrowed, with a finite entry of the labeling's type for each
 * cell, none negative. Entries whose step leaves the grid may hold anything. */
PFLOW_API pflow_status pflow_labeling_add_step(pflow_labeling *labeling, const int *step,
                                               const void *weights, pflow_error *error);

/* Gives each cell the first of its cheapest labels: the usual start. */
PFLOW_API pflow_status pflow_cheapest_labels(const pflow_labeling *labeling,
                                             const pflow_options *options, int32_t *labels,
                                             pflow_error *error);

/* The energy of `labels`. Either output may be NULL. `whole` is exact, and gives PFLOW_LIMIT
 * unless the type is an integer and the energy is finite and fits. */
PFLOW_API pflow_status pflow_energy(const pflow_labeling *labeling, const int32_t *labels,
                                    const pflow_options *options, double *energy, int64_t *whole,
                                    pflow_error *error);

/* The four functions below improve `labels` in place. After a failure or a cancellation the labels
 * are those of the last move that was finished. `changed` and `cycles` may be NULL.
 *
 * An expansion is the best of its kind if `binary` is a metric, and a swap if it is a semimetric.
 * With any other table a move minimises an upper bound, and so still never raises the energy. */

/* One move, in which any cell may take the label `alpha`. Where moves tie, the fewest cells do. */
PFLOW_API pflow_status pflow_expansion_move(const pflow_labeling *labeling, int32_t alpha,
                                            const pflow_options *options, int32_t *labels,
                                            size_t *changed, pflow_error *error);

/* One move, in which the cells of two labels may take either. Where moves tie, the fewest cells
 * get `alpha`. */
PFLOW_API pflow_status pflow_swap_move(const pflow_labeling *labeling, int32_t alpha, int32_t beta,
                                       const pflow_options *options, int32_t *labels,
                                       size_t *changed, pflow_error *error);

/* Cycles of moves, for each alpha or for each alpha < beta in ascending order, until one cycle has
 * changed nothing or `most_cycles` are done; 0 sets no limit. */
PFLOW_API pflow_status pflow_alpha_expansion(const pflow_labeling *labeling, size_t most_cycles,
                                             const pflow_options *options, int32_t *labels,
                                             size_t *cycles, pflow_error *error);
PFLOW_API pflow_status pflow_alpha_beta_swap(const pflow_labeling *labeling, size_t most_cycles,
                                             const pflow_options *options, int32_t *labels,
                                             size_t *cycles, pflow_error *error);

#ifdef __cplusplus
}
#endif
#endif
