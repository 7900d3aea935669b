/* A growing run of bytes, and the escaping of text for JSON and CSV. */
#include "io/bytes.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "io/unicode.h"

bool pf_bytes_grow(Bytes *bytes, size_t more) {
    enum { SMALLEST_ROOM = 256 };
    size_t room = bytes->size + more + bytes->size / 2 + SMALLEST_ROOM;
    char *data = NULL;
    if (!bytes->failed && more < SIZE_MAX / 4)
        data = bytes->data ? pf_reallocate(bytes->data, room, 1) : pf_allocate(room, 1);
    if (!data) {
        bytes->failed = true;
        return false;
    }
    bytes->data = data;
    bytes->room = room;
    return true;
}

void pf_bytes_add(Bytes *bytes, const void *data, size_t size) {
    char *at = size ? bytes_reserve(bytes, size) : NULL;
    if (at) {
        memcpy(at, data, size);
        bytes->size += size;
    }
}

void pf_bytes_text(Bytes *bytes, const char *text) {
    pf_bytes_add(bytes, text, strlen(text));
}

void pf_bytes_print(Bytes *bytes, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *at = bytes_reserve(bytes, length + 1);
    if (!at)
        return;
    va_start(arguments, format);
    bytes->size += (size_t)vsnprintf(at, length + 1, format, arguments);
    va_end(arguments);
}

void pf_bytes_json(Bytes *bytes, const char *text) {
    const char *end = text + strlen(text);
    bytes_add_char(bytes, '"');
    while (text < end) {
        size_t length = pf_utf8_length(text, end);
        if (length == 0)
            pf_bytes_text(bytes, "\\ufffd");
        else if (*text == '"' || *text == '\\')
            pf_bytes_print(bytes, "\\%c", *text);
        else if ((unsigned char)*text < ' ' || *text == '\x7f')
            pf_bytes_print(bytes, "\\u%04x", (unsigned)*text);
        else
            pf_bytes_add(bytes, text, length);
        text += length ? length : 1;
    }
    bytes_add_char(bytes, '"');
}

void pf_bytes_csv(Bytes *bytes, const char *text) {
    /* Blanks, other separators and comment marks too, so that no reader has to guess. */
    if (!strpbrk(text, "\",;|#% \t\r\n\xC2\xEF")) {
        pf_bytes_text(bytes, text);
        return;
    }
    bytes_add_char(bytes, '"');
    for (; *text; text++) {
        if (*text == '"')
            bytes_add_char(bytes, '"');
        bytes_add_char(bytes, *text);
    }
    bytes_add_char(bytes, '"');
}

void pf_bytes_free(Bytes *bytes) {
    pf_free(bytes->data);
    *bytes = (Bytes){0};
}
