/* A TIFF file in memory, for libtiff, whose messages are kept instead of printed. */
#ifndef PFLOW_IMAGE_TIFF_MEMORY_H
#define PFLOW_IMAGE_TIFF_MEMORY_H

#include <tiffio.h>

#include "io/bytes.h"

typedef struct TiffMemory {
    Bytes bytes;
    uint64_t position;
    bool ran_out;        /* libtiff takes a link that is cut off for the end of the pages */
    char complaint[256]; /* the first error */
} TiffMemory;

/* `mode` is that of TIFFOpen. NULL on failure. */
TIFF *pf_open_tiff(TiffMemory *memory, const char *mode);

#endif
