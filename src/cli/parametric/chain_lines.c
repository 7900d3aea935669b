/* The steps, corners and nodes of a chain, as lines or as JSON members. */
#include "base/memory.h"
#include "cli/parametric/chain_report.h"

enum { LONG_REPORT = 1 << 18 };

typedef struct Listing {
    ChainReport *report;
    Bytes *out;
    bool is_json;
    Bytes lambdas;  /* the text of each rank's lambda, with its NUL */
    size_t *starts; /* of each in `lambdas` */
} Listing;

/* Ends an item of a list. */
static void relieve(Listing *listing) {
    if (listing->out->size > LONG_REPORT)
        pf_sink_flush(&listing->report->sink);
}

static void keep_lambda(Listing *listing, size_t rank, const char *text) {
    listing->starts[rank] = listing->lambdas.size;
    pf_bytes_add(&listing->lambdas, text, strlen(text) + 1);
}

static pflow_status list_points(Listing *listing, bool of_corners, pflow_error *error) {
    const pflow_chain *chain = listing->report->chain;
    size_t count = of_corners ? chain->corner_count : chain->step_count;
    char lambda[PFLOW_FRACTION_ROOM], value[PFLOW_FRACTION_ROOM];
    if (listing->is_json)
        pf_bytes_text(listing->out, of_corners ? "  \"curve\": [" : "  \"breakpoints\": [");
    for (size_t i = 0; i < count; i++) {
        pflow_status status = pflow_chain_text(
            chain, of_corners ? PFLOW_CORNER_LAMBDA : PFLOW_STEP_LAMBDA, i, lambda, error);
        if (status == PFLOW_OK)
            status = pflow_chain_text(chain, of_corners ? PFLOW_CORNER_VALUE : PFLOW_STEP_VALUE, i,
                                      value, error);
        if (status != PFLOW_OK)
            return status;
        if (listing->is_json)
            pf_bytes_print(listing->out, "%s\n    [\"%s\", \"%s\"]", i ? "," : "", lambda, value);
        else
            pf_bytes_print(listing->out, "%c %s %s\n", of_corners ? 'v' : 'b', lambda, value);
        if (!of_corners)
            keep_lambda(listing, i + 1, lambda);
        relieve(listing);
    }
    pf_bytes_text(listing->out, listing->is_json ? "],\n" : "");
    return PFLOW_OK;
}

static void list_nodes(Listing *listing, const pflow_input *input) {
    const pflow_chain *chain = listing->report->chain;
    Bytes *out = listing->out;
    bool is_json = listing->is_json;
    const char *opening = is_json ? "\n    [" : "n ";
    pf_bytes_text(out, is_json ? "  \"joins\": [" : "");
    for (pflow_node node = 0; node < chain->nodes; node++) {
        if (chain->node_steps[node] == PFLOW_NEVER)
            continue;
        pf_bytes_text(out, opening);
        bytes_add_count(out, pflow_input_node_id(input, node));
        pf_bytes_text(out, is_json ? ", \"" : " ");
        pf_bytes_text(out, listing->lambdas.data + listing->starts[rank_of(chain, node)]);
        pf_bytes_text(out, is_json ? "\"]" : "\n");
        opening = is_json ? ",\n    [" : opening;
        relieve(listing);
    }
    pf_bytes_text(out, is_json ? "],\n" : "");
}

pflow_status pf_report_chain(ChainReport *report, const pflow_input *input, bool with_corners,
                             pflow_error *error) {
    const pflow_chain *chain = report->chain;
    Listing listing = {.report = report,
                       .out = &report->sink.pending,
                       .is_json = report->settings->json,
                       .starts = pf_allocate(chain->step_count + 1, sizeof(size_t))};
    if (!listing.starts)
        return pf_out_of_memory(chain->step_count * sizeof(size_t), "the report", error);
    char low[PFLOW_FRACTION_ROOM] = "-inf";
    if (chain->ladder.has_low)
        pf_ratio_text(chain->ladder.low, (Unit){0}, low);
    keep_lambda(&listing, 0, low);
    pflow_status status = list_points(&listing, false, error);
    if (status == PFLOW_OK && with_corners)
        status = list_points(&listing, true, error);
    if (status == PFLOW_OK && listing.lambdas.failed)
        status = pf_out_of_memory(listing.lambdas.size, "the report", error);
    if (status == PFLOW_OK)
        list_nodes(&listing, input);
    pf_bytes_free(&listing.lambdas);
    pf_free(listing.starts);
    return status;
}
