/* Solving through the API, and reading solutions. */
#include "support/solving.h"
#include "support/trial.h"

#include <pthread.h>
#include <time.h>

#include "graph/compact.h"
#include "graph/survey.h"

/* Its minimum cuts tie at 5, node 4 may be on either side, and node 5 is isolated. */
static pflow_network *small_network(void) {
    pflow_network *network = new_network(6);
    assert_ok(pflow_add_arc(network, 0, 2, 9, NULL));
    assert_ok(pflow_add_pair(network, 3, 2, 7, 2, NULL));
    assert_ok(pflow_add_arc(network, 2, 4, 3, NULL));
    assert_ok(pflow_add_arc(network, 2, 1, 0, NULL));
    assert_ok(pflow_add_arc(network, 3, 1, 8, NULL));
    assert_ok(pflow_add_arc(network, 4, 1, 3, NULL));
    return network;
}

static void sides_cut_arcs_and_flows(void **state) {
    (void)state;
    static const uint8_t expected_sides[2][6] = {{1, 0, 1, 0, 0, 0}, {1, 0, 1, 0, 1, 1}};
    static const size_t expected_arcs[2][2] = {{1, 2}, {1, 5}};
    pflow_network *network = small_network();
    for (pflow_side side = PFLOW_SMALLEST; side <= PFLOW_LARGEST; side++) {
        pflow_solution *solution = solved(network, 2, side);
        assert_int_equal(value_of(solution), 5);
        assert_string_equal(pflow_value_text(solution), "5");
        assert_true(pflow_value_double(solution) == 5 && pflow_error_bound(solution) == 0);

        uint8_t sides[6];
        assert_ok(pflow_sides(solution, 0, 6, sides, NULL));
        assert_memory_equal(sides, expected_sides[side], sizeof sides);
        assert_false(pflow_on_source_side(solution, 6));

        size_t arcs[2];
        size_t count = 0;
        assert_ok(pflow_cut_arcs(network, solution, 0, NULL, &count, NULL));
        assert_int_equal(count, 2);
        assert_ok(pflow_cut_arcs(network, solution, 2, arcs, &count, NULL));
        assert_memory_equal(arcs, expected_arcs[side], sizeof arcs);

        int32_t flows[6];
        float flow = 0;
        assert_ok(pflow_flows(solution, 0, 6, PFLOW_INT32, flows, NULL));
        assert_memory_equal(flows, ((int32_t[]){5, -2, 3, 0, 2, 3}), sizeof flows);
        assert_ok(pflow_flows(solution, 1, 1, PFLOW_FLOAT, &flow, NULL));
        assert_true(flow == -2);
        pflow_solution_destroy(solution);
    }
    pflow_network_destroy(network);
}

static void bad_questions_are_refused(void **state) {
    (void)state;
    pflow_error error;
    pflow_network *network = small_network();
    pflow_solution *solution = NULL;
    assert_fails(pflow_solve(NULL, NULL, &solution, &error), PFLOW_INVALID, error, "NULL");
    assert_ok(pflow_solve(network, NULL, &solution, NULL));
    uint8_t sides[2];
    int64_t flow = 0;
    size_t count = 0;
    assert_fails(pflow_flows(solution, 0, 1, PFLOW_INT64, &flow, &error), PFLOW_INVALID, error,
                 "no flows");
    assert_fails(pflow_sides(solution, 5, 2, sides, &error), PFLOW_INVALID, error, "only 6");
    assert_int_equal(pflow_sides(solution, 1, SIZE_MAX, sides, NULL), PFLOW_INVALID);
    assert_ok(pflow_add_arc(network, 0, 1, 1, NULL));
    assert_fails(pflow_cut_arcs(network, solution, 0, NULL, &count, &error), PFLOW_INVALID, error,
                 "not of this network");
    pflow_network_destroy(network);
    assert_int_equal(value_of(solution), 5);
    pflow_solution_destroy(solution);
}

static void options_and_names(void **state) {
    (void)state;
    pflow_error error;
    pflow_options *options = new_options(PFLOW_MAX_THREADS, PFLOW_SMALLEST);
    assert_fails(pflow_options_set_threads(options, PFLOW_MAX_THREADS + 1, &error), PFLOW_LIMIT,
                 error, "4096");
    assert_int_equal(pflow_options_set_threads(options, -1, NULL), PFLOW_INVALID);
    assert_int_equal(pflow_options_set_side(options, 2, NULL), PFLOW_INVALID);
    assert_fails(pflow_options_set_algorithm(options, "quantum", &error), PFLOW_INVALID, error,
                 "reference");
    for (size_t i = 0; pflow_algorithm_name(i); i++) {
        assert_ok(pflow_options_set_algorithm(options, pflow_algorithm_name(i), NULL));
        assert_non_null(pflow_algorithm_summary(i));
    }
    pflow_options_destroy(options);
    assert_string_equal(pflow_status_text(PFLOW_NO_MEMORY), "out of memory");
    assert_string_equal(pflow_status_text(99), "unknown status");
    assert_string_equal(pflow_version(), PFLOW_VERSION);
}

