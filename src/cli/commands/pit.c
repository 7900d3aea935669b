/* pflow pit: the ultimate pit of a block model, or its nested shells. */
#include <unistd.h>

#include "base/error.h"
#include "cli/command.h"
#include "cli/pit_arguments.h"
#include "cli/selection.h"
#include "cli/terminal.h"
#include "problems/closure/pit.h"

enum { ROWS_PER_BATCH = 1 << 13 };

typedef struct Settings {
    const char *size, *block_size, *column, *factors;
    double slope;
    int64_t benches;
    bool csv;
    SelectionSettings general;
} Settings;

static const Option option_table[] = {
    {.name = "size",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, size),
     .value = "NXxNYxNZ",
     .help = "the blocks along each axis; a table does not need it"},
    {.name = "slope",
     .kind = OPTION_REAL,
     .field = offsetof(Settings, slope),
     .value = "DEGREES",
     .help = "the steepest that a wall may be; default 45"},
    {.name = "benches",
     .kind = OPTION_INTEGER,
     .field = offsetof(Settings, benches),
     .value = "N",
     .least = 1,
     .most = PFLOW_MAX_NODES,
     .help = "apply the slope up to N benches above each block; default 8"},
    {.name = "block-size",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, block_size),
     .value = "XxYxZ",
     .help = "the edges of a block; default: a table's spacing, or else cubes"},
    {.name = "column",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, column),
     .value = "TITLE",
     .help = "take a table's values from this column"},
    {.name = "factors",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, factors),
     .value = "LIST",
     .help = "find a shell for each revenue factor, such as 0.5,0.8,1 or 0.2:1.2:0.05"},
    {.name = "csv",
     .field = offsetof(Settings, csv),
     .help = "print only a table: each block's id, coordinates and first shell, or 0"},
    SELECTION_OPTIONS(offsetof(Settings, general)),
    {0},
};

typedef struct Job {
    const Settings *settings;
    Selection selection;
    FactorList factors;
    pflow_block_model *model;
    pflow_pit *pit;
} Job;

/* ---- The report ---- */

static uint64_t counter_of(const void *pit, const char *name) {
    return pflow_pit_counter(pit, name);
}

static void write_shells(const Job *job, Bytes *out) {
    bool json = job->settings->general.json;
    pf_bytes_text(out, json ? "  \"shells\": [" : "");
    for (size_t shell = 0; shell < job->factors.count; shell++) {
        size_t blocks = pflow_pit_blocks(job->pit, shell);
        const char *value = pflow_pit_value_text(job->pit, shell);
        const char *base_value = pflow_pit_base_value_text(job->pit, shell);
        if (json)
            pf_bytes_print(out, "%s\n    {\"factor\": \"", shell ? "," : "");
        else
            pf_bytes_print(out, "r %zu ", shell + 1);
        bytes_add_number(out, job->factors.numerators[shell],
                         (Unit){.decimals = job->factors.decimals});
        pf_bytes_print(out,
                       json ? "\", \"blocks\": %zu, \"value\": \"%s\", \"base_value\": \"%s\"}"
                            : " %zu %s %s\n",
                       blocks, value, base_value);
    }
    pf_bytes_text(out, json ? "],\n" : "");
}

static void write_report(Job *job) {
    Selection *selection = &job->selection;
    const pflow_pit *pit = job->pit;
    const size_t *size = pit->size, last = job->factors.count - 1;
    const SelectionSettings *general = &job->settings->general;
    Bytes *out = &selection->sink.pending;
    selection->seconds[PFLOW_PHASE_BUILD] = pflow_pit_seconds(pit, PFLOW_PHASE_BUILD);
    selection->seconds[PFLOW_PHASE_CUT] = pflow_pit_seconds(pit, PFLOW_PHASE_CUT);
    if (!general->json && !general->quiet)
        pf_bytes_print(out, "c model size=%zux%zux%zu offsets=%zu\n", size[AXIS_X], size[AXIS_Y],
                       size[AXIS_Z], pit->offsets);
    pf_selection_report(selection, &(Summary){.value = pflow_pit_value_text(pit, last),
                                              .error_bound = pflow_pit_error_bound(pit),
                                              .nodes = pflow_block_count(job->model),
                                              .arcs = pit->arcs,
                                              .selected = pflow_pit_blocks(pit, last),
                                              .threads = pit->threads,
                                              .counter = counter_of,
                                              .result = pit});
    if (general->json)
        pf_bytes_print(out, "  \"size\": [%zu, %zu, %zu],\n  \"offsets\": %zu,\n", size[AXIS_X],
                       size[AXIS_Y], size[AXIS_Z], pit->offsets);
    if (job->settings->factors)
        write_shells(job, out);
    pf_selection_list(selection, &(Marks){.numbers = pflow_pit_block_shells(pit),
                                          .count = pflow_block_count(job->model),
                                          .numbered = job->settings->factors});
    pf_selection_conclude(selection);
}

