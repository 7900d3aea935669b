/* UTF-8, one character at a time. */
#include "io/unicode.h"

#include <stdbool.h>

static bool is_character(uint32_t code) {
    return code < 0xD800 || (code >= 0xE000 && code < 0x110000);
}

static size_t shortest_length(uint32_t code) {
    return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

size_t pf_utf8_length(const char *at, const char *end) {
    uint32_t lead = (unsigned char)*at;
    if (lead < 0x80)
        return 1;
    size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead >= 0xF8 || (size_t)(end - at) < length)
        return 0;
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (uint32_t)(at[i] & 0x3F);
    }
    return is_character(code) && shortest_length(code) == length ? length : 0;
}

size_t pf_utf8_encode(uint32_t code, char *out) {
    if (code < 0x80 || !is_character(code)) {
        *out = (char)(code < 0x80 ? code : 0xFF);
        return 1;
    }
    size_t length = shortest_length(code);
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(0xF00U >> length | code);
    return length;
}
