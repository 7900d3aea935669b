/* Reading the samples of an image, whatever their type. */
#ifndef PFLOW_VISION_SAMPLES_H
#define PFLOW_VISION_SAMPLES_H

#include <pflow/vision.h>

static inline size_t sample_size(pflow_sample type) {
    static const size_t sizes[] = {sizeof(uint8_t), sizeof(uint16_t), sizeof(int16_t),
                                   sizeof(float), sizeof(double)};
    return sizes[type];
}

static inline bool sample_is_floating(pflow_sample type) {
    return type == PFLOW_SAMPLE_FLOAT || type == PFLOW_SAMPLE_DOUBLE;
}

static inline double sample_at(const void *samples, pflow_sample type, size_t index) {
    switch (type) {
    case PFLOW_SAMPLE_UINT8:
        return ((const uint8_t *)samples)[index];
    case PFLOW_SAMPLE_UINT16:
        return ((const uint16_t *)samples)[index];
    case PFLOW_SAMPLE_INT16:
        return ((const int16_t *)samples)[index];
    case PFLOW_SAMPLE_FLOAT:
        return ((const float *)samples)[index];
    default:
        return ((const double *)samples)[index];
    }
}

#endif
