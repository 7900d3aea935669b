/* From samples of any type and range to tones and bins. */
#include "vision/picture.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "base/error.h"

static Range range_of_bytes(const uint8_t *samples, size_t count, int threads) {
    uint8_t low = UINT8_MAX, high = 0;
#pragma omp parallel for num_threads(threads) reduction(min : low) reduction(max : high)
    for (size_t i = 0; i < count; i++) {
        low = samples[i] < low ? samples[i] : low;
        high = samples[i] > high ? samples[i] : high;
    }
    return (Range){low, high};
}

/* `first_bad` gets the first sample that is not finite, or `count`. */
static Range range_of(const void *samples, pflow_sample type, size_t count, int threads,
                      size_t *first_bad) {
    double low = DBL_MAX, high = -DBL_MAX;
    size_t bad = count;
#pragma omp parallel for num_threads(threads) reduction(min : low, bad) reduction(max : high)
    for (size_t i = 0; i < count; i++) {
        double sample = sample_at(samples, type, i);
        if (sample >= low && sample <= high)
            continue;
        bad = !isfinite(sample) && i < bad ? i : bad;
        low = fmin(low, sample);
        high = fmax(high, sample);
    }
    *first_bad = bad;
    return (Range){low, high};
}

static int ascending(const void *one, const void *other) {
    double a = *(const double *)one, b = *(const double *)other;
    return (a > b) - (a < b);
}

/* Number `index` of a sequence that scatters evenly over `count` places. */
static size_t scattered(size_t index, size_t count) {
    return (index * UINT64_C(0x9E3779B97F4A7C15) >> 32) * count >> 32;
}

/* Where nearly all samples lie, from a few of them. */
static Range bulk_of(const Picture *picture) {
    enum { PROBES = 1024, TAIL = 4 };
    size_t channels = picture->channels;
    double probes[PROBES];
    for (size_t i = 0; i < PROBES; i++)
        probes[i] = sample_at(picture->samples, picture->type,
                              scattered(i, picture->cells) * channels + i % channels);
    qsort(probes, PROBES, sizeof *probes, ascending);
    return (Range){probes[TAIL], probes[PROBES - 1 - TAIL]};
}

static inline Tone tone_of(const Picture *picture, double sample) {
    double tone = (sample - picture->low) * picture->gain;
    return (Tone)(tone > 0 ? (tone < TOP_TONE ? tone : TOP_TONE) : 0);
}

/* A few hot pixels must not squeeze all others into one bin, so the scale ends within some widths
 * of the bulk. Grey has levels to spare for more of them. */
static void choose_scale(Picture *picture, Range range) {
    static const size_t levels[PFLOW_MAX_CHANNELS] = {2048, 128, 40, 16};
    const double finest_share_of_bulk = 1.0 / 200;
    Range bulk = bulk_of(picture);
    picture->levels = levels[picture->channels - 1];
    picture->bins = 1;
    for (size_t channel = 0; channel < picture->channels; channel++)
        picture->bins *= picture->levels;

    double width = bulk.high - bulk.low, reach = (picture->channels == 1 ? 8 : 1) * width;
    if (width > 0)
        range = (Range){fmax(range.low, bulk.low - reach), fmin(range.high, bulk.high + reach)};
    double span = fmin(range.high - range.low, DBL_MAX);
    picture->bulk = width > 0 ? bulk : range;
    picture->low = range.low;
    picture->gain = span > 0 ? TOP_TONE / span : 0;
    double bulk_share = width > 0 && width < span ? width / span : 1;
    picture->grain = fmax(0.5 / (double)picture->levels, finest_share_of_bulk * bulk_share);
    for (int byte = 0; byte <= UINT8_MAX; byte++)
        picture->tone_of_byte[byte] = tone_of(picture, byte);
}

static double squared_distance(const Picture *picture, size_t cell, size_t lag) {
    double sum = 0;
    for (size_t i = cell * picture->channels; i < (cell + 1) * picture->channels; i++) {
        double there = sample_at(picture->samples, picture->type, i + lag * picture->channels);
        double step = tone_of(picture, sample_at(picture->samples, picture->type, i)) -
                      tone_of(picture, there);
        sum += step * step;
    }
    return sum;
}

static double coherence_of(const Picture *picture) {
    enum { PROBES = 8192, LAG = 8 };
    size_t width = picture->shape[2], lag = width > LAG ? LAG : width - 1;
    size_t columns = width - lag, starts = picture->cells / width * columns;
    double near = 0, far = 0;
    for (size_t i = 0; i < PROBES && i < starts && lag > 0; i++) {
        size_t start = scattered(i, starts), cell = start / columns * width + start % columns;
        near += squared_distance(picture, cell, 1);
        far += squared_distance(picture, cell, lag);
    }
    return near < far ? 1 - near / far : 0;
}

pflow_status pf_survey_picture(Picture *picture, int threads, pflow_error *error) {
    size_t count = picture->cells * picture->channels, bad = count;
    threads = threads_for(picture->cells, threads);
    Range range = picture->type == PFLOW_SAMPLE_UINT8
                      ? range_of_bytes(picture->samples, count, threads)
                      : range_of(picture->samples, picture->type, count, threads, &bad);
    if (bad < count)
        return pf_fail(error, PFLOW_INVALID, "the image is %s at cell %s",
                       isnan(sample_at(picture->samples, picture->type, bad)) ? "NaN" : "infinite",
                       picture_cell_name(picture, bad / picture->channels).text);
    choose_scale(picture, range);
    picture->coherence = coherence_of(picture);
    return PFLOW_OK;
}

static void read_channel(const Picture *picture, size_t first, size_t stride, size_t count,
                         Tone *restrict tones) {
    if (picture->type == PFLOW_SAMPLE_UINT8) {
        const uint8_t *bytes = (const uint8_t *)picture->samples + first;
        for (size_t i = 0; i < count; i++)
            tones[i] = picture->tone_of_byte[bytes[i * stride]];
    } else {
        for (size_t i = 0; i < count; i++)
            tones[i] =
                tone_of(picture, sample_at(picture->samples, picture->type, first + i * stride));
    }
}

void pf_read_colours(const Picture *picture, size_t first_cell, size_t stride, size_t count,
                     Tones tones, Bin *bins) {
    size_t channels = picture->channels;
    uint16_t levels = (uint16_t)picture->levels;
    for (size_t channel = 0; channel < channels; channel++) {
        Tone *row = tones.first + channel * tones.pitch;
        uint16_t carry = channel ? levels : 0;
        read_channel(picture, first_cell * channels + channel, stride * channels, count, row);
        for (size_t i = 0; i < count; i++)
            bins[i] = (Bin)(bins[i] * carry + (row[i] * levels >> TONE_BITS));
    }
}
