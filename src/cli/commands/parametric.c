/* pflow parametric: read, analyse, verify if asked, and report the chain of cuts. */
#include "base/error.h"
#include "cli/command.h"
#include "cli/parametric/chain_report.h"
#include "io/parametric/file.h"

typedef struct Settings {
    const char *at, *range, *plot;
    bool complete, curve, largest;
    int64_t decimals;
    ChainSettings general;
} Settings;

static const Option option_table[] = {
    {.name = "at",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, at),
     .value = "LIST",
     .help =
         "cut at these values in place of the file's: a list such as 0,1/3,2.5, or START:END:STEP"},
    {.name = "range",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, range),
     .value = "LOW:HIGH",
     .help = "find all breakpoints in this range, whose ends may be -inf and inf"},
    {.name = "complete",
     .field = offsetof(Settings, complete),
     .help = "find all breakpoints from the first value of a list to its last"},
    {.name = "largest",
     .field = offsetof(Settings, largest),
     .help = "follow the largest source side, not the smallest"},
    {.name = "curve",
     .field = offsetof(Settings, curve),
     .help = "also print each corner of the cut's value as a function of lambda"},
    {.name = "plot",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, plot),
     .value = "FILE",
     .help = "draw the cut's value and the size of its source side, as SVG"},
    {.name = "decimals",
     .kind = OPTION_INTEGER,
     .field = offsetof(Settings, decimals),
     .value = "N",
     .most = PFLOW_MAX_DECIMALS,
     .help = "round constants and slopes to N decimal places"},
    ALLOW_SHORT_OPTION(offsetof(Settings, general.job.input), "arcs"),
    CHAIN_OPTIONS(offsetof(Settings, general)),
    {0},
};

static Span take_until(Span *text, char separator) {
    const char *found = memchr(text->start, separator, span_size(*text));
    Span item = {text->start, found ? found : text->end};
    text->start = found ? found + 1 : text->end;
    return pf_trim(item);
}

static pflow_status parse_lambdas(const Settings *settings, Lambdas *lambdas, pflow_error *error) {
    if (settings->at && settings->range)
        return pf_fail(error, PFLOW_INVALID, "give --at or --range, not both");
    if (!settings->at && !settings->range)
        return PFLOW_OK;
    Span text = span_of(settings->at ? settings->at : settings->range);
    if (settings->at && !span_has(text, ':')) {
        pflow_status status = PFLOW_OK;
        do
            status = pf_parse_lambda(take_until(&text, ','), lambdas, error);
        while (status == PFLOW_OK && !span_is_empty(text));
        return status;
    }
    Span first = take_until(&text, ':');
    if (settings->range)
        return pf_parse_lambda_range(first, pf_trim(text), lambdas, error);
    Span last = take_until(&text, ':');
    return pf_parse_lambda_interval(first, last, pf_trim(text), lambdas, error);
}

typedef struct Run {
    const Settings *settings;
    Lambdas asked;
    pflow_parametric_file *file;
    pflow_chain *chain;
    Output plot;
} Run;

static pflow_status analyse(Job *job, Run *run, pflow_error *error) {
    const Settings *settings = run->settings;
    pflow_status status =
        pf_read_parametric(job->inputs[0].descriptor, job->inputs[0].name, (int)settings->decimals,
                           job->read_options, &run->file, error);
    if (status != PFLOW_OK)
        return status;
    const pflow_parametric_file *file = run->file;
    pf_tell_warnings(file->input);
    pf_watch_stop(&job->watch);
    file->problem->method = (Method)settings->general.method;
    const Lambdas *lambdas = settings->at || settings->range ? &run->asked : &file->header.lambdas;
    status = pf_set_chain_algorithm(job, &settings->general, error);
    if (status == PFLOW_OK)
        status = pflow_options_set_side(job->options,
                                        settings->largest ? PFLOW_LARGEST : PFLOW_SMALLEST, error);
    if (status == PFLOW_OK)
        status = pf_analyse_lambdas(file->problem, lambdas, settings->complete, job->options,
                                    &run->chain, error);
    if (status == PFLOW_OK && pf_job_begin_verifying(job))
        status = pflow_verify_chain(file->problem, run->chain, job->options, error);
    return status;
}

