/* The options of a read. */
#include "base/error.h"
#include "base/memory.h"
#include "io/input.h"
#include "solve/handles.h"

int pf_io_threads(int threads) {
    return pf_thread_count(&(pflow_options){.threads = threads});
}

pflow_status pf_check_io_threads(int threads, pflow_error *error) {
    return pflow_options_set_threads(&(pflow_options){0}, threads, error);
}

static pflow_status no_options(pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "the options are NULL");
}

pflow_status pflow_read_options_create(pflow_read_options **options, pflow_error *error) {
    if (!options)
        return pf_fail(error, PFLOW_INVALID, "the place for the options is NULL");
    *options = pf_allocate(1, sizeof **options);
    return *options ? PFLOW_OK : pf_out_of_memory(sizeof **options, "the options", error);
}

void pflow_read_options_destroy(pflow_read_options *options) {
    if (!options)
        return;
    pf_free(options->source);
    pf_free(options->sink);
    pf_free(options);
}

pflow_status pflow_read_options_set_threads(pflow_read_options *options, int threads,
                                            pflow_error *error) {
    if (!options)
        return no_options(error);
    pflow_status status = pf_check_io_threads(threads, error);
    if (status == PFLOW_OK)
        options->threads = threads;
    return status;
}

pflow_status pflow_read_options_set_format(pflow_read_options *options, pflow_format format,
                                           pflow_error *error) {
    if (!options)
        return no_options(error);
    pflow_status status = pf_check_format(format, error);
    if (status == PFLOW_OK)
        options->format = format;
    return status;
}

static char *copy_of(const char *text) {
    size_t size = text ? strlen(text) + 1 : 0;
    char *copy = text ? pf_allocate(size, 1) : NULL;
    return copy ? memcpy(copy, text, size) : NULL;
}

pflow_status pflow_read_options_set_terminals(pflow_read_options *options, const char *source,
                                              const char *sink, pflow_error *error) {
    if (!options)
        return no_options(error);
    char *source_copy = copy_of(source), *sink_copy = copy_of(sink);
    if ((source && !source_copy) || (sink && !sink_copy)) {
        pf_free(source_copy);
        pf_free(sink_copy);
        return pf_out_of_memory(sizeof *options, "the options", error);
    }
    pf_free(options->source);
    pf_free(options->sink);
    options->source = source_copy;
    options->sink = sink_copy;
    return PFLOW_OK;
}

void pflow_read_options_set_allow_no_terminals(pflow_read_options *options, bool allowed) {
    if (options)
        options->allow_no_terminals = allowed;
}

void pflow_read_options_set_undirected(pflow_read_options *options, bool undirected) {
    if (options)
        options->undirected = undirected;
}

void pflow_read_options_set_allow_short(pflow_read_options *options, bool allowed) {
    if (options)
        options->allow_short = allowed;
}

void pflow_read_options_set_progress(pflow_read_options *options, pflow_progress_callback callback,
                                     void *context) {
    if (options) {
        options->callback = callback;
        options->context = context;
    }
}
