/* Writing a network: the options, and the checks that all formats share. */
#include "base/error.h"
#include "base/memory.h"
#include "base/threads.h"
#include "graph/lattice.h"
#include "io/export.h"

struct pflow_write_options {
    int threads;
    pflow_format format;
    pflow_compression compression;
    const pflow_input *names;
    pflow_progress_callback callback;
    void *context;
};

static pflow_status no_options(pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "the options are NULL");
}

pflow_status pflow_write_options_create(pflow_write_options **options, pflow_error *error) {
    if (!options)
        return pf_fail(error, PFLOW_INVALID, "the place for the options is NULL");
    *options = pf_allocate(1, sizeof **options);
    return *options ? PFLOW_OK : pf_out_of_memory(sizeof **options, "the options", error);
}

void pflow_write_options_destroy(pflow_write_options *options) {
    pf_free(options);
}

pflow_status pflow_write_options_set_threads(pflow_write_options *options, int threads,
                                             pflow_error *error) {
    if (!options)
        return no_options(error);
    pflow_status status = pf_check_io_threads(threads, error);
    if (status == PFLOW_OK)
        options->threads = threads;
    return status;
}

pflow_status pflow_write_options_set_format(pflow_write_options *options, pflow_format format,
                                            pflow_compression compression, pflow_error *error) {
    if (!options)
        return no_options(error);
    if ((unsigned)compression > PFLOW_ZSTD)
        return pf_fail(error, PFLOW_INVALID, "there is no compression number %d", (int)compression);
    pflow_status status = pf_check_format(format, error);
    if (status == PFLOW_OK) {
        options->format = format;
        options->compression = compression;
    }
    return status;
}

void pflow_write_options_set_names(pflow_write_options *options, const pflow_input *input) {
    if (options)
        options->names = input;
}

void pflow_write_options_set_progress(pflow_write_options *options,
                                      pflow_progress_callback callback, void *context) {
    if (options) {
        options->callback = callback;
        options->context = context;
    }
}

static pflow_status choose_terminals(Export *export, pflow_error *error) {
    const pflow_network *network = export->network;
    bool implied = network->terminals.entries > 0;
    export->nodes = network->nodes;
    export->source = network->source;
    export->sink = network->sink;
    if (implied && export->source == PFLOW_NO_NODE)
        export->source = (pflow_node) export->nodes++;
    if (implied && export->sink == PFLOW_NO_NODE)
        export->sink = (pflow_node) export->nodes++;
    bool is_edge_list = export->format == PFLOW_FORMAT_CSV || export->format == PFLOW_FORMAT_TSV;
    if (!is_edge_list && (export->source == PFLOW_NO_NODE || export->sink == PFLOW_NO_NODE))
        return pf_fail(error, PFLOW_INVALID,
                       "cannot write %s without a source and a sink; give --source and --sink",
                       pflow_format_name(export->format));
    return PFLOW_OK;
}

/* Borrowed arrays have not been checked yet. */
static pflow_status check_entries(Export *export, pflow_error *error) {
    Survey survey = {0};
    pflow_status status =
        pf_survey(export->network, export->threads, &export->watch, &survey, error);
    pf_survey_free(&survey);
    return status;
}

static pflow_status write_network(const pflow_network *network, int descriptor, const char *name,
                                  const pflow_write_options *options, pflow_error *error) {
    const pflow_write_options chosen = options ? *options : (pflow_write_options){0};
    Export export = {.network = network,
                     .names = chosen.names,
                     .format = chosen.format ? chosen.format : PFLOW_FORMAT_DIMACS,
                     .threads = pf_io_threads(chosen.threads)};
    pf_watch_start(&export.watch, chosen.callback, chosen.context);
    pf_watch_enter(&export.watch, PFLOW_PHASE_WRITE);
    pflow_status status = pf_start_threads(export.threads, error);
    if (status == PFLOW_OK)
        status = choose_terminals(&export, error);
    if (status == PFLOW_OK)
        status = check_entries(&export, error);
    if (status != PFLOW_OK)
        return status;

    Sink sink;
    pf_sink_open(&sink, descriptor, name ? name : "output", &export.watch);
    sink.compression = chosen.compression;
    bool binary = export.format == PFLOW_FORMAT_BBK || export.format == PFLOW_FORMAT_BBK_SNAPPY;
    status = (binary ? pf_write_bbk : pf_write_text)(&export, &sink, error);
    pflow_status closed = pf_sink_close(&sink, status == PFLOW_OK ? error : NULL);
    return status == PFLOW_OK ? closed : status;
}

pflow_status pflow_write_descriptor(const pflow_network *network, int descriptor, const char *name,
                                    const pflow_write_options *options, pflow_error *error) {
    if (!network)
        return pf_fail(error, PFLOW_INVALID, "there is no network to write");
    pflow_network *spelled = NULL;
    pflow_status status = pf_spell_out(network, &spelled, error);
    if (status == PFLOW_OK)
        status = write_network(spelled ? spelled : network, descriptor, name, options, error);
    pflow_network_destroy(spelled);
    return status;
}
