/* Telling the formats apart, by content and by name, and what each can hold. */
#include "image/codecs.h"

#include <strings.h>

#include "base/memory.h"

enum { READ_SIZE = 1 << 20, LONGEST_JPEG_SIDE = 65500 };

static const struct {
    const char *magic;
    size_t length;
    ImageFormat format;
} signatures[] = {
    {"\x89PNG", 4, IMAGE_PNG}, {"\xFF\xD8\xFF", 3, IMAGE_JPEG}, {"II*\0", 4, IMAGE_TIFF},
    {"MM\0*", 4, IMAGE_TIFF},  {"II+\0", 4, IMAGE_TIFF},        {"MM\0+", 4, IMAGE_TIFF},
};

static const struct {
    const char *ending;
    ImageFormat format;
} endings[] = {
    {".png", IMAGE_PNG},  {".jpg", IMAGE_JPEG},  {".jpeg", IMAGE_JPEG},
    {".tif", IMAGE_TIFF}, {".tiff", IMAGE_TIFF}, {".nii", IMAGE_NIFTI},
};

static pflow_status recognise(const ImageFile *file, ImageFormat *format) {
    char start[PEEK_SIZE];
    size_t size = 0;
    pflow_status status = pf_source_peek(file->source, start, &size, file->error);
    if (status != PFLOW_OK)
        return status;
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++)
        if (memcmp(start, signatures[i].magic, signatures[i].length) == 0) {
            *format = signatures[i].format;
            return PFLOW_OK;
        }
    *format = IMAGE_NIFTI;
    if (pf_is_nifti(start))
        return PFLOW_OK;
    return refuse_image(file, "%s",
                        size ? "not a PNG, JPEG, TIFF or NIfTI file" : "the file is empty");
}

static pflow_status read_content(ImageFile *file) {
    pflow_status status = PFLOW_OK;
    size_t wanted = PEEK_SIZE + (source_has_random_access(file->source) ? file->source->size : 0);
    for (; status == PFLOW_OK && !file->source->top->ended; wanted = READ_SIZE) {
        char *room = bytes_reserve(&file->content, wanted);
        if (!room)
            return pf_out_of_memory(file->content.size + wanted, "an image file", file->error);
        size_t got = 0;
        status = pf_stream_read(file->source->top, room, wanted, &got, file->error);
        file->content.size += got;
    }
    return status;
}

pflow_status pf_image_read_within(Source *source, size_t most_bytes, Image *image,
                                  pflow_error *error) {
    static pflow_status (*const readers[])(const ImageFile *,
                                           Image *) = {[IMAGE_PNG] = pf_read_png,
                                                       [IMAGE_JPEG] = pf_read_jpeg,
                                                       [IMAGE_TIFF] = pf_read_tiff,
                                                       [IMAGE_NIFTI] = pf_read_nifti};
    ImageFile file = {source->name, source, {0}, most_bytes, error};
    *image = (Image){.depth = 1, .slope = 1, .geometry.spacing = {1, 1, 1}};
    pflow_status status = pf_source_decompress(source, error);
    if (status == PFLOW_OK)
        status = recognise(&file, &image->format);
    if (status == PFLOW_OK && image->format != IMAGE_NIFTI)
        status = read_content(&file);
    if (status == PFLOW_OK)
        status = readers[image->format](&file, image);
    pf_bytes_free(&file.content);
    if (status != PFLOW_OK)
        pf_image_free(image);
    return status;
}

pflow_status pf_image_read(Source *source, Image *image, pflow_error *error) {
    return pf_image_read_within(source, SIZE_MAX, image, error);
}

bool pf_image_format_of_path(const char *path, ImageFormat *format) {
    bool is_compressed = pflow_compression_of_path(path) != PFLOW_UNCOMPRESSED;
    size_t end = is_compressed ? (size_t)(strrchr(path, '.') - path) : strlen(path);
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        size_t length = strlen(endings[i].ending);
        if (end >= length && strncasecmp(path + end - length, endings[i].ending, length) == 0) {
            *format = endings[i].format;
            return true;
        }
    }
    return false;
}

static const char *obstacle(const Image *image, ImageFormat format) {
    bool has_bytes = image->type == PFLOW_SAMPLE_UINT8;
    if (format == IMAGE_TIFF)
        return NULL;
    if (format == IMAGE_NIFTI)
        return image->channels == 1 || (has_bytes && image->channels > 2)
                   ? NULL
                   : "NIfTI holds only grey, and 8-bit colour; use .tif";
    if (image->depth > 1)
        return "PNG and JPEG hold only one slice; use .tif or .nii.gz for a volume";
    if (format == IMAGE_PNG)
        return has_bytes || image->type == PFLOW_SAMPLE_UINT16
                   ? NULL
                   : "PNG holds no signed or floating-point samples; use .tif";
    if (image->width > LONGEST_JPEG_SIDE || image->height > LONGEST_JPEG_SIDE)
        return "JPEG holds at most 65500 pixels a side; use .png";
    return has_bytes && !image_has_alpha(image)
               ? NULL
               : "JPEG holds only 8-bit samples, and no transparency; use .png or .tif";
}

pflow_status pf_image_fits(const Image *image, ImageFormat format, const char *name,
                           pflow_error *error) {
    const char *reason = obstacle(image, format);
    return reason ? pf_fail(error, PFLOW_INVALID, "%s: %s", name, reason) : PFLOW_OK;
}

pflow_status pf_image_write(const Image *image, ImageFormat format, int threads, Sink *sink,
                            pflow_error *error) {
    pflow_status status = pf_image_fits(image, format, sink->name, error);
    if (status != PFLOW_OK)
        return status;
    if (format == IMAGE_PNG)
        pf_write_png(image, &sink->pending);
    else if (format == IMAGE_JPEG)
        pf_write_jpeg(image, &sink->pending);
    else if (format == IMAGE_TIFF)
        pf_write_tiff(image, &sink->pending);
    else
        pf_write_nifti(image, threads, sink);
    return PFLOW_OK;
}
