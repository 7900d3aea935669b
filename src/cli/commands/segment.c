/* pflow segment: from an image and its seeds or box to a mask. */
#include "base/error.h"
#include "base/threads.h"
#include "cli/command.h"
#include "cli/segment/run.h"
#include "cli/sweep.h"
#include "cli/terminal.h"
#include "image/overlay.h"
#include "solve/handles.h"

#include <math.h>

#define TEXT_OPTION(word, what, text)                                                              \
    {                                                                                              \
        .name = #word, .kind = OPTION_TEXT, .field = offsetof(SegmentSettings, word),              \
        .value = (what), .help = (text)                                                            \
    }
#define COUNT_OPTION(word, limit, text)                                                            \
    {                                                                                              \
        .name = #word, .kind = OPTION_INTEGER, .field = offsetof(SegmentSettings, word),           \
        .value = "N", .least = 1, .most = (limit), .help = (text)                                  \
    }

static const Option option_table[] = {
    TEXT_OPTION(seeds, "FILE", "an image of the same size that marks object and background"),
    TEXT_OPTION(object, "MARK", "the colour or number that marks the object in the seeds"),
    TEXT_OPTION(background, "MARK", "the one that marks the background"),
    TEXT_OPTION(box, "BOX",
                "the object lies within X,Y,WIDTH,HEIGHT, or in a volume X,Y,Z,WIDTH,HEIGHT,DEPTH"),
    TEXT_OPTION(overlay, "FILE", "also write a picture of the mask over the image"),
    {.name = "smoothness",
     .kind = OPTION_REAL,
     .field = offsetof(SegmentSettings, smoothness),
     .value = "WEIGHT",
     .help = "more gives a shorter boundary, less keeps finer detail; by default it "
             "follows the image"},
    {.name = "connected",
     .field = offsetof(SegmentSettings, connected),
     .help = "keep only the pieces that hold a seed of the object"},
    TEXT_OPTION(spacing, "X,Y,Z", "the distances between cells, in place of the file's own"),
    COUNT_OPTION(neighbours, 26, "4 or 8 (the default); in a volume 6 (the default), 18 or 26"),
    COUNT_OPTION(components, PFLOW_MAX_COMPONENTS, "the Gaussians in a colour model; default 5"),
    COUNT_OPTION(iterations, 1000, "the most cuts; 1 learns from the seeds alone; default 5"),
    JOB_OPTIONS(offsetof(SegmentSettings, job),
                "solve the last cut again from nothing, and check that against its flow"),
    {0},
};

typedef struct Target {
    Output output;
    ImageFormat format;
} Target;

