/* Segmentation of noisy balls, whose true masks are known. */
#include "support/faults.h"

#include <math.h>
#include <pflow/vision.h>

#include "support/random.h"
#include "vision/contrast.h"

typedef struct Scene {
    size_t axes, shape[3], channels, cells; /* a flat one has a first axis of one cell */
    uint8_t *image, *truth, *seeds, *mask;
} Scene;

/* A ball in the middle, with seeds at its centre and along the first row. */
static Scene new_scene(size_t depth, size_t side, size_t channels, uint32_t noise) {
    size_t cells = depth * side * side;
    Scene scene = {depth > 1 ? 3 : 2,
                   {depth, side, side},
                   channels,
                   cells,
                   .image = calloc(cells, channels + 3)};
    assert_non_null(scene.image);
    scene.truth = scene.image + cells * channels;
    scene.seeds = scene.truth + cells;
    scene.mask = scene.seeds + cells;
    Random random = {side};
    for (size_t cell = 0; cell < cells; cell++) {
        double square = 0;
        for (size_t axis = 3, rest = cell; axis-- > 0; rest /= scene.shape[axis]) {
            double along = ((double)(rest % scene.shape[axis]) + 0.5) / (double)scene.shape[axis];
            square += (along - 0.5) * (along - 0.5);
        }
        scene.truth[cell] = square < 0.3 * 0.3;
        scene.seeds[cell] = square < 0.1 * 0.1 ? PFLOW_SEED_OBJECT
                            : cell < 2 * side  ? PFLOW_SEED_BACKGROUND
                                               : PFLOW_SEED_NONE;
        for (size_t channel = 0; channel < channels; channel++) {
            uint32_t level =
                60U * (scene.truth[cell] && channel == 0) + random_below(&random, noise + 1);
            scene.image[cell * channels + channel] =
                (uint8_t)(level + random_below(&random, noise + 1));
        }
    }
    return scene;
}

static pflow_segmenter *new_segmenter(const Scene *scene) {
    pflow_segmenter *segmenter = NULL;
    assert_ok(pflow_segmenter_create(scene->axes, scene->shape + 3 - scene->axes, scene->channels,
                                     PFLOW_SAMPLE_UINT8, scene->image, &segmenter, NULL));
    return segmenter;
}

static double overlap(const Scene *scene) {
    size_t both = 0, either = 0;
    for (size_t cell = 0; cell < scene->cells; cell++) {
        both += scene->mask[cell] && scene->truth[cell];
        either += scene->mask[cell] || scene->truth[cell];
    }
    return (double)both / (double)either;
}

static void assert_cut_is_minimum(const pflow_segmenter *segmenter) {
    const pflow_network *network = pflow_segmenter_network(segmenter);
    const pflow_solution *warm = pflow_segmenter_solution(segmenter);
    pflow_solution *cold = solved(network, 1, PFLOW_SMALLEST);
    assert_int_equal(value_of(warm), value_of(cold));
    for (pflow_node node = 0; node < pflow_node_count(network); node++)
        assert_true(pflow_on_source_side(warm, node) == pflow_on_source_side(cold, node));
    pflow_solution_destroy(cold);
}

static void seeds_or_a_box_find_the_ball(void **state) {
    (void)state;
    const struct {
        size_t depth, side, channels;
        int neighbours;
    } cases[] = {{1, 64, 1, 4},  {1, 64, 2, 8},   {1, 64, 3, 8},  {1, 64, 4, 4},
                 {20, 20, 1, 6}, {16, 20, 3, 18}, {20, 16, 1, 26}};
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Scene scene = new_scene(cases[i].depth, cases[i].side, cases[i].channels, 50);
        pflow_segmenter *segmenter = new_segmenter(&scene);
        assert_ok(pflow_segmenter_set_neighbours(segmenter, cases[i].neighbours, NULL));
        assert_ok(pflow_segment(segmenter, scene.seeds, NULL, scene.mask, NULL));
        assert_true(overlap(&scene) > 0.85);
        assert_cut_is_minimum(segmenter);
        size_t corner[3], size[3], first = 3 - scene.axes;
        for (size_t axis = first; axis < 3; axis++) {
            corner[axis] = scene.shape[axis] / 6;
            size[axis] = scene.shape[axis] - 2 * corner[axis];
        }
        assert_ok(pflow_segmenter_set_box(segmenter, corner + first, size + first, NULL));
        assert_ok(pflow_segment(segmenter, NULL, NULL, scene.mask, NULL));
        assert_true(overlap(&scene) > 0.85);
        pflow_segmenter_destroy(segmenter);
        free(scene.image);
    }
}

