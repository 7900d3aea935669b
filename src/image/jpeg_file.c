/* JPEG, through libjpeg. Left to itself, that library exits on an error and paints over damage. */
#include "image/codecs.h"

#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include <jerror.h>

enum { QUALITY = 92, EXIF_MARKER = JPEG_APP0 + 1, LONGEST_MARKER = 0xFFFF };

typedef struct Guard {
    struct jpeg_error_mgr manager;
    jmp_buf escape;
} Guard;

static void escape(j_common_ptr jpeg) {
    longjmp(((Guard *)jpeg->err)->escape, 1);
}

static void judge_message(j_common_ptr jpeg, int level) {
    int code = jpeg->err->msg_code;
    bool spares_pixels = code == JWRN_EXTRANEOUS_DATA || code == JWRN_JFIF_MAJOR ||
                         code == JWRN_ADOBE_XFORM || code == JWRN_NOT_SEQUENTIAL;
    if (level < 0 && !spares_pixels)
        escape(jpeg);
}

static struct jpeg_error_mgr *set_up(Guard *guard) {
    jpeg_std_error(&guard->manager);
    guard->manager.error_exit = escape;
    guard->manager.emit_message = judge_message;
    return &guard->manager;
}

/* ---- Reading ---- */

/* Zero past the marker's end. Exif is a TIFF directory after six bytes of name. */
static size_t exif_number(jpeg_saved_marker_ptr marker, size_t offset, size_t bytes) {
    enum { NAME = 6 };
    if (NAME + offset + bytes > marker->data_length)
        return 0;
    const JOCTET *tiff = marker->data + NAME;
    size_t number = 0;
    for (size_t i = 0; i < bytes; i++)
        number = number << 8 | tiff[offset + (tiff[0] == 'M' ? i : bytes - 1 - i)];
    return number;
}

static unsigned orientation_of(j_decompress_ptr jpeg) {
    enum { ENTRY_SIZE = 12, VALUE_AT = 8, ORIENTATION_TAG = 0x112 };
    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next) {
        if (marker->data_length < sizeof "Exif" || memcmp(marker->data, "Exif", sizeof "Exif") != 0)
            continue;
        size_t directory = exif_number(marker, 4, 4), entry = directory + 2;
        for (size_t left = exif_number(marker, directory, 2); left > 0; left--, entry += ENTRY_SIZE)
            if (exif_number(marker, entry, 2) == ORIENTATION_TAG)
                return (unsigned)exif_number(marker, entry + VALUE_AT, 2);
    }
    return 1;
}

/* JPEG stores inks inverted, so that each is already the share of light that it leaves. */
static void convert_inks(Image *image) {
    uint8_t *inks = image->samples;
    for (size_t left = image_cells(image); left > 0; left--, inks += 4)
        for (size_t i = 0; i < 3; i++)
            inks[i] = (uint8_t)((inks[i] * inks[3] + UINT8_MAX / 2) / UINT8_MAX);
    pf_image_drop_alpha(image);
}

static pflow_status decode(j_decompress_ptr jpeg, const ImageFile *file, Image *image) {
    jpeg_create_decompress(jpeg);
    jpeg_mem_src(jpeg, (const unsigned char *)file->content.data, file->content.size);
    jpeg_save_markers(jpeg, EXIF_MARKER, LONGEST_MARKER);
    jpeg_read_header(jpeg, TRUE);
    if (jpeg->out_color_space == JCS_UNKNOWN)
        return refuse_image(file, "a JPEG file with %d components is neither grey nor colour",
                            jpeg->num_components);
    unsigned orientation = orientation_of(jpeg);
    image->width = jpeg->image_width;
    image->height = jpeg->image_height;
    image->channels = (size_t)jpeg->num_components;
    pflow_status status = pf_image_admit(file, (Storage){NUMBER_UNSIGNED, 1}, image);
    if (status != PFLOW_OK)
        return status;
    jpeg_start_decompress(jpeg);
    while (jpeg->output_scanline < jpeg->output_height)
        jpeg_read_scanlines(jpeg, &(JSAMPROW){image_row(image, jpeg->output_scanline)}, 1);
    if (jpeg->out_color_space == JCS_CMYK)
        convert_inks(image);
    return pf_image_turn_upright(image, orientation, file->error);
}

