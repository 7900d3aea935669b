/* The engine and a classic algorithm against the reference solver. The first bytes choose the
 * nodes, the threads, the width, the side and the stress seed, and each four after them are an arc,
 * a pair or a node's terminal capacities. */
#include "fuzz/properties.h"

#include "solve/handles.h"
#include "support/trial.h"

enum { HEADER_SIZE = 5, RECORD_SIZE = 4 };

/* Mostly small, so that cuts tie; otherwise at the edge of a width, or infinite. */
static Wide capacity_of(uint8_t code) {
    if (code == UINT8_MAX)
        return WIDE_INFINITE;
    return code < 192 ? code % 48 : ((Wide)1 << (code - 192)) - code % 2;
}

/* Infinity needs a floating-point type, which must hold the other capacity too. */
static void make_real(Record *record) {
    Wide *other = record->forward == WIDE_INFINITE ? &record->backward : &record->forward;
    if (*other != WIDE_INFINITE)
        *other %= INT32_MAX;
}

static Instance decode_instance(const uint8_t *data, size_t size) {
    Instance instance = {.nodes = 2U + data[0], .source = 0, .sink = 1};
    for (size_t at = HEADER_SIZE; at + RECORD_SIZE <= size; at += RECORD_SIZE) {
        const uint8_t *bytes = data + at;
        Record record = {bytes[0] % instance.nodes, bytes[1] % instance.nodes,
                         capacity_of(bytes[2]), bytes[3] % 2 ? capacity_of(bytes[3]) : 0};
        bool terminal = bytes[3] % 4 == 2;
        if (terminal)
            record.backward = bytes[1] % 32 - 8;
        if (record.forward == WIDE_INFINITE || record.backward == WIDE_INFINITE)
            make_real(&record);
        records_add(terminal ? &instance.terminals : &instance.arcs, record);
    }
    return instance;
}

static pflow_options decode_options(const uint8_t *data) {
    static const int thread_counts[] = {1, 1, 1, 2, 2, 2, 3, 8};
    return (pflow_options){.threads = thread_counts[data[1] % 8],
                           .narrowest = (Width)(data[2] % 3),
                           .side = data[2] / 3 % 2 ? PFLOW_LARGEST : PFLOW_SMALLEST,
                           .wants_flows = data[2] / 6 % 4 != 0,
                           .stress = {.seed = data[3] | (uint64_t)data[4] << 8}};
}

static void compare(const pflow_network *network, const pflow_options *options,
                    const pflow_solution *found, const pflow_solution *expected) {
    const char *name = pflow_algorithm_name(options->algorithm);
    require(strcmp(pflow_value_text(found), pflow_value_text(expected)) == 0, name,
            pflow_value_text(found), pflow_value_text(expected));
    for (pflow_node node = 0; node < network->nodes; node++)
        require(pflow_on_source_side(found, node) == pflow_on_source_side(expected, node), name,
                "has another side", "");
    pflow_error error;
    require(!options->wants_flows || pflow_verify(network, found, options, &error) == PFLOW_OK,
            name, error.message, "");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < HEADER_SIZE)
        return 0;
    Instance instance = decode_instance(data, size);
    pflow_network *network = instance_network(&instance, &(Random){data[1]});
    pflow_options options = decode_options(data), *plain = options_for("reference");
    plain->side = options.side;
    plain->threads = 1;
    pflow_solution *expected = NULL;
    pflow_status status = pflow_solve(network, plain, &expected, NULL);
    for (; options.algorithm <= FIRST_CLASSIC; options.algorithm++) {
        if (options.algorithm == FIRST_CLASSIC)
            draw_classic(&options, instance.nodes, &(Random){options.stress.seed});
        pflow_solution *found = NULL;
        pflow_error error = {"solved"};
        pflow_status own = pflow_solve(network, &options, &found, &error);
        require(own == status || is_rightly_refused(&instance, &options, own),
                pflow_algorithm_name(options.algorithm), error.message, pflow_status_text(status));
        if (own == PFLOW_OK)
            compare(network, &options, found, expected);
        pflow_solution_destroy(found);
    }
    pflow_solution_destroy(expected);
    pflow_options_destroy(plain);
    pflow_network_destroy(network);
    instance_free(&instance);
    return 0;
}
