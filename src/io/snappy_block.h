/* One raw Snappy block, as segments that threads can pack and unpack apart.
 *
 * A block is its plain length and then elements, each a literal or a copy of earlier output. Snappy
 * itself never copies across a multiple of 64 KiB, so its blocks can be cut there. Other encoders
 * may, and their segments just come out longer. */
#ifndef PFLOW_IO_SNAPPY_BLOCK_H
#define PFLOW_IO_SNAPPY_BLOCK_H

#include "base/watch.h"
#include "io/bytes.h"
#include "io/span.h"

/* Where a segment begins, in the block and in its plain bytes. */
typedef struct Cut {
    size_t packed, plain;
} Cut;

enum { SNAPPY_PADDING = 4 }; /* the bytes after a block that must be readable */

/* Lists the Cut of each segment, and one for the end. Segments hold whole records, and about
 * `target` bytes. PFLOW_INVALID, with no message, unless the block holds `plain_size` bytes. */
pflow_status pf_snappy_cut(Span block, uint64_t plain_size, size_t record_size, size_t target,
                           Watch *watch, Bytes *cuts, pflow_error *error);

/* Replaces the content of `plain` by the segment between cut[0] and cut[1]. False if it is damaged
 * or `plain` has failed. */
bool pf_snappy_unpack(Span block, const Cut cut[2], Bytes *plain);

/* Appends the length that begins a block. */
void pf_snappy_add_length(Bytes *out, uint32_t plain_size);

/* Replaces the content of `bytes` by its segment. */
void pf_snappy_pack(Bytes *bytes);

#endif
