/* What `pflow segment` prints, as lines or as JSON. */
#include "cli/segment/job.h"

#include <stdio.h>

#include "cli/terminal.h"

static const char *const step_names[STEP_COUNT] = {"read", "cut", "verify", "write"};

/* An area for a picture. */
static double volume_of(const SegmentJob *job) {
    const double *spacing = job->image.geometry.spacing;
    double thickness = job->image.depth > 1 ? spacing[0] : 1;
    return (double)job->object_cells * thickness * spacing[1] * spacing[2];
}

static void print_lines(const SegmentJob *job, const char *value) {
    const Image *image = &job->image;
    const Legend *legend = &job->legend;
    const double *spacing = image->geometry.spacing;
    printf("c image width=%zu height=%zu depth=%zu channels=%zu spacing=%g,%g,%g\n", image->width,
           image->height, image->depth, image->channels, spacing[2], spacing[1], spacing[0]);
    if (job->settings->seeds)
        printf("c seeds object=%s object_cells=%zu background=%s background_cells=%zu\n",
               legend->object, legend->object_cells, legend->background, legend->background_cells);
    printf("c solver threads=%d smoothness=%g cuts=%d\n", job->threads,
           pflow_segmenter_smoothness(job->segmenter), pflow_segmenter_cuts(job->segmenter));
    printf("c object cells=%zu volume=%.9g\ns %s\n", job->object_cells, volume_of(job), value);
    if (job->settings->verify)
        printf("c verified: the last cut is that of a cold solve, whose flow was checked\n");
    printf("c seconds");
    for (size_t i = 0; i < STEP_COUNT; i++)
        printf(" %s=%.3f", step_names[i], job->seconds[i]);
    printf(" total=%.3f\n", pf_run_seconds());
}

static void print_json(const SegmentJob *job, const char *value) {
    const Image *image = &job->image;
    const Legend *legend = &job->legend;
    const double *spacing = image->geometry.spacing;
    const pflow_network *network = pflow_segmenter_network(job->segmenter);
    printf("{\n  \"value\": \"%s\",\n  \"verified\": %s,\n", value,
           job->settings->verify ? "true" : "false");
    printf("  \"width\": %zu,\n  \"height\": %zu,\n  \"depth\": %zu,\n  \"channels\": %zu,\n",
           image->width, image->height, image->depth, image->channels);
    printf("  \"spacing\": [%.9g, %.9g, %.9g],\n", spacing[2], spacing[1], spacing[0]);
    if (job->settings->seeds)
        printf("  \"seeds\": {\"object\": \"%s\", \"object_cells\": %zu, \"background\": \"%s\", "
               "\"background_cells\": %zu},\n",
               legend->object, legend->object_cells, legend->background, legend->background_cells);
    printf("  \"nodes\": %zu,\n  \"arcs\": %zu,\n  \"threads\": %d,\n  \"cuts\": %d,\n",
           pflow_node_count(network), pflow_arc_count(network), job->threads,
           pflow_segmenter_cuts(job->segmenter));
    printf("  \"smoothness\": %.9g,\n", pflow_segmenter_smoothness(job->segmenter));
    printf("  \"object\": {\"cells\": %zu, \"volume\": %.9g},\n  \"seconds\": {", job->object_cells,
           volume_of(job));
    for (size_t i = 0; i < STEP_COUNT; i++)
        printf("\"%s\": %.6f, ", step_names[i], job->seconds[i]);
    printf("\"total\": %.6f}\n}\n", pf_run_seconds());
}

void pf_segment_report(const SegmentJob *job) {
    const char *value = pflow_value_text(pflow_segmenter_solution(job->segmenter));
    pf_clear_progress();
    if (job->settings->json)
        print_json(job, value);
    else if (job->settings->quiet)
        printf("s %s\n", value);
    else
        print_lines(job, value);
}
