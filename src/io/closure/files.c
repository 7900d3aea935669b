/* What the readers of closures and block models share, and their public forms. */
#include "io/closure/files.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/error.h"

pflow_status pf_begin_text_file(Reading *reading, OpenFile file, const pflow_read_options *options,
                                pflow_error *error) {
    pf_source_from_descriptor(&reading->source, file.descriptor, file.name);
    pflow_status status = pf_reading_begin(reading, options, error);
    if (status != PFLOW_OK)
        return status;
    return pf_text_open(&reading->text, &reading->source, reading->options.chunk_size, error);
}

pflow_status pf_read_head_lines(Text *text, HeadParser parse, void *context, pflow_error *error) {
    for (bool in_body = false; !in_body;) {
        pflow_status status = pf_text_advance(text, error);
        if (status != PFLOW_OK || span_is_empty(text->head.unread))
            return status;
        Chunk before = text->head;
        status = parse(context, chunk_take_line(&text->head), &in_body, error);
        if (status != PFLOW_OK) {
            pf_text_locate(text, chunk_place(&text->head), error);
            return status;
        }
        if (in_body)
            text->head = before;
    }
    return PFLOW_OK;
}

/* Without blocking, as pflow_read_path opens a file. */
static pflow_status open_file(const char *path, OpenFile *file, pflow_error *error) {
    *file = (OpenFile){open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK), path};
    return file->descriptor < 0 ? pf_system_failure(path, "open", errno, error) : PFLOW_OK;
}

pflow_status pflow_closure_graph_read(const char *weights_path, const char *arcs_path,
                                      const pflow_read_options *options,
                                      pflow_closure_graph **graph, pflow_error *error) {
    if (!weights_path || !arcs_path || !graph)
        return pf_fail(error, PFLOW_INVALID, "a path or the place for the graph is NULL");
    *graph = NULL;
    OpenFile weights, arcs;
    pflow_status status = open_file(weights_path, &weights, error);
    if (status != PFLOW_OK)
        return status;
    status = open_file(arcs_path, &arcs, error);
    if (status == PFLOW_OK) {
        status = pf_read_minelib(weights, arcs, options, graph, error);
        close(arcs.descriptor);
    }
    close(weights.descriptor);
    return status;
}

pflow_status pflow_block_model_read(pflow_block_model *model, const char *path, const char *column,
                                    const pflow_read_options *options, pflow_error *error) {
    if (!model || !path)
        return pf_fail(error, PFLOW_INVALID, "the block model or the path is NULL");
    OpenFile file;
    pflow_status status = open_file(path, &file, error);
    if (status != PFLOW_OK)
        return status;
    status = pf_read_block_model(model, file, column, options, error);
    close(file.descriptor);
    return status;
}
