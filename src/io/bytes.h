/* A growing run of bytes, and the ways of writing values into it. Zero it to begin. If memory runs
 * out, `failed` is set and the content is of no use: check once, at the end. */
#ifndef PFLOW_IO_BYTES_H
#define PFLOW_IO_BYTES_H

#include <pflow/pflow.h>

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

static inline void bytes_add_count(Bytes *bytes, uint64_t count) {
    char *at = bytes_reserve(bytes, sizeof "18446744073709551615");
    if (at)
        bytes->size += (size_t)(pf_write_unsigned(at, count) - at);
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
