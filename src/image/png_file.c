/* PNG, through libpng, which reports a failure by a long jump. Samples are taken as they are
 * stored, with no regard to gamma. */
#include "image/codecs.h"

#include <png.h>
#include <zlib.h>

#include "base/memory.h"

static void ignore_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

/* ---- Reading ---- */

typedef struct Reader {
    const ImageFile *file;
    size_t position;
} Reader;

static void stop_reading(png_structp png, png_const_charp message) {
    const Reader *reader = png_get_error_ptr(png);
    (void)refuse_image(reader->file, "the PNG file is damaged (%s)", message);
    png_longjmp(png, 1);
}

static void take_bytes(png_structp png, png_bytep out, size_t size) {
    Reader *reader = png_get_io_ptr(png);
    const Bytes *content = &reader->file->content;
    if (size > content->size - reader->position)
        png_error(png, "it is cut short");
    memcpy(out, content->data + reader->position, size);
    reader->position += size;
}

static pflow_status decode(png_structp png, png_infop info, const ImageFile *file, Image *image) {
    png_read_info(png, info);
    png_set_expand(png);
    png_set_swap(png);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    image->width = png_get_image_width(png, info);
    image->height = png_get_image_height(png, info);
    image->channels = png_get_channels(png, info);
    Storage storage = {NUMBER_UNSIGNED, png_get_bit_depth(png, info) / 8U};
    pflow_status status = pf_image_admit(file, storage, image);
    if (status != PFLOW_OK)
        return status;
    for (int pass = 0; pass < passes; pass++)
        for (size_t row = 0; row < image->height; row++)
            png_read_row(png, image_row(image, row), NULL);
    png_read_end(png, NULL);
    return PFLOW_OK;
}

static pflow_status try_decoding(png_structp png, png_infop info, const ImageFile *file,
                                 Image *image) {
    if (setjmp(png_jmpbuf(png)))
        return PFLOW_INVALID;
    return decode(png, info, file, image);
}

pflow_status pf_read_png(const ImageFile *file, Image *image) {
    Reader reader = {file, 0};
    png_structp png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, &reader, stop_reading, ignore_warning);
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, &reader, take_bytes);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1); /* skips all metadata */
    pflow_status status = info ? try_decoding(png, info, file, image)
                               : pf_out_of_memory(file->content.size, "a PNG file", file->error);
    png_destroy_read_struct(&png, &info, NULL);
    return status;
}

/* ---- Writing ---- */

static void stop_writing(png_structp png, png_const_charp message) {
    (void)message;
    png_longjmp(png, 1);
}

static void give_bytes(png_structp png, png_bytep data, size_t size) {
    pf_bytes_add(png_get_io_ptr(png), data, size);
}

static void flush_nothing(png_structp png) {
    (void)png;
}

/* One cheap filter and run lengths, since speed matters more here than size. */
static void encode(png_structp png, png_infop info, const Image *image) {
    static const int colours[] = {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA,
                                  PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGB_ALPHA};
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height,
                 8 * (int)sample_size(image->type), colours[image->channels - 1],
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_set_compression_strategy(png, Z_RLE);
    png_write_info(png, info);
    png_set_swap(png);
    for (size_t row = 0; row < image->height; row++)
        png_write_row(png, image_row(image, row));
    png_write_end(png, NULL);
}

static bool try_encoding(png_structp png, png_infop info, const Image *image) {
    if (setjmp(png_jmpbuf(png)))
        return false;
    encode(png, info, image);
    return true;
}

void pf_write_png(const Image *image, Bytes *out) {
    png_structp png =
        png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, stop_writing, ignore_warning);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, out, give_bytes, flush_nothing);
    if (!info || !try_encoding(png, info, image))
        out->failed = true;
    png_destroy_write_struct(&png, &info);
}