static bool is_stream(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static const char *misuse(const SegmentSettings *settings, const char *image) {
    const char *mask = settings->job.output, *overlay = settings->overlay;
    if (!settings->seeds && !settings->box)
        return "segment needs --seeds FILE, or --box X,Y,WIDTH,HEIGHT";
    if (!mask && !overlay)
        return "segment needs -o MASK, or --overlay FILE";
    if (!settings->seeds && (settings->object || settings->background))
        return "--object and --background name the marks in --seeds FILE";
    if (is_stream(image) && is_stream(settings->seeds))
        return "the image and the seeds cannot both come from standard input";
    if (mask && overlay && pf_outputs_collide(mask, overlay))
        return "the mask and the overlay cannot go to the same place";
    if (pf_name_one_file(mask, settings->seeds) || pf_name_one_file(overlay, settings->seeds))
        return "writing to the file of the seeds would destroy them";
    return NULL;
}

static pflow_status choose_formats(const SegmentRun *run, Target *mask, Target *overlay,
                                   pflow_error *error) {
    pflow_status status = PFLOW_OK;
    if (overlay)
        status = pf_choose_image_format(&overlay->output, &run->image, &overlay->format, error);
    if (status != PFLOW_OK || !mask)
        return status;
    status = pf_choose_image_format(&mask->output, &run->image, &mask->format, error);
    if (status == PFLOW_OK && mask->format == IMAGE_JPEG)
        return pf_fail(error, PFLOW_INVALID, "%s: JPEG would blur a mask; use .png",
                       mask->output.name);
    return status == PFLOW_OK ? pf_image_fits(&run->mask, mask->format, mask->output.name, error)
                              : status;
}

static pflow_status verify(const SegmentRun *run, pflow_options *options, pflow_error *error) {
    const pflow_network *network = pflow_segmenter_network(run->segmenter);
    pflow_solution *cold = NULL;
    pflow_options_set_flows(options, true);
    pflow_status status = pflow_solve(network, options, &cold, error);
    if (status == PFLOW_OK)
        status = pflow_verify(network, cold, options, error);
    if (status == PFLOW_OK)
        status = pf_sweep_check(pflow_segmenter_solution(run->segmenter), cold, error);
    pflow_solution_destroy(cold);
    return status;
}

/* Viewers of pictures want white, and viewers of scans the label 1. */
static void finish_mask(SegmentRun *run, uint8_t object) {
    uint8_t *mask = run->mask.samples;
    size_t cells = image_cells(&run->mask);
    uint32_t count = 0;
#pragma omp parallel for num_threads(run->threads) reduction(+ : count) firstprivate(mask, object)
    for (size_t cell = 0; cell < cells; cell++) {
        count += mask[cell];
        mask[cell] *= object;
    }
    run->object_cells = count;
    if (count == 0)
        pf_tell("warning: the mask is empty; give the object seeds, or lower --smoothness");
}

static pflow_status save(SegmentRun *run, const Target *mask, const Target *overlay,
                         pflow_error *error) {
    finish_mask(run, mask && mask->format == IMAGE_NIFTI ? 1 : UINT8_MAX);
    pflow_status status = PFLOW_OK;
    if (mask)
        status = pf_save_image(&run->mask, mask->format, run->threads, &mask->output, error);
    Image picture = {0};
    if (overlay && status == PFLOW_OK)
        status = pf_make_overlay(&run->image, run->mask.samples, run->seeds.samples,
                                 overlay->format, run->threads, &picture, error);
    if (overlay && status == PFLOW_OK)
        status = pf_save_image(&picture, overlay->format, run->threads, &overlay->output, error);
    pf_image_free(&picture);
    return status;
}

static pflow_status segment(Job *job, SegmentRun *run, Target *mask, Target *overlay,
                            pflow_error *error) {
    pflow_status status = pf_start_threads(run->threads, error);
    if (status == PFLOW_OK)
        status = pf_segment_read(run, error);
    pf_watch_enter(&job->watch, PFLOW_PHASE_BUILD);
    if (status == PFLOW_OK)
        status = pf_segment_configure(run, error);
    if (status == PFLOW_OK)
        status = pf_image_like(&run->image, 1, PFLOW_SAMPLE_UINT8, &run->mask, error);
    if (status == PFLOW_OK)
        status = choose_formats(run, mask, overlay, error);
    pf_watch_enter(&job->watch, PFLOW_PHASE_CUT);
    if (status == PFLOW_OK)
        status = pflow_segment(run->segmenter, run->seeds.samples, job->options, run->mask.samples,
                               error);
    if (status == PFLOW_OK && pf_job_begin_verifying(job))
        status = verify(run, job->options, error);
    pf_watch_enter(&job->watch, PFLOW_PHASE_WRITE);
    return status == PFLOW_OK ? save(run, mask, overlay, error) : status;
}

static pflow_status work(Job *job, void *context, pflow_error *error) {
    SegmentRun *run = context;
    run->threads = pf_thread_count(job->options);
    const char *paths[] = {run->settings->job.output, run->settings->overlay};
    Target targets[2], *opened[2] = {NULL, NULL};
    pflow_status status = PFLOW_OK;
    for (size_t i = 0; i < 2 && status == PFLOW_OK; i++) {
        if (paths[i])
            status = pf_output_open(&targets[i].output, paths[i], run->path, error);
        opened[i] = paths[i] && status == PFLOW_OK ? &targets[i] : NULL;
    }
    if (status == PFLOW_OK)
        status = segment(job, run, opened[0], opened[1], error);
    for (size_t i = 2; i-- > 0;)
        if (opened[i])
            status = pf_output_close(&opened[i]->output, status, error);
    if (status == PFLOW_OK && !pf_is_standard_output(paths[0]) && !pf_is_standard_output(paths[1]))
        pf_segment_report(job, run);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    const SegmentSettings *settings = given;
    const char *complaint = misuse(settings, operands[0]);
    if (complaint)
        return pf_fail(error, PFLOW_INVALID, "%s", complaint);
    SegmentRun state = {.settings = settings, .path = operands[0]};
    pflow_status status = pf_run_image_job(&settings->job, work, &state, error);
    pflow_segmenter_destroy(state.segmenter);
    pf_image_free(&state.image);
    pf_image_free(&state.seeds);
    pf_image_free(&state.mask);
    return status;
}

const Command pf_segment_command = {
    .name = "segment",
    .operands = "IMAGE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "cut an object out of an image or a volume",
    .description =
        "Finds the object that some strokes or a box point out, and writes its mask. IMAGE is PNG, "
        "JPEG, TIFF, a TIFF stack or NIfTI; - is standard input. The ending of -o FILE chooses the "
        "mask's format: .png, .tif, .nii or .nii.gz.\n"
        "In the seeds, paint the object green or red and the background blue, on a blank sheet, a "
        "transparent layer or a copy of the image. Or use the labels 1 and 2, and 0 for the rest. "
        "For example:\n"
        "  pflow segment photo.jpg --seeds strokes.png -o mask.png --overlay look.jpg\n"
        "  pflow segment photo.jpg --box 70,10,420,385 -o mask.png\n"
        "  pflow segment scan.nii.gz --seeds labels.nii.gz --connected -o mask.nii.gz",
    .options = option_table,
    .defaults = &(const SegmentSettings){.smoothness = NAN},
    .settings_size = sizeof(SegmentSettings),
    .run = run,
};
