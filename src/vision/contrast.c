/* A step's strength makes the cut measure the boundary's true length or area, whatever the spacing
 * (the Cauchy-Crofton formula, as in Boykov and Kolmogorov, 2003). Contrast then lowers it by
 * exp(-d^2 / 2 m), where d is the distance between the two colours and m the mean of d^2 along that
 * step (Boykov and Jolly, 2001; Rother, Kolmogorov and Blake, 2004). */
#include "vision/contrast.h"

#include <stdlib.h>

#include "vision/decay.h"

/* What the sharpest edge leaves of the strength. It keeps specks out of a textured region. */
#define RESIDUE 0.06F

/* Direction number `index` of `count`, spread evenly over half a circle or half a sphere. */
static void probe_direction(size_t axes, int index, int count, double direction[AXES]) {
    double along = (index + 0.5) / count, golden_angle = M_PI * (3 - sqrt(5));
    double angle = axes == 2 ? M_PI * along : golden_angle * index;
    direction[0] = axes == 2 ? 0 : along;
    double radius = sqrt(1 - direction[0] * direction[0]);
    direction[1] = radius * sin(angle);
    direction[2] = radius * cos(angle);
}

/* The share of all directions that are nearer to each of the unit vectors than to the others. */
static void share_directions(size_t axes, double units[][AXES], size_t count, double *shares) {
    enum { PROBES = 1024 };
    for (size_t i = 0; i < count; i++)
        shares[i] = count == axes ? 1 / (double)count : 0;
    for (int probe = 0; probe < PROBES && count > axes; probe++) {
        double at[AXES], closest = -1;
        size_t nearest = 0;
        probe_direction(axes, probe, PROBES, at);
        for (size_t i = 0; i < count; i++) {
            double cosine = fabs(at[0] * units[i][0] + at[1] * units[i][1] + at[2] * units[i][2]);
            nearest = cosine > closest ? i : nearest;
            closest = cosine > closest ? cosine : closest;
        }
        shares[nearest] += 1.0 / PROBES;
    }
}

static bool fits(const int step[AXES], const Window *window) {
    for (size_t axis = 0; axis < AXES; axis++)
        if ((size_t)abs(step[axis]) >= window->shape[axis])
            return false;
    return true;
}

/* As fine as lets the solver keep its narrowest numbers. */
static double choose_unit(const Stencil *stencil) {
    enum { COARSEST = 16, FINEST = 64, NARROW_CAPACITY = 4000 };
    double unit = FINEST;
    for (size_t i = 0; i < stencil->count; i++)
        if (stencil->strengths[i] * unit > NARROW_CAPACITY)
            unit = NARROW_CAPACITY / stencil->strengths[i];
    return fmax(unit, COARSEST);
}

Stencil pf_choose_stencil(const Smoothing *smoothing, size_t axes, const Window *window) {
    size_t count = (size_t)smoothing->neighbours / 2;
    int steps[MOST_STEPS][AXES] = {0};
    double units[MOST_STEPS][AXES], lengths[MOST_STEPS], shares[MOST_STEPS];
    for (size_t i = 0; i < count; i++) {
        double *unit = units[i];
        pflow_grid_step(axes, smoothing->neighbours, i, steps[i] + AXES - axes);
        for (size_t axis = 0; axis < AXES; axis++)
            unit[axis] = steps[i][axis] * smoothing->spacing[axis] * (double)window->stride[axis];
        lengths[i] = hypot(unit[0], hypot(unit[1], unit[2]));
        for (size_t axis = 0; axis < AXES; axis++)
            unit[axis] /= lengths[i];
    }
    share_directions(axes, units, count, shares);

    Stencil stencil = {.overwhelming = 1};
    double mean_cosine = axes == 2 ? M_2_PI : 0.5;
    for (size_t i = 0; i < count; i++) {
        if (!fits(steps[i], window))
            continue;
        for (size_t axis = 0; axis < AXES; axis++)
            stencil.steps[stencil.count][axis] = steps[i][axis];
        stencil.strengths[stencil.count++] =
            smoothing->smoothness * shares[i] / (lengths[i] * mean_cosine);
    }
    stencil.unit = choose_unit(&stencil);
    for (size_t i = 0; i < stencil.count; i++) {
        stencil.strengths[i] *= stencil.unit;
        stencil.overwhelming += 2 * ((int32_t)stencil.strengths[i] + 1);
    }
    return stencil;
}

/* Writes the squared distances between `count` cells and those `offset` later; returns their sum.
 */
static uint64_t measure(Tones tones, size_t channels, size_t offset, size_t count,
                        int32_t *restrict squares) {
    for (size_t channel = 0; channel < channels; channel++) {
        const Tone *here = tones.first + channel * tones.pitch, *there = here + offset;
        int32_t kept = channel ? -1 : 0;
        for (size_t i = 0; i < count; i++) {
            Tone difference = (Tone)(here[i] - there[i]);
            squares[i] = (squares[i] & kept) + difference * difference;
        }
    }
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (uint32_t)squares[i];
    return sum;
}

void pf_weigh_contrast(const Window *window, Tones tones, size_t channels, const int step[AXES],
                       double strength, int threads, int32_t *capacities) {
    const size_t *shape = window->shape;
    size_t offset = ((size_t)step[0] * shape[1] + (size_t)step[1]) * shape[2] + (size_t)step[2];
    size_t columns = shape[2] - (step[2] != 0), pairs = 0, cells = window_cells(window);
    uint64_t sum = 0;
#pragma omp parallel for num_threads(threads) reduction(+ : sum, pairs)
    for (size_t row = 0; row < window_rows(window); row++) {
        if (row / shape[1] + (size_t)step[0] >= shape[0] ||
            row % shape[1] + (size_t)step[1] >= shape[1])
            continue;
        size_t first = row * shape[2] + (step[2] < 0);
        Tones from = {tones.first + first, tones.pitch};
        sum += measure(from, channels, offset, columns, capacities + first);
        pairs += columns;
    }
    float rate = sum ? (float)((double)pairs / (2 * (double)sum)) : 0;
    float least = RESIDUE * (float)strength + 0.5F, rest = (1 - RESIDUE) * (float)strength;
#pragma omp parallel for num_threads(threads) firstprivate(rate, least, rest, capacities)
    for (size_t cell = 0; cell < cells; cell++)
        capacities[cell] = (int32_t)(least + rest * decay(rate * (float)capacities[cell]));
}
