/* What was read: the network, the file's own words for its nodes, and the warnings. */
#include "io/input.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/decimal.h"
#include "io/names.h"

void pflow_input_destroy(pflow_input *input) {
    if (!input)
        return;
    pflow_network_destroy(input->network);
    pf_free((void *)input->names);
    pf_arena_free(&input->arena);
    pf_bytes_free(&input->warnings);
    pf_free(input);
}

pflow_network *pflow_input_network(const pflow_input *input) {
    return input->network;
}

pflow_format pflow_input_format(const pflow_input *input) {
    return input->format;
}

const char *pflow_input_node_name(const pflow_input *input, pflow_node node) {
    return node < input->name_count ? input->names[node] : NULL;
}

uint64_t pflow_input_node_id(const pflow_input *input, pflow_node node) {
    return (uint64_t)node + input->first_id;
}

Quoted pf_quote_node(const pflow_input *input, pflow_node node) {
    if (node < input->name_count)
        return pf_quote(span_of(input->names[node]));
    Quoted id;
    *pf_write_unsigned(id.text, pflow_input_node_id(input, node)) = '\0';
    return id;
}

pflow_node pf_input_find(const pflow_input *input, Span name) {
    if (input->names)
        return pf_find_name(input->names, input->name_count, name);
    uint64_t id = 0;
    bool known = parse_count(name, &id) && id - input->first_id < input->network->nodes;
    return known ? (pflow_node)(id - input->first_id) : PFLOW_NO_NODE;
}

pflow_node pflow_input_find_node(const pflow_input *input, const char *name) {
    return name ? pf_input_find(input, span_of(name)) : PFLOW_NO_NODE;
}

const char *pflow_input_warning(const pflow_input *input, size_t index) {
    const Bytes *warnings = &input->warnings;
    for (size_t at = 0; at < warnings->size; at += strlen(warnings->data + at) + 1)
        if (index-- == 0)
            return warnings->data + at;
    return NULL;
}

void pf_warn(Reading *reading, Place place, const char *format, ...) {
    pflow_error warning;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    pf_text_locate(&reading->text, place, &warning);
    pf_bytes_add(&reading->input->warnings, warning.message, strlen(warning.message) + 1);
}

pflow_status pf_declare_nodes(Reading *reading, uint64_t nodes, Place place, pflow_error *error) {
    pflow_network *network = reading->input->network;
    uint64_t touched = 2 * network->arcs.entries + network->terminals.entries + 2;
    if (nodes > touched + PFLOW_MAX_SPARE_NODES)
        return text_fail(&reading->text, place, error, PFLOW_LIMIT,
                         "%" PRIu64 " nodes are declared, but the file can name at most %" PRIu64
                         " of them; the limit on nodes without arcs is %d",
                         nodes, touched, PFLOW_MAX_SPARE_NODES);
    return pflow_add_nodes(network, (size_t)nodes, error);
}
