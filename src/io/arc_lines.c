/* The portable parser of arc lines, and the choice between it and the vector one. */
#include "io/arc_lines.h"

#include "base/memory.h"

pflow_status pf_parse_lines_plainly(ArcLines *lines, Chunk *chunk, const char *until,
                                    pflow_error *cause) {
    pflow_status status = PFLOW_OK;
    while (status == PFLOW_OK && chunk->unread.start < until) {
        Span line = chunk_take_line(chunk);
        status = lines->parse_line(lines->context, chunk, line, cause);
    }
    return status;
}

pflow_status pf_parse_arc_lines(ArcLines *lines, Harvest *harvest, int thread, Chunk *chunk,
                                pflow_error *cause) {
    const size_t shortest_line = sizeof "a 1 2 3";
    size_t room = span_size(chunk->unread) / shortest_line + 1;
    pflow_status status = pf_draft_begin(harvest, thread, room, cause);
    if (status != PFLOW_OK)
        return status;
    lines->draft = &harvest->drafts[thread];
    if (lines->vectors && pf_has_vector_parser())
        status = pf_parse_lines_with_vectors(lines, chunk, cause);
    else
        status = pf_parse_lines_plainly(lines, chunk, chunk->unread.end, cause);
    return status == PFLOW_OK ? pf_draft_finish(harvest, thread, chunk->index, cause) : status;
}

void pf_arc_lines_free(ArcLines *lines) {
    pf_free(lines->shapes);
    lines->shapes = NULL;
}
