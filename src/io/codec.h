/* Compressing a batch of output as a gzip member or a zstd frame, which may follow one another. */
#ifndef PFLOW_IO_CODEC_H
#define PFLOW_IO_CODEC_H

#include <pflow/io.h>

#include "io/bytes.h"

/* Replaces the content of `bytes` by its compressed form, or sets `bytes->failed`. */
void pf_compress(Bytes *bytes, pflow_compression compression);

#endif
