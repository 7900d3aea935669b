/* pflow scale: solves one network on more and more threads. Each round runs every thread count
 * once, so that a drift in the machine's speed falls on all of them alike. */
#include "base/error.h"
#include "base/memory.h"
#include "cli/command.h"
#include "cli/input.h"
#include "cli/output.h"
#include "cli/sweep.h"
#include "cli/terminal.h"
#include "io/sink.h"
#include "solve/handles.h"

#include <ctype.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct Settings {
    const char *threads;
    int64_t repeats;
    int algorithm;
    bool flow, csv, json;
    const char *output, *plot;
    InputSettings input;
} Settings;

static const Option option_table[] = {
    {.name = "threads",
     .letter = 't',
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, threads),
     .value = "LIST",
     .help = "the thread counts, as 1,2,6 or 1-8; a lone N means 1, 2, 4 and so on up to N; "
             "default: up to OMP_NUM_THREADS, or else the CPUs that this process may use"},
    {.name = "repeats",
     .letter = 'r',
     .kind = OPTION_INTEGER,
     .field = offsetof(Settings, repeats),
     .value = "N",
     .least = 1,
     .most = 10000,
     .help = "run each count N times; default 3"},
    {.name = "flow", .field = offsetof(Settings, flow), .help = "recover a flow as well"},
    {.name = "algorithm",
     .kind = OPTION_CHOICE,
     .field = offsetof(Settings, algorithm),
     .value = "NAME",
     .choice = pflow_algorithm_name,
     .help = "solve by this method, by default pseudoflow"},
    {.name = "csv", .field = offsetof(Settings, csv), .help = "print CSV instead of a table"},
    {.name = "json", .field = offsetof(Settings, json), .help = "print JSON instead of a table"},
    {.name = "plot",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, plot),
     .value = "FILE",
     .help = "also draw the results there, as SVG"},
    OUTPUT_OPTION(offsetof(Settings, output)),
    INPUT_OPTIONS(offsetof(Settings, input)),
    {0},
};

typedef struct Experiment {
    const Settings *settings;
    const char *path;
    int threads[MAX_SWEEP_STEPS]; /* ascending, from 1 */
    size_t steps;
    pflow_options *options;
    pflow_input *input;
    pflow_solution *first; /* of the warm-up, which every run must agree with */
    Figures *runs;         /* the repeats of each step lie together */
} Experiment;

/* ---- Thread counts ---- */

/* Moves past a count; 0 if there is none. */
static int take_count(const char **text) {
    if (!isdigit((unsigned char)**text))
        return 0;
    char *end;
    long count = strtol(*text, &end, 10);
    *text = end;
    return count <= PFLOW_MAX_THREADS ? (int)count : 0;
}

static void mark_doubling(bool *wanted, int most) {
    for (int count = 1; count < most; count *= 2)
        wanted[count] = true;
    wanted[most] = true;
}

static bool mark_list(bool *wanted, const char *list) {
    bool is_lone = !strpbrk(list, ",-");
    for (;; list++) {
        int low = take_count(&list), high = low;
        if (*list == '-') {
            list++;
            high = take_count(&list);
        }
        if (low == 0 || high < low)
            return false;
        if (is_lone)
            mark_doubling(wanted, high);
        for (int count = low; count <= high; count++)
            wanted[count] = true;
        if (*list != ',')
            return *list == '\0';
    }
}

static pflow_status choose_threads(Experiment *experiment, pflow_error *error) {
    const char *list = experiment->settings->threads;
    bool wanted[PFLOW_MAX_THREADS + 1] = {[1] = true};
    if (!list)
        mark_doubling(wanted, pf_thread_count(NULL));
    else if (!mark_list(wanted, list))
        return pf_fail(error, PFLOW_INVALID,
                       "--threads takes counts from 1 to %d, as 8 or 1,2,6 or 1-8, not '%s'",
                       PFLOW_MAX_THREADS, list);
    for (int count = 1; count <= PFLOW_MAX_THREADS; count++) {
        if (!wanted[count])
            continue;
        if (experiment->steps == MAX_SWEEP_STEPS)
            return pf_fail(error, PFLOW_INVALID, "--threads takes at most %d counts",
                           MAX_SWEEP_STEPS);
        experiment->threads[experiment->steps++] = count;
    }
    return PFLOW_OK;
}

