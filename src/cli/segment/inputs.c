/* Reading the image and its seeds, side by side. */
#include "cli/segment/run.h"

#include <math.h>

#include "base/error.h"
#include "cli/input.h"
#include "cli/terminal.h"

/* Transparency that varies tells the object from the background, and counts as a channel. */
static void drop_even_alpha(Image *image) {
    if (!image_has_alpha(image))
        return;
    size_t alpha = image->channels - 1, end = image_cells(image) * image->channels;
    for (size_t i = alpha; i < end; i += image->channels)
        if (image_at(image, i) != image_at(image, alpha))
            return;
    pf_image_drop_alpha(image);
}

/* Scans often have NaN where nothing was measured. */
static void fill_gaps(Image *image, const char *name) {
    size_t samples = image_cells(image) * image->channels, gaps = 0;
    for (size_t i = 0; sample_is_floating(image->type) && i < samples; i++)
        if (isnan(image_at(image, i))) {
            pf_image_set(image, i, 0);
            gaps++;
        }
    if (gaps)
        pf_tell("warning: %s: %zu samples are NaN, and are taken for 0", name, gaps);
}

static pflow_status take_seeds(SegmentRun *run, const Image *marks, pflow_error *error) {
    const SegmentSettings *settings = run->settings;
    const Image *image = &run->image;
    const char *name = pf_input_name(settings->seeds);
    if (marks->width != image->width || marks->height != image->height ||
        marks->depth != image->depth)
        return pf_fail(error, PFLOW_INVALID,
                       "%s has %zu x %zu x %zu cells, but the image has %zu x %zu x %zu", name,
                       marks->width, marks->height, marks->depth, image->width, image->height,
                       image->depth);
    if (!pf_images_align(image, marks))
        pf_tell(
            "warning: %s lies elsewhere in space than the image; its cells are matched by index",
            name);
    pflow_status status = pf_image_like(image, 1, PFLOW_SAMPLE_UINT8, &run->seeds, error);
    if (status != PFLOW_OK)
        return status;
    Scribbles scribbles = {name, marks, image, settings->object, settings->background};
    return pf_read_scribbles(&scribbles, run->seeds.samples, &run->legend, error);
}

pflow_status pf_segment_read(SegmentRun *run, pflow_error *error) {
    const char *paths[] = {run->path, run->settings->seeds};
    Image marks = {0}, *images[] = {&run->image, &marks};
    pflow_status statuses[] = {PFLOW_OK, PFLOW_OK};
    pflow_error errors[2];
#pragma omp parallel for num_threads(run->threads)
    for (size_t i = 0; i < 2; i++)
        if (paths[i])
            statuses[i] = pf_load_image(paths[i], images[i], &errors[i]);
    size_t telling = statuses[0] == PFLOW_OK;
    pflow_status status = statuses[telling];
    if (status != PFLOW_OK)
        *error = errors[telling];
    if (status == PFLOW_OK) {
        fill_gaps(&run->image, pf_input_name(run->path));
        drop_even_alpha(&run->image);
    }
    if (status == PFLOW_OK && run->settings->seeds)
        status = take_seeds(run, &marks, error);
    pf_image_free(&marks);
    return status;
}
