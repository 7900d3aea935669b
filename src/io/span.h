/* A piece of text, and how it splits into lines and words. */
#ifndef PFLOW_IO_SPAN_H
#define PFLOW_IO_SPAN_H

#include <pflow/pflow.h>
#include <string.h>

typedef struct Span {
    const char *start, *end;
} Span;

static inline Span span_of(const char *text) {
    return (Span){text, text + strlen(text)};
}

static inline size_t span_size(Span span) {
    return (size_t)(span.end - span.start);
}

static inline bool span_is_empty(Span span) {
    return span.start == span.end;
}

static inline bool span_has(Span span, char character) {
    return !span_is_empty(span) && memchr(span.start, character, span_size(span));
}

static inline bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static inline bool is_line_end(char character) {
    return character == '\n' || character == '\r';
}

static inline char lower_case(char character) {
    return (char)(character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character);
}

/* The bytes of the blank at `at`, or 0. No-break spaces, byte-order marks and DOS's end-of-file
 * mark count, since people cannot see them either. */
static inline size_t blank_size(const char *at, const char *end) {
    if (*at == ' ' || *at == '\t' || *at == '\f' || *at == '\v' || *at == '\x1A')
        return 1;
    if (*at == '\xC2')
        return end - at >= 2 && at[1] == '\xA0' ? 2 : 0;
    return *at == '\xEF' && end - at >= 3 && at[1] == '\xBB' && at[2] == '\xBF' ? 3 : 0;
}

static inline void skip_blanks(Span *text) {
    size_t size = 0;
    while (!span_is_empty(*text) && (size = blank_size(text->start, text->end)) > 0)
        text->start += size;
}

/* Removes the next word from a line. It is empty at the line's end. */
static inline Span take_word(Span *line) {
    skip_blanks(line);
    const char *start = line->start, *at = start;
    while (at < line->end && ((signed char)*at > ' ' || !blank_size(at, line->end)))
        at++;
    line->start = at;
    return (Span){start, at};
}

/* Removes the next line from a text that ends in a line end: LF, CRLF or CR. */
static inline Span take_line(Span *text) {
    const char *start = text->start, *at = start;
    while ((unsigned char)*at > '\r' || !is_line_end(*at))
        at++;
    text->start = at + (*at == '\r' && at + 1 < text->end && at[1] == '\n' ? 2 : 1);
    return (Span){start, at};
}

Span pf_trim(Span span);

/* Whether the span is one of `words`, which are in lower case with a space between, in any case. */
bool pf_is_one_of(Span span, const char *words);

/* Text made fit for a message: in quotes, shortened, and with unprintable bytes escaped. */
typedef struct Quoted {
    char text[72];
} Quoted;

Quoted pf_quote(Span span);

#endif
