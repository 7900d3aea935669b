/* pflow parametric: read, analyse, verify if asked, and report the chain of cuts. */
#include <unistd.h>

#include "base/error.h"
#include "cli/command.h"
#include "cli/parametric/chain_report.h"
#include "cli/terminal.h"
#include "io/parametric/file.h"

typedef struct Settings {
    const char *at, *range, *plot;
    bool complete, curve, largest, allow_short;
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
    {.name = "allow-short",
     .field = offsetof(Settings, allow_short),
     .help = "accept a file with fewer arcs than it declares"},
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

static pflow_status read_file(const Settings *settings, const char *path,
                              pflow_parametric_file **file, pflow_error *error) {
    int descriptor = -1;
    pflow_status status = pf_open_input(path, &descriptor, error);
    if (status != PFLOW_OK)
        return status;
    pflow_read_options *options = NULL;
    status = pf_make_read_options(&(InputSettings){.allow_short = settings->allow_short},
                                  (int)settings->general.threads, &options, error);
    if (status == PFLOW_OK)
        status = pf_read_parametric(descriptor, pf_input_name(path), (int)settings->decimals,
                                    options, file, error);
    pflow_read_options_destroy(options);
    close(descriptor);
    const char *warning = NULL;
    for (size_t i = 0; status == PFLOW_OK && (warning = pflow_input_warning((*file)->input, i));
         i++)
        pf_tell("warning: %s", warning);
    return status;
}

static pflow_status analyse(const Settings *settings, const pflow_parametric_file *file,
                            const Lambdas *lambdas, pflow_chain **chain, ChainReport *report,
                            pflow_error *error) {
    pflow_options *options = NULL;
    file->problem->method = (Method)settings->general.method;
    pflow_status status = pf_make_chain_options(&settings->general, &options, error);
    if (status == PFLOW_OK)
        status = pflow_options_set_side(options, settings->largest ? PFLOW_LARGEST : PFLOW_SMALLEST,
                                        error);
    if (status == PFLOW_OK)
        status =
            pf_analyse_lambdas(file->problem, lambdas, settings->complete, options, chain, error);
    double analysed = pf_run_seconds();
    if (status == PFLOW_OK && settings->general.verify)
        status = pflow_verify_chain(file->problem, *chain, options, error);
    report->write_started = pf_run_seconds();
    report->verify_seconds = report->write_started - analysed;
    report->chain = *chain;
    report->arcs = file->arcs;
    pflow_options_destroy(options);
    return status;
}

/* JSON's "value" is that of the last cut. */
static pflow_status write_report(const Settings *settings, ChainReport *report,
                                 const pflow_input *input, const Output *output,
                                 pflow_error *error) {
    const pflow_chain *chain = report->chain;
    char value[PFLOW_FRACTION_ROOM] = "";
    if (chain->corner_count > 0)
        pflow_chain_text(chain, PFLOW_CORNER_VALUE, chain->corner_count - 1, value, NULL);
    else
        pflow_chain_text(chain, PFLOW_STEP_VALUE, chain->step_count - 1, value, NULL);
    pf_sink_open(&report->sink, output->descriptor, output->name, NULL);
    pf_begin_chain_report(report, value);
    pflow_status status = pf_report_chain(report, input, settings->curve, error);
    pf_end_chain_report(report);
    pflow_status written = pf_sink_close(&report->sink, status == PFLOW_OK ? error : NULL);
    return status == PFLOW_OK ? written : status;
}

static pflow_status write_plot(const pflow_chain *chain, const char *path, const Output *plot,
                               pflow_error *error) {
    Sink sink;
    pf_sink_open(&sink, plot->descriptor, plot->name, NULL);
    pflow_status status = pf_plot_chain(chain, pf_input_name(path), &sink.pending, error);
    pflow_status written = pf_sink_close(&sink, status == PFLOW_OK ? error : NULL);
    return status == PFLOW_OK ? written : status;
}

static pflow_status work(const Settings *settings, const char *path, const Output *output,
                         const Output *plot, pflow_error *error) {
    Lambdas asked = {0};
    pflow_parametric_file *file = NULL;
    pflow_chain *chain = NULL;
    ChainReport report = {.settings = &settings->general};
    pflow_status status = parse_lambdas(settings, &asked, error);
    if (status == PFLOW_OK)
        status = read_file(settings, path, &file, error);
    report.read_seconds = pf_run_seconds();
    if (status == PFLOW_OK)
        status = analyse(settings, file,
                         settings->at || settings->range ? &asked : &file->header.lambdas, &chain,
                         &report, error);
    if (status == PFLOW_OK && plot)
        status = write_plot(chain, path, plot, error);
    if (status == PFLOW_OK)
        status = write_report(settings, &report, file->input, output, error);
    pflow_chain_destroy(chain);
    pflow_parametric_file_destroy(file);
    pf_bytes_free(&asked.list);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    const Settings *settings = given;
    const char *path = settings->general.output;
    if (settings->plot && strcmp(settings->plot, path ? path : "-") == 0)
        return pf_fail(error, PFLOW_INVALID, "the plot and the result cannot go to the same place");
    Output output, plot;
    pflow_status status = pf_output_open(&output, path, operands[0], error);
    if (status != PFLOW_OK)
        return status;
    if (!settings->plot)
        status = work(settings, operands[0], &output, NULL, error);
    else if ((status = pf_output_open(&plot, settings->plot, operands[0], error)) == PFLOW_OK)
        status = pf_output_close(&plot, work(settings, operands[0], &output, &plot, error), error);
    return pf_output_close(&output, status, error);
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