/* ---- Runs ---- */

/* Leaves `seconds` NAN for a pipe, which can be read only once. */
static pflow_status read_again(Experiment *experiment, int threads, double *seconds,
                               pflow_error *error) {
    const char *path = experiment->path;
    struct stat file;
    *seconds = NAN;
    if (strcmp(path, "-") == 0 || stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return PFLOW_OK;
    pflow_input_destroy(experiment->input);
    experiment->input = NULL;
    pflow_read_options *options;
    pflow_status status =
        pf_make_read_options(&experiment->settings->input, threads, &options, error);
    double started = pf_run_seconds();
    if (status == PFLOW_OK)
        status = pflow_read_path(path, options, &experiment->input, error);
    *seconds = pf_run_seconds() - started;
    pflow_read_options_destroy(options);
    return status;
}

static pflow_status solve_on(Experiment *experiment, int threads, pflow_solution **solution,
                             pflow_error *error) {
    pflow_status status = pflow_options_set_threads(experiment->options, threads, error);
    if (status != PFLOW_OK)
        return status;
    return pflow_solve(pflow_input_network(experiment->input), experiment->options, solution,
                       error);
}

static void take_figures(const pflow_solution *solution, bool with_flows, double *of) {
    const Counters *counters = &solution->counters;
    of[FIGURE_BUILD] = pflow_seconds(solution, PFLOW_PHASE_BUILD);
    of[FIGURE_CUT] = pflow_seconds(solution, PFLOW_PHASE_CUT);
    of[FIGURE_RELABEL] = pflow_seconds(solution, PFLOW_PHASE_RELABEL);
    of[FIGURE_FLOW] = with_flows ? pflow_seconds(solution, PFLOW_PHASE_FLOW) : NAN;
    of[FIGURE_CONTENTION] =
        (double)counters->lock_failures / fmax(1, (double)counters->lock_attempts);
    of[FIGURE_STEALS] = (double)counters->steals;
    of[FIGURE_WORK] = (double)(counters->arc_scans + counters->pushes);
}

static pflow_status run_once(Experiment *experiment, int threads, Figures *run,
                             pflow_error *error) {
    pflow_solution *solution = NULL;
    pflow_status status = read_again(experiment, threads, &run->of[FIGURE_READ], error);
    double started = pf_run_seconds();
    if (status == PFLOW_OK)
        status = solve_on(experiment, threads, &solution, error);
    if (status != PFLOW_OK)
        return status;
    run->of[FIGURE_SOLVE] = pf_run_seconds() - started;
    run->of[FIGURE_THREADS] = threads;
    take_figures(solution, experiment->settings->flow, run->of);
    status = pf_sweep_check(experiment->first, solution, error);
    pflow_solution_destroy(solution);
    return status;
}

static pflow_status warm_up(Experiment *experiment, pflow_error *error) {
    const Settings *settings = experiment->settings;
    int most = experiment->threads[experiment->steps - 1];
    pflow_status status = pflow_options_create(&experiment->options, error);
    if (status != PFLOW_OK)
        return status;
    pflow_options_set_flows(experiment->options, settings->flow);
    pflow_options_set_progress(experiment->options, pf_show_progress, NULL);
    status = pflow_options_set_algorithm(experiment->options,
                                         pflow_algorithm_name((size_t)settings->algorithm), error);
    if (status == PFLOW_OK)
        status = pf_read_input(experiment->path, &settings->input, most, &experiment->input, error);
    if (status == PFLOW_OK)
        status = solve_on(experiment, most, &experiment->first, error);
    if (status == PFLOW_OK && pflow_threads(experiment->first) < most)
        pf_tell("warning: only %d of %d threads ran", pflow_threads(experiment->first), most);
    return status;
}

static pflow_status measure(Experiment *experiment, Sweep *sweep, pflow_error *error) {
    size_t repeats = (size_t)experiment->settings->repeats, steps = experiment->steps;
    experiment->runs = pf_allocate(steps * repeats, sizeof(Figures));
    if (!experiment->runs)
        return pf_out_of_memory(steps * repeats * sizeof(Figures), "the measurements", error);
    pflow_status status = warm_up(experiment, error);
    for (size_t round = 0; round < repeats; round++)
        for (size_t step = 0; status == PFLOW_OK && step < steps; step++)
            status = run_once(experiment, experiment->threads[step],
                              &experiment->runs[step * repeats + round], error);
    if (status != PFLOW_OK)
        return status;

    *sweep = (Sweep){.file = pf_input_name(experiment->path),
                     .algorithm = pflow_algorithm_name((size_t)experiment->settings->algorithm),
                     .value = pflow_value_text(experiment->first),
                     .nodes = experiment->first->nodes,
                     .arcs = experiment->first->arcs,
                     .repeats = repeats,
                     .cpus = omp_get_num_procs()};
    for (size_t step = 0; step < steps; step++)
        pf_sweep_add(sweep, &experiment->runs[step * repeats]);
    pf_sweep_finish(sweep);
    return PFLOW_OK;
}

/* ---- The command ---- */

static pflow_status write_sweep(const Sweep *sweep, void (*format)(const Sweep *, Bytes *),
                                const Output *output, pflow_error *error) {
    Sink sink;
    pf_clear_progress();
    pf_sink_open(&sink, output->descriptor, output->name, NULL);
    format(sweep, &sink.pending);
    return pf_sink_close(&sink, error);
}

/* `plot` is NULL if none is wanted. */
static pflow_status conduct(Experiment *experiment, const Output *report, const Output *plot,
                            pflow_error *error) {
    const Settings *settings = experiment->settings;
    Sweep sweep;
    pflow_status status = measure(experiment, &sweep, error);
    if (status == PFLOW_OK)
        status = write_sweep(&sweep,
                             settings->json  ? pf_sweep_json
                             : settings->csv ? pf_sweep_csv
                                             : pf_sweep_table,
                             report, error);
    if (status == PFLOW_OK && plot)
        status = write_sweep(&sweep, pf_sweep_plot, plot, error);
    pf_free(experiment->runs);
    pflow_solution_destroy(experiment->first);
    pflow_input_destroy(experiment->input);
    pflow_options_destroy(experiment->options);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    const Settings *settings = given;
    if (settings->csv && settings->json)
        return pf_fail(error, PFLOW_INVALID, "choose one of --csv and --json");
    if (settings->plot && pf_outputs_collide(settings->plot, settings->output))
        return pf_fail(error, PFLOW_INVALID, "the plot and the results need different files");
    Experiment experiment = {.settings = settings, .path = operands[0]};
    Output report, plot;
    pflow_status status = choose_threads(&experiment, error);
    if (status == PFLOW_OK)
        status = pf_output_open(&report, settings->output, operands[0], error);
    if (status != PFLOW_OK)
        return status;

    if (!settings->plot) {
        status = conduct(&experiment, &report, NULL, error);
    } else {
        status = pf_output_open(&plot, settings->plot, operands[0], error);
        if (status == PFLOW_OK)
            status = pf_output_close(&plot, conduct(&experiment, &report, &plot, error), error);
    }
    return pf_output_close(&report, status, error);
}

const Command pf_scale_command = {
    .name = "scale",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "measure how solving scales with threads",
    .description =
        "Reads and solves FILE several times on each of a series of thread counts, which always "
        "includes 1, and checks that every run gives the same value and cut. For each count it "
        "reports the median run:\n"
        "  read ... flow   the seconds of each phase; relabel is a part of cut\n"
        "  solve           build, cut and flow together\n"
        "  spread          the slowest solve less the fastest, over the median\n"
        "  speed-up        solve on one thread, over solve on these\n"
        "  efficiency      the speed-up for each thread\n"
        "  Karp-Flatt      the serial fraction that would explain the speed-up\n"
        "  contention      the share of attempts on a lock that failed\n"
        "  steals          how often a thread took work from another\n"
        "  work            arc scans and pushes, over those of one thread\n"
        "For example:\n"
        "  pflow scale -t 32 --plot scaling.svg big.max",
    .options = option_table,
    .defaults = &(const Settings){.repeats = 3},
    .settings_size = sizeof(Settings),
    .run = run,
};
