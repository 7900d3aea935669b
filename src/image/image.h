/* Images and volumes in memory, and their files: PNG, JPEG, TIFF with any number of pages, and
 * NIfTI. This is part of the program, not of the library. Commands use cli/image_files.h. */
#ifndef PFLOW_IMAGE_IMAGE_H
#define PFLOW_IMAGE_IMAGE_H

#include "io/sink.h"
#include "io/source.h"
#include "vision/samples.h"

typedef enum ImageFormat { IMAGE_PNG, IMAGE_JPEG, IMAGE_TIFF, IMAGE_NIFTI } ImageFormat;

enum { NIFTI_HEADER_ROOM = 540 };

/* Where the cells lie in space. */
typedef struct Geometry {
    double spacing[3];             /* by depth, height and width; ones if the file does not say */
    char nifti[NIFTI_HEADER_ROOM]; /* the header that was read, in native byte order, or zeros */
} Geometry;

/* A file's other types are widened: fewer than 8 bits to UINT8, signed bytes to INT16, and longer
 * integers to DOUBLE. Palettes are looked up, and a photograph is turned upright. */
typedef struct Image {
    size_t depth, height, width; /* a picture has depth 1; NIfTI's k, j and i */
    size_t channels;             /* grey, grey and alpha, RGB, or RGB and alpha */
    pflow_sample type;
    void *samples;           /* [depth][height][width][channels] */
    double slope, intercept; /* a sample stands for slope * sample + intercept; only NIfTI says */
    Geometry geometry;
    ImageFormat format; /* of the file that it came from */
} Image;

static inline size_t image_cells(const Image *image) {
    return image->depth * image->height * image->width;
}

static inline bool image_has_alpha(const Image *image) {
    return image->channels % 2 == 0;
}

/* `index` is cell * channels + channel. */
static inline double image_at(const Image *image, size_t index) {
    return sample_at(image->samples, image->type, index);
}

/* An integer type takes the nearest value that it has. */
void pf_image_set(Image *image, size_t index, double value);

/* Makes a black image with the size, geometry and format of `model`, slope 1 and intercept 0. */
pflow_status pf_image_like(const Image *model, size_t channels, pflow_sample type, Image *image,
                           pflow_error *error);

/* Accepts a zeroed image, and one that a function here has failed to make. */
void pf_image_free(Image *image);

void pf_image_drop_alpha(Image *image);

/* Tells the format from the content, which may be compressed with gzip or zstd. */
pflow_status pf_image_read(Source *source, Image *image, pflow_error *error);

/* What the ending of a path asks for, such as .png or .nii.gz. False if it names no format. */
bool pf_image_format_of_path(const char *path, ImageFormat *format);

/* PFLOW_INVALID, with the reason, unless the format can hold an image of this size and type. PNG
 * takes one slice of UINT8 or UINT16, JPEG one of UINT8 with no alpha, TIFF anything, and NIfTI any
 * grey, or colour in UINT8. It does not look at the samples. */
pflow_status pf_image_fits(const Image *image, ImageFormat format, const char *name,
                           pflow_error *error);

/* The caller opens the sink, sets its compression and closes it. */
pflow_status pf_image_write(const Image *image, ImageFormat format, int threads, Sink *sink,
                            pflow_error *error);

/* False if both came from NIfTI files that put their cells in different places. */
bool pf_images_align(const Image *one, const Image *other);

#endif
