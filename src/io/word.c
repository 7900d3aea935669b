/* Writing and reading a node as one word. */
#include "io/word.h"

#include "io/unicode.h"

static bool is_plain_word(const char *name) {
    Span span = span_of(name);
    for (const char *at = name; at < span.end; at++)
        if ((unsigned char)*at < ' ' || *at == '"' || *at == '\x7F' || blank_size(at, span.end))
            return false;
    return true;
}

void pf_bytes_node(Bytes *out, const pflow_input *input, pflow_node node) {
    const char *name = pflow_input_node_name(input, node);
    if (!name)
        bytes_add_count(out, pflow_input_node_id(input, node));
    else if (is_plain_word(name))
        pf_bytes_text(out, name);
    else
        pf_bytes_json(out, name);
}

/* Takes what follows a backslash: one of the escapes that pf_bytes_json writes. */
static bool take_escape(Span *line, Bytes *out) {
    static const char hex[] = "0123456789abcdef";
    enum { HEX_DIGITS = 4 };
    char kind = (char)(span_is_empty(*line) ? 0 : *line->start++);
    if (kind == '"' || kind == '\\') {
        bytes_add_char(out, kind);
        return true;
    }
    if (kind != 'u' || span_size(*line) < HEX_DIGITS)
        return false;
    uint32_t code = 0;
    for (int i = 0; i < HEX_DIGITS; i++) {
        const char *digit = memchr(hex, lower_case(*line->start++), sizeof hex - 1);
        if (!digit)
            return false;
        code = code << 4 | (uint32_t)(digit - hex);
    }
    char character[UTF8_LONGEST];
    pf_bytes_add(out, character, pf_utf8_encode(code, character));
    return true;
}

bool pf_take_node_word(Span *line, Bytes *scratch, Span *name) {
    skip_blanks(line);
    if (span_is_empty(*line) || *line->start != '"') {
        *name = take_word(line);
        return true;
    }
    scratch->size = 0;
    for (line->start++; !span_is_empty(*line) && bytes_reserve(scratch, 1);) {
        char next = *line->start++;
        if (next == '"') {
            *name = (Span){scratch->data, scratch->data + scratch->size};
            return !scratch->failed;
        }
        if (next != '\\')
            bytes_add_char(scratch, next);
        else if (!take_escape(line, scratch))
            break;
    }
    return false;
}
