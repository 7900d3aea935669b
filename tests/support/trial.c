/* Comparing algorithms on a random instance, under a watchdog. */
#include "support/trial.h"

#include <inttypes.h>
#include <pflow/classic.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/error.h"
#include "solve/handles.h"
#include "support/families.h"

pflow_options *options_for(const char *algorithm) {
    pflow_options *options = NULL;
    pflow_error error;
    must_succeed(pflow_options_create(&options, &error), &error);
    must_succeed(pflow_options_set_algorithm(options, algorithm, &error), &error);
    return options;
}

uint8_t *sides_of(const pflow_network *network, const pflow_solution *solution) {
    uint8_t *sides = must_allocate(pflow_node_count(network), 1);
    pflow_error error;
    must_succeed(pflow_sides(solution, 0, pflow_node_count(network), sides, &error), &error);
    return sides;
}

/* ---- The classic algorithms ---- */

static void draw_settings(pflow_options *options, Random *random) {
    const char *algorithm = pflow_algorithm_name(options->algorithm), *name = NULL;
    for (size_t i = 0; (name = pflow_setting_name(algorithm, i)); i++) {
        size_t count = 0;
        while (pflow_setting_choice(algorithm, name, count))
            count++;
        const char *choice = pflow_setting_choice(algorithm, name, random_below(random, count));
        pflow_error error;
        must_succeed(pflow_options_set(options, name, choice, &error), &error);
    }
}

void draw_classic(pflow_options *options, uint32_t nodes, Random *random) {
    enum { SMALL = 200 };
    static const char *const quick[] = {"hpf", "push-relabel"};
    size_t count = 0;
    while (pflow_algorithm_name(FIRST_CLASSIC + count))
        count++;
    const char *name = nodes > SMALL
                           ? quick[random_below(random, 2)]
                           : pflow_algorithm_name(FIRST_CLASSIC + random_below(random, count));
    pflow_error error;
    must_succeed(pflow_options_set_algorithm(options, name, &error), &error);
    if (nodes <= SMALL)
        draw_settings(options, random);
}

static bool is_inner_edge(const Instance *instance, const Record *arc) {
    return arc->tail != arc->head && (arc->forward > 0 || arc->backward > 0) &&
           arc->tail != instance->source && arc->tail != instance->sink &&
           arc->head != instance->source && arc->head != instance->sink;
}

static bool repeats_an_edge(const Instance *instance, const Record *arc) {
    for (const Record *other = instance->arcs.at; other < arc; other++)
        if (is_inner_edge(instance, other) &&
            ((other->tail == arc->tail && other->head == arc->head) ||
             (other->tail == arc->head && other->head == arc->tail)))
            return true;
    return false;
}

static bool has_inner_cycle(const Instance *instance) {
    uint32_t *above = must_allocate(instance->nodes, sizeof *above); /* a parent plus one */
    bool found = false;
    for (size_t i = 0; i < instance->arcs.count && !found; i++) {
        const Record *arc = &instance->arcs.at[i];
        pflow_node roots[] = {arc->tail, arc->head};
        if (!is_inner_edge(instance, arc))
            continue;
        for (int end = 0; end < 2; end++)
            while (above[roots[end]])
                roots[end] = above[roots[end]] - 1;
        if (roots[0] != roots[1])
            above[roots[0]] = roots[1] + 1;
        else
            found = !repeats_an_edge(instance, arc);
    }
    free(above);
    return found;
}

bool is_rightly_refused(const Instance *instance, const pflow_options *options,
                        pflow_status status) {
    return status == PFLOW_INVALID &&
           strcmp(pflow_algorithm_name(options->algorithm), "tree") == 0 &&
           has_inner_cycle(instance);
}

/* ---- The watchdog ---- */

static const int watched[] = {SIGALRM, SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL};
enum { WATCHED = sizeof watched / sizeof *watched };

static struct sigaction former_actions[WATCHED];
static char replay[160];

static void say(const char *text) {
    if (write(STDERR_FILENO, text, strlen(text)) < 0)
        _exit(EXIT_FAILURE);
}

static void stop_watching(void) {
    alarm(0);
    for (int i = 0; i < WATCHED; i++)
        sigaction(watched[i], &former_actions[i], NULL);
}

/* A crash happens again on return, and then meets the former handler. */
static void report_signal(int number) {
    say(number == SIGALRM ? "A trial hung. " : "A trial crashed. ");
    say(replay);
    if (number == SIGALRM)
        _exit(EXIT_FAILURE);
    stop_watching();
}

static void start_watching(const Trial *trial) {
    snprintf(replay, sizeof replay,
             "Replay: scripts/soak --replay %" PRIu64 " --nodes %u --threads %d%s\n", trial->seed,
             trial->nodes, trial->threads, trial->delays ? "" : " --no-delays");
    const struct sigaction action = {.sa_handler = report_signal};
    for (int i = 0; i < WATCHED; i++)
        sigaction(watched[i], &action, &former_actions[i]);
    alarm(trial->patience);
}

/* ---- The comparison ---- */

typedef struct Contest {
    const char *shape;
    Instance instance;
    pflow_network *network;
    pflow_solution *expected; /* NULL if the flow is unbounded */
} Contest;

