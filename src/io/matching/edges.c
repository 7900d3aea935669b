/* Reading a bipartite graph: tell the format, gather the edges, and put them in the file's order.
 */
#include "io/matching/edges.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"

static const char purpose[] = "the edges";

pflow_status pf_edges_end_chunk(const EdgeFile *file, int thread, const Chunk *chunk,
                                pflow_error *cause) {
    EdgeHeap *heap = &file->heaps[thread];
    size_t count = heap->ends[PFLOW_LEFT].size / sizeof(pflow_node);
    Stretch stretch = {chunk->index, thread, heap->count, count - heap->count};
    if (stretch.count > 0)
        pf_bytes_add(&heap->stretches, &stretch, sizeof stretch);
    heap->count = count;
    if (heap->ends[PFLOW_LEFT].failed || heap->ends[PFLOW_RIGHT].failed || heap->stretches.failed)
        return pf_out_of_memory(PARTS * count * sizeof(pflow_node), purpose, cause);
    return PFLOW_OK;
}

static int by_chunk(const void *left, const void *right) {
    size_t a = ((const Stretch *)left)->chunk, b = ((const Stretch *)right)->chunk;
    return (a > b) - (a < b);
}

static void copy_in_order(const EdgeFile *file, const Bytes *all, pflow_node *lefts,
                          pflow_node *rights) {
    Stretch *stretches = (Stretch *)all->data;
    size_t count = all->size / sizeof *stretches, at = 0;
    if (count > 1)
        qsort(stretches, count, sizeof *stretches, by_chunk);
    for (size_t i = 0; i < count; at += stretches[i++].count) {
        const Bytes *ends = file->heaps[stretches[i].thread].ends;
        size_t offset = stretches[i].first * sizeof *lefts,
               size = stretches[i].count * sizeof *lefts;
        memcpy(lefts + at, ends[PFLOW_LEFT].data + offset, size);
        memcpy(rights + at, ends[PFLOW_RIGHT].data + offset, size);
    }
}

static pflow_status build_graph(EdgeFile *file, pflow_error *error) {
    Bytes stretches = {0};
    size_t edges = 0;
    for (int thread = 0; thread < file->reading->options.threads; thread++) {
        const EdgeHeap *heap = &file->heaps[thread];
        pf_bytes_add(&stretches, heap->stretches.data, heap->stretches.size);
    }
    for (size_t i = 0; i < stretches.size / sizeof(Stretch); i++)
        edges += ((const Stretch *)stretches.data)[i].count;
    pflow_node *ends = stretches.failed ? NULL : pf_allocate(PARTS * edges, sizeof *ends);
    if (ends)
        copy_in_order(file, &stretches, ends, ends + edges);
    pflow_status status =
        ends ? pflow_bipartite_from_edges(file->nodes[PFLOW_LEFT], file->nodes[PFLOW_RIGHT], edges,
                                          ends, ends + edges, &file->graph, error)
             : pf_out_of_memory(PARTS * edges * sizeof *ends, purpose, error);
    pf_free(ends);
    pf_bytes_free(&stretches);
    return status;
}

/* Takes a line if it is blank, and otherwise sets the flag. */
static pflow_status skip_blank_line(void *has_content, Chunk *head, pflow_error *cause) {
    Chunk after = *head;
    Span line = chunk_take_line(&after);
    *(bool *)has_content = !span_is_empty(pf_trim(line));
    if (*(bool *)has_content)
        return PFLOW_OK;
    *head = after;
    return pf_check_line_length(line, cause);
}

static pflow_status read_either_format(EdgeFile *file, pflow_error *error) {
    Text *text = &file->reading->text;
    bool has_content = false;
    pflow_status status = pf_topic_read_head(text, skip_blank_line, &has_content, &has_content,
                                             "the file is blank", error);
    if (status != PFLOW_OK)
        return status;
    Span rest = text->head.unread, line = take_line(&rest);
    const char *suffix = strstr(text->source->name, ".mtx");
    bool is_matrix = pf_is_matrix_banner(take_word(&line)) ||
                     (suffix && pf_is_one_of(span_of(suffix), ".mtx .mtx.gz .mtx.zst"));
    return is_matrix ? pf_read_matrix_market(file, error) : pf_read_pair_list(file, error);
}

static pflow_status read_edges(Reading *reading, pflow_error *error) {
    EdgeFile *file = reading->options.read_into;
    size_t threads = (size_t)reading->options.threads;
    file->reading = reading;
    file->heaps = pf_allocate(threads, sizeof *file->heaps);
    file->right = pf_allocate(1, sizeof *file->right);
    pflow_status status = PFLOW_OK;
    if (!file->heaps || !file->right) {
        status = pf_out_of_memory(threads * sizeof *file->heaps, purpose, error);
    } else {
        file->right->first_id = 1;
        status = read_either_format(file, error);
    }
    if (status == PFLOW_OK)
        status = build_graph(file, error);
    for (size_t thread = 0; file->heaps && thread < threads; thread++) {
        pf_bytes_free(&file->heaps[thread].ends[PFLOW_LEFT]);
        pf_bytes_free(&file->heaps[thread].ends[PFLOW_RIGHT]);
        pf_bytes_free(&file->heaps[thread].stretches);
    }
    pf_free(file->heaps);
    return status;
}

static pflow_status read_from(const char *path, int descriptor, const char *name,
                              pflow_header header, const pflow_read_options *given,
                              pflow_bipartite **graph, pflow_error *error) {
    if (!graph || (unsigned)header > PFLOW_HEADER_ABSENT)
        return pf_fail(error, PFLOW_INVALID, "there is no place for the graph, or no pflow_header");
    EdgeFile file = {.header = header};
    pflow_input *left = NULL;
    pflow_read_options options = topic_options(given, read_edges, &file);
    pflow_status status = name ? pflow_read_descriptor(descriptor, name, &options, &left, error)
                               : pflow_read_path(path, &options, &left, error);
    *graph = status == PFLOW_OK ? file.graph : NULL;
    if (*graph) {
        file.graph->files[PFLOW_LEFT] = left;
        file.graph->files[PFLOW_RIGHT] = file.right;
    } else {
        pflow_bipartite_destroy(file.graph);
        pflow_input_destroy(file.right);
    }
    return status;
}

pflow_status pflow_bipartite_read_path(const char *path, pflow_header header,
                                       const pflow_read_options *options, pflow_bipartite **graph,
                                       pflow_error *error) {
    return read_from(path, -1, NULL, header, options, graph, error);
}

pflow_status pflow_bipartite_read_descriptor(int descriptor, const char *name, pflow_header header,
                                             const pflow_read_options *options,
                                             pflow_bipartite **graph, pflow_error *error) {
    return read_from(NULL, descriptor, name ? name : "input", header, options, graph, error);
}
