/* Reading seeds out of a picture of strokes, or a volume of labels. */
#ifndef PFLOW_IMAGE_SCRIBBLES_H
#define PFLOW_IMAGE_SCRIBBLES_H

#include "image/image.h"

/* What marks a side: the name of a colour, a number, or "none". */
typedef struct Legend {
    char object[32], background[32];
    size_t object_cells, background_cells;
} Legend;

typedef struct Scribbles {
    const char *name;
    const Image *marks;
    const Image *image;              /* of the same size; the strokes may be on a copy of it */
    const char *object, *background; /* as in a Legend; NULL: tell from the marks */
} Scribbles;

/* Writes a pflow_seed for each marked cell into zeroed `seeds`. */
pflow_status pf_read_scribbles(const Scribbles *scribbles, uint8_t *seeds, Legend *legend,
                               pflow_error *error);

#endif
