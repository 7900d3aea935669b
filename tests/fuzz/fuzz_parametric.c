/* The reader of the parametric formats, and the analyses of what it accepts: two ways of reading
 * and both methods give one chain, and the verifier accepts it. */
#include "fuzz/properties.h"

#include <unistd.h>

#include "io/parametric/file.h"
#include "solve/handles.h"

enum { MOST_NODES = 2000, MOST_VALUES = 2000 };

static void describe_chain(const pflow_chain *chain, size_t nodes, Bytes *out) {
    char text[PFLOW_FRACTION_ROOM];
    for (size_t step = 0; step < pflow_chain_steps(chain); step++) {
        pflow_chain_text(chain, step % 2 ? PFLOW_STEP_VALUE : PFLOW_STEP_LAMBDA, step, text, NULL);
        pf_bytes_print(out, "%s ", text);
    }
    for (size_t node = 0; node < nodes; node++)
        pf_bytes_print(out, "%u ", pflow_chain_node_steps(chain)[node]);
}

/* Returns false if the numbers were too long, which depends on the method. */
static bool analyse(pflow_parametric_file *file, Method method, pflow_side side, Bytes *out) {
    const pflow_options options = {.threads = 1, .side = side};
    pflow_chain *chain = NULL;
    pflow_error error = {""};
    file->problem->method = file->header.format == FORMAT_TABLE ? METHOD_PSEUDOFLOW : method;
    pflow_status status = pflow_parametric_file_analyse(file, &options, &chain, &error);
    if (status == PFLOW_OK) {
        describe_chain(chain, file->header.nodes, out);
        status = pflow_verify_chain(file->problem, chain, &options, &error);
    }
    require(status == PFLOW_OK || status == PFLOW_LIMIT || (status == PFLOW_UNBOUNDED && !chain),
            "the analysis failed", error.message, "");
    pflow_chain_destroy(chain);
    return status != PFLOW_LIMIT;
}

static bool describe(Span content, pflow_read_options options, Method method, Bytes *out) {
    int descriptor = file_holding(content);
    pflow_parametric_file *file = NULL;
    pflow_error error = {""};
    bool is_comparable = true;
    if (pf_read_parametric(descriptor, "f", ALL_DECIMALS, &options, &file, &error) != PFLOW_OK)
        pf_bytes_text(out, error.message);
    else if (file->header.nodes <= MOST_NODES &&
             lambdas_count(&file->header.lambdas) <= MOST_VALUES)
        is_comparable = analyse(file, method, (pflow_side)(span_size(content) % 2), out);
    bytes_add_char(out, '\0');
    pflow_parametric_file_destroy(file);
    close(descriptor);
    return is_comparable;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    pflow_read_options options = {.threads = 1, .chunk_size = WHOLE_INPUT, .allow_short = true};
    Bytes first = {0}, second = {0};
    if (describe(span_of_data(data, size), options, METHOD_PSEUDOFLOW, &first) &&
        describe(span_of_data(data, size), another_way(options, size), METHOD_SPMF, &second))
        require(strcmp(first.data, second.data) == 0, "two ways differ", first.data, second.data);
    pf_bytes_free(&first);
    pf_bytes_free(&second);
    return 0;
}
