/* pflow denoise: exact total-variation denoising of an image or a volume. */
#include <math.h>
#include <stdio.h>

#include "base/error.h"
#include "base/memory.h"
#include "cli/command.h"
#include "cli/image_files.h"
#include "cli/parametric/chain_report.h"
#include "io/parametric/file.h"
#include "parametric/denoise.h"

enum { DEPTH, HEIGHT, WIDTH, CHANNEL, AXES };

typedef struct Settings {
    const char *weight, *depth_weight;
    bool floating;
    ChainSettings general;
} Settings;

static const Option option_table[] = {
    {.name = "weight",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, weight),
     .value = "W",
     .help =
         "how much to smooth, in the image's own units; start from the noise's standard deviation"},
    {.name = "depth-weight",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, depth_weight),
     .value = "W",
     .help = "another weight between the slices of a volume; 0 denoises each by itself"},
    {.name = "float",
     .field = offsetof(Settings, floating),
     .help = "write floating-point samples, to TIFF or NIfTI, in place of the image's own type"},
    CHAIN_OPTIONS(offsetof(Settings, general)),
    {0},
};

typedef struct Run {
    const Settings *settings;
    const char *path;
    pflow_fraction weights[AXES];
    size_t shape[AXES]; /* without alpha, which is kept as it is */
    Image image, result;
    ImageFormat format;
    Denoising denoising;
} Run;

static pflow_status parse_weights(Run *run, pflow_error *error) {
    const Settings *settings = run->settings;
    if (!settings->weight || !settings->general.job.output)
        return pf_fail(error, PFLOW_INVALID, "denoise needs --weight W and -o FILE");
    pflow_status status =
        pf_parse_fraction(span_of(settings->weight), "weight", &run->weights[WIDTH], error);
    run->weights[DEPTH] = run->weights[HEIGHT] = run->weights[WIDTH];
    run->weights[CHANNEL] = (pflow_fraction){0, 1};
    if (status == PFLOW_OK && settings->depth_weight)
        status = pf_parse_fraction(span_of(settings->depth_weight), "weight", &run->weights[DEPTH],
                                   error);
    if (status == PFLOW_OK &&
        (run->weights[WIDTH].numerator < 0 || run->weights[DEPTH].numerator < 0))
        return pf_fail(error, PFLOW_INVALID, "a weight cannot be negative");
    return status;
}

static pflow_status prepare_result(Run *run, const Output *output, pflow_error *error) {
    const Image *image = &run->image;
    bool widens = run->settings->floating && !sample_is_floating(image->type);
    pflow_status status = pf_image_like(
        image, image->channels, widens ? PFLOW_SAMPLE_FLOAT : image->type, &run->result, error);
    if (status == PFLOW_OK)
        status = pf_choose_image_format(output, image, &run->format, error);
    run->result.slope = image->slope;
    run->result.intercept = image->intercept;
    return status == PFLOW_OK ? pf_image_fits(&run->result, run->format, output->name, error)
                              : status;
}

/* The place in the image of a sample that is denoised. */
static size_t place_of(const Run *run, size_t index) {
    size_t colours = run->shape[CHANNEL];
    return image_has_alpha(&run->image) ? index / colours * (colours + 1) + index % colours : index;
}

/* A NIfTI file's samples are scaled by its slope, so that the weight is in the units it shows. */
static Column gather_samples(const Run *run, size_t count, void *samples) {
    const Image *image = &run->image;
    bool is_whole = !sample_is_floating(image->type) && image->slope == 1;
    for (size_t i = 0; i < count; i++) {
        double sample = image_at(image, place_of(run, i));
        if (is_whole)
            ((int64_t *)samples)[i] = (int64_t)sample;
        else
            ((double *)samples)[i] = sample * image->slope;
    }
    return (Column){.data = samples, .type = is_whole ? COLUMN_INT64 : COLUMN_DOUBLE};
}

static void scatter_samples(Run *run, size_t count, const double *denoised) {
    const Image *image = &run->image;
    for (size_t i = 0; i < count; i++)
        pf_image_set(&run->result, place_of(run, i), denoised[i] / image->slope);
    for (size_t cell = 1; image_has_alpha(image) && cell <= image_cells(image); cell++)
        pf_image_set(&run->result, cell * image->channels - 1,
                     image_at(image, cell * image->channels - 1));
}

