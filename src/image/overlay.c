/* Painting a mask over its image. */
#include "image/overlay.h"

#include "vision/picture.h"

typedef struct Painter {
    const Image *image;
    const uint8_t *mask, *seeds;
    double black, gain;
    size_t pen; /* the outline's width */
} Painter;

static size_t fullest_slice(const Image *image, const uint8_t *mask) {
    size_t area = image->width * image->height, fullest = 0, most = 0;
    for (size_t slice = 0; image->depth > 1 && slice < image->depth; slice++) {
        uint32_t count = 0;
        for (size_t i = 0; i < area; i++)
            count += mask[slice * area + i] != 0;
        fullest = count > most ? slice : fullest;
        most = count > most ? count : most;
    }
    return fullest;
}

/* Bytes are shown as they are. Other samples are stretched, as a viewer would. */
static pflow_status choose_contrast(Painter *painter, int threads, pflow_error *error) {
    const Image *image = painter->image;
    Picture picture = {.axes = AXES,
                       .shape = {image->depth, image->height, image->width},
                       .cells = image_cells(image),
                       .channels = image->channels,
                       .type = image->type,
                       .samples = image->samples,
                       .bulk = {0, UINT8_MAX}};
    pflow_status status =
        image->type == PFLOW_SAMPLE_UINT8 ? PFLOW_OK : pf_survey_picture(&picture, threads, error);
    Range bulk = picture.bulk;
    painter->black = image->slope < 0 ? bulk.high : bulk.low;
    painter->gain = bulk.high > bulk.low ? UINT8_MAX / (bulk.high - bulk.low) : 0;
    painter->gain *= image->slope < 0 ? -1 : 1;
    return status;
}

static bool is_outline(const Painter *painter, size_t cell, size_t x, size_t y) {
    const uint8_t *here = painter->mask + cell;
    size_t pen = painter->pen, width = painter->image->width;
    return (x >= pen && !*(here - pen)) || (x + pen < width && !here[pen]) ||
           (y >= pen && !*(here - pen * width)) ||
           (y + pen < painter->image->height && !here[pen * width]);
}

static inline int level_of(const Painter *painter, size_t sample) {
    if (painter->image->type == PFLOW_SAMPLE_UINT8 && painter->gain > 0)
        return ((const uint8_t *)painter->image->samples)[sample];
    double light = (image_at(painter->image, sample) - painter->black) * painter->gain;
    return light > 0 ? (light < UINT8_MAX ? (int)light : UINT8_MAX) : 0;
}

/* The share of the image that shows through, in sixteenths, and the colour that is added. */
typedef struct Tint {
    int share, added[3];
} Tint;

static void paint_row(const Painter *painter, size_t row, uint8_t *restrict out) {
    static const Tint plain = {16, {0}}, dimmed = {5, {12, 16, 28}}, outline = {0, {255, 235, 0}};
    static const Tint strokes[] = {
        [PFLOW_SEED_OBJECT] = {3, {0, 200, 40}}, [PFLOW_SEED_BACKGROUND] = {3, {20, 90, 205}}};
    const Image *image = painter->image;
    size_t y = row % image->height, step = image->channels > 2;
    for (size_t x = 0, cell = row * image->width; x < image->width; x++, cell++) {
        const Tint *tint = painter->mask[cell] ? &plain : &dimmed;
        if (painter->seeds && painter->seeds[cell])
            tint = &strokes[painter->seeds[cell]];
        if (painter->mask[cell] && is_outline(painter, cell, x, y))
            tint = &outline;
        for (size_t channel = 0; channel < 3; channel++) {
            int level = level_of(painter, cell * image->channels + channel * step);
            *out++ = (uint8_t)((level * tint->share >> 4) + tint->added[channel]);
        }
    }
}

pflow_status pf_make_overlay(const Image *image, const uint8_t *mask, const uint8_t *seeds,
                             ImageFormat format, int threads, Image *overlay, pflow_error *error) {
    enum { CELLS_TO_A_PEN = 1000 };
    bool is_flat = format == IMAGE_PNG || format == IMAGE_JPEG;
    bool is_flipped = is_flat && image->format == IMAGE_NIFTI; /* whose rows count upward */
    Image model = *image;
    model.depth = is_flat ? 1 : image->depth;
    Painter painter = {image, mask, seeds, .pen = 1 + image->width / CELLS_TO_A_PEN};
    pflow_status status = pf_image_like(&model, 3, PFLOW_SAMPLE_UINT8, overlay, error);
    if (status == PFLOW_OK)
        status = choose_contrast(&painter, threads, error);
    if (status != PFLOW_OK)
        return status;
    size_t first = is_flat ? fullest_slice(image, mask) * image->height : 0;
    size_t rows = model.depth * model.height;
#pragma omp parallel for num_threads(threads_for(image_cells(&model), threads))
    for (size_t row = 0; row < rows; row++)
        paint_row(&painter, first + (is_flipped ? rows - 1 - row : row),
                  (uint8_t *)overlay->samples + 3 * row * image->width);
    return PFLOW_OK;
}
