/* Turns an output and its encoding into a call of the writer. */
#include "cli/encoding.h"

#include "base/error.h"
#include "cli/terminal.h"

#include <unistd.h>

Encoding pf_encoding_of(const char *path, pflow_format format) {
    if (!path)
        return (Encoding){format, PFLOW_UNCOMPRESSED};
    return (Encoding){format == PFLOW_FORMAT_AUTO ? pflow_format_of_path(path) : format,
                      pflow_compression_of_path(path)};
}

pflow_status pf_check_encoding(Encoding encoding, const Output *output, pflow_error *error) {
    bool is_binary = encoding.compression != PFLOW_UNCOMPRESSED ||
                     encoding.format == PFLOW_FORMAT_BBK ||
                     encoding.format == PFLOW_FORMAT_BBK_SNAPPY;
    if (is_binary && isatty(output->descriptor))
        return pf_fail(error, PFLOW_INVALID, "binary output is not written to a terminal");
    return PFLOW_OK;
}

pflow_status pf_write_network(const pflow_network *network, const pflow_input *names,
                              Encoding encoding, int threads, const Output *output,
                              pflow_error *error) {
    pflow_write_options *options = NULL;
    pflow_status status = pflow_write_options_create(&options, error);
    if (status != PFLOW_OK)
        return status;
    pflow_write_options_set_names(options, names);
    pflow_write_options_set_progress(options, output->progress, NULL);
    pf_clear_progress();
    status = pflow_write_options_set_threads(options, threads, error);
    if (status == PFLOW_OK)
        status =
            pflow_write_options_set_format(options, encoding.format, encoding.compression, error);
    if (status == PFLOW_OK)
        status = pflow_write_descriptor(network, output->descriptor, output->name, options, error);
    pflow_write_options_destroy(options);
    return status;
}