static pflow_status check_flows(const Contest *contest, const pflow_solution *solution,
                                const pflow_options *options, pflow_error *error) {
    const Records *arcs = &contest->instance.arcs;
    pflow_status status = pflow_verify(contest->network, solution, options, error);
    for (size_t i = 0; i < arcs->count && status == PFLOW_OK; i++) {
        double flow = 0;
        if (arcs->at[i].tail == arcs->at[i].head)
            status = pflow_flows(solution, i, 1, PFLOW_DOUBLE, &flow, error);
        if (flow != 0)
            return pf_fail(error, PFLOW_REJECTED, "arc %zu, a self-loop, carries %g", i, flow);
    }
    return status;
}

static pflow_status compare(const Contest *contest, const pflow_solution *solution,
                            pflow_error *error) {
    if (!solution != !contest->expected)
        return pf_fail(error, PFLOW_REJECTED, "the flow is %s, unlike the reference's",
                       solution ? "bounded" : "unbounded");
    if (!solution)
        return PFLOW_OK;
    const char *value = pflow_value_text(solution), *right = pflow_value_text(contest->expected);
    if (strcmp(value, right) != 0)
        return pf_fail(error, PFLOW_REJECTED, "the value is %s, not %s", value, right);
    for (pflow_node node = 0; node < contest->instance.nodes; node++)
        if (pflow_on_source_side(solution, node) != pflow_on_source_side(contest->expected, node))
            return pf_fail(error, PFLOW_REJECTED, "node %u is on the wrong side", node);
    return PFLOW_OK;
}

/* Leaves `*solution` NULL if the flow is unbounded. */
static pflow_status solve_and_verify(const Contest *contest, const pflow_options *options,
                                     pflow_solution **solution, pflow_error *error) {
    pflow_status status = pflow_solve(contest->network, options, solution, error);
    if (status == PFLOW_OK && options->wants_flows)
        return check_flows(contest, *solution, options, error);
    return status == PFLOW_UNBOUNDED ? PFLOW_OK : status;
}

static bool report(const Contest *contest, const pflow_options *options, pflow_status status,
                   const pflow_error *error) {
    if (status != PFLOW_OK)
        fprintf(stderr,
                "%s failed: %s\n  %s, %u nodes, %zu arcs; %d threads, at least %d bits, %s side, "
                "%s, stress seed %" PRIu64 "\n  %s",
                pflow_algorithm_name(options->algorithm), error->message, contest->shape,
                contest->instance.nodes, contest->instance.arcs.count, options->threads,
                32 << options->narrowest, options->side == PFLOW_SMALLEST ? "smallest" : "largest",
                options->wants_flows ? "flows" : "no flows", options->stress.seed, replay);
    return status == PFLOW_OK;
}

static bool set_expectation(Contest *contest, pflow_side side) {
    pflow_options *options = options_for("reference");
    options->threads = 1;
    options->side = side;
    options->wants_flows = true;
    pflow_error error;
    pflow_status status = solve_and_verify(contest, options, &contest->expected, &error);
    bool passed = report(contest, options, status, &error);
    pflow_options_destroy(options);
    return passed;
}

static bool meets_expectation(const Contest *contest, const pflow_options *options) {
    pflow_solution *solution = NULL;
    pflow_error error;
    pflow_status status = solve_and_verify(contest, options, &solution, &error);
    if (status == PFLOW_OK)
        status = compare(contest, solution, &error);
    else if (is_rightly_refused(&contest->instance, options, status))
        status = PFLOW_OK;
    pflow_solution_destroy(solution);
    return report(contest, options, status, &error);
}

static pflow_options draw_options(const Trial *trial, Random *random) {
    pflow_options options = {.threads = trial->threads, .stress.delays = trial->delays};
    options.side = random_percent(random, 50) ? PFLOW_SMALLEST : PFLOW_LARGEST;
    options.wants_flows = random_percent(random, 80);
    options.narrowest = random_percent(random, 50) ? WIDTH_32 : (Width)random_below(random, 3);
    options.stress.seed = random_percent(random, 70) ? random_bits(random) | 1 : 0;
    return options;
}

/* Ford and Fulkerson's method may need a path for each unit of flow. */
static bool may_take_for_ever(const Instance *instance, const pflow_options *options) {
    enum { LARGE = 1 << 16 };
    bool has_large = false;
    for (size_t i = 0; i < instance->arcs.count; i++)
        has_large |= instance->arcs.at[i].forward > LARGE || instance->arcs.at[i].backward > LARGE;
    return has_large && strcmp(pflow_algorithm_name(options->algorithm), "ford-fulkerson") == 0;
}

bool run_trial(const Trial *trial) {
    start_watching(trial);
    Random random = {trial->seed};
    pflow_options options = draw_options(trial, &random);
    Contest contest = {0};
    uint32_t nodes = random_between(&random, trial->nodes / 4 + 3, trial->nodes);
    contest.instance = random_instance(&random, nodes, &contest.shape);
    contest.network = instance_network(&contest.instance, &random);

    bool passed = set_expectation(&contest, options.side) && meets_expectation(&contest, &options);
    if (passed && trial->threads == 1) { /* they are sequential */
        draw_classic(&options, nodes, &random);
        passed =
            may_take_for_ever(&contest.instance, &options) || meets_expectation(&contest, &options);
    }

    pflow_solution_destroy(contest.expected);
    pflow_network_destroy(contest.network);
    instance_free(&contest.instance);
    stop_watching();
    return passed;
}