static void format_rows(const void *context, size_t batch, Bytes *out) {
    const Job *job = context;
    const Deposit *deposit = &job->model->deposit;
    const uint16_t *shells = pflow_pit_block_shells(job->pit);
    size_t end = task_end(batch, pflow_block_count(job->model), ROWS_PER_BATCH);
    for (size_t block = batch * ROWS_PER_BATCH; block < end; block++) {
        bytes_add_count(out, block);
        for (size_t axis = 0, rest = block; axis < AXES; rest /= deposit->size[axis++]) {
            const Column *given = &deposit->coordinates[axis];
            bytes_add_char(out, ',');
            if (given->data)
                bytes_add_number(out, column_integer_at(given, block),
                                 (Unit){.decimals = given->decimals});
            else
                bytes_add_count(out, rest % deposit->size[axis]);
        }
        bytes_add_char(out, ',');
        bytes_add_count(out, shells[block]);
        bytes_add_char(out, '\n');
    }
}

static void write_table(Job *job) {
    Sink *sink = &job->selection.sink;
    pf_clear_progress();
    pf_bytes_text(&sink->pending, "id,x,y,z,shell\n");
    pf_sink_batches(sink, task_count(pflow_block_count(job->model), ROWS_PER_BATCH),
                    job->pit->threads, format_rows, job);
}

/* ---- The run ---- */

static pflow_status describe(Job *job, pflow_error *error) {
    const Settings *settings = job->settings;
    if (settings->csv && settings->general.json)
        return pf_fail(error, PFLOW_INVALID, "--csv and --json exclude each other");
    pflow_status status =
        pf_parse_factors(settings->factors ? settings->factors : "1", &job->factors, error);
    if (status == PFLOW_OK)
        status = pflow_block_model_create(&job->model, error);
    if (status == PFLOW_OK)
        status = pflow_block_model_set_slope(job->model, settings->slope, (size_t)settings->benches,
                                             error);
    if (status == PFLOW_OK && settings->size)
        status = pf_apply_model_size(job->model, settings->size, error);
    if (status == PFLOW_OK && settings->block_size)
        status = pf_apply_block_size(job->model, settings->block_size, error);
    return status;
}

static pflow_status read_model(Job *job, const char *path, pflow_error *error) {
    double started = pf_run_seconds();
    OpenFile file;
    pflow_status status = pf_selection_open(path, &file, error);
    if (status != PFLOW_OK)
        return status;
    status = pf_read_block_model(job->model, file, job->settings->column,
                                 job->selection.read_options, error);
    close(file.descriptor);
    for (size_t i = 0; pflow_block_model_warning(job->model, i); i++)
        pf_tell("warning: %s", pflow_block_model_warning(job->model, i));
    job->selection.seconds[PFLOW_PHASE_READ] = pf_run_seconds() - started;
    return status;
}

static pflow_status solve(Job *job, pflow_error *error) {
    Selection *selection = &job->selection;
    const FactorList *factors = &job->factors;
    pflow_status status =
        pflow_pit_solve_shells(job->model, factors->count, factors->numerators, factors->decimals,
                               selection->options, &job->pit, error);
    if (status != PFLOW_OK || !job->settings->general.verify)
        return status;
    double started = pf_run_seconds();
    status = pflow_pit_verify(job->model, job->pit, selection->options, error);
    selection->verified = "the slope, the value, and a flow that shows none to be greater";
    selection->seconds[PFLOW_PHASE_VERIFY] = pf_run_seconds() - started;
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    Job job = {.settings = given};
    pflow_status status =
        pf_selection_begin(&job.selection, &job.settings->general, operands, error);
    if (status != PFLOW_OK)
        return status;
    status = describe(&job, error);
    if (status == PFLOW_OK)
        status = read_model(&job, operands[0], error);
    if (status == PFLOW_OK)
        status = solve(&job, error);
    if (status == PFLOW_OK)
        (job.settings->csv ? write_table : write_report)(&job);
    pflow_pit_destroy(job.pit);
    pflow_block_model_destroy(job.model);
    return pf_selection_end(&job.selection, status, error);
}

const Command pf_pit_command = {
    .name = "pit",
    .operands = "VALUES",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "find the ultimate pit of a block model, or nested shells",
    .description =
        "Finds the most valuable pit whose walls keep a slope. VALUES has one value a line, with x "
        "running fastest and z rising from the bottom, as for MineFlow. Or it is a table with the "
        "columns X, Y, Z and either value, or revenue and cost. Ids count the file's blocks from "
        "0. "
        "The result is made of these lines:\n"
        "  c ...          a comment: sizes, counters, times\n"
        "  s VALUE        the value of the pit, or of the last shell\n"
        "  r SHELL FACTOR BLOCKS VALUE BASE\n"
        "                 with --factors: a shell; BASE is its value at the factor 1\n"
        "  n ID [SHELL]   with --cut: a mined block, and the first shell that has it\n"
        "For example:\n"
        "  pflow pit --size 120x120x26 --slope 45 --benches 8 --verify bauxite.dat\n"
        "  pflow pit --slope 40 --factors 0.3:1.2:0.05 --csv -o shells.csv model.csv",
    .options = option_table,
    .defaults = &(
        const Settings){.slope = USUAL_DEGREES, .benches = USUAL_BENCHES, .general.cut = UNLISTED},
    .settings_size = sizeof(Settings),
    .run = run,
};