static void statistics(void **state) {
    (void)state;
    pflow_network *network = new_grid(30);
    pflow_solution *solution = solved(network, 1, PFLOW_SMALLEST);
    assert_int_equal(pflow_threads(solution), 1);
    assert_string_equal(pflow_counter_name(0), "arc_scans");
    assert_true(pflow_counter(solution, "mergers") > 0);
    assert_int_equal(pflow_counter(solution, "no such counter"), 0);
    assert_true(pflow_seconds(solution, PFLOW_PHASE_BUILD) > 0);
    assert_true(pflow_seconds(solution, PFLOW_PHASE_CUT) >
                pflow_seconds(solution, PFLOW_PHASE_RELABEL));
    assert_true(pflow_seconds(solution, PFLOW_PHASE_READ) == 0);
    pflow_solution_destroy(solution);
    pflow_network_destroy(network);
}

static void assert_value(const pflow_network *network, int64_t expected) {
    pflow_solution *solution = solved(network, 2, PFLOW_SMALLEST);
    assert_int_equal(value_of(solution), expected);
    pflow_solution_destroy(solution);
}

static void solves_again_after_changes(void **state) {
    (void)state;
    pflow_network *network = small_network();
    assert_value(network, 5);
    assert_ok(pflow_set_terminals(network, 3, 4, NULL));
    assert_value(network, 3);
    assert_ok(pflow_set_terminals(network, 1, 0, NULL));
    assert_value(network, 0);
    assert_ok(pflow_set_terminals(network, 0, PFLOW_NO_NODE, NULL));
    assert_ok(pflow_add_nodes(network, 1, NULL));
    assert_ok(pflow_add_arc(network, 2, 6, 4, NULL));
    assert_ok(pflow_add_terminal_capacity(network, 6, -1, 2, NULL));
    assert_value(network, 2);
    assert_ok(pflow_add_terminal_capacity(network, 6, 0, 10, NULL));
    assert_value(network, 3);
    pflow_network_destroy(network);
}

static void the_empty_network(void **state) {
    (void)state;
    pflow_network *network = NULL;
    assert_ok(pflow_network_create(0, &network, NULL));
    assert_value(network, 0);
    pflow_network_destroy(network);
}

static void a_billion_isolated_nodes(void **state) {
    (void)state;
    enum { LAST = 999999999 };
    pflow_network *network = new_network(LAST + 1);
    assert_ok(pflow_add_arc(network, 0, LAST, 5, NULL));
    assert_ok(pflow_add_arc(network, LAST, LAST - 2, 4, NULL));
    assert_ok(pflow_add_arc(network, LAST - 2, 1, 9, NULL));
    assert_ok(pflow_add_terminal_capacity(network, 1 << 24, 3, 2, NULL));
    for (pflow_side side = PFLOW_SMALLEST; side <= PFLOW_LARGEST; side++) {
        pflow_solution *solution = solved(network, 2, side);
        uint8_t isolated = side == PFLOW_LARGEST;
        uint8_t sides[4];
        assert_int_equal(value_of(solution), 6);
        assert_ok(pflow_sides(solution, LAST - 3, 4, sides, NULL));
        assert_memory_equal(sides, ((uint8_t[]){isolated, 0, isolated, 1}), 4);
        assert_true(pflow_on_source_side(solution, 1 << 24));
        assert_int_equal(pflow_on_source_side(solution, 12345), isolated);
        size_t arc = 0;
        size_t count = 0;
        assert_ok(pflow_cut_arcs(network, solution, 1, &arc, &count, NULL));
        assert_true(count == 1 && arc == 1);
        pflow_solution_destroy(solution);
    }
    pflow_network_destroy(network);
}

/* ---- Solves at once ---- */

enum { GRID_SIDE = 130, GRID_NODES = GRID_SIDE * GRID_SIDE };

typedef struct Job {
    const pflow_network *network;
    const pflow_options *options;
    pflow_status status;
    int64_t value;
    uint8_t sides[GRID_NODES];
} Job;

static void *run_job(void *argument) {
    Job *job = argument;
    pflow_solution *solution = NULL;
    job->status = pflow_solve(job->network, job->options, &solution, NULL);
    if (job->status == PFLOW_OK)
        job->status = pflow_verify(job->network, solution, job->options, NULL);
    pflow_value(solution, &job->value, NULL);
    pflow_sides(solution, 0, GRID_NODES, job->sides, NULL);
    pflow_solution_destroy(solution);
    return NULL;
}