/* Large enough for a preview. The second call is warm as well. */
static void threads_and_earlier_calls_change_nothing(void **state) {
    (void)state;
    Scene scene = new_scene(1, 316, 3, 40);
    pflow_segmenter *segmenter = NULL;
    for (int call = 0; call < 3; call++) {
        pflow_options *options = new_options(1 + call, PFLOW_LARGEST);
        if (call < 2) {
            pflow_segmenter_destroy(segmenter);
            segmenter = new_segmenter(&scene);
            assert_ok(pflow_segmenter_set_neighbours(segmenter, 4, NULL));
        }
        assert_ok(pflow_segment(segmenter, scene.seeds, options, scene.mask, NULL));
        assert_true(call ? overlap(&scene) == 1 : overlap(&scene) > 0.98);
        assert_int_equal(pflow_segmenter_cuts(segmenter), 2);
        memcpy(scene.truth, scene.mask, scene.cells);
        pflow_options_destroy(options);
    }
    pflow_segmenter_destroy(segmenter);
    free(scene.image);
}

static void the_range_of_the_samples_does_not_matter(void **state) {
    (void)state;
    enum { SIDE = 64 };
    Scene scene = new_scene(1, SIDE, 1, 40);
    static int16_t scan[SIDE * SIDE];
    static float tiny[SIDE * SIDE];
    for (size_t cell = 0; cell < scene.cells; cell++) {
        scan[cell] = (int16_t)(scene.image[cell] - 1000);
        tiny[cell] = (float)scene.image[cell] * 1e-20F;
    }
    scan[200] = INT16_MAX; /* hot pixels */
    tiny[200] = 1e30F;
    for (int i = 0; i < 2; i++) {
        pflow_segmenter *segmenter = NULL;
        assert_ok(pflow_segmenter_create(2, scene.shape + 1, 1,
                                         i ? PFLOW_SAMPLE_FLOAT : PFLOW_SAMPLE_INT16,
                                         i ? (const void *)tiny : scan, &segmenter, NULL));
        assert_ok(pflow_segment(segmenter, scene.seeds, NULL, scene.mask, NULL));
        assert_true(overlap(&scene) > 0.95);
        pflow_segmenter_destroy(segmenter);
    }
    free(scene.image);
}

static void a_retouch_obeys_its_seeds_and_can_be_undone(void **state) {
    (void)state;
    Scene scene = new_scene(1, 48, 3, 30);
    pflow_segmenter *segmenter = new_segmenter(&scene);
    assert_ok(pflow_segment(segmenter, scene.seeds, NULL, scene.truth, NULL));
    uint8_t *stroke = scene.seeds + 14 * 48;
    memset(stroke, PFLOW_SEED_BACKGROUND, 48);
    scene.seeds[scene.cells - 1] = PFLOW_SEED_OBJECT;
    assert_ok(pflow_retouch(segmenter, scene.seeds, NULL, scene.mask, NULL));
    assert_int_equal(pflow_segmenter_cuts(segmenter), 1);
    assert_cut_is_minimum(segmenter);
    for (size_t cell = 0; cell < scene.cells; cell++)
        assert_true(!scene.seeds[cell] ||
                    scene.mask[cell] == (scene.seeds[cell] == PFLOW_SEED_OBJECT));
    memset(stroke, PFLOW_SEED_NONE, 48);
    scene.seeds[scene.cells - 1] = PFLOW_SEED_NONE;
    assert_ok(pflow_retouch(segmenter, scene.seeds, NULL, scene.mask, NULL));
    assert_memory_equal(scene.mask, scene.truth, scene.cells);
    pflow_segmenter_destroy(segmenter);
    free(scene.image);
}

