/* Lays out and draws line charts. The document is self-contained: no script, font or link. */
#include "cli/plot.h"

#include "io/unicode.h"

#include <math.h>
#include <string.h>

enum {
    CHART_WIDTH = 460,
    CHART_HEIGHT = 330,
    CHARTS_PER_ROW = 2,
    HEADING_HEIGHT = 40,
    LEFT = 76,
    RIGHT = CHART_WIDTH - 24,
    TOP = 50,
    BOTTOM = CHART_HEIGHT - 52,
    LEGEND_LINE = 38,
    LETTER_WIDTH = 7,
    MOST_TICKS = 7
};

/* Okabe and Ito's palette, which colour-blind readers can tell apart. */
static const char *const palette[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"};

/* ---- Text ---- */

/* The bytes of the character at `text`; 0 if it is not UTF-8, or XML does not allow it. */
static size_t character_length(const char *text) {
    if ((unsigned char)*text < ' ' || strncmp(text, "\xef\xbf\xbe", 3) == 0 ||
        strncmp(text, "\xef\xbf\xbf", 3) == 0)
        return 0;
    return pf_utf8_length(text, text + strnlen(text, UTF8_LONGEST));
}

static void add_escaped(Bytes *out, const char *text) {
    while (*text) {
        size_t length = character_length(text);
        if (length == 0)
            pf_bytes_text(out, "&#xfffd;");
        else if (strchr("<>&\"'", *text))
            pf_bytes_print(out, "&#%d;", *text);
        else
            pf_bytes_add(out, text, length);
        text += length ? length : 1;
    }
}

static void draw_text(Bytes *out, int x, int y, const char *attributes, const char *text) {
    if (!text)
        return;
    pf_bytes_print(out, "<text x=\"%d\" y=\"%d\" %s>", x, y, attributes);
    add_escaped(out, text);
    pf_bytes_text(out, "</text>\n");
}

/* ---- Axes ---- */

/* An axis as drawn. Its numbers are logarithms if it is doubling. */
typedef struct Ruler {
    bool doubling;
    double low, step;
    int steps;
    int start, end; /* in pixels */
} Ruler;

static double along(bool doubling, double value) {
    return doubling ? log2(value) : value;
}

static bool is_shown(const Chart *chart, Point point) {
    return isfinite(along(chart->x.doubling, point.x)) &&
           isfinite(along(chart->y.doubling, point.y));
}

/* The least of 1, 2 or 5 times a power of ten that is at least `least`. */
static double round_step(double least) {
    double power = pow(10, floor(log10(least)));
    double factor = least / power;
    return power * (factor <= 1 ? 1 : factor <= 2 ? 2 : factor <= 5 ? 5 : 10);
}

static Ruler fit_ruler(const Chart *chart, bool vertical) {
    const Axis *axis = vertical ? &chart->y : &chart->x;
    double low = INFINITY, high = -INFINITY;
    if (axis->from_zero)
        low = high = 0;
    for (const Series *series = chart->series; series < chart->series + chart->series_count;
         series++)
        for (const Point *point = series->points; point < series->points + series->count; point++)
            if (is_shown(chart, *point)) {
                low = fmin(low, along(axis->doubling, vertical ? point->y : point->x));
                high = fmax(high, along(axis->doubling, vertical ? point->y : point->x));
            }
    if (low > high)
        low = high = 0;
    double least_step = high / (MOST_TICKS - 1) - low / (MOST_TICKS - 1);
    if (!isnormal(least_step))
        least_step = axis->doubling || !isnormal(low) ? 1 : fabs(low);

    Ruler ruler = {.doubling = axis->doubling,
                   .step = axis->doubling ? ceil(least_step) : round_step(least_step),
                   .start = vertical ? BOTTOM : LEFT,
                   .end = vertical ? TOP : RIGHT};
    ruler.low = floor(low / ruler.step) * ruler.step;
    ruler.steps = (int)fmin(fmax(1, ceil(high / ruler.step - ruler.low / ruler.step)), MOST_TICKS);
    return ruler;
}

static double pixel_at_step(const Ruler *ruler, double steps) {
    return ruler->start + (ruler->end - ruler->start) * steps / ruler->steps;
}

static double pixel(const Ruler *ruler, double value) {
    return pixel_at_step(ruler,
                         along(ruler->doubling, value) / ruler->step - ruler->low / ruler->step);
}

static void draw_ticks(Bytes *out, const Ruler *ruler, bool vertical) {
    for (int i = 0; i <= ruler->steps; i++) {
        double at = pixel_at_step(ruler, i);
        double tick = (round(ruler->low / ruler->step) + i) * ruler->step;
        if (vertical)
            pf_bytes_print(out,
                           "<path d=\"M%d %.1fH%d\" stroke=\"#ddd\"/>"
                           "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">",
                           LEFT, at, RIGHT, LEFT - 7, at + 4);
        else
            pf_bytes_print(out,
                           "<path d=\"M%.1f %dV%d\" stroke=\"#ddd\"/>"
                           "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">",
                           at, TOP, BOTTOM, at, BOTTOM + 18);
        pf_bytes_print(out, "%.7g</text>\n", ruler->doubling ? exp2(tick) : tick);
    }
}

/* ---- Charts ---- */

static const char *colour_of(const Chart *chart, size_t index) {
    bool is_guide = chart->series[index].stroke == STROKE_GUIDE;
    return is_guide ? "#888" : palette[index % (sizeof palette / sizeof *palette)];
}

static void begin_line(Bytes *out, const Chart *chart, size_t index) {
    pf_bytes_print(out, "<polyline fill=\"none\" stroke=\"%s\" %s points=\"",
                   colour_of(chart, index),
                   chart->series[index].stroke == STROKE_GUIDE ? "stroke-dasharray=\"5 4\""
                                                               : "stroke-width=\"2\"");
}

static void draw_series(Bytes *out, const Chart *chart, size_t index, const Ruler *x,
                        const Ruler *y) {
    const Series *series = &chart->series[index];
    const Point *points = series->points;
    begin_line(out, chart, index);
    for (size_t i = 0; i < series->count; i++)
        if (is_shown(chart, points[i]))
            pf_bytes_print(out, "%.1f,%.1f ", pixel(x, points[i].x), pixel(y, points[i].y));
    pf_bytes_text(out, "\"/>\n");
    for (size_t i = 0; series->stroke == STROKE_MARKED && i < series->count; i++)
        if (is_shown(chart, points[i]))
            pf_bytes_print(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3.5\" fill=\"%s\"/>\n",
                           pixel(x, points[i].x), pixel(y, points[i].y), colour_of(chart, index));
}

static void draw_legend(Bytes *out, const Chart *chart) {
    int x = LEFT;
    for (size_t i = 0; i < chart->series_count; i++) {
        const char *name = chart->series[i].name;
        if (!name)
            continue;
        begin_line(out, chart, i);
        pf_bytes_print(out, "%d,%d %d,%d\"/>\n", x, LEGEND_LINE - 4, x + 14, LEGEND_LINE - 4);
        draw_text(out, x + 18, LEGEND_LINE, "", name);
        x += 28 + LETTER_WIDTH * (int)strnlen(name, CHART_WIDTH);
    }
}

static void draw_chart(Bytes *out, const Chart *chart) {
    Ruler x = fit_ruler(chart, false), y = fit_ruler(chart, true);
    draw_text(out, LEFT, LEGEND_LINE - 20, "font-weight=\"bold\"", chart->title);
    draw_legend(out, chart);
    draw_ticks(out, &x, false);
    draw_ticks(out, &y, true);
    pf_bytes_print(out, "<path d=\"M%d %dV%dH%d\" fill=\"none\" stroke=\"#222\"/>\n", LEFT, TOP,
                   BOTTOM, RIGHT);
    draw_text(out, (LEFT + RIGHT) / 2, BOTTOM + 36, "text-anchor=\"middle\"", chart->x.label);
    draw_text(out, -(TOP + BOTTOM) / 2, 18, "text-anchor=\"middle\" transform=\"rotate(-90)\"",
              chart->y.label);
    for (size_t i = 0; i < chart->series_count; i++)
        draw_series(out, chart, i, &x, &y);
}

void pf_plot(Bytes *out, const char *title, const Chart *charts, size_t count) {
    size_t width = CHART_WIDTH * (count > 1 ? CHARTS_PER_ROW : 1);
    size_t height = HEADING_HEIGHT + CHART_HEIGHT * ((count + CHARTS_PER_ROW - 1) / CHARTS_PER_ROW);
    pf_bytes_print(out,
                   "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%zu\" height=\"%zu\" "
                   "viewBox=\"0 0 %zu %zu\" font-family=\"sans-serif\" font-size=\"12\">\n"
                   "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                   width, height, width, height);
    draw_text(out, 16, HEADING_HEIGHT - 14, "font-size=\"16\" font-weight=\"bold\"", title);
    for (size_t i = 0; i < count; i++) {
        pf_bytes_print(out, "<g transform=\"translate(%zu %zu)\">\n",
                       CHART_WIDTH * (i % CHARTS_PER_ROW),
                       HEADING_HEIGHT + CHART_HEIGHT * (i / CHARTS_PER_ROW));
        draw_chart(out, &charts[i]);
        pf_bytes_text(out, "</g>\n");
    }
    pf_bytes_text(out, "</svg>\n");
}