static void solves_share_a_network_and_options(void **state) {
    (void)state;
    pflow_network *network = new_grid(GRID_SIDE);
    pflow_options *options = new_options(3, PFLOW_SMALLEST);
    static Job jobs[5];
    for (size_t i = 0; i < LENGTH(jobs); i++)
        jobs[i] = (Job){.network = network, .options = options, .status = PFLOW_INVALID};
    run_job(&jobs[0]);

    pthread_t other;
    assert_int_equal(pthread_create(&other, NULL, run_job, &jobs[1]), 0);
    run_job(&jobs[2]);
    assert_int_equal(pthread_join(other, NULL), 0);

    /* Inside a host's region, a team is smaller than was asked for. */
#pragma omp parallel for num_threads(2)
    for (int i = 3; i < 5; i++)
        run_job(&jobs[i]);

    for (size_t i = 0; i < LENGTH(jobs); i++) {
        assert_ok(jobs[i].status);
        assert_int_equal(jobs[i].value, jobs[0].value);
        assert_memory_equal(jobs[i].sides, jobs[0].sides, GRID_NODES);
    }
    pflow_options_destroy(options);
    pflow_network_destroy(network);
}

/* ---- Cancelling ---- */

typedef struct Canceller {
    pflow_phase phase;
    pthread_t caller;
    bool has_cancelled, misbehaved;
} Canceller;

static bool cancel_in_phase(const pflow_progress *progress, void *context) {
    Canceller *canceller = context;
    canceller->misbehaved |= canceller->has_cancelled || progress->seconds < 0 ||
                             !pthread_equal(canceller->caller, pthread_self());
    canceller->has_cancelled |= progress->phase == canceller->phase;
    return !canceller->has_cancelled;
}

static void assert_cancels(const pflow_network *network, pflow_options *options,
                           pflow_phase phase) {
    Canceller canceller = {.phase = phase, .caller = pthread_self()};
    pflow_options_set_progress(options, cancel_in_phase, &canceller);
    pflow_solution *solution = NULL;
    pflow_status status = pflow_solve(network, options, &solution, NULL);
    assert_true((status == PFLOW_OK) == (solution != NULL));
    if (status == PFLOW_OK)
        status = pflow_verify(network, solution, options, NULL);
    pflow_solution_destroy(solution);
    assert_true(canceller.has_cancelled || phase == PFLOW_PHASE_RELABEL); /* not all relabel */
    assert_int_equal(status, canceller.has_cancelled ? PFLOW_CANCELLED : PFLOW_OK);
    assert_false(canceller.misbehaved);
}

static void every_phase_can_be_cancelled(void **state) {
    (void)state;
    pflow_network *network = new_grid(GRID_SIDE);
    for (size_t algorithm = 0; algorithm < FIRST_CLASSIC; algorithm++)
        for (int threads = 1; threads <= 3; threads += 2) {
            pflow_options *options = new_options(threads, PFLOW_SMALLEST);
            assert_ok(pflow_options_set_algorithm(options, pflow_algorithm_name(algorithm), NULL));
            for (pflow_phase phase = PFLOW_PHASE_BUILD; phase <= PFLOW_PHASE_VERIFY; phase++)
                assert_cancels(network, options, phase);
            pflow_options_destroy(options);
        }
    pflow_network_destroy(network);
}

static bool cancel_on_second_call(const pflow_progress *progress, void *calls) {
    (void)progress;
    return ++*(int *)calls < 2;
}

static void a_running_phase_reports_and_stops(void **state) {
    (void)state;
    int calls = 0;
    Watch watch;
    pf_watch_start(&watch, cancel_on_second_call, &calls);
    pf_watch_enter(&watch, PFLOW_PHASE_BUILD);
    assert_ok(pf_watch_status(&watch, NULL));
    nanosleep(&(struct timespec){.tv_nsec = 60000000}, NULL);

    pflow_network *network = new_grid(3);
    Survey survey;
    Compact compact;
    assert_int_equal(pf_survey(network, 1, &watch, &survey, NULL), PFLOW_CANCELLED);
    assert_int_equal(pf_compact(network, &watch, &compact, NULL), PFLOW_CANCELLED);
    assert_int_equal(calls, 2);
    pf_survey_free(&survey);
    pf_compact_free(&compact);
    pflow_network_destroy(network);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sides_cut_arcs_and_flows),
        cmocka_unit_test(bad_questions_are_refused),
        cmocka_unit_test(options_and_names),
        cmocka_unit_test(statistics),
        cmocka_unit_test(solves_again_after_changes),
        cmocka_unit_test(the_empty_network),
        cmocka_unit_test(a_billion_isolated_nodes),
        cmocka_unit_test(solves_share_a_network_and_options),
        cmocka_unit_test(every_phase_can_be_cancelled),
        cmocka_unit_test(a_running_phase_reports_and_stops),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
