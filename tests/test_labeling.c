/* Expansions and swaps, against trying every move on small grids. */
#include "support/faults.h"

#include <math.h>
#include <pflow/vision.h>

#include "support/random.h"

enum { MOST_LABELS = 5, MOST_STEPS = 3, FORBIDDEN = 1 << 20, SMALL_CELLS = 8 };

typedef enum Table { METRIC, SEMIMETRIC, ANYTHING } Table;

/* The costs are small integers, or FORBIDDEN. The labeling has them in its own type. */
typedef struct Field {
    size_t height, width, cells, labels, step_count;
    int steps[MOST_STEPS][2];
    int *unary, binary[MOST_LABELS * MOST_LABELS], *weights[MOST_STEPS];
    pflow_type type;
    void *given[2 + MOST_STEPS];
} Field;

static void *typed(const int *costs, size_t count, pflow_type type, double unit) {
    void *array = malloc(count * sizeof(double));
    assert_non_null(array);
    for (size_t i = 0; i < count; i++) {
        bool forbids = costs[i] == FORBIDDEN;
        if (type == PFLOW_INT32)
            ((int32_t *)array)[i] = forbids ? INT32_MAX : costs[i];
        else if (type == PFLOW_INT64)
            ((int64_t *)array)[i] = forbids ? INT64_MAX : costs[i] * (int64_t)unit;
        else if (type == PFLOW_FLOAT)
            ((float *)array)[i] = forbids ? INFINITY : (float)(costs[i] * unit);
        else
            ((double *)array)[i] = forbids ? INFINITY : costs[i] * unit;
    }
    return array;
}

static double unit_of(pflow_type type) {
    return type == PFLOW_INT32 ? 1 : type == PFLOW_INT64 ? 1e9 : 0.125;
}

static int draw_cost(Random *random, int least, int most, uint32_t forbidden_percent) {
    int cost = least + (int)random_below(random, (uint32_t)(most - least + 1));
    return random_percent(random, forbidden_percent) ? FORBIDDEN : cost;
}

static int *draw_costs(Random *random, size_t count, int least, int most, uint32_t percent) {
    int *costs = malloc(count * sizeof *costs);
    assert_non_null(costs);
    for (size_t i = 0; i < count; i++)
        costs[i] = draw_cost(random, least, most, percent);
    return costs;
}

static Field draw_field(Random *random, size_t height, size_t width, Table table) {
    static const int steps[][2] = {{0, 1}, {1, 0}, {1, -1}, {-1, 0}, {0, 2}, {1, 1}, {0, -9}};
    Field field = {.height = height, .width = width, .cells = height * width};
    field.labels = random_between(random, 1, MOST_LABELS);
    field.type = (pflow_type)random_below(random, 4);
    uint32_t percent = random_percent(random, 30) ? 20 : 0;
    field.unary = draw_costs(random, field.cells * field.labels, -4, 8, percent);
    for (size_t i = 0; i < field.labels * field.labels; i++) {
        int apart = abs((int)(i / field.labels) - (int)(i % field.labels));
        int drawn = draw_cost(random, table == ANYTHING ? -3 : 0, 4, percent);
        field.binary[i] = table == METRIC ? (apart < 2 ? apart : 2) : drawn;
        if (table == SEMIMETRIC && apart == 0)
            field.binary[i] = 0;
    }
    double unit = unit_of(field.type);
    field.given[0] = typed(field.unary, field.cells * field.labels, field.type, unit);
    field.given[1] = typed(field.binary, field.labels * field.labels, field.type, unit);
    field.step_count = random_between(random, 1, MOST_STEPS);
    for (size_t i = 0; i < field.step_count; i++) {
        memcpy(field.steps[i], steps[random_below(random, LENGTH(steps))], sizeof *steps);
        field.weights[i] = draw_costs(random, field.cells, 0, 3, 0);
        field.given[2 + i] = typed(field.weights[i], field.cells, field.type, 1);
    }
    return field;
}

static void free_field(Field *field) {
    free(field->unary);
    for (size_t i = 0; i < MOST_STEPS; i++)
        free(field->weights[i]);
    for (size_t i = 0; i < LENGTH(field->given); i++)
        free(field->given[i]);
}

static pflow_status make_labeling(const Field *field, pflow_labeling **labeling,
                                  pflow_error *error) {
    pflow_status status =
        pflow_labeling_create(2, (size_t[]){field->height, field->width}, field->labels,
                              field->type, field->given[0], field->given[1], NULL, labeling, error);
    for (size_t i = 0; i < field->step_count && status == PFLOW_OK; i++)
        status = pflow_labeling_add_step(*labeling, field->steps[i], field->given[2 + i], error);
    return status;
}

static int64_t plain_energy(const Field *field, const int32_t *labels) {
    int64_t energy = 0;
    for (size_t cell = 0; cell < field->cells; cell++) {
        energy += field->unary[cell * field->labels + (size_t)labels[cell]];
        for (size_t i = 0; i < field->step_count; i++) {
            size_t y = cell / field->width + (size_t)field->steps[i][0];
            size_t x = cell % field->width + (size_t)field->steps[i][1];
            if (y >= field->height || x >= field->width || field->weights[i][cell] == 0)
                continue;
            int cost =
                field->binary[labels[cell] * (int)field->labels + labels[y * field->width + x]];
            energy += cost == FORBIDDEN ? FORBIDDEN : cost * field->weights[i][cell];
        }
    }
    return energy;
}

