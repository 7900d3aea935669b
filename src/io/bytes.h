/* A growing run of bytes, and the ways of writing values into it. Zero it to begin. If memory runs
 * out, `failed` is set and the content is of no use: check once, at the end. */
#ifndef PFLOW_IO_BYTES_H
#define PFLOW_IO_BYTES_H

#include <pflow/pflow.h>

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

void pf_bytes_add(Bytes *bytes, const void *data, size_t size);
void pf_bytes_text(Bytes *bytes, const char *text);
void pf_bytes_print(Bytes *bytes, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A JSON string, with its quotes. Bytes that are not UTF-8 become U+FFFD. */
void pf_bytes_json(Bytes *bytes, const char *text);

/* A CSV field, quoted if it needs to be. */
void pf_bytes_csv(Bytes *bytes, const char *text);

void pf_bytes_free(Bytes *bytes);

#endif
