/* TIFF with a deflated page for each slice. The spacing is written as ImageJ reads it. */
#include "image/codecs.h"

#include <stdio.h>

#include "image/tiff_memory.h"

enum { STRIP_BYTES = 1 << 18 };

static void describe_spacing(TIFF *tiff, const Image *image, bool is_first) {
    const double *spacing = image->geometry.spacing;
    if (spacing[0] == 1 && spacing[1] == 1 && spacing[2] == 1)
        return;
    char text[128];
    snprintf(text, sizeof text, "ImageJ=1.11a\nimages=%zu\nslices=%zu\nspacing=%.9g\n",
             image->depth, image->depth, spacing[0]);
    if (is_first)
        TIFFSetField(tiff, TIFFTAG_IMAGEDESCRIPTION, text);
    TIFFSetField(tiff, TIFFTAG_RESOLUTIONUNIT, RESUNIT_NONE);
    TIFFSetField(tiff, TIFFTAG_YRESOLUTION, 1 / spacing[1]);
    TIFFSetField(tiff, TIFFTAG_XRESOLUTION, 1 / spacing[2]);
}

static void describe_page(TIFF *tiff, const Image *image, size_t strip_rows) {
    int format = sample_is_floating(image->type)     ? SAMPLEFORMAT_IEEEFP
                 : image->type == PFLOW_SAMPLE_INT16 ? SAMPLEFORMAT_INT
                                                     : SAMPLEFORMAT_UINT;
    TIFFSetField(tiff, TIFFTAG_IMAGEWIDTH, (uint32_t)image->width);
    TIFFSetField(tiff, TIFFTAG_IMAGELENGTH, (uint32_t)image->height);
    TIFFSetField(tiff, TIFFTAG_SAMPLESPERPIXEL, (int)image->channels);
    TIFFSetField(tiff, TIFFTAG_BITSPERSAMPLE, 8 * (int)sample_size(image->type));
    TIFFSetField(tiff, TIFFTAG_SAMPLEFORMAT, format);
    TIFFSetField(tiff, TIFFTAG_PHOTOMETRIC,
                 image->channels > 2 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
    if (image_has_alpha(image))
        TIFFSetField(tiff, TIFFTAG_EXTRASAMPLES, 1, &(uint16_t){EXTRASAMPLE_UNASSALPHA});
    TIFFSetField(tiff, TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
    TIFFSetField(tiff, TIFFTAG_ROWSPERSTRIP, (uint32_t)strip_rows);
    TIFFSetField(tiff, TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
    TIFFSetField(tiff, TIFFTAG_ZIPQUALITY, 1);
}

static bool write_page(TIFF *tiff, const Image *image, size_t slice) {
    size_t strip_rows = 1 + STRIP_BYTES / image_row_bytes(image);
    strip_rows = strip_rows < image->height ? strip_rows : image->height;
    describe_page(tiff, image, strip_rows);
    describe_spacing(tiff, image, slice == 0);
    for (size_t row = 0; row < image->height; row += strip_rows) {
        size_t rows = image->height - row < strip_rows ? image->height - row : strip_rows;
        if (TIFFWriteEncodedStrip(tiff, (uint32_t)(row / strip_rows),
                                  image_row(image, slice * image->height + row),
                                  (tmsize_t)(rows * image_row_bytes(image))) < 0)
            return false;
    }
    return TIFFWriteDirectory(tiff);
}

void pf_write_tiff(const Image *image, Bytes *out) {
    bool is_big = image->depth * image->height * image_row_bytes(image) > INT32_MAX;
    TiffMemory memory = {0};
    TIFF *tiff = pf_open_tiff(&memory, is_big ? "w8" : "w");
    bool sound = tiff != NULL;
    for (size_t slice = 0; sound && slice < image->depth; slice++)
        sound = write_page(tiff, image, slice);
    if (tiff)
        TIFFClose(tiff);
    pf_bytes_add(out, memory.bytes.data, memory.bytes.size);
    out->failed |= !sound;
    pf_bytes_free(&memory.bytes);
}
