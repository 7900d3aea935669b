/* An exponential that compilers turn into vector code, and that is the same on every machine. */
#ifndef PFLOW_VISION_DECAY_H
#define PFLOW_VISION_DECAY_H

#include <math.h>

/* exp(-x) for x >= 0, within 0.01: (1 - x / 32)^32, which stops short of the denormal numbers. */
static inline float decay(float x) {
    const float least = 0.125F;
    float above = 1 - least - x / 32;
    float power = least + (above + fabsf(above)) / 2;
    for (int squarings = 0; squarings < 5; squarings++)
        power *= power;
    return power;
}

#endif
