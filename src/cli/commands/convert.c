/* pflow convert: writes a network in another format. */
#include "cli/command.h"
#include "cli/encoding.h"
#include "cli/input.h"
#include "cli/terminal.h"

#include <inttypes.h>

enum { BY_NAME = -1 };

typedef struct Settings {
    int64_t threads;
    int format;      /* a pflow_format */
    int compression; /* a pflow_compression, or BY_NAME */
    InputSettings input;
} Settings;

static const char *compression_name(size_t compression) {
    static const char *const names[] = {
        [PFLOW_UNCOMPRESSED] = "none", [PFLOW_GZIP] = "gzip", [PFLOW_ZSTD] = "zstd", NULL};
    return names[compression];
}

static const Option option_table[] = {
    THREADS_OPTION(offsetof(Settings, threads)),
    {.name = "to",
     .kind = OPTION_CHOICE,
     .field = offsetof(Settings, format),
     .value = "FORMAT",
     .choice = pf_format_choice,
     .help = "write this format, whatever OUT is called"},
    {.name = "compress",
     .kind = OPTION_CHOICE,
     .field = offsetof(Settings, compression),
     .value = "METHOD",
     .choice = compression_name,
     .help = "compress this way, whatever OUT is called"},
    INPUT_OPTIONS(offsetof(Settings, input)),
    {0},
};

/* Says what the user could not tell from the new file, or would not expect of it. */
static void remark(const pflow_input *input, Encoding encoding, const Output *output) {
    const pflow_network *network = pflow_input_network(input);
    pflow_node source = pflow_source(network), sink = pflow_sink(network);
    bool is_edge_list = encoding.format == PFLOW_FORMAT_CSV || encoding.format == PFLOW_FORMAT_TSV;
    if (is_edge_list && source != PFLOW_NO_NODE && sink != PFLOW_NO_NODE &&
        !pflow_input_node_name(input, source))
        pf_tell("note: an edge list has no terminals: solve it with --source %" PRIu64
                " --sink %" PRIu64,
                pflow_input_node_id(input, source), pflow_input_node_id(input, sink));
    if (encoding.format == PFLOW_FORMAT_AUTO && output->target[0])
        pf_tell("note: %s is written as DIMACS; --to chooses another format", output->name);
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    const Settings *settings = given;
    int threads = (int)settings->threads;
    Encoding encoding = pf_encoding_of(operands[1], (pflow_format)settings->format);
    if (settings->compression != BY_NAME)
        encoding.compression = (pflow_compression)settings->compression;
    Output output;
    pflow_status status = pf_output_open(&output, operands[1], operands[0], error);
    if (status != PFLOW_OK)
        return status;

    pflow_input *input = NULL;
    status = pf_check_encoding(encoding, &output, error);
    if (status == PFLOW_OK)
        status = pf_read_input(operands[0], &settings->input, threads, &input, error);
    if (status == PFLOW_OK)
        status =
            pf_write_network(pflow_input_network(input), input, encoding, threads, &output, error);
    status = pf_output_close(&output, status, error);
    if (status == PFLOW_OK)
        remark(input, encoding, &output);
    pflow_input_destroy(input);
    return status;
}

const Command pf_convert_command = {
    .name = "convert",
    .operands = "IN OUT",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "write a network in another format",
    .description =
        "Reads the network in IN and writes it to OUT, with every capacity exact. Either may be - "
        "for a standard stream. The ending of OUT chooses the format (.max, .bbk, .csv or .tsv; "
        "otherwise DIMACS) and the compression (.gz or .zst). For example:\n"
        "  pflow convert big.max big.bbk\n"
        "  pflow convert --source A --sink B roads.csv roads.max.gz",
    .options = option_table,
    .defaults = &(const Settings){.compression = BY_NAME, .input.allow_no_terminals = true},
    .settings_size = sizeof(Settings),
    .run = run,
};
