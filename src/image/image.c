/* Images in memory: making them, and the changes that do not depend on a format. */
#include "image/codecs.h"

#include <math.h>

#include "base/memory.h"

static pflow_status allocate(Image *image, pflow_error *error) {
    size_t bytes = image->depth * image->height * image_row_bytes(image);
    image->samples = NULL;
    pflow_status status = pf_expect_memory(bytes, "an image", error);
    if (status != PFLOW_OK)
        return status;
    image->samples = pf_allocate(bytes, 1);
    return image->samples ? PFLOW_OK : pf_out_of_memory(bytes, "an image", error);
}

pflow_status pf_image_like(const Image *model, size_t channels, pflow_sample type, Image *image,
                           pflow_error *error) {
    *image = *model;
    image->channels = channels;
    image->type = type;
    image->slope = 1;
    image->intercept = 0;
    return allocate(image, error);
}

void pf_image_free(Image *image) {
    pf_free(image->samples);
    image->samples = NULL;
}

static long nearest_within(double value, double least, double most) {
    return lrint(value > least ? (value < most ? value : most) : least);
}

void pf_image_set(Image *image, size_t index, double value) {
    switch (image->type) {
    case PFLOW_SAMPLE_UINT8:
        ((uint8_t *)image->samples)[index] = (uint8_t)nearest_within(value, 0, UINT8_MAX);
        break;
    case PFLOW_SAMPLE_UINT16:
        ((uint16_t *)image->samples)[index] = (uint16_t)nearest_within(value, 0, UINT16_MAX);
        break;
    case PFLOW_SAMPLE_INT16:
        ((int16_t *)image->samples)[index] = (int16_t)nearest_within(value, INT16_MIN, INT16_MAX);
        break;
    case PFLOW_SAMPLE_FLOAT:
        ((float *)image->samples)[index] = (float)value;
        break;
    default:
        ((double *)image->samples)[index] = value;
    }
}

void pf_image_drop_alpha(Image *image) {
    if (!image_has_alpha(image))
        return;
    size_t alpha = sample_size(image->type), colour = --image->channels * alpha;
    char *to = image->samples;
    const char *from = to;
    for (size_t left = image_cells(image); left > 0; left--, from += alpha)
        for (size_t byte = 0; byte < colour; byte++)
            *to++ = *from++;
}

/* ---- For the readers ---- */

static pflow_sample type_for(Storage storage) {
    if (storage.bytes > 2)
        return storage.kind == NUMBER_FLOATING && storage.bytes == sizeof(float)
                   ? PFLOW_SAMPLE_FLOAT
                   : PFLOW_SAMPLE_DOUBLE;
    if (storage.kind == NUMBER_SIGNED)
        return PFLOW_SAMPLE_INT16;
    return storage.bytes == 1 ? PFLOW_SAMPLE_UINT8 : PFLOW_SAMPLE_UINT16;
}

pflow_status pf_image_admit(const ImageFile *file, Storage storage, Image *image) {
    image->type = type_for(storage);
    double cells = (double)image->depth * (double)image->height * (double)image->width;
    double bytes = cells * (double)(image->channels * sample_size(image->type));
    if (cells == 0)
        return refuse_image(file, "an image of %zu x %zu x %zu cells is empty", image->width,
                            image->height, image->depth);
    if (cells > PFLOW_MAX_NODES || bytes > (double)file->most_bytes)
        return pf_fail(file->error, PFLOW_LIMIT,
                       "%s: %zu x %zu x %zu cells are more than the limit of %u", file->name,
                       image->width, image->height, image->depth, PFLOW_MAX_NODES);
    return allocate(image, file->error);
}

static double stored_integer(const char *at, Storage storage) {
    uint64_t bits = 0;
    memcpy(&bits, at, storage.bytes);
    if (storage.kind == NUMBER_UNSIGNED)
        return (double)bits;
    uint64_t sign = UINT64_C(1) << (8 * storage.bytes - 1);
    return (double)(int64_t)((bits ^ sign) - sign);
}

void pf_image_widen(Image *image, Storage storage) {
    bool is_as_stored =
        storage.kind == NUMBER_FLOATING || storage.bytes == 2 || image->type == PFLOW_SAMPLE_UINT8;
    if (is_as_stored)
        return;
    const char *stored = image->samples;
    for (size_t i = image_cells(image) * image->channels; i-- > 0;)
        pf_image_set(image, i, stored_integer(stored + i * storage.bytes, storage));
}

pflow_status pf_image_turn_upright(Image *image, unsigned orientation, pflow_error *error) {
    if (orientation < 2 || orientation > 8 || image->depth > 1)
        return PFLOW_OK;
    bool transposed = orientation > 4;
    bool mirrors_x = orientation == 2 || orientation == 3 || orientation >= 7;
    bool mirrors_y = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    Image upright = *image;
    upright.width = transposed ? image->height : image->width;
    upright.height = transposed ? image->width : image->height;
    pflow_status status = allocate(&upright, error);
    if (status != PFLOW_OK)
        return status;
    size_t size = image->channels * sample_size(image->type);
    char *to = upright.samples;
    for (size_t row = 0; row < upright.height; row++)
        for (size_t column = 0; column < upright.width; column++, to += size) {
            size_t x = transposed ? row : column, y = transposed ? column : row;
            const char *from = image_row(image, mirrors_y ? image->height - 1 - y : y);
            memcpy(to, from + size * (mirrors_x ? image->width - 1 - x : x), size);
        }
    pf_image_free(image);
    *image = upright;
    return PFLOW_OK;
}