/* Of the best moves, the one that gives `alpha` to the fewest cells. `beta` is -1 to expand. */
static void try_every_move(const Field *field, int32_t alpha, int32_t beta, const int32_t *start,
                           int32_t *best) {
    int64_t least = INT64_MAX;
    for (unsigned chosen = 0; chosen < 1U << field->cells; chosen++) {
        int32_t labels[SMALL_CELLS];
        for (size_t i = 0; i < field->cells; i++) {
            bool takes_part = beta < 0 || start[i] == alpha || start[i] == beta;
            int32_t low = beta < 0 ? start[i] : beta;
            labels[i] = !takes_part ? start[i] : chosen >> i & 1 ? alpha : low;
        }
        int64_t energy = plain_energy(field, labels);
        if (energy < least)
            memcpy(best, labels, field->cells * sizeof *labels);
        least = energy < least ? energy : least;
    }
}

static void check_energy(const Field *field, const pflow_labeling *labeling,
                         const int32_t *labels) {
    int64_t expected = plain_energy(field, labels), whole = 0;
    bool is_finite = expected < FORBIDDEN / 2, is_whole = is_finite && field->type <= PFLOW_INT64;
    double energy = 0, scaled = (double)expected * unit_of(field->type);
    assert_int_equal(pflow_energy(labeling, labels, NULL, &energy, &whole, NULL),
                     is_whole ? PFLOW_OK : PFLOW_LIMIT);
    assert_true(energy == (is_finite ? scaled : INFINITY));
    assert_true(!is_whole || (double)whole == scaled);
}

static void check_move(Random *random, const Field *field, Table table, bool swaps) {
    pflow_labeling *labeling = NULL;
    assert_ok(make_labeling(field, &labeling, NULL));
    int32_t start[SMALL_CELLS], labels[SMALL_CELLS], best[SMALL_CELLS];
    for (size_t i = 0; i < field->cells; i++)
        labels[i] = start[i] = (int32_t)random_below(random, field->labels);
    int32_t alpha = (int32_t)random_below(random, field->labels);
    int32_t beta = swaps ? (int32_t)random_below(random, field->labels) : -1;
    size_t changed = 0;
    assert_ok(swaps ? pflow_swap_move(labeling, alpha, beta, NULL, labels, &changed, NULL)
                    : pflow_expansion_move(labeling, alpha, NULL, labels, &changed, NULL));
    try_every_move(field, alpha, beta, start, best);
    if (table == METRIC || (table == SEMIMETRIC && swaps))
        assert_memory_equal(labels, best, field->cells * sizeof *labels);
    assert_true(plain_energy(field, labels) <= plain_energy(field, start));
    for (size_t i = 0; i < field->cells; i++)
        changed -= labels[i] != start[i];
    assert_int_equal(changed, 0);
    check_energy(field, labeling, labels);
    pflow_labeling_destroy(labeling);
}

static void a_move_is_the_best_of_its_kind(void **state) {
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < 900; trial++) {
        size_t height = random_between(&random, 1, 3);
        Field field = draw_field(&random, height, SMALL_CELLS / height, (Table)(trial % 3));
        check_move(&random, &field, (Table)(trial % 3), trial % 2);
        free_field(&field);
    }
}

static void cycle_plainly(const Field *field, const pflow_labeling *labeling, bool swaps,
                          int32_t *labels) {
    for (int32_t alpha = 0; alpha < (int32_t)field->labels; alpha++) {
        if (!swaps)
            assert_ok(pflow_expansion_move(labeling, alpha, NULL, labels, NULL, NULL));
        for (int32_t beta = alpha + 1; swaps && beta < (int32_t)field->labels; beta++)
            assert_ok(pflow_swap_move(labeling, alpha, beta, NULL, labels, NULL, NULL));
    }
}

static size_t run(const pflow_labeling *labeling, bool swaps, size_t most_cycles, int threads,
                  int32_t *labels) {
    pflow_options *options = new_options(threads, PFLOW_LARGEST);
    size_t cycles = 0;
    assert_ok(pflow_cheapest_labels(labeling, options, labels, NULL));
    assert_ok((swaps ? pflow_alpha_beta_swap : pflow_alpha_expansion)(
        labeling, most_cycles, options, labels, &cycles, NULL));
    pflow_options_destroy(options);
    return cycles;
}

