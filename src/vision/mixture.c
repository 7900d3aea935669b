/* Learning a mixture with no random start. The widest cluster is split across its main axis until
 * there are enough (Orchard and Bouman, 1991). Then each colour goes to its likeliest Gaussian, and
 * the Gaussians are fitted again, as in GrabCut (Rother, Kolmogorov and Blake, 2004). */
#include "vision/mixture.h"

#include <string.h>

#include "vision/decay.h"

/* Beside the Gaussians there is an even density, so that a colour that neither side knows is
 * neutral.
 */
#define STRAY_COST 12.0F

typedef struct Moments {
    double weight, sum[CHANNELS], products[CHANNELS][CHANNELS]; /* the lower triangle */
} Moments;

static inline void add_colour(Moments *moments, const ColourBatch *batch, size_t at,
                              double weight) {
    moments->weight += weight;
    for (size_t i = 0; i < CHANNELS; i++) {
        double weighted = weight * batch->channel[i][at];
        moments->sum[i] += weighted;
        for (size_t j = 0; j <= i; j++)
            moments->products[i][j] += weighted * batch->channel[j][at];
    }
}

static double covariance(const Moments *moments, size_t i, size_t j) {
    double product = i < j ? moments->products[j][i] : moments->products[i][j];
    return (product - moments->sum[i] * moments->sum[j] / moments->weight) / moments->weight;
}

/* The whitening is the inverse of the covariance's Cholesky factor, over the root of two. */
static Gaussian fit(const Moments *moments, double total_weight, const Colours *colours) {
    Gaussian gaussian = {0};
    double factor[CHANNELS][CHANNELS], base = log(total_weight / moments->weight);
    for (size_t i = 0; i < colours->channels; i++) {
        gaussian.mean[i] = (float)(moments->sum[i] / moments->weight);
        for (size_t j = 0; j <= i; j++) {
            double rest = covariance(moments, i, j);
            for (size_t k = 0; k < j; k++)
                rest -= factor[i][k] * factor[j][k];
            factor[i][j] =
                j < i ? rest / factor[j][j] : sqrt(rest + colours->grain * colours->grain);
        }
        for (size_t j = 0; j <= i; j++) {
            double rest = j < i ? 0 : M_SQRT1_2;
            for (size_t k = j; k < i; k++)
                rest -= factor[i][k] * gaussian.whitening[k][j];
            gaussian.whitening[i][j] = (float)(rest / factor[i][i]);
        }
        base += log(factor[i][i] * sqrt(2 * M_PI));
    }
    gaussian.base = (float)base;
    return gaussian;
}

static void fit_all(Mixture *mixture, const Moments *clusters, int count, const Colours *colours) {
    double total = 0;
    for (int i = 0; i < count; i++)
        total += clusters[i].weight;
    if (total > 0)
        mixture->count = 0;
    for (int i = 0; i < count; i++)
        if (clusters[i].weight > 0)
            mixture->gaussians[mixture->count++] = fit(&clusters[i], total, colours);
}

static void gaussian_costs(Gaussian gaussian, const ColourBatch *batch, float *restrict costs) {
    for (size_t at = 0; at < COLOUR_BATCH; at++) {
        float cost = gaussian.base;
        for (size_t i = 0; i < CHANNELS; i++) {
            float white = 0;
            for (size_t j = 0; j <= i; j++)
                white += gaussian.whitening[i][j] * (batch->channel[j][at] - gaussian.mean[j]);
            cost += white * white;
        }
        costs[at] = cost;
    }
}

void pf_mixture_costs(const Mixture *mixture, const ColourBatch *batch, float *costs) {
    float each[PFLOW_MAX_COMPONENTS + 1][COLOUR_BATCH], least[COLOUR_BATCH];
    float density[COLOUR_BATCH] = {0};
    for (size_t at = 0; at < COLOUR_BATCH; at++)
        least[at] = each[mixture->count][at] = STRAY_COST;
    for (int i = 0; i < mixture->count; i++) {
        gaussian_costs(mixture->gaussians[i], batch, each[i]);
        for (size_t at = 0; at < COLOUR_BATCH; at++)
            least[at] = each[i][at] < least[at] ? each[i][at] : least[at];
    }
    for (int i = 0; i <= mixture->count; i++)
        for (size_t at = 0; at < COLOUR_BATCH; at++)
            density[at] += decay(each[i][at] - least[at]);
    for (size_t at = 0; at < COLOUR_BATCH; at++)
        costs[at] = least[at] - logf(density[at]);
}

