/* Line charts as SVG, for any command that plots. All text is escaped here. */
#ifndef PFLOW_CLI_PLOT_H
#define PFLOW_CLI_PLOT_H

#include "io/bytes.h"

typedef struct Point {
    double x, y;
} Point;

typedef enum Stroke {
    STROKE_MARKED, /* a line with a dot at each point */
    STROKE_PLAIN,
    STROKE_GUIDE /* grey and dashed */
} Stroke;

typedef struct Series {
    const char *name; /* NULL: not in the legend */
    const Point *points;
    size_t count;
    Stroke stroke;
} Series;

/* An axis covers the points, but for those that it cannot show: they are left out. */
typedef struct Axis {
    const char *label;
    bool doubling; /* logarithmic, with ticks at powers of two */
    bool from_zero;
} Axis;

typedef struct Chart {
    const char *title;
    Axis x, y;
    const Series *series;
    size_t series_count;
} Chart;

/* Appends a whole SVG document, with the charts in rows of two. */
void pf_plot(Bytes *out, const char *title, const Chart *charts, size_t count);

#endif
