/* The reader of solutions. Each network here has a maximum flow of 5, and no other value may pass.
 */
#include "fuzz/properties.h"

#include <unistd.h>

#include "io/solution_reader.h"
#include "solve/solve.h"
#include "support/instance.h"

#define ARCS "p max 4 5\nn 1 s\nn 3 t\na 1 2 3\na 1 2 2\na 2 3 9\na 4 4 inf\na 3 4 1\n"

/* The same in .bbk, where a double that is no short decimal makes flows binary fractions. */
static pflow_input *read_binary(const pflow_input *text) {
    Bytes file;
    pflow_input *input = NULL;
    pflow_error error;
    pflow_status status = pflow_add_arcs(text->network, 1, &(pflow_node){1}, &(pflow_node){3},
                                         PFLOW_DOUBLE, &(double){0.1}, NULL, PFLOW_COPY, &error);
    must_succeed(status, &error);
    must_succeed(write_input(text, PFLOW_FORMAT_BBK, &file, &error), &error);
    must_succeed(pflow_read_memory(file.data, file.size, "g", NULL, &input, &error), &error);
    pf_bytes_free(&file);
    return input;
}

static pflow_input *read_network(size_t kind) {
    const char *text = kind == 0 ? "1,2,3\n1,2,2\n2,3,9\n\"a b\",3,1\n" : ARCS;
    pflow_read_options options = {.threads = 1,
                                  .chunk_size = WHOLE_INPUT,
                                  .source = "1",
                                  .sink = "3",
                                  .undirected = kind == 1};
    pflow_input *input = NULL;
    pflow_error error;
    must_succeed(pflow_read_memory(text, strlen(text), "g", &options, &input, &error), &error);
    if (kind != 2)
        return input;
    pflow_input *binary = read_binary(input);
    pflow_input_destroy(input);
    return binary;
}

static void check_value(const pflow_input *input, Span solution) {
    int descriptor = file_holding(solution);
    Claim claim;
    int64_t value = 0;
    require(pf_read_claim(descriptor, "sol", input, NULL, &claim, NULL) == PFLOW_OK &&
                pf_number_to_int64(claim.value, claim.unit, &value) && value == 5,
            "a wrong value passed", "", "");
    pf_claim_free(&claim);
    close(descriptor);
}

/* Whatever can be read as a start leads to the maximum. */
static void check_start(const pflow_input *input, Span solution,
                        const pflow_read_options *options) {
    int descriptor = file_holding(solution);
    Claim claim;
    if (pf_read_start(descriptor, "sol", input, options, &claim, NULL) == PFLOW_OK) {
        Start start = {
            .flows = claim.flows, .unit = claim.unit, .count = pflow_arc_count(input->network)};
        pflow_solution *found = NULL;
        pf_solve_from(input->network, start, &(pflow_options){.threads = 1}, &found, NULL);
        require(pflow_value_double(found) == 5, "a start changed the value", "", "");
        pflow_solution_destroy(found);
    }
    pf_claim_free(&claim);
    close(descriptor);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    pflow_input *input = read_network(size % 5);
    pflow_read_options options = {.threads = 1, .chunk_size = WHOLE_INPUT};
    pflow_read_options other = another_way(options, size);
    pflow_error first = {""}, second = {""};
    pflow_status status = check_solution(input, span_of_data(data, size), &options, &first);
    pflow_status again = check_solution(input, span_of_data(data, size), &other, &second);
    require((status == PFLOW_OK) == (again == PFLOW_OK), "two ways of reading differ",
            first.message, second.message);
    if (status == PFLOW_OK)
        check_value(input, span_of_data(data, size));
    check_start(input, span_of_data(data, size), &options);
    pflow_input_destroy(input);
    return 0;
}