static void reassign(Mixture *mixture, const Colours *colours, const float *weights) {
    Moments clusters[PFLOW_MAX_COMPONENTS] = {0};
    for (size_t b = 0; b < colours->batch_count; b++, weights += COLOUR_BATCH) {
        const ColourBatch *batch = &colours->batches[b];
        float least[COLOUR_BATCH], costs[COLOUR_BATCH];
        int likeliest[COLOUR_BATCH] = {0};
        gaussian_costs(mixture->gaussians[0], batch, least);
        for (int i = 1; i < mixture->count; i++) {
            gaussian_costs(mixture->gaussians[i], batch, costs);
            for (size_t at = 0; at < COLOUR_BATCH; at++) {
                likeliest[at] += (costs[at] < least[at]) * (i - likeliest[at]);
                least[at] = costs[at] < least[at] ? costs[at] : least[at];
            }
        }
        for (size_t at = 0; at < COLOUR_BATCH; at++)
            if (weights[at] > 0)
                add_colour(&clusters[likeliest[at]], batch, at, weights[at]);
    }
    fit_all(mixture, clusters, mixture->count, colours);
}

void pf_mixture_adapt(Mixture *mixture, const Colours *colours, const float *weights) {
    enum { STEPS = 2 };
    for (int step = 0; step < STEPS; step++)
        reassign(mixture, colours, weights);
}

/* ---- The first clusters ---- */

typedef struct MainAxis {
    double direction[CHANNELS], variance;
} MainAxis;

/* By power iteration, from the channel that varies most. */
static MainAxis main_axis(const Moments *moments) {
    enum { STEPS = 12 };
    MainAxis axis = {0};
    size_t widest = 0;
    for (size_t i = 1; i < CHANNELS && moments->weight > 0; i++)
        widest = covariance(moments, i, i) > covariance(moments, widest, widest) ? i : widest;
    axis.direction[widest] = 1;
    for (int step = 0; step < STEPS && moments->weight > 0; step++) {
        double next[CHANNELS] = {0}, square = 0;
        for (size_t i = 0; i < CHANNELS; i++) {
            for (size_t j = 0; j < CHANNELS; j++)
                next[i] += covariance(moments, i, j) * axis.direction[j];
            square += next[i] * next[i];
        }
        axis.variance = sqrt(square);
        for (size_t i = 0; i < CHANNELS && square > 0; i++)
            axis.direction[i] = next[i] / axis.variance;
    }
    return axis;
}

/* Moves the colours of cluster `from` that lie beyond its mean into the empty cluster `to`. */
static void split(Moments *clusters, int from, int to, const Colours *colours, const float *weights,
                  uint8_t *owners) {
    MainAxis axis = main_axis(&clusters[from]);
    double middle = 0;
    for (size_t i = 0; i < CHANNELS; i++)
        middle += axis.direction[i] * clusters[from].sum[i] / clusters[from].weight;
    clusters[from] = (Moments){0};
    for (size_t colour = 0; colour < colours->batch_count * COLOUR_BATCH; colour++) {
        if (owners[colour] != from || weights[colour] == 0)
            continue;
        const ColourBatch *batch = &colours->batches[colour / COLOUR_BATCH];
        double along = 0;
        for (size_t i = 0; i < CHANNELS; i++)
            along += axis.direction[i] * batch->channel[i][colour % COLOUR_BATCH];
        owners[colour] = (uint8_t)(along > middle ? to : from);
        add_colour(&clusters[owners[colour]], batch, colour % COLOUR_BATCH, weights[colour]);
    }
}

/* -1 if none is wider than the grain. */
static int widest_cluster(const Moments *clusters, int count, double grain) {
    int widest = -1;
    double most = grain * grain;
    for (int i = 0; i < count; i++) {
        double variance = main_axis(&clusters[i]).variance;
        widest = variance > most ? i : widest;
        most = fmax(most, variance);
    }
    return widest;
}

void pf_mixture_learn(Mixture *mixture, int components, const Colours *colours,
                      const float *weights, uint8_t *owners) {
    Moments clusters[PFLOW_MAX_COMPONENTS] = {0};
    size_t places = colours->batch_count * COLOUR_BATCH;
    memset(owners, 0, places);
    for (size_t i = 0; i < places; i++)
        if (weights[i] > 0)
            add_colour(clusters, &colours->batches[i / COLOUR_BATCH], i % COLOUR_BATCH, weights[i]);
    int count = 1;
    for (; count < components; count++) {
        int widest = widest_cluster(clusters, count, colours->grain);
        if (widest < 0)
            break;
        split(clusters, widest, count, colours, weights, owners);
    }
    fit_all(mixture, clusters, count, colours);
    pf_mixture_adapt(mixture, colours, weights);
}
