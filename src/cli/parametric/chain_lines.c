/* The steps, corners and nodes of a chain, as lines or as JSON members. */
#include "base/memory.h"
#include "cli/parametric/chain_report.h"

typedef struct Listing {
    const pflow_chain *chain;
    const pflow_input *input;
    Bytes lambdas;  /* the text of each rank's lambda, with its NUL */
    size_t *starts; /* of each in `lambdas` */
} Listing;

static void keep_lambda(Listing *listing, size_t rank, const char *text) {
    listing->starts[rank] = listing->lambdas.size;
    pf_bytes_add(&listing->lambdas, text, strlen(text) + 1);
}

static pflow_status list_points(Job *job, Listing *listing, bool of_corners, pflow_error *error) {
    const pflow_chain *chain = listing->chain;
    Bytes *out = &job->sink.pending;
    bool json = job->settings->json;
    size_t count = of_corners ? chain->corner_count : chain->step_count;
    char lambda[PFLOW_FRACTION_ROOM], value[PFLOW_FRACTION_ROOM];
    if (json)
        pf_bytes_text(out, of_corners ? "  \"curve\": [" : "  \"breakpoints\": [");
    for (size_t i = 0; i < count; i++) {
        pflow_status status = pflow_chain_text(
            chain, of_corners ? PFLOW_CORNER_LAMBDA : PFLOW_STEP_LAMBDA, i, lambda, error);
        if (status == PFLOW_OK)
            status = pflow_chain_text(chain, of_corners ? PFLOW_CORNER_VALUE : PFLOW_STEP_VALUE, i,
                                      value, error);
        if (status != PFLOW_OK)
            return status;
        if (json)
            pf_bytes_print(out, "%s\n    [\"%s\", \"%s\"]", i ? "," : "", lambda, value);
        else
            pf_bytes_print(out, "%c %s %s\n", of_corners ? 'v' : 'b', lambda, value);
        if (!of_corners)
            keep_lambda(listing, i + 1, lambda);
        pf_report_relieve(job);
    }
    pf_bytes_text(out, json ? "],\n" : "");
    return PFLOW_OK;
}

static bool ever_joins(const void *context, size_t node) {
    return ((const Listing *)context)->chain->node_steps[node] != PFLOW_NEVER;
}

static void add_join(const void *context, size_t node, Notation notation, Bytes *out) {
    const Listing *listing = context;
    size_t rank = rank_of(listing->chain, (pflow_node)node);
    bytes_add_count(out, pflow_input_node_id(listing->input, (pflow_node)node));
    add_number_field(listing->lambdas.data + listing->starts[rank], notation, out);
}

pflow_status pf_report_chain(Job *job, const pflow_chain *chain, const pflow_input *input,
                             bool with_corners, pflow_error *error) {
    Listing listing = {.chain = chain,
                       .input = input,
                       .starts = pf_allocate(chain->step_count + 1, sizeof(size_t))};
    if (!listing.starts)
        return pf_out_of_memory(chain->step_count * sizeof(size_t), "the report", error);
    char low[PFLOW_FRACTION_ROOM] = "-inf";
    if (chain->ladder.has_low)
        pf_ratio_text(chain->ladder.low, (Unit){0}, low);
    keep_lambda(&listing, 0, low);
    pflow_status status = list_points(job, &listing, false, error);
    if (status == PFLOW_OK && with_corners)
        status = list_points(job, &listing, true, error);
    if (status == PFLOW_OK && listing.lambdas.failed)
        status = pf_out_of_memory(listing.lambdas.size, "the report", error);
    if (status == PFLOW_OK)
        pf_report_list(
            job, &(ReportList){'n', "joins", chain->nodes, true, add_join, ever_joins, &listing});
    pf_bytes_free(&listing.lambdas);
    pf_free(listing.starts);
    return status;
}