static pflow_status denoise(Job *job, Run *run, pflow_error *error) {
    const Image *image = &run->image;
    const ChainSettings *general = &run->settings->general;
    const size_t shape[AXES] = {image->depth, image->height, image->width,
                                image->channels - image_has_alpha(image)};
    memcpy(run->shape, shape, sizeof shape);
    size_t count = image_cells(image) * shape[CHANNEL];
    double *samples = pf_allocate(count, 2 * sizeof *samples);
    if (!samples)
        return pf_out_of_memory(2 * count * sizeof *samples, "the image's samples", error);
    run->denoising = (Denoising){.axes = AXES,
                                 .shape = run->shape,
                                 .image = gather_samples(run, count, samples),
                                 .weights = run->weights,
                                 .method = (Method)general->method,
                                 .verifies = general->job.verify,
                                 .denoised = samples + count};
    pflow_status status = pf_set_chain_algorithm(job, general, error);
    if (status == PFLOW_OK)
        status = pf_denoise(&run->denoising, job->options, error);
    if (status == PFLOW_OK)
        scatter_samples(run, count, samples + count);
    pf_free(samples);
    return status;
}

static void report(Job *job, const Run *run) {
    const Denoising *denoising = &run->denoising;
    char energy[32];
    snprintf(energy, sizeof energy, "%.15g", denoising->energy);
    job->watch.seconds[PFLOW_PHASE_VERIFY] = denoising->verify_seconds;
    Summary summary = pf_begin_chain_report(job, &run->settings->general, denoising->chain,
                                            denoising->arcs, energy);
    pf_report_line(job, "s %s", energy);
    pf_report_end(job, &summary);
}

static pflow_status denoise_file(Job *job, Run *run, const Output *output, pflow_error *error) {
    pflow_status status = pf_load_image(run->path, &run->image, error);
    pf_watch_stop(&job->watch);
    if (status == PFLOW_OK)
        status = prepare_result(run, output, error);
    if (status == PFLOW_OK)
        status = denoise(job, run, error);
    pf_watch_enter(&job->watch, PFLOW_PHASE_WRITE);
    if (status == PFLOW_OK)
        status =
            pf_save_image(&run->result, run->format, (int)job->settings->threads, output, error);
    return status;
}

static pflow_status work(Job *job, void *context, pflow_error *error) {
    Run *run = context;
    const char *target = run->settings->general.job.output;
    Output output;
    pflow_status status = pf_output_open(&output, target, run->path, error);
    if (status != PFLOW_OK)
        return status;
    status = pf_output_close(&output, denoise_file(job, run, &output, error), error);
    if (status == PFLOW_OK && !pf_is_standard_output(target))
        report(job, run);
    pflow_chain_destroy(run->denoising.chain);
    pf_image_free(&run->image);
    pf_image_free(&run->result);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    Run state = {.settings = given, .path = operands[0]};
    pflow_status status = parse_weights(&state, error);
    return status == PFLOW_OK ? pf_run_image_job(&state.settings->general.job, work, &state, error)
                              : status;
}

const Command pf_denoise_command = {
    .name = "denoise",
    .operands = "IMAGE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "remove noise from an image or a volume, and keep its edges",
    .description = "Finds the exact minimum of half the squared distance from IMAGE, plus the "
                   "weight times the sum "
                   "of the differences between neighbours along each axis: anisotropic total "
                   "variation. IMAGE is "
                   "PNG, JPEG, TIFF, a TIFF stack or NIfTI; - is standard input. Each colour is "
                   "denoised by itself. "
                   "The ending of -o FILE chooses the format, and the line \"s ENERGY\" has the "
                   "minimum. For example:\n"
                   "  pflow denoise photo.png --weight 15 -o smooth.png\n"
                   "  pflow denoise scan.nii.gz --weight 4.5 --float -o smooth.nii.gz",
    .options = option_table,
    .defaults = &(const Settings){0},
    .settings_size = sizeof(Settings),
    .run = run,
};
