/* Writing a network as a command's result. */
#ifndef PFLOW_CLI_ENCODING_H
#define PFLOW_CLI_ENCODING_H

#include "cli/output.h"

#include <pflow/io.h>

typedef struct Encoding {
    pflow_format format;
    pflow_compression compression;
} Encoding;

/* What `path`, which may be NULL, suggests. A `format` other than PFLOW_FORMAT_AUTO prevails. */
Encoding pf_encoding_of(const char *path, pflow_format format);

/* Refuses to send binary data to a terminal. Ask before the work. */
pflow_status pf_check_encoding(Encoding encoding, const Output *output, pflow_error *error);

/* Calls the nodes as `names` does; by ids from 1 if that is NULL. */
pflow_status pf_write_network(const pflow_network *network, const pflow_input *names,
                              Encoding encoding, int threads, const Output *output,
                              pflow_error *error);

#endif
