/* The inside of the input and option handles, and what the reader of each format is given. */
#ifndef PFLOW_IO_INPUT_H
#define PFLOW_IO_INPUT_H

#include "graph/network.h"
#include "io/arena.h"
#include "io/text.h"

struct Reading;

struct pflow_read_options {
    int threads;
    pflow_format format;
    char *source, *sink;
    bool allow_no_terminals, undirected, allow_short;
    pflow_progress_callback callback;
    void *context;
    size_t chunk_size; /* tests lower it, to cut small files in many places; 0: CHUNK_SIZE */
    bool portable;     /* tests set it, to do without vector code */

    /* If set, it takes over any text: the way in for the formats of other problems. */
    pflow_status (*read_text)(struct Reading *, pflow_error *);
    void *read_into; /* what it fills, if that is more than the input */
};

struct pflow_input {
    pflow_network *network;
    pflow_format format;
    bool undirected;
    uint32_t first_id;  /* the id of node 0 */
    const char **names; /* ascending; NULL if the file has ids */
    size_t name_count;
    Arena arena;    /* holds the network's blocks and the text of the names */
    Bytes warnings; /* each ends in a zero byte */
};

/* One call that reads a file. The defaults among its options are filled in. */
typedef struct Reading {
    pflow_read_options options;
    Watch watch;
    Source source;
    Text text; /* open, for a text format */
    pflow_input *input;
} Reading;

/* Begins with a source that the caller has prepared, and undoes its compression. The reading must
 * be ended whatever the status. */
pflow_status pf_reading_begin(Reading *reading, const pflow_read_options *options,
                              pflow_error *error);
void pf_reading_end(Reading *reading);

/* Each fills `reading->input`, whose network has no nodes yet. */
pflow_status pf_read_dimacs(Reading *reading, pflow_error *error);
pflow_status pf_read_bbk(Reading *reading, pflow_error *error);
pflow_status pf_read_edge_list(Reading *reading, pflow_error *error);

/* Adds a warning about a line, or about the whole file for place 0. */
void pf_warn(Reading *reading, Place place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Gives the network the nodes that its file declares, unless its content belies them. */
pflow_status pf_declare_nodes(Reading *reading, uint64_t nodes, Place place, pflow_error *error);

pflow_node pf_input_find(const pflow_input *input, Span name);

/* A node in a message: its id, or its name in quotes. */
Quoted pf_quote_node(const pflow_input *input, pflow_node node);

/* The threads that a setting of `threads`, which may be 0, stands for; and its check. */
int pf_io_threads(int threads);
pflow_status pf_check_io_threads(int threads, pflow_error *error);
pflow_status pf_check_format(pflow_format format, pflow_error *error);

#endif
