/* Reading and writing networks: DIMACS, binary BK and edge lists, plain or compressed.
 *
 *     pflow_input *input;
 *     if (pflow_read_path("graph.max.gz", NULL, &input, &error) == PFLOW_OK)
 *         status = pflow_solve(pflow_input_network(input), NULL, &solution, &error);
 *
 * docs/formats.md describes the formats. */
#ifndef PFLOW_IO_H
#define PFLOW_IO_H

#include <pflow/pflow.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Formats ---- */

#define PFLOW_MAX_LINE 1048576           /* bytes in a line that is not a comment */
#define PFLOW_MAX_DECIMALS 1000          /* decimal places in a number */
#define PFLOW_MAX_SPARE_NODES 1000000000 /* declared nodes beyond those that arcs can name */
#define PFLOW_MAX_EXPANSION 200          /* bytes per compressed byte, after the first 128 MiB */

typedef enum pflow_format {
    PFLOW_FORMAT_AUTO = 0,
    PFLOW_FORMAT_DIMACS = 1,
    PFLOW_FORMAT_BBK = 2, /* a reader takes either kind of .bbk for this and the next */
    PFLOW_FORMAT_BBK_SNAPPY = 3,
    PFLOW_FORMAT_CSV = 4, /* a reader finds the separator itself */
    PFLOW_FORMAT_TSV = 5
} pflow_format;

typedef enum pflow_compression {
    PFLOW_UNCOMPRESSED = 0,
    PFLOW_GZIP = 1,
    PFLOW_ZSTD = 2
} pflow_compression;

/* "auto", "dimacs", "bbk", "bbk-snappy", "csv" or "tsv"; NULL past the last format. */
PFLOW_API const char *pflow_format_name(pflow_format format);
PFLOW_API pflow_status pflow_format_named(const char *name, pflow_format *format,
                                          pflow_error *error);

/* What a name such as "roads.csv.gz" suggests; PFLOW_FORMAT_AUTO if nothing. */
PFLOW_API pflow_format pflow_format_of_path(const char *path);
PFLOW_API pflow_compression pflow_compression_of_path(const char *path);

/* ---- Reading ---- */

typedef struct pflow_read_options pflow_read_options;
typedef struct pflow_input pflow_input;

/* Makes options with the defaults. NULL options mean the defaults too. */
PFLOW_API pflow_status pflow_read_options_create(pflow_read_options **options, pflow_error *error);
PFLOW_API void pflow_read_options_destroy(pflow_read_options *options);

/* Default 0, as for pflow_options_set_threads. */
PFLOW_API pflow_status pflow_read_options_set_threads(pflow_read_options *options, int threads,
                                                      pflow_error *error);
/* Default PFLOW_FORMAT_AUTO. Compression and encoding are always told from the content. */
PFLOW_API pflow_status pflow_read_options_set_format(pflow_read_options *options,
                                                     pflow_format format, pflow_error *error);
/* The ids or names of the source and the sink, which are copied. NULL keeps the file's own. */
PFLOW_API pflow_status pflow_read_options_set_terminals(pflow_read_options *options,
                                                        const char *source, const char *sink,
                                                        pflow_error *error);
/* Whether a file may be left without a source or a sink. Default false. */
PFLOW_API void pflow_read_options_set_allow_no_terminals(pflow_read_options *options, bool allowed);
/* Whether each arc becomes a pair, with its capacity both ways. Default false. */
PFLOW_API void pflow_read_options_set_undirected(pflow_read_options *options, bool undirected);
/* Whether fewer arcs than declared are a warning, and not an error. Default false. */
PFLOW_API void pflow_read_options_set_allow_short(pflow_read_options *options, bool allowed);
PFLOW_API void pflow_read_options_set_progress(pflow_read_options *options,
                                               pflow_progress_callback callback, void *context);

/* Reads a network on all threads. A malformed file gives PFLOW_INVALID and "NAME:LINE: cause". */
PFLOW_API pflow_status pflow_read_path(const char *path, const pflow_read_options *options,
                                       pflow_input **input, pflow_error *error);
/* The same from the position of an open file or pipe, which stays open. `name` is for messages. */
PFLOW_API pflow_status pflow_read_descriptor(int descriptor, const char *name,
                                             const pflow_read_options *options, pflow_input **input,
                                             pflow_error *error);
/* The same from a file's bytes, which are not needed afterwards. */
PFLOW_API pflow_status pflow_read_memory(const void *bytes, size_t size, const char *name,
                                         const pflow_read_options *options, pflow_input **input,
                                         pflow_error *error);
PFLOW_API void pflow_input_destroy(pflow_input *input);

/* The input owns its network, which may be solved and edited. Its arcs are in the file's order,
 * and its nodes in ascending order of their ids or names. */
PFLOW_API pflow_network *pflow_input_network(const pflow_input *input);
PFLOW_API pflow_format pflow_input_format(const pflow_input *input);

/* A node's name in UTF-8; NULL if the file has ids, or had no such node. */
PFLOW_API const char *pflow_input_node_name(const pflow_input *input, pflow_node node);
/* A node's id in the file, or its place from 1 among the names. */
PFLOW_API uint64_t pflow_input_node_id(const pflow_input *input, pflow_node node);
/* The node with this name, or with this id in decimal; PFLOW_NO_NODE if there is none. */
PFLOW_API pflow_node pflow_input_find_node(const pflow_input *input, const char *name);

/* What was unusual but readable, as "NAME:LINE: remark"; NULL past the last one. */
PFLOW_API const char *pflow_input_warning(const pflow_input *input, size_t index);

/* ---- Writing ---- */

typedef struct pflow_write_options pflow_write_options;

/* Makes options with the defaults: uncompressed DIMACS. NULL options mean the defaults too. */
PFLOW_API pflow_status pflow_write_options_create(pflow_write_options **options,
                                                  pflow_error *error);
PFLOW_API void pflow_write_options_destroy(pflow_write_options *options);

PFLOW_API pflow_status pflow_write_options_set_threads(pflow_write_options *options, int threads,
                                                       pflow_error *error);
/* PFLOW_FORMAT_AUTO means DIMACS. */
PFLOW_API pflow_status pflow_write_options_set_format(pflow_write_options *options,
                                                      pflow_format format,
                                                      pflow_compression compression,
                                                      pflow_error *error);
/* Calls nodes by the ids or names of `input`, which is borrowed. Default NULL: ids from 1. */
PFLOW_API void pflow_write_options_set_names(pflow_write_options *options,
                                             const pflow_input *input);
PFLOW_API void pflow_write_options_set_progress(pflow_write_options *options,
                                                pflow_progress_callback callback, void *context);

/* Writes a network to an open file or pipe, which stays open. `name` is for messages. A capacity
 * that the format cannot hold exactly gives PFLOW_LIMIT before anything is written. */
PFLOW_API pflow_status pflow_write_descriptor(const pflow_network *network, int descriptor,
                                              const char *name, const pflow_write_options *options,
                                              pflow_error *error);

#ifdef __cplusplus
}
#endif
#endif
