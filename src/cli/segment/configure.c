/* From the options, which name x first, to a segmenter, whose axes end with x. */
#include "cli/segment/run.h"

#include <math.h>
#include <stdlib.h>

#include "base/error.h"

enum { MOST_NUMBERS = 6 };

/* Numbers with commas between them. Returns how many, or 0 if the text is anything else. */
static size_t parse_numbers(const char *text, double numbers[MOST_NUMBERS]) {
    for (size_t count = 0; count < MOST_NUMBERS; text++) {
        char *end = NULL;
        numbers[count++] = strtod(text, &end);
        if (end == text || (*end && *end != ','))
            return 0;
        if (!*end)
            return count;
        text = end;
    }
    return 0;
}

static pflow_status set_box(const SegmentRun *run, size_t axes, pflow_error *error) {
    const char *text = run->settings->box;
    const char *form = axes == 2 ? "X,Y,WIDTH,HEIGHT" : "X,Y,Z,WIDTH,HEIGHT,DEPTH";
    const size_t extents[] = {run->image.width, run->image.height, run->image.depth};
    double numbers[MOST_NUMBERS];
    size_t corner[3], size[3];
    if (parse_numbers(text, numbers) != 2 * axes)
        return pf_fail(error, PFLOW_INVALID, "--box takes %s here, not '%.100s'", form, text);
    for (size_t i = 0; i < axes; i++) {
        double start = numbers[i], length = numbers[axes + i];
        if (start != floor(start) || length != floor(length))
            return pf_fail(error, PFLOW_INVALID, "--box takes whole numbers, not '%.100s'", text);
        if (start < 0 || length < 1 || start + length > (double)extents[i])
            return pf_fail(error, PFLOW_INVALID,
                           "--box takes %s: %g cells from %c = %g do not fit into the image's %zu",
                           form, length, "XYZ"[i], start, extents[i]);
        corner[axes - 1 - i] = (size_t)start;
        size[axes - 1 - i] = (size_t)length;
    }
    return pflow_segmenter_set_box(run->segmenter, corner, size, error);
}

static pflow_status set_spacing(SegmentRun *run, size_t axes, pflow_error *error) {
    const char *text = run->settings->spacing;
    double numbers[MOST_NUMBERS], *spacing = run->image.geometry.spacing + 3 - axes;
    if (text && parse_numbers(text, numbers) != axes)
        return pf_fail(error, PFLOW_INVALID, "--spacing takes %s here, not '%.100s'",
                       axes == 2 ? "X,Y" : "X,Y,Z", text);
    for (size_t i = 0; text && i < axes; i++)
        spacing[axes - 1 - i] = numbers[i];
    return pflow_segmenter_set_spacing(run->segmenter, spacing, error);
}

pflow_status pf_segment_configure(SegmentRun *run, pflow_error *error) {
    const SegmentSettings *settings = run->settings;
    const Image *image = &run->image;
    const size_t shape[] = {image->depth, image->height, image->width};
    size_t axes = image->depth > 1 ? 3 : 2;
    pflow_status status =
        pflow_segmenter_create(axes, shape + 3 - axes, image->channels, image->type, image->samples,
                               &run->segmenter, error);
    pflow_segmenter *segmenter = run->segmenter;
    pflow_segmenter_set_connected(segmenter, settings->connected);
    if (status == PFLOW_OK)
        status = set_spacing(run, axes, error);
    if (status == PFLOW_OK && settings->box)
        status = set_box(run, axes, error);
    if (status == PFLOW_OK && !isnan(settings->smoothness))
        status = pflow_segmenter_set_smoothness(segmenter, settings->smoothness, error);
    if (status == PFLOW_OK && settings->neighbours)
        status = pflow_segmenter_set_neighbours(segmenter, (int)settings->neighbours, error);
    if (status == PFLOW_OK && settings->components)
        status = pflow_segmenter_set_components(segmenter, (int)settings->components, error);
    if (status == PFLOW_OK && settings->iterations)
        status = pflow_segmenter_set_iterations(segmenter, (int)settings->iterations, error);
    return status;
}
