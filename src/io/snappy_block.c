/* Cutting a Snappy block into segments, by following the lengths of its elements. */
#include "io/snappy_block.h"

#include <snappy-c.h>

#include "base/memory.h"

enum { LITERAL, NEAR_COPY, FAR_COPY, FARTHEST_COPY };
enum { LONGEST_SHORT_LITERAL = 60, MORE_LENGTH = 0x80 };

typedef struct Element {
    size_t packed, plain;
    size_t reach; /* how far back it copies from; 0 for a literal */
} Element;

/* Reads five bytes, whatever the element's size. */
static inline Element element_at(const char *at) {
    uint32_t after = 0;
    memcpy(&after, at + 1, sizeof after);
    size_t tag = (unsigned char)*at, length = (tag >> 2) + 1;
    switch (tag & 3) {
    case NEAR_COPY:
        return (Element){2, 4 + (tag >> 2 & 7), (tag >> 5) << 8 | (after & 0xFF)};
    case FAR_COPY:
        return (Element){3, length, after & 0xFFFF};
    case FARTHEST_COPY:
        return (Element){5, length, after};
    default:
        if (length <= LONGEST_SHORT_LITERAL)
            return (Element){1 + length, length, 0};
        size_t extra = length - LONGEST_SHORT_LITERAL;
        length = (after & ((UINT64_C(1) << 8 * extra) - 1)) + 1;
        return (Element){1 + extra + length, length, 0};
    }
}

static size_t length_size(Span block) {
    size_t size = 1;
    while (block.start[size - 1] & MORE_LENGTH)
        size++;
    return size;
}

/* Drops the cuts that a copy from `origin` crosses, and returns where the last segment begins. */
static size_t join_segments(Bytes *cuts, size_t origin) {
    const Cut *list = (const Cut *)cuts->data;
    size_t last = cuts->size / sizeof *list - 1;
    while (list[last].plain > origin)
        last--;
    cuts->size = (last + 1) * sizeof *list;
    return list[last].plain;
}

pflow_status pf_snappy_cut(Span block, uint64_t plain_size, size_t record_size, size_t target,
                           Watch *watch, Bytes *cuts, pflow_error *error) {
    size_t size = span_size(block), claimed = 0, start = 0;
    if (snappy_uncompressed_length(block.start, size, &claimed) != SNAPPY_OK ||
        claimed != plain_size)
        return PFLOW_INVALID;
    Cut at = {length_size(block), 0};
    pf_bytes_add(cuts, &at, sizeof at);
    for (size_t steps = 1; at.packed < size && !cuts->failed; steps++) {
        if (at.plain - start >= target && at.plain % record_size == 0) {
            pf_bytes_add(cuts, &at, sizeof at);
            start = at.plain;
        }
        Element element = element_at(block.start + at.packed);
        if (element.reach > at.plain - start) {
            if (element.reach > at.plain)
                return PFLOW_INVALID;
            start = join_segments(cuts, at.plain - element.reach);
        }
        at = (Cut){at.packed + element.packed, at.plain + element.plain};
        if (steps % (1 << 20) == 0 && pf_watch_cancelled(watch))
            return pf_watch_status(watch, error);
    }
    pf_bytes_add(cuts, &at, sizeof at);
    if (cuts->failed)
        return pf_out_of_memory(cuts->size, "decompression", error);
    return at.packed == size && at.plain == plain_size ? PFLOW_OK : PFLOW_INVALID;
}

void pf_snappy_add_length(Bytes *out, uint32_t plain_size) {
    for (; plain_size >= MORE_LENGTH; plain_size >>= 7)
        bytes_add_char(out, (char)(plain_size | MORE_LENGTH));
    bytes_add_char(out, (char)plain_size);
}

/* The segment is made a block of its own, behind the room for its plain bytes. */
bool pf_snappy_unpack(Span block, const Cut cut[2], Bytes *plain) {
    size_t size = cut[1].plain - cut[0].plain, packed = cut[1].packed - cut[0].packed;
    plain->size = 0;
    if (!bytes_reserve(plain, size + packed))
        return false;
    plain->size = size;
    pf_snappy_add_length(plain, (uint32_t)size);
    pf_bytes_add(plain, block.start + cut[0].packed, packed);
    return !plain->failed && snappy_uncompress(plain->data + size, plain->size - size, plain->data,
                                               &plain->size) == SNAPPY_OK;
}

void pf_snappy_pack(Bytes *bytes) {
    size_t size = snappy_max_compressed_length(bytes->size);
    char *block = bytes_reserve(bytes, size);
    if (!block)
        return;
    snappy_compress(bytes->data, bytes->size, block, &size);
    size_t skipped = length_size((Span){block, block + size});
    bytes->size = size - skipped;
    memmove(bytes->data, block + skipped, bytes->size);
}