static pflow_status try_decoding(j_decompress_ptr jpeg, const ImageFile *file, Image *image) {
    if (!setjmp(((Guard *)jpeg->err)->escape))
        return decode(jpeg, file, image);
    char message[JMSG_LENGTH_MAX];
    jpeg->err->format_message((j_common_ptr)jpeg, message);
    if (jpeg->err->msg_code == JERR_OUT_OF_MEMORY)
        return pf_fail(file->error, PFLOW_NO_MEMORY, "out of memory while reading %s", file->name);
    return refuse_image(file, "the JPEG file is damaged, or of a rare kind (%s)", message);
}

pflow_status pf_read_jpeg(const ImageFile *file, Image *image) {
    Guard guard;
    struct jpeg_decompress_struct jpeg = {.err = set_up(&guard)};
    pflow_status status = try_decoding(&jpeg, file, image);
    jpeg_destroy_decompress(&jpeg);
    return status;
}

/* ---- Writing ---- */

typedef struct Writer {
    struct jpeg_destination_mgr manager;
    Bytes *out;
    JOCTET buffer[1 << 14];
} Writer;

static void begin_buffer(j_compress_ptr jpeg) {
    Writer *writer = (Writer *)jpeg->dest;
    writer->manager.next_output_byte = writer->buffer;
    writer->manager.free_in_buffer = sizeof writer->buffer;
}

static void end_buffer(j_compress_ptr jpeg) {
    Writer *writer = (Writer *)jpeg->dest;
    pf_bytes_add(writer->out, writer->buffer,
                 sizeof writer->buffer - writer->manager.free_in_buffer);
}

static boolean renew_buffer(j_compress_ptr jpeg) {
    jpeg->dest->free_in_buffer = 0;
    end_buffer(jpeg);
    begin_buffer(jpeg);
    return TRUE;
}

static void encode(j_compress_ptr jpeg, const Image *image, Writer *writer) {
    jpeg_create_compress(jpeg);
    jpeg->dest = &writer->manager;
    jpeg->image_width = (JDIMENSION)image->width;
    jpeg->image_height = (JDIMENSION)image->height;
    jpeg->input_components = (int)image->channels;
    jpeg->in_color_space = image->channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
    jpeg_set_defaults(jpeg);
    jpeg_set_quality(jpeg, QUALITY, TRUE);
    jpeg->comp_info[0].h_samp_factor = jpeg->comp_info[0].v_samp_factor = 1; /* for thin lines */
    jpeg_start_compress(jpeg, TRUE);
    while (jpeg->next_scanline < jpeg->image_height)
        jpeg_write_scanlines(jpeg, &(JSAMPROW){image_row(image, jpeg->next_scanline)}, 1);
    jpeg_finish_compress(jpeg);
}

static bool try_encoding(j_compress_ptr jpeg, const Image *image, Writer *writer) {
    if (setjmp(((Guard *)jpeg->err)->escape))
        return false;
    encode(jpeg, image, writer);
    return true;
}

void pf_write_jpeg(const Image *image, Bytes *out) {
    Guard guard;
    Writer writer = {.manager = {.init_destination = begin_buffer,
                                 .empty_output_buffer = renew_buffer,
                                 .term_destination = end_buffer},
                     .out = out};
    struct jpeg_compress_struct jpeg = {.err = set_up(&guard)};
    if (!try_encoding(&jpeg, image, &writer))
        out->failed = true;
    jpeg_destroy_compress(&jpeg);
}