static void loose_pieces_are_dropped_on_request(void **state) {
    (void)state;
    static const char picture[] = "4.4.4...."
                                  "4.444..66"
                                  "444..8..."
                                  "......88.";
    uint8_t seeds[sizeof picture] = {[0] = PFLOW_SEED_OBJECT, [1] = PFLOW_SEED_BACKGROUND};
    uint8_t image[sizeof picture], mask[sizeof picture];
    for (size_t i = 0; picture[i]; i++)
        image[i] = picture[i] != '.';
    pflow_segmenter *segmenter = NULL;
    assert_ok(pflow_segmenter_create(2, (size_t[]){4, 9}, 1, PFLOW_SAMPLE_UINT8, image, &segmenter,
                                     NULL));
    assert_ok(pflow_segmenter_set_smoothness(segmenter, 0, NULL));
    const char *const kept[] = {"468", "48", "4"};
    for (size_t round = 0; round < LENGTH(kept); round++) {
        pflow_segmenter_set_connected(segmenter, round > 0);
        assert_ok(pflow_segmenter_set_neighbours(segmenter, round < 2 ? 8 : 4, NULL));
        assert_ok(pflow_segmenter_set_iterations(segmenter, 1, NULL));
        assert_ok(pflow_segment(segmenter, seeds, NULL, mask, NULL));
        for (size_t i = 0; picture[i]; i++)
            assert_int_equal(mask[i], strchr(kept[round], picture[i]) != NULL);
    }
    pflow_segmenter_destroy(segmenter);
}

/* A flat boundary across each axis should cost its area, within what the stencil can resolve. */
static void a_boundary_costs_its_area(void **state) {
    (void)state;
    const Window window = {.stride = {1, 1, 1}, .shape = {9, 9, 9}};
    for (int neighbours = 6; neighbours <= 26; neighbours += 20) {
        Smoothing smoothing = {10, {4, 1, 2}, neighbours};
        Stencil stencil = pf_choose_stencil(&smoothing, 3, &window);
        for (size_t axis = 0; axis < 3; axis++) {
            double cost = 0, area_for_each_volume = 1 / smoothing.spacing[axis];
            for (size_t i = 0; i < stencil.count; i++)
                cost += abs(stencil.steps[i][axis]) * stencil.strengths[i] / stencil.unit;
            double share = cost / (10 * area_for_each_volume);
            assert_true(neighbours == 6 ? fabs(share - 2.0 / 3) < 1e-9 : fabs(share - 1) < 0.25);
        }
    }
}

static void thin_and_blank_images_are_cut(void **state) {
    (void)state;
    static const size_t shapes[][3] = {{1, 1, 6}, {1, 6, 1}, {6, 1, 1}, {2, 3, 1}};
    const uint8_t images[][6] = {{9, 9, 9, 0, 0, 0}, {0}}, seeds[6] = {1, 0, 1, 2, 0, 2};
    for (size_t i = 0; i < 2 * LENGTH(shapes); i++) {
        pflow_segmenter *segmenter = NULL;
        uint8_t mask[6];
        assert_ok(pflow_segmenter_create(3, shapes[i / 2], 1, PFLOW_SAMPLE_UINT8, images[i % 2],
                                         &segmenter, NULL));
        assert_ok(pflow_segmenter_set_neighbours(segmenter, 26, NULL));
        assert_ok(pflow_segment(segmenter, seeds, NULL, mask, NULL));
        assert_true(mask[0] && mask[2] && !mask[3] && !mask[5]);
        assert_true(i % 2 || (mask[1] && !mask[4]));
        pflow_segmenter_destroy(segmenter);
    }
}

