/* The header of a text, and the sizes that it declares. */
#include "io/topic.h"

#include <inttypes.h>

#include "base/error.h"
#include "io/decimal.h"

pflow_status pf_topic_read_head(Text *text, pflow_status (*take)(void *, Chunk *, pflow_error *),
                                void *context, const bool *done, const char *lack,
                                pflow_error *error) {
    pflow_status status = PFLOW_OK;
    while (status == PFLOW_OK && !*done && (status = pf_text_advance(text, error)) == PFLOW_OK) {
        if (span_is_empty(text->head.unread))
            return text_fail(text, 0, error, PFLOW_INVALID, "%s", lack);
        if ((status = take(context, &text->head, error)) != PFLOW_OK)
            pf_text_locate(text, chunk_place(&text->head), error);
    }
    return status;
}

pflow_status pf_topic_take_size(Span *line, const char *things, const char *form, uint64_t *size,
                                pflow_error *cause) {
    Span word = take_word(line);
    if (!parse_count(word, size))
        return pf_fail(cause, PFLOW_INVALID, "expected the number of %s in \"%s\", not %s", things,
                       form, pf_quote(word).text);
    if (*size > PFLOW_MAX_ARCS)
        return pf_fail(cause, PFLOW_LIMIT, "%s %s are more than the limit of %u",
                       pf_quote(word).text, things, PFLOW_MAX_ARCS);
    return PFLOW_OK;
}

pflow_status pf_topic_judge_count(Reading *reading, Place place, const char *things,
                                  uint64_t declared, size_t found, pflow_error *error) {
    if (found < declared && !reading->options.allow_short)
        return text_fail(&reading->text, place, error, PFLOW_INVALID,
                         "the file seems cut short: it declares %" PRIu64
                         " %s and has %zu; --allow-short reads it all the same",
                         declared, things, found);
    if (found != declared)
        pf_warn(reading, place, "the file declares %" PRIu64 " %s and has %zu", declared, things,
                found);
    return PFLOW_OK;
}
