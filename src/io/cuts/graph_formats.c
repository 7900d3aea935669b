/* The formats of graphs without terminals, and telling them apart. */
#include <pflow/cuts.h>

#include "base/error.h"
#include "io/cuts/metis.h"
#include "io/decimal.h"
#include "io/dimacs_lines.h"

/* ---- NOIGEN and DIMACS ---- */

/* Puts the first line that is no comment at the head of the text, if there is one. */
static pflow_status skip_comments(Text *text, pflow_error *error) {
    for (;;) {
        pflow_status status = pf_text_advance(text, error);
        if (status != PFLOW_OK || span_is_empty(text->head.unread))
            return status;
        Chunk after = text->head;
        Span line = chunk_take_line(&after);
        char kind = 0;
        if (pf_dimacs_kind(&line, &kind, NULL) != PFLOW_OK || kind != 'c')
            return PFLOW_OK;
        text->head = after;
    }
}

/* NOIGEN is DIMACS with "cut" for "max" in its problem line, so it is retyped and read as that. */
static pflow_status read_arc_lines(Reading *reading, pflow_error *error) {
    Text *text = &reading->text;
    pflow_status status = skip_comments(text, error);
    if (status != PFLOW_OK)
        return status;
    Chunk after = text->head;
    Span line = span_is_empty(after.unread) ? span_of("") : chunk_take_line(&after);
    if (!pf_is_one_of(take_word(&line), "p"))
        return text_fail(
            text, after.line > text->head.line ? chunk_place(&after) : 0, error, PFLOW_INVALID,
            "expected the problem line \"p cut NODES EDGES\"; a comment begins with c");
    Span type = take_word(&line);
    bool is_noigen = pf_is_one_of(type, "cut");
    if (is_noigen)
        memcpy(text->head_data.data + (type.start - text->head_data.data), "max", span_size(type));
    status = pf_read_dimacs(reading, error);
    if (is_noigen)
        reading->input->format = PFLOW_FORMAT_AUTO;
    return status;
}

/* ---- Guessing, from the name and the first chunk ---- */

static bool begins_like_dimacs(const Text *text) {
    bool only_comments = true;
    for (Span rest = text->head.unread; !span_is_empty(rest);) {
        Span line = take_line(&rest), first = take_word(&line);
        uint64_t count = 0;
        bool is_untyped = parse_count(take_word(&line), &count);
        if (pf_is_one_of(first, "p") && parse_count(take_word(&line), &count) &&
            (is_untyped ? only_comments : parse_count(take_word(&line), &count)))
            return true;
        only_comments = only_comments && (span_is_empty(first) || pf_is_one_of(first, "c"));
    }
    return only_comments && !text->ended;
}

static bool has_metis_name(const char *name) {
    Span path = span_of(name);
    if (pflow_compression_of_path(name) != PFLOW_UNCOMPRESSED)
        path.end = strrchr(name, '.');
    const char *point = memrchr(name, '.', span_size(path));
    return point && pf_is_one_of((Span){point + 1, path.end}, "metis graph mgraph");
}

static size_t count_words(Span line) {
    size_t count = 0;
    while (!span_is_empty(take_word(&line)))
        count++;
    return count;
}

/* The rows of an edge list are all as wide as the first. Where that is so, a METIS header must
 * describe the rest exactly, with or without the empty lines as vertices. */
static bool looks_like_metis(const Text *text) {
    MetisHeader header = {0};
    size_t width = 0, rows = 0, empty = 0;
    for (Span rest = text->head.unread; !span_is_empty(rest);) {
        Span line = pf_trim(take_line(&rest));
        empty += rows > 0 && span_is_empty(line);
        if (span_is_empty(line) || *line.start == '%' || (*line.start == '#' && rows > 0))
            continue;
        if (rows++ == 0 && pf_parse_metis_header(line, &header, NULL) != PFLOW_OK)
            return false;
        if (rows > 1 && count_words(line) != width)
            return true;
        width = count_words(line);
    }
    if (rows <= 1)
        return rows == 1 && header.edges == 0 && header.vertices > 1;
    size_t neighbours = (width - header.leading_numbers) / (1 + header.has_edge_weights);
    size_t listed = text->ended ? rows - 1 : header.vertices;
    return width >= header.leading_numbers && listed * neighbours == 2 * header.edges &&
           (listed == header.vertices || listed + empty == header.vertices);
}

/* Some edge lists begin with a row of their sizes, which looks like one more edge. */
static pflow_status read_bare_rows(Reading *reading, pflow_error *error) {
    Chunk start = reading->text.head;
    MetisHeader sizes = {0};
    bool may_be_sizes = !span_is_empty(start.unread) &&
                        pf_parse_metis_header(chunk_take_line(&start), &sizes, NULL) == PFLOW_OK;
    pflow_status status = pf_read_edge_list(reading, error);
    const pflow_network *network = reading->input->network;
    if (status == PFLOW_OK && may_be_sizes && network->arcs.entries == sizes.edges + 1 &&
        sizes.vertices > 2 && network->nodes <= sizes.vertices + 2)
        pf_warn(reading, chunk_place(&start),
                "this line is read as an edge; if it gives the graph's sizes, begin it with #");
    return status;
}

static pflow_status read_any_graph(Reading *reading, pflow_error *error) {
    const Text *text = &reading->text;
    pflow_format named = pflow_format_of_path(reading->source.name);
    Span start = text->head.unread;
    if (pf_is_one_of(take_word(&start), "%%matrixmarket"))
        return text_fail(text, 1, error, PFLOW_INVALID,
                         "this is a Matrix Market file; without its lines up to the one of sizes "
                         "it is an edge list");
    if (named == PFLOW_FORMAT_CSV || named == PFLOW_FORMAT_TSV)
        return pf_read_edge_list(reading, error);
    if (named == PFLOW_FORMAT_DIMACS || begins_like_dimacs(text))
        return read_arc_lines(reading, error);
    if (has_metis_name(reading->source.name) || looks_like_metis(text))
        return pf_read_metis(reading, error);
    return read_bare_rows(reading, error);
}

/* ---- The table ---- */

static const struct {
    const char *name;
    pflow_status (*read)(Reading *reading, pflow_error *error);
} formats[] = {
    [PFLOW_GRAPH_AUTO] = {"auto", read_any_graph},
    [PFLOW_GRAPH_METIS] = {"metis", pf_read_metis},
    [PFLOW_GRAPH_NOIGEN] = {"noigen", read_arc_lines},
    [PFLOW_GRAPH_EDGE_LIST] = {"edge-list", pf_read_edge_list},
    [PFLOW_GRAPH_DIMACS] = {"dimacs", pf_read_dimacs},
};

const char *pflow_graph_format_name(pflow_graph_format format) {
    return (size_t)format < sizeof formats / sizeof *formats ? formats[format].name : NULL;
}

pflow_status pflow_read_options_set_graph_format(pflow_read_options *options,
                                                 pflow_graph_format format, pflow_error *error) {
    if (!options)
        return pf_fail(error, PFLOW_INVALID, "the options are NULL");
    if (!pflow_graph_format_name(format))
        return pf_fail(error, PFLOW_INVALID, "there is no graph format number %d", (int)format);
    options->allow_no_terminals = true;
    options->read_text = formats[format].read;
    return PFLOW_OK;
}
