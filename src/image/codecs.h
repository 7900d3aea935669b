/* What the readers and writers of the formats have in common. */
#ifndef PFLOW_IMAGE_CODECS_H
#define PFLOW_IMAGE_CODECS_H

#include "base/error.h"
#include "image/image.h"

typedef struct ImageFile {
    const char *name;
    Source *source;
    Bytes content;     /* all of it; but NIfTI is left in the source, and read from there */
    size_t most_bytes; /* that its samples may take */
    pflow_error *error;
} ImageFile;

/* `return refuse_image(file, format, ...)`. */
#define refuse_image(file, format, ...)                                                            \
    pf_fail((file)->error, PFLOW_INVALID, "%s: " format, (file)->name, __VA_ARGS__)

/* How a file stores a sample. */
typedef enum NumberKind { NUMBER_UNSIGNED, NUMBER_SIGNED, NUMBER_FLOATING } NumberKind;

typedef struct Storage {
    NumberKind kind;
    size_t bytes; /* 1, 2, 4 or 8; the last two if floating */
} Storage;

/* pf_image_read, with a limit on what a header can make it allocate. */
pflow_status pf_image_read_within(Source *source, size_t most_bytes, Image *image,
                                  pflow_error *error);

/* Checks the image's size, chooses its type and allocates its samples. */
pflow_status pf_image_admit(const ImageFile *file, Storage storage, Image *image);

/* Gives the image's type to samples that were read, as they are stored, into their array. */
void pf_image_widen(Image *image, Storage storage);

/* Turns a picture as the orientation of Exif and TIFF, 1 to 8, asks. */
pflow_status pf_image_turn_upright(Image *image, unsigned orientation, pflow_error *error);

static inline size_t image_row_bytes(const Image *image) {
    return image->width * image->channels * sample_size(image->type);
}

static inline void *image_row(const Image *image, size_t row) {
    return (char *)image->samples + row * image_row_bytes(image);
}

bool pf_is_nifti(const char start[PEEK_SIZE]);

pflow_status pf_read_png(const ImageFile *file, Image *image);
pflow_status pf_read_jpeg(const ImageFile *file, Image *image);
pflow_status pf_read_tiff(const ImageFile *file, Image *image);
pflow_status pf_read_nifti(const ImageFile *file, Image *image);

/* Each takes an image that fits its format. A lack of memory sets `out->failed`. */
void pf_write_png(const Image *image, Bytes *out);
void pf_write_jpeg(const Image *image, Bytes *out);
void pf_write_tiff(const Image *image, Bytes *out);
void pf_write_nifti(const Image *image, int threads, Sink *sink);

#endif
