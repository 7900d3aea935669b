/* What `pflow segment` prints, as lines or as JSON. */
#include "cli/segment/run.h"

#include "cli/report.h"
#include "solve/handles.h"

/* An area for a picture. */
static double volume_of(const SegmentRun *run) {
    const double *spacing = run->image.geometry.spacing;
    double thickness = run->image.depth > 1 ? spacing[0] : 1;
    return (double)run->object_cells * thickness * spacing[1] * spacing[2];
}

static void report_image(Job *job, const Image *image) {
    const double *spacing = image->geometry.spacing;
    pf_report_comment(job, "image width=%zu height=%zu depth=%zu channels=%zu spacing=%g,%g,%g",
                      image->width, image->height, image->depth, image->channels, spacing[2],
                      spacing[1], spacing[0]);
    pf_report_member(job, "width", "%zu", image->width);
    pf_report_member(job, "height", "%zu", image->height);
    pf_report_member(job, "depth", "%zu", image->depth);
    pf_report_member(job, "channels", "%zu", image->channels);
    pf_report_member(job, "spacing", "[%.9g, %.9g, %.9g]", spacing[2], spacing[1], spacing[0]);
}

static void report_seeds(Job *job, const Legend *legend) {
    pf_report_comment(job, "seeds object=%s object_cells=%zu background=%s background_cells=%zu",
                      legend->object, legend->object_cells, legend->background,
                      legend->background_cells);
    pf_report_member(job, "seeds",
                     "{\"object\": \"%s\", \"object_cells\": %zu, \"background\": \"%s\", "
                     "\"background_cells\": %zu}",
                     legend->object, legend->object_cells, legend->background,
                     legend->background_cells);
}

/* The value and the counters are those of the last cut; the time is that of all. */
void pf_segment_report(Job *job, const SegmentRun *run) {
    const pflow_network *network = pflow_segmenter_network(run->segmenter);
    const pflow_solution *solution = pflow_segmenter_solution(run->segmenter);
    const double smoothness = pflow_segmenter_smoothness(run->segmenter);
    const int cuts = pflow_segmenter_cuts(run->segmenter);
    const Summary summary = {.value = pflow_value_text(solution),
                             .error_bound = pflow_error_bound(solution),
                             .nodes = pflow_node_count(network),
                             .arcs = pflow_arc_count(network),
                             .threads = run->threads,
                             .checked =
                                 "the last cut is that of a cold solve, whose flow was checked",
                             .seconds = job->watch.seconds,
                             .counters = &solution->counters};
    pf_report_begin(job, &summary);
    report_image(job, &run->image);
    if (run->settings->seeds)
        report_seeds(job, &run->legend);
    pf_report_comment(job, "solver threads=%d smoothness=%g cuts=%d", run->threads, smoothness,
                      cuts);
    pf_report_member(job, "cuts", "%d", cuts);
    pf_report_member(job, "smoothness", "%.9g", smoothness);
    pf_report_comment(job, "object cells=%zu volume=%.9g", run->object_cells, volume_of(run));
    pf_report_member(job, "object", "{\"cells\": %zu, \"volume\": %.9g}", run->object_cells,
                     volume_of(run));
    pf_report_line(job, "s %s", summary.value);
    pf_report_end(job, &summary);
}
