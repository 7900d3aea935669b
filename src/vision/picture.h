/* The image that is being cut, and the two forms in which its colours are used.
 *
 * A tone is a sample on a common scale of 14 bits; contrast is measured between tones. A bin is a
 * cell of a coarse lattice in the space of tones. The colour models learn from counts of bins and
 * price each bin once, so their cost does not grow with the image, and threads cannot sway them. */
#ifndef PFLOW_VISION_PICTURE_H
#define PFLOW_VISION_PICTURE_H

#include "vision/extent.h"
#include "vision/samples.h"

enum { AXES = 3, TONE_BITS = 14, TOP_TONE = (1 << TONE_BITS) - 1 };

typedef int16_t Tone;
typedef uint16_t Bin;

typedef struct Range {
    double low, high;
} Range;

typedef struct Picture {
    size_t axes;        /* as the caller counts them */
    size_t shape[AXES]; /* here and below, a flat image has a first axis of one cell */
    size_t cells, channels;
    pflow_sample type;
    const void *samples;

    /* What pf_survey_picture finds. */
    Range bulk;          /* of nearly all samples */
    double low, gain;    /* tone = (sample - low) * gain */
    double grain;        /* the share of the scale below which colours are not told apart */
    double coherence;    /* how much more alike neighbours are than cells further apart: 0 to 1 */
    size_t levels, bins; /* to a channel, and in all */
    Tone tone_of_byte[UINT8_MAX + 1];
} Picture;

/* The caller's part of an array with an entry for each axis. */
#define OWN_AXES(picture, array) ((array) + AXES - (picture)->axes)

static inline CellName picture_cell_name(const Picture *picture, size_t cell) {
    return pf_name_cell(picture->axes, OWN_AXES(picture, picture->shape), cell);
}

/* Chooses the scale, and measures the coherence. Refuses a sample that is not finite. */
pflow_status pf_survey_picture(Picture *picture, int threads, pflow_error *error);

/* The tones of each channel lie `pitch` after those of the one before. */
typedef struct Tones {
    Tone *first;
    size_t pitch;
} Tones;

/* Converts `count` cells that lie `stride` apart. */
void pf_read_colours(const Picture *picture, size_t first_cell, size_t stride, size_t count,
                     Tones tones, Bin *bins);

#endif
