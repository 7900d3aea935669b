#include "support/files.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "io/codec.h"
#include "io/solution_reader.h"
#include "io/walk.h"
#include "io/word.h"
#include "solve/handles.h"

static Bytes terminated(Bytes bytes) {
    bytes_add_char(&bytes, '\0');
    if (bytes.failed)
        abort();
    bytes.size--;
    return bytes;
}

int file_holding(Span content) {
    int descriptor = memfd_create("test", 0);
    if (pwrite(descriptor, content.start, span_size(content), 0) != (ssize_t)span_size(content))
        abort();
    return descriptor;
}

Bytes content_of(int descriptor) {
    Bytes content = {0};
    off_t size = lseek(descriptor, 0, SEEK_END);
    char *data = bytes_reserve(&content, (size_t)size);
    if (!data || pread(descriptor, data, (size_t)size, 0) != size)
        abort();
    content.size = (size_t)size;
    close(descriptor);
    return terminated(content);
}

Bytes compressed(Span content, pflow_compression compression) {
    Bytes bytes = {0};
    pf_bytes_add(&bytes, content.start, span_size(content));
    pf_compress(&bytes, compression);
    return terminated(bytes);
}

pflow_status write_input(const pflow_input *input, pflow_format format, Bytes *file,
                         pflow_error *error) {
    pflow_write_options *options = NULL;
    if (pflow_write_options_create(&options, NULL) != PFLOW_OK ||
        pflow_write_options_set_format(options, format, PFLOW_UNCOMPRESSED, NULL) != PFLOW_OK)
        abort();
    pflow_write_options_set_names(options, input);
    int descriptor = file_holding(span_of(""));
    pflow_status status = pflow_write_descriptor(input->network, descriptor, "out", options, error);
    pflow_write_options_destroy(options);
    *file = content_of(descriptor);
    return status;
}

static void add_capacity(Bytes *out, char before, const Column *column, size_t index, Unit unit) {
    Wide digits = pf_column_at(column, index, unit);
    bytes_add_char(out, before);
    if (column_is_floating(column))
        pf_bytes_print(out, "%g", column_floating_at(column, index));
    else if (digits >= WIDE_TOO_LARGE)
        pf_bytes_text(out, digits == WIDE_INFINITE ? "inf" : "huge");
    else
        bytes_add_number(out, digits, unit);
}

static void add_node(Bytes *out, char before, const pflow_input *input, pflow_node node) {
    bytes_add_char(out, before);
    if (node == PFLOW_NO_NODE)
        bytes_add_char(out, '-');
    else
        pf_bytes_node(out, input, node);
}

static void add_entries(Bytes *out, const pflow_input *input, const BlockList *list) {
    Unit unit = {0};
    for (size_t i = 0; i < list->count; i++)
        if (list->blocks[i].forward.decimals > unit.decimals)
            unit.decimals = list->blocks[i].forward.decimals;
    for (Walk at = walk_over(list, 0, list->entries); at.block; walk_on(&at)) {
        add_node(out, ' ', input, walk_tail(&at));
        if (at.block->heads)
            add_node(out, '>', input, walk_head(&at));
        add_capacity(out, '=', &at.block->forward, at.index, unit);
        if (at.block->backward.data)
            add_capacity(out, '/', &at.block->backward, at.index, unit);
    }
}

Bytes describe_input(const pflow_input *input) {
    const pflow_network *network = input->network;
    Bytes out = {0};
    bytes_add_count(&out, network->nodes);
    add_node(&out, ' ', input, network->source);
    add_node(&out, ' ', input, network->sink);
    bytes_add_char(&out, ':');
    add_entries(&out, input, &network->arcs);
    add_entries(&out, input, &network->terminals);
    for (size_t i = 0; pflow_input_warning(input, i); i++)
        pf_bytes_print(&out, "\n%s", pflow_input_warning(input, i));
    return terminated(out);
}

Bytes outcome_of_reading(Span content, const char *name, const pflow_read_options *options) {
    pflow_input *input = NULL;
    pflow_error error;
    pflow_status status =
        pflow_read_memory(content.start, span_size(content), name, options, &input, &error);
    Bytes out = status == PFLOW_OK ? describe_input(input) : (Bytes){0};
    if (status != PFLOW_OK)
        pf_bytes_print(&out, "%s %s",
                       status == PFLOW_INVALID ? "invalid"
                       : status == PFLOW_LIMIT ? "limit"
                                               : "failed",
                       error.message);
    pflow_input_destroy(input);
    return terminated(out);
}

pflow_status check_solution(const pflow_input *input, Span solution,
                            const pflow_read_options *options, pflow_error *error) {
    int descriptor = file_holding(solution);
    Claim claim;
    pflow_status status = pf_read_claim(descriptor, "sol", input, options, &claim, error);
    if (status == PFLOW_OK)
        status = pf_verify_claim(input->network, &claim, &(pflow_options){.threads = 1}, error);
    pf_claim_free(&claim);
    close(descriptor);
    return status;
}
