/* One run of `pflow segment`, and its steps. */
#ifndef PFLOW_CLI_SEGMENT_RUN_H
#define PFLOW_CLI_SEGMENT_RUN_H

#include "cli/image_files.h"
#include "cli/job.h"
#include "image/scribbles.h"

/* A number that is zero, or a smoothness that is NAN, stands for the library's default. */
typedef struct SegmentSettings {
    const char *seeds, *object, *background, *box, *spacing, *overlay;
    double smoothness;
    int64_t neighbours, components, iterations;
    bool connected;
    JobSettings job;
} SegmentSettings;

typedef struct SegmentRun {
    const SegmentSettings *settings;
    const char *path;
    int threads;
    Image image, seeds, mask; /* `seeds` has no samples if there are none */
    Legend legend;
    pflow_segmenter *segmenter;
    size_t object_cells;
} SegmentRun;

/* Fills the image, the seeds and their legend. */
pflow_status pf_segment_read(SegmentRun *run, pflow_error *error);

/* Makes the segmenter. A spacing from the settings goes into the image's geometry. */
pflow_status pf_segment_configure(SegmentRun *run, pflow_error *error);

void pf_segment_report(Job *job, const SegmentRun *run);

#endif