/* JSON's "value" is that of the last cut. */
static pflow_status report(Job *job, const Run *run, pflow_error *error) {
    const pflow_chain *chain = run->chain;
    char value[PFLOW_FRACTION_ROOM] = "";
    if (chain->corner_count > 0)
        pflow_chain_text(chain, PFLOW_CORNER_VALUE, chain->corner_count - 1, value, NULL);
    else
        pflow_chain_text(chain, PFLOW_STEP_VALUE, chain->step_count - 1, value, NULL);
    Summary summary =
        pf_begin_chain_report(job, &run->settings->general, chain, run->file->arcs, value);
    pflow_status status =
        pf_report_chain(job, chain, run->file->input, run->settings->curve, error);
    pf_report_end(job, &summary);
    return status;
}

static pflow_status write_plot(Job *job, const Run *run, pflow_error *error) {
    Sink sink;
    pf_watch_enter(&job->watch, PFLOW_PHASE_WRITE);
    pf_sink_open(&sink, run->plot.descriptor, run->plot.name, NULL);
    pflow_status status = pf_plot_chain(run->chain, job->inputs[0].name, &sink.pending, error);
    pflow_status written = pf_sink_close(&sink, status == PFLOW_OK ? error : NULL);
    return status == PFLOW_OK ? written : status;
}

static pflow_status work(Job *job, void *context, pflow_error *error) {
    Run *run = context;
    pflow_status status = parse_lambdas(run->settings, &run->asked, error);
    if (status == PFLOW_OK)
        status = analyse(job, run, error);
    if (status == PFLOW_OK && run->settings->plot)
        status = write_plot(job, run, error);
    if (status == PFLOW_OK)
        status = report(job, run, error);
    pflow_chain_destroy(run->chain);
    pflow_parametric_file_destroy(run->file);
    pf_bytes_free(&run->asked.list);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    Run state = {.settings = given};
    const JobSettings *common = &state.settings->general.job;
    const char *plot = state.settings->plot;
    if (!plot)
        return pf_run_job(common, operands, work, &state, error);
    if (pf_outputs_collide(plot, common->output))
        return pf_fail(error, PFLOW_INVALID, "the plot and the result cannot go to the same place");
    pflow_status status = pf_output_open(&state.plot, plot, operands[0], error);
    if (status != PFLOW_OK)
        return status;
    return pf_output_close(&state.plot, pf_run_job(common, operands, work, &state, error), error);
}

const Command pf_parametric_command = {
    .name = "parametric",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "find the minimum cuts for all values of a parameter",
    .description =
        "Finds the chain of minimum cuts of a network whose arcs from the source rise, and whose "
        "arcs "
        "to the sink fall, with lambda. A FILE that begins \"p NODES ARCS LOW HIGH\" gets all its "
        "breakpoints, as exact fractions. One that begins \"p sequence\", \"p interval\" or \"p "
        "par-max\" "
        "gets a cut for each of its values. - is standard input. The result is made of these "
        "lines:\n"
        "  b LAMBDA VALUE   a breakpoint or a listed value, and the cut's value there\n"
        "  v LAMBDA VALUE   with --curve: a corner of the value as a function of lambda\n"
        "  n ID LAMBDA      the node is on the source side for every greater lambda\n"
        "For example:\n"
        "  pflow parametric --plot curve.svg products.hpf\n"
        "  pflow parametric --at 0:10:0.5 products.hpf",
    .options = option_table,
    .defaults = &(const Settings){.decimals = ALL_DECIMALS},
    .settings_size = sizeof(Settings),
    .run = run,
};