static void a_run_is_its_moves_in_order(void **state) {
    (void)state;
    enum { SIDE = 7 };
    Random random = {2};
    for (int trial = 0; trial < 36; trial++) {
        Field field = draw_field(&random, SIDE, SIDE, (Table)(trial % 3));
        pflow_labeling *labeling = NULL;
        int32_t labels[SIDE * SIDE], expected[SIDE * SIDE];
        assert_ok(make_labeling(&field, &labeling, NULL));
        size_t cycles = run(labeling, trial % 2, 0, 1, labels);
        assert_ok(pflow_cheapest_labels(labeling, NULL, expected, NULL));
        for (size_t cycle = 1; cycle <= cycles; cycle++) {
            int32_t before[SIDE * SIDE];
            memcpy(before, expected, sizeof before);
            cycle_plainly(&field, labeling, trial % 2, expected);
            assert_int_equal(memcmp(before, expected, sizeof before) != 0, cycle < cycles);
        }
        assert_memory_equal(labels, expected, sizeof labels);
        pflow_labeling_destroy(labeling);
        free_field(&field);
    }
}

static void threads_change_nothing(void **state) {
    (void)state;
    enum { SIDE = 132 };
    static int32_t alone[SIDE * SIDE], together[SIDE * SIDE];
    Random random = {5};
    Field field = draw_field(&random, SIDE, SIDE, METRIC);
    assert_true(field.labels > 1);
    pflow_labeling *labeling = NULL;
    assert_ok(make_labeling(&field, &labeling, NULL));
    for (int swaps = 0; swaps < 2; swaps++) {
        assert_int_equal(run(labeling, swaps, 1, 1, alone), 1);
        run(labeling, swaps, 1, 3, together);
        assert_memory_equal(alone, together, sizeof alone);
    }
    check_energy(&field, labeling, together);
    pflow_labeling_destroy(labeling);
    free_field(&field);
}

static bool refuse_to_go_on(const pflow_progress *progress, void *context) {
    (void)progress;
    (void)context;
    return false;
}

static void faults_are_named(void **state) {
    (void)state;
    double unary[] = {0, 1, 1, NAN, 0, 1}, binary[] = {0, 1, -INFINITY, 0};
    const size_t shape[] = {1, 3};
    pflow_labeling *labeling = NULL;
    pflow_error error;
#define CREATE(type, unary, binary)                                                                \
    pflow_labeling_create(2, shape, 2, type, unary, binary, NULL, &labeling, &error)
    assert_fails(CREATE(PFLOW_DOUBLE, unary, binary), PFLOW_INVALID, error,
                 "label 1 at cell (0, 1) is NaN");
    unary[3] = 0;
    assert_fails(CREATE(PFLOW_DOUBLE, unary, binary), PFLOW_INVALID, error,
                 "labels 1 and 0 is -inf");
    binary[2] = 1;
    const int64_t huge[6] = {INT64_MAX / 2};
    assert_fails(CREATE(PFLOW_INT64, huge, huge), PFLOW_LIMIT, error, "too large");
    assert_ok(CREATE(PFLOW_DOUBLE, unary, binary));
    assert_fails(pflow_labeling_add_step(labeling, (int[]){0, 0}, NULL, &error), PFLOW_INVALID,
                 error, "zeros");
    assert_fails(pflow_labeling_add_step(labeling, (int[]){0, 1}, (double[]){1, -1, 1}, &error),
                 PFLOW_INVALID, error, "cell (0, 1) is -1");
    int32_t labels[] = {0, 1, 2};
    assert_fails(pflow_energy(labeling, labels, NULL, NULL, NULL, &error), PFLOW_INVALID, error,
                 "cell (0, 2) is 2");
    labels[2] = 0;
    double energy = 0;
    assert_ok(pflow_energy(labeling, labels, NULL, &energy, NULL, NULL));
    assert_true(energy == 2); /* by the default steps, which the refused ones left alone */
    assert_fails(pflow_swap_move(labeling, 0, -1, NULL, labels, NULL, &error), PFLOW_INVALID, error,
                 "beta is -1");
    pflow_options *options = new_options(1, PFLOW_SMALLEST);
    pflow_options_set_progress(options, refuse_to_go_on, NULL);
    assert_int_equal(pflow_alpha_expansion(labeling, 0, options, labels, NULL, NULL),
                     PFLOW_CANCELLED);
    assert_int_equal(labels[1], 1);
    pflow_options_destroy(options);
    pflow_labeling_destroy(labeling);
}

static pflow_status move_both_ways(const void *field, pflow_error *error) {
    pflow_labeling *labeling = NULL;
    int32_t labels[SMALL_CELLS] = {0, 1, 2, 2, 2, 2, 2, 2};
    pflow_status status = make_labeling(field, &labeling, error);
    if (status == PFLOW_OK)
        status = pflow_swap_move(labeling, 0, 1, NULL, labels, NULL, error);
    if (status == PFLOW_OK)
        status = pflow_expansion_move(labeling, 0, NULL, labels, NULL, error);
    pflow_labeling_destroy(labeling);
    return status;
}

static void each_allocation_may_fail(void **state) {
    (void)state;
    Random random = {1};
    Field field = draw_field(&random, 2, SMALL_CELLS / 2, METRIC);
    assert_true(field.labels > 2);
    sweep(move_both_ways, &field);
    free_field(&field);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_move_is_the_best_of_its_kind),
        cmocka_unit_test(a_run_is_its_moves_in_order),
        cmocka_unit_test(threads_change_nothing),
        cmocka_unit_test(faults_are_named),
        cmocka_unit_test(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
