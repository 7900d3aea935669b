/* Trimming, comparing and quoting pieces of text. */
#include "io/span.h"

#include <stdio.h>

#include "io/unicode.h"

Span pf_trim(Span span) {
    skip_blanks(&span);
    const char *end = span.start;
    for (Span word = take_word(&(Span){end, span.end}); !span_is_empty(word);
         word = take_word(&(Span){end, span.end}))
        end = word.end;
    return (Span){span.start, end};
}

bool pf_is_one_of(Span span, const char *words) {
    for (Span rest = span_of(words); !span_is_empty(rest);) {
        Span word = take_word(&rest);
        size_t size = span_size(word), same = 0;
        if (size != span_size(span))
            continue;
        while (same < size && lower_case(span.start[same]) == word.start[same])
            same++;
        if (same == size)
            return true;
    }
    return false;
}

static bool is_control(const char *at, size_t length) {
    if (length == 1)
        return (*at < ' ' && *at != '\t') || *at == '\x7F';
    return *at == '\xC2' && (unsigned char)at[1] < 0xA0;
}

Quoted pf_quote(Span span) {
    Quoted quoted = {"\""};
    char *out = quoted.text + 1, *limit = quoted.text + sizeof quoted.text - sizeof "\\xFF...\"";
    while (!span_is_empty(span) && out < limit) {
        size_t length = pf_utf8_length(span.start, span.end);
        if (length == 0 || is_control(span.start, length)) {
            out += snprintf(out, sizeof "\\xFF", "\\x%02X", (unsigned char)*span.start++);
        } else {
            out = mempcpy(out, span.start, length);
            span.start += length;
        }
    }
    snprintf(out, sizeof "...\"", "%s\"", span_is_empty(span) ? "" : "...");
    return quoted;
}