static void faults_are_named(void **state) {
    (void)state;
    double image[] = {0, 1, 2, 3, NAN, 5};
    uint8_t seeds[] = {0, 0, 3, 0, 0, 0}, mask[6];
    pflow_segmenter *self = NULL;
    pflow_error error;
#define REFUSED(call, words) assert_fails(call, PFLOW_INVALID, error, words)
    REFUSED(
        pflow_segmenter_create(2, (size_t[]){2, 0}, 1, PFLOW_SAMPLE_DOUBLE, image, &self, &error),
        "axis 1");
    assert_ok(
        pflow_segmenter_create(2, (size_t[]){2, 3}, 1, PFLOW_SAMPLE_DOUBLE, image, &self, NULL));
    REFUSED(pflow_segmenter_set_neighbours(self, 6, &error), "4 or 8");
    REFUSED(pflow_segmenter_set_smoothness(self, NAN, &error), "smoothness");
    REFUSED(pflow_segmenter_set_spacing(self, (double[]){1, 0}, &error), "positive");
    REFUSED(pflow_segmenter_set_box(self, (size_t[]){0, 2}, (size_t[]){2, 2}, &error), "axis 1");
    REFUSED(pflow_segment(self, seeds, NULL, mask, &error), "NaN at cell (1, 1)");
    image[4] = 4;
    REFUSED(pflow_segment(self, seeds, NULL, mask, &error), "cell (0, 2) is 3");
    REFUSED(pflow_segment(self, NULL, NULL, mask, &error), "nothing marks the object");
    seeds[2] = PFLOW_SEED_OBJECT;
    REFUSED(pflow_segment(self, seeds, NULL, mask, &error), "nothing marks the background");
    assert_ok(pflow_segmenter_set_box(self, (size_t[]){0, 0}, (size_t[]){2, 2}, NULL));
    REFUSED(pflow_segment(self, seeds, NULL, mask, &error), "(0, 2) lies outside the box");
    pflow_segmenter_set_connected(self, true);
    REFUSED(pflow_segment(self, NULL, NULL, mask, &error), "needs a seed");
    assert_null(pflow_segmenter_network(self));
    pflow_segmenter_destroy(self);
}

static pflow_status segment_scene(const void *context, pflow_error *error) {
    const Scene *scene = context;
    pflow_segmenter *segmenter = NULL;
    pflow_status status = pflow_segmenter_create(2, scene->shape + 1, 1, PFLOW_SAMPLE_UINT8,
                                                 scene->image, &segmenter, error);
    pflow_segmenter_set_connected(segmenter, true);
    if (status == PFLOW_OK)
        status = pflow_segment(segmenter, scene->seeds, NULL, scene->mask, error);
    if (segmenter && status != PFLOW_OK && !stays_short) /* it can be used again */
        status = pflow_retouch(segmenter, scene->seeds, NULL, scene->mask, error);
    assert_true(status != PFLOW_OK || overlap(scene) == 1);
    pflow_segmenter_destroy(segmenter);
    return status;
}

static void each_allocation_may_fail(void **state) {
    (void)state;
    Scene scene = new_scene(1, 20, 1, 10);
    sweep(segment_scene, &scene);
    free(scene.image);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seeds_or_a_box_find_the_ball),
        cmocka_unit_test(threads_and_earlier_calls_change_nothing),
        cmocka_unit_test(the_range_of_the_samples_does_not_matter),
        cmocka_unit_test(a_retouch_obeys_its_seeds_and_can_be_undone),
        cmocka_unit_test(loose_pieces_are_dropped_on_request),
        cmocka_unit_test(a_boundary_costs_its_area),
        cmocka_unit_test(thin_and_blank_images_are_cut),
        cmocka_unit_test(faults_are_named),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
