/* The arithmetic and the checks of `pflow scale`, and the plots, on made-up measurements. */
#include "cli/plot.h"
#include "cli/sweep.h"

#include <float.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static void expect_near(double found, double expected) {
    if (!(fabs(found - expected) < 1e-9))
        fail_msg("%g is not %g", found, expected);
}

static const char *text_of(Bytes *bytes) {
    pf_bytes_add(bytes, "", 1);
    assert_false(bytes->failed);
    return bytes->data;
}

/* A solver that obeys Amdahl's law with a serial tenth, and has a fast and a slow outlier. */
static void figures_recover_amdahls_law(void **state) {
    (void)state;
    Sweep sweep = {.repeats = 3, .value = "5"};
    for (int threads = 1; threads <= 8; threads *= 2) {
        const double luck[] = {3, 0.5, 1};
        Figures runs[3];
        for (int i = 0; i < 3; i++)
            runs[i] = (Figures){{[FIGURE_THREADS] = threads,
                                 [FIGURE_CUT] = luck[i],
                                 [FIGURE_FLOW] = NAN,
                                 [FIGURE_SOLVE] = luck[i] * (1 + 9.0 / threads),
                                 [FIGURE_WORK] = 99 + threads}};
        pf_sweep_add(&sweep, runs);
    }
    pf_sweep_finish(&sweep);

    assert_true(isnan(sweep.rows[0].of[FIGURE_SERIAL_FRACTION]));
    for (size_t i = 1; i < 4; i++)
        expect_near(sweep.rows[i].of[FIGURE_SERIAL_FRACTION], 0.1);
    const double *eight = sweep.rows[3].of;
    expect_near(eight[FIGURE_CUT], 1);
    expect_near(eight[FIGURE_SPREAD], 2.5);
    expect_near(eight[FIGURE_SPEEDUP], 80.0 / 17);
    expect_near(eight[FIGURE_EFFICIENCY], 10.0 / 17);
    expect_near(eight[FIGURE_WORK], 1.07);

    Bytes csv = {0};
    pf_sweep_csv(&sweep, &csv);
    assert_non_null(strstr(text_of(&csv), "\n1,0,0,1,0,,10,2.5,1,1,,0,0,1,5\n"));
    pf_bytes_free(&csv);
}

/* One node between the terminals. */
static pflow_solution *solve(int64_t source, int64_t sink) {
    pflow_network *network;
    pflow_solution *solution;
    assert_int_equal(pflow_network_create(1, &network, NULL), PFLOW_OK);
    assert_int_equal(pflow_add_terminal_capacity(network, 0, source, sink, NULL), PFLOW_OK);
    assert_int_equal(pflow_solve(network, NULL, &solution, NULL), PFLOW_OK);
    pflow_network_destroy(network);
    return solution;
}

static void runs_that_disagree_are_rejected(void **state) {
    (void)state;
    pflow_solution *runs[] = {solve(5, 9), solve(5, 8), solve(6, 9), solve(9, 5)};
    pflow_error error;
    assert_int_equal(pf_sweep_check(runs[0], runs[1], &error), PFLOW_OK);
    assert_int_equal(pf_sweep_check(runs[0], runs[2], &error), PFLOW_REJECTED);
    assert_non_null(strstr(error.message, "the value 6, and the first 5"));
    assert_int_equal(pf_sweep_check(runs[0], runs[3], &error), PFLOW_REJECTED);
    assert_non_null(strstr(error.message, "another cut"));
    for (size_t i = 0; i < 4; i++)
        pflow_solution_destroy(runs[i]);
}

static void expect_plot(const char *title, Point first, Point second, const char *part) {
    const Point points[] = {first, second};
    const Series series = {title, points, 2, STROKE_MARKED};
    const Chart chart = {title, {.label = title}, {.label = title}, &series, 1};
    Bytes svg = {0};
    pf_plot(&svg, title, &chart, 1);
    const char *text = text_of(&svg);
    if (!strstr(text, part) || strstr(text, "nan") || strstr(text, "inf") || strstr(text, "<b>"))
        fail_msg("expected %s in %s", part, text);
    pf_bytes_free(&svg);
}

static void plots_escape_their_text(void **state) {
    (void)state;
    const Point low = {0, 0}, high = {1, 1};
    expect_plot("<b>\"R&D\"", low, high, ">&#60;b&#62;&#34;R&#38;D&#34;<");
    expect_plot("Z\xc3\xbcrich \xf0\x9f\x8c\x8a", low, high, ">Z\xc3\xbcrich \xf0\x9f\x8c\x8a<");
    expect_plot("a\x01z\xfc", low, high, ">a&#xfffd;z&#xfffd;<");
    expect_plot("\xed\xa0\x80", low, high, ">&#xfffd;&#xfffd;&#xfffd;<");
    expect_plot("\xc0\xbc", low, high, ">&#xfffd;&#xfffd;<");
    expect_plot("cut \xe2\x82", low, high, ">cut &#xfffd;&#xfffd;<");
}

static void plots_fit_any_points(void **state) {
    (void)state;
    const char *corner_to_corner = "points=\"76.0,278.0 436.0,50.0 \"";
    expect_plot("", (Point){0, 0}, (Point){6, 30}, corner_to_corner);
    expect_plot("", (Point){-3e30, -2e-9}, (Point){3e30, 2e-9}, corner_to_corner);
    expect_plot("", (Point){5, 5}, (Point){5, 5}, "points=\"76.0,278.0 76.0,278.0 \"");
    expect_plot("", (Point){0, 0}, (Point){INFINITY, 1}, "points=\"76.0,278.0 \"");
    expect_plot("", (Point){NAN, 0}, (Point){0, NAN}, "points=\"\"");
    expect_plot("", (Point){0, 0}, (Point){DBL_TRUE_MIN, DBL_MIN}, "<circle");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(figures_recover_amdahls_law),
        cmocka_unit_test(runs_that_disagree_are_rejected),
        cmocka_unit_test(plots_escape_their_text),
        cmocka_unit_test(plots_fit_any_points),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
