/* One run of `pflow segment`, and its steps. */
#ifndef PFLOW_CLI_SEGMENT_JOB_H
#define PFLOW_CLI_SEGMENT_JOB_H

#include "cli/image_files.h"
#include "image/scribbles.h"

/* A number that is zero, or a smoothness that is NAN, stands for the library's default. */
typedef struct SegmentSettings {
    const char *seeds, *object, *background, *box, *spacing, *output, *overlay;
    double smoothness;
    int64_t neighbours, components, iterations, threads;
    bool connected, verify, json, quiet;
} SegmentSettings;

typedef enum SegmentStep { STEP_READ, STEP_CUT, STEP_VERIFY, STEP_WRITE, STEP_COUNT } SegmentStep;

typedef struct SegmentJob {
    const SegmentSettings *settings;
    const char *path;
    int threads;
    Image image, seeds, mask; /* `seeds` has no samples if there are none */
    Legend legend;
    pflow_segmenter *segmenter;
    size_t object_cells;
    double seconds[STEP_COUNT];
} SegmentJob;

/* Fills the image, the seeds and their legend. */
pflow_status pf_segment_read(SegmentJob *job, pflow_error *error);

/* Makes the segmenter. A spacing from the settings goes into the image's geometry. */
pflow_status pf_segment_configure(SegmentJob *job, pflow_error *error);

void pf_segment_report(const SegmentJob *job);

#endif
