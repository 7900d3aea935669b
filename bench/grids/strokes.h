/* Brush strokes on an image, the same for every solver. */
#ifndef PFLOW_BENCH_GRIDS_STROKES_H
#define PFLOW_BENCH_GRIDS_STROKES_H

#include "stopwatch.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <vector>

struct Stroke {
    std::vector<uint32_t> cells;
    int32_t source, sink; /* what each of them gains */
};

/* A straight band, ten times as long as wide, over a thousandth of the image. Strokes are hard
 * seeds for the two sides in turn, and their places and angles are spread evenly. */
inline Stroke draw_stroke(int number, size_t height, size_t width) {
    const auto spread = [&](double step) { return std::fmod((number + 1) * step, 1.0); };
    const auto rows = static_cast<double>(height), columns = static_cast<double>(width);
    const double length = std::sqrt(rows * columns / 100), angle = spread(0.8191725) * M_PI;
    const double row = spread(0.6710436) * rows, column = spread(0.5497005) * columns;
    const double sine = std::sin(angle), cosine = std::cos(angle);
    Stroke stroke{{}, number % 2 ? 1000000 : 0, number % 2 ? 0 : 1000000};
    for (size_t y = 0; y < height; y++) {
        for (size_t x = 0; x < width; x++) {
            const double down = static_cast<double>(y) - row,
                         right = static_cast<double>(x) - column;
            if (std::abs(down * sine + right * cosine) < length / 2 &&
                std::abs(down * cosine - right * sine) < length / 20)
                stroke.cells.push_back(static_cast<uint32_t>(y * width + x));
        }
    }
    return stroke;
}

/* `solve_after` makes a stroke's edits, solves, and returns the value. Their sum checks them all.
 */
template <class Solve> void time_strokes(size_t height, size_t width, Solve solve_after) {
    enum { STROKES = 40 };
    std::vector<double> times;
    double total = 0;
    long long values = 0;
    for (int number = 0; number < STROKES; number++) {
        const Stroke stroke = draw_stroke(number, height, width);
        Stopwatch stopwatch;
        values += solve_after(stroke);
        times.push_back(stopwatch.lap());
        total += times.back();
    }
    std::sort(times.begin(), times.end());
    std::printf("strokes: values %lld mean %.6f median %.6f worst %.6f\n", values, total / STROKES,
                times[STROKES / 2], times.back());
}

#endif
