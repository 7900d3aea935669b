/* What the readers of closures and block models share, and their public forms. */
#include "io/closure/files.h"

#include "base/error.h"
#include "io/topic.h"

pflow_status pf_read_mining_file(OpenFile file, const pflow_read_options *options,
                                 pflow_status (*read)(Reading *, pflow_error *), void *target,
                                 pflow_error *error) {
    pflow_read_options own = topic_options(options, read, target);
    pflow_input *input = NULL;
    pflow_status status =
        file.descriptor == BY_NAME
            ? pflow_read_path(file.name, &own, &input, error)
            : pflow_read_descriptor(file.descriptor, file.name, &own, &input, error);
    pflow_input_destroy(input);
    return status;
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

pflow_status pflow_closure_graph_read(const char *weights_path, const char *arcs_path,
                                      const pflow_read_options *options,
                                      pflow_closure_graph **graph, pflow_error *error) {
    if (!weights_path || !arcs_path || !graph)
        return pf_fail(error, PFLOW_INVALID, "a path or the place for the graph is NULL");
    return pf_read_minelib((OpenFile){BY_NAME, weights_path}, (OpenFile){BY_NAME, arcs_path},
                           options, graph, error);
}

pflow_status pflow_block_model_read(pflow_block_model *model, const char *path, const char *column,
                                    const pflow_read_options *options, pflow_error *error) {
    if (!model || !path)
        return pf_fail(error, PFLOW_INVALID, "the block model or the path is NULL");
    return pf_read_block_model(model, (OpenFile){BY_NAME, path}, column, options, error);
}
