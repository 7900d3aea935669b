/* The stream that turns UTF-16 and UTF-32 into UTF-8. The encoding is told from a byte-order mark,
 * or from the zeros in the first characters. What is not Unicode becomes a byte that is not UTF-8,
 * which does no harm in a comment and is refused anywhere else. */
#include <string.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/source.h"
#include "io/unicode.h"

enum { RAW_SIZE = 1 << 15, BYTE_ORDER_MARK = 0xFEFF, NOT_UNICODE = 0x110000 };

typedef struct Encoding {
    size_t width;
    bool big_endian;
} Encoding;

typedef struct Transcoder {
    Stream stream;
    Encoding encoding;
    uint32_t high_surrogate; /* that waits for its partner, or 0 */
    size_t given, size;      /* of `text` */
    char raw[RAW_SIZE], text[2 * RAW_SIZE];
} Transcoder;

static uint32_t unit_at(const char *bytes, Encoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | (unsigned char)bytes[encoding.big_endian ? i : encoding.width - 1 - i];
    return unit;
}

static void put(Transcoder *self, uint32_t code) {
    self->size += pf_utf8_encode(code, self->text + self->size);
}

static void put_unit(Transcoder *self, uint32_t unit) {
    uint32_t high = self->high_surrogate;
    self->high_surrogate = unit >> 10 == 0xD800 >> 10 ? unit : 0;
    if (high && unit >> 10 == 0xDC00 >> 10) {
        put(self, 0x10000 + ((high & 0x3FF) << 10 | (unit & 0x3FF)));
        return;
    }
    if (high)
        put(self, NOT_UNICODE);
    if (!self->high_surrogate)
        put(self, unit);
}

static pflow_status fill_transcoded(Stream *stream, char *out, size_t room, size_t *got,
                                    pflow_error *error) {
    Transcoder *self = (Transcoder *)stream;
    if (self->given == self->size) {
        size_t size = 0, width = self->encoding.width;
        pflow_status status = pf_stream_read(stream->below, self->raw, RAW_SIZE, &size, error);
        if (status != PFLOW_OK)
            return status;
        if (size % width != 0)
            return pf_fail(error, PFLOW_INVALID, "%s: the UTF-%zu text ends within a character",
                           stream->source->name, 8 * width);
        self->given = self->size = 0;
        for (size_t at = 0; at < size; at += width)
            put_unit(self, unit_at(self->raw + at, self->encoding));
        if (size < RAW_SIZE && self->high_surrogate)
            put_unit(self, '\n');
    }
    *got = self->size - self->given < room ? self->size - self->given : room;
    memcpy(out, self->text + self->given, *got);
    self->given += *got;
    return PFLOW_OK;
}

static bool is_ascii(uint32_t unit) {
    return unit >= '\t' && unit < 0x80;
}

static bool begins_in(const char *start, Encoding encoding) {
    uint32_t first = unit_at(start, encoding);
    return first == BYTE_ORDER_MARK ||
           (is_ascii(first) && is_ascii(unit_at(start + encoding.width, encoding)));
}

pflow_status pf_source_transcode(Source *source, pflow_error *error) {
    static const Encoding encodings[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    char start[PEEK_SIZE];
    size_t size = 0;
    pflow_status status = pf_source_peek(source, start, &size, error);
    for (size_t i = 0; status == PFLOW_OK && i < sizeof encodings / sizeof *encodings; i++) {
        if (!begins_in(start, encodings[i]))
            continue;
        Transcoder *self = pf_source_push(source, sizeof *self);
        if (!self)
            return pf_out_of_memory(sizeof *self, "decoding text", error);
        self->stream.fill = fill_transcoded;
        self->encoding = encodings[i];
        break;
    }
    return status;
}
