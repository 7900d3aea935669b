/* pflow pit: the ultimate pit of a block model, or its nested shells. */
#include "problems/closure/pit.h"
#include "base/error.h"
#include "cli/command.h"
#include "cli/mining/pit_arguments.h"
#include "cli/mining/selection.h"
#include "cli/terminal.h"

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

typedef struct Run {
    const Settings *settings;
    FactorList factors;
    pflow_block_model *model;
    pflow_pit *pit;
} Run;

/* ---- The report ---- */

static void write_shells(const Run *run, Bytes *out) {
    bool json = run->settings->general.job.json;
    pf_bytes_text(out, json ? "  \"shells\": [" : "");
    for (size_t shell = 0; shell < run->factors.count; shell++) {
        size_t blocks = pflow_pit_blocks(run->pit, shell);
        const char *value = pflow_pit_value_text(run->pit, shell);
        const char *base_value = pflow_pit_base_value_text(run->pit, shell);
        if (json)
            pf_bytes_print(out, "%s\n    {\"factor\": \"", shell ? "," : "");
        else
            pf_bytes_print(out, "r %zu ", shell + 1);
        bytes_add_number(out, run->factors.numerators[shell],
                         (Unit){.decimals = run->factors.decimals});
        pf_bytes_print(out,
                       json ? "\", \"blocks\": %zu, \"value\": \"%s\", \"base_value\": \"%s\"}"
                            : " %zu %s %s\n",
                       blocks, value, base_value);
    }
    pf_bytes_text(out, json ? "],\n" : "");
}

static void write_report(Job *job, const Run *run) {
    const pflow_pit *pit = run->pit;
    const size_t *size = pit->size, last = run->factors.count - 1;
    const Settings *settings = run->settings;
    const Summary summary = {.value = pflow_pit_value_text(pit, last),
                             .error_bound = pflow_pit_error_bound(pit),
                             .nodes = pflow_block_count(run->model),
                             .arcs = pit->arcs,
                             .threads = pit->threads,
                             .checked =
                                 "the slope, the value, and a flow that shows none to be greater",
                             .seconds = pit->seconds,
                             .counters = &pit->counters};
    pf_report_begin(job, &summary);
    pf_report_comment(job, "model size=%zux%zux%zu offsets=%zu", size[AXIS_X], size[AXIS_Y],
                      size[AXIS_Z], pit->offsets);
    pf_report_selection(job, &settings->general, &summary, pflow_pit_blocks(pit, last));
    pf_report_member(job, "size", "[%zu, %zu, %zu]", size[AXIS_X], size[AXIS_Y], size[AXIS_Z]);
    pf_report_member(job, "offsets", "%zu", pit->offsets);
    if (settings->factors)
        write_shells(run, &job->sink.pending);
    if (settings->general.cut != UNLISTED)
        pf_report_members(job, &(Marks){.numbers = pflow_pit_block_shells(pit),
                                        .count = summary.nodes,
                                        .numbered = settings->factors});
    pf_report_end(job, &summary);
}

static void format_rows(const void *context, size_t batch, Bytes *out) {
    const Run *run = context;
    const Deposit *deposit = &run->model->deposit;
    const uint16_t *shells = pflow_pit_block_shells(run->pit);
    size_t end = task_end(batch, pflow_block_count(run->model), ROWS_PER_BATCH);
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

static void write_table(Job *job, const Run *run) {
    Sink *sink = &job->sink;
    pf_job_begin_writing(job);
    pf_bytes_text(&sink->pending, "id,x,y,z,shell\n");
    pf_sink_batches(sink, task_count(pflow_block_count(run->model), ROWS_PER_BATCH),
                    run->pit->threads, format_rows, run);
}

/* ---- The run ---- */

static pflow_status describe(Run *run, pflow_error *error) {
    const Settings *settings = run->settings;
    if (settings->csv && settings->general.job.json)
        return pf_fail(error, PFLOW_INVALID, "--csv and --json exclude each other");
    pflow_status status =
        pf_parse_factors(settings->factors ? settings->factors : "1", &run->factors, error);
    if (status == PFLOW_OK)
        status = pflow_block_model_create(&run->model, error);
    if (status == PFLOW_OK)
        status = pflow_block_model_set_slope(run->model, settings->slope, (size_t)settings->benches,
                                             error);
    if (status == PFLOW_OK && settings->size)
        status = pf_apply_model_size(run->model, settings->size, error);
    if (status == PFLOW_OK && settings->block_size)
        status = pf_apply_block_size(run->model, settings->block_size, error);
    return status;
}

static pflow_status work(Job *job, void *context, pflow_error *error) {
    Run *run = context;
    const Settings *settings = run->settings;
    const FactorList *factors = &run->factors;
    pflow_status status = pf_read_block_model(run->model, open_file_of(job, 0), settings->column,
                                              job->read_options, error);
    for (size_t i = 0; pflow_block_model_warning(run->model, i); i++)
        pf_tell("warning: %s", pflow_block_model_warning(run->model, i));
    pf_watch_stop(&job->watch);
    if (status == PFLOW_OK)
        status = pflow_options_set_side(job->options, selection_side(&settings->general), error);
    if (status == PFLOW_OK)
        status = pflow_pit_solve_shells(run->model, factors->count, factors->numerators,
                                        factors->decimals, job->options, &run->pit, error);
    if (status == PFLOW_OK && pf_job_begin_verifying(job))
        status = pflow_pit_verify(run->model, run->pit, job->options, error);
    if (status == PFLOW_OK)
        (settings->csv ? write_table : write_report)(job, run);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    Run state = {.settings = given};
    pflow_status status = describe(&state, error);
    if (status == PFLOW_OK)
        status = pf_run_job(&state.settings->general.job, operands, work, &state, error);
    pflow_pit_destroy(state.pit);
    pflow_block_model_destroy(state.model);
    return status;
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
