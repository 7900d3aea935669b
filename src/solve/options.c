/* The options handle. All its fields are zero by default. */
#include <omp.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "solve/handles.h"

static pflow_status no_options(pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "the options are NULL");
}

pflow_status pflow_options_create(pflow_options **options, pflow_error *error) {
    if (!options)
        return pf_fail(error, PFLOW_INVALID, "the place for the options is NULL");
    *options = pf_allocate(1, sizeof **options);
    return *options ? PFLOW_OK : pf_out_of_memory(sizeof **options, "the options", error);
}

void pflow_options_destroy(pflow_options *options) {
    pf_free(options);
}

const pflow_options *pf_options_or_defaults(const pflow_options *options) {
    static const pflow_options defaults = {0};
    return options ? options : &defaults;
}

pflow_status pflow_options_set_threads(pflow_options *options, int threads, pflow_error *error) {
    if (!options)
        return no_options(error);
    if (threads < 0)
        return pf_fail(error, PFLOW_INVALID, "the number of threads, %d, is negative", threads);
    if (threads > PFLOW_MAX_THREADS)
        return pf_fail(error, PFLOW_LIMIT, "%d threads are more than the limit of %d", threads,
                       PFLOW_MAX_THREADS);
    options->threads = threads;
    return PFLOW_OK;
}

int pf_thread_count(const pflow_options *options) {
    int threads = options && options->threads ? options->threads : omp_get_max_threads();
    return threads < PFLOW_MAX_THREADS ? threads : PFLOW_MAX_THREADS;
}

pflow_status pflow_options_set_algorithm(pflow_options *options, const char *name,
                                         pflow_error *error) {
    if (!options || !name)
        return pf_fail(error, PFLOW_INVALID, "the options or the algorithm's name are NULL");
    char known[sizeof error->message / 2] = "";
    for (size_t i = 0; pflow_algorithm_name(i); i++) {
        if (strcmp(name, pflow_algorithm_name(i)) == 0) {
            options->algorithm = i;
            options->variant = (Variant){0};
            return PFLOW_OK;
        }
        size_t used = strlen(known);
        (void)snprintf(known + used, sizeof known - used, "%s%s", i ? ", " : "",
                       pflow_algorithm_name(i));
    }
    return pf_fail(error, PFLOW_INVALID, "unknown algorithm '%.100s': choose from %s", name, known);
}

pflow_status pflow_options_set_side(pflow_options *options, pflow_side side, pflow_error *error) {
    if (!options)
        return no_options(error);
    if (side != PFLOW_SMALLEST && side != PFLOW_LARGEST)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_side", (int)side);
    options->side = side;
    return PFLOW_OK;
}

void pflow_options_set_flows(pflow_options *options, bool wanted) {
    if (options)
        options->wants_flows = wanted;
}

void pflow_options_set_progress(pflow_options *options, pflow_progress_callback callback,
                                void *context) {
    if (options) {
        options->callback = callback;
        options->context = context;
    }
}
