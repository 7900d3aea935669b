/* A growing run of bytes, and the ways of writing values into it. Zero it to begin. If memory runs
 * out, `failed` is set and the content is of no use: check once, at the end. */
#ifndef PFLOW_IO_BYTES_H
#define PFLOW_IO_BYTES_H

#include <pflow/pflow.h>
#include <string.h>

#include "base/number.h"

typedef struct Bytes {
    char *data;
    size_t size, room;
    bool failed;
} Bytes;

bool pf_bytes_grow(Bytes *bytes, size_t more);

/* Where `more` bytes can be written, or NULL. The caller then adds to `size`. */
static inline char *bytes_reserve(Bytes *bytes, size_t more) {
    bool fits = bytes->data && more <= bytes->room - bytes->size;
    return fits || pf_bytes_grow(bytes, more) ? bytes->data + bytes->size : NULL;
}

static inline void bytes_add_char(Bytes *bytes, char character) {
    if (bytes_reserve(bytes, 1))
        bytes->data[bytes->size++] = character;
}

/* Integer * unit, in full. */
static inline void bytes_add_number(Bytes *bytes, Wide integer, Unit unit) {
    char *at = bytes_reserve(bytes, pf_number_room(unit));
    if (at)
        bytes->size += (size_t)(pf_write_number(at, integer, unit) - at);
}

/* Like pf_write_unsigned, but it splits up to eight digits at once in a little-endian word, and so
 * may write past the end that it returns. */
static inline char *put_count(char *out, uint64_t count) {
    if (count >= 100000000)
        return pf_write_unsigned(out, count);
    uint64_t word = count / 10000 | count % 10000 << 32;
    uint64_t hundreds = word * 10486 >> 20 & UINT64_C(0x0000007F0000007F);
    word = hundreds | (word - 100 * hundreds) << 16;
    uint64_t tens = word * 103 >> 10 & UINT64_C(0x000F000F000F000F);
    word = tens | (word - 10 * tens) << 8;
    int zeros = __builtin_ctzll(word | UINT64_C(1) << 56) / 8;
    word = (word | UINT64_C(0x3030303030303030)) >> 8 * zeros;
    memcpy(out, &word, sizeof word);
    return out + 8 - zeros;
}

static inline void bytes_add_count(Bytes *bytes, uint64_t count) {
    char *at = bytes_reserve(bytes, sizeof "18446744073709551615");
    if (at)
        bytes->size += (size_t)(put_count(at, count) - at);
}

void pf_bytes_add(Bytes *bytes, const void *data, size_t size);
void pf_bytes_text(Bytes *bytes, const char *text);
void pf_bytes_print(Bytes *bytes, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A JSON string, with its quotes. Bytes that are not UTF-8 become U+FFFD. */
void pf_bytes_json(Bytes *bytes, const char *text);

/* A CSV field, quoted if it needs to be. */
void pf_bytes_csv(Bytes *bytes, const char *text);

void pf_bytes_free(Bytes *bytes);

#endif
