/* pflow denoise: exact total-variation denoising of an image or a volume. */
#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"
#include "cli/command.h"
#include "cli/image_files.h"
#include "cli/parametric/chain_report.h"
#include "cli/terminal.h"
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

typedef struct Job {
    const Settings *settings;
    pflow_fraction weights[AXES];
    size_t shape[AXES]; /* without alpha, which is kept as it is */
    Image image, result;
    ImageFormat format;
    Denoising denoising;
    ChainReport report;
} Job;

static pflow_status parse_weights(Job *job, pflow_error *error) {
    const Settings *settings = job->settings;
    if (!settings->weight || !settings->general.output)
        return pf_fail(error, PFLOW_INVALID, "denoise needs --weight W and -o FILE");
    pflow_status status =
        pf_parse_fraction(span_of(settings->weight), "weight", &job->weights[WIDTH], error);
    job->weights[DEPTH] = job->weights[HEIGHT] = job->weights[WIDTH];
    job->weights[CHANNEL] = (pflow_fraction){0, 1};
    if (status == PFLOW_OK && settings->depth_weight)
        status = pf_parse_fraction(span_of(settings->depth_weight), "weight", &job->weights[DEPTH],
                                   error);
    if (status == PFLOW_OK &&
        (job->weights[WIDTH].numerator < 0 || job->weights[DEPTH].numerator < 0))
        return pf_fail(error, PFLOW_INVALID, "a weight cannot be negative");
    return status;
}

static pflow_status prepare_result(Job *job, const Output *output, pflow_error *error) {
    const Image *image = &job->image;
    bool widens = job->settings->floating && !sample_is_floating(image->type);
    pflow_status status = pf_image_like(
        image, image->channels, widens ? PFLOW_SAMPLE_FLOAT : image->type, &job->result, error);
    if (status == PFLOW_OK)
        status = pf_choose_image_format(output, image, &job->format, error);
    job->result.slope = image->slope;
    job->result.intercept = image->intercept;
    return status == PFLOW_OK ? pf_image_fits(&job->result, job->format, output->name, error)
                              : status;
}

/* The place in the image of a sample that is denoised. */
static size_t place_of(const Job *job, size_t index) {
    size_t colours = job->shape[CHANNEL];
    return image_has_alpha(&job->image) ? index / colours * (colours + 1) + index % colours : index;
}

/* A NIfTI file's samples are scaled by its slope, so that the weight is in the units it shows. */
static Column gather_samples(const Job *job, size_t count, void *samples) {
    const Image *image = &job->image;
    bool is_whole = !sample_is_floating(image->type) && image->slope == 1;
    for (size_t i = 0; i < count; i++) {
        double sample = image_at(image, place_of(job, i));
        if (is_whole)
            ((int64_t *)samples)[i] = (int64_t)sample;
        else
            ((double *)samples)[i] = sample * image->slope;
    }
    return (Column){.data = samples, .type = is_whole ? COLUMN_INT64 : COLUMN_DOUBLE};
}

static void scatter_samples(Job *job, size_t count, const double *denoised) {
    const Image *image = &job->image;
    for (size_t i = 0; i < count; i++)
        pf_image_set(&job->result, place_of(job, i), denoised[i] / image->slope);
    for (size_t cell = 1; image_has_alpha(image) && cell <= image_cells(image); cell++)
        pf_image_set(&job->result, cell * image->channels - 1,
                     image_at(image, cell * image->channels - 1));
}

static pflow_status denoise(Job *job, pflow_error *error) {
    const Image *image = &job->image;
    const ChainSettings *general = &job->settings->general;
    const size_t shape[AXES] = {image->depth, image->height, image->width,
                                image->channels - image_has_alpha(image)};
    memcpy(job->shape, shape, sizeof shape);
    size_t count = image_cells(image) * shape[CHANNEL];
    double *samples = pf_allocate(count, 2 * sizeof *samples);
    if (!samples)
        return pf_out_of_memory(2 * count * sizeof *samples, "the image's samples", error);
    job->denoising = (Denoising){.axes = AXES,
                                 .shape = job->shape,
                                 .image = gather_samples(job, count, samples),
                                 .weights = job->weights,
                                 .method = (Method)general->method,
                                 .verifies = general->verify,
                                 .denoised = samples + count};
    pflow_options *options = NULL;
    pflow_status status = pf_make_chain_options(general, &options, error);
    if (status == PFLOW_OK)
        status = pf_denoise(&job->denoising, options, error);
    if (status == PFLOW_OK)
        scatter_samples(job, count, samples + count);
    pflow_options_destroy(options);
    pf_free(samples);
    return status;
}

static pflow_status report(Job *job, pflow_error *error) {
    ChainReport *report = &job->report;
    char energy[32];
    snprintf(energy, sizeof energy, "%.15g", job->denoising.energy);
    report->chain = job->denoising.chain;
    report->arcs = job->denoising.arcs;
    report->verify_seconds = job->denoising.verify_seconds;
    pf_sink_open(&report->sink, STDOUT_FILENO, "standard output", NULL);
    pf_begin_chain_report(report, energy);
    if (!report->settings->json)
        pf_bytes_print(&report->sink.pending, "s %s\n", energy);
    pf_end_chain_report(report);
    return pf_sink_close(&report->sink, error);
}

static pflow_status work(Job *job, const char *path, const Output *output, pflow_error *error) {
    pflow_status status = pf_load_image(path, &job->image, error);
    job->report.read_seconds = pf_run_seconds();
    if (status == PFLOW_OK)
        status = prepare_result(job, output, error);
    if (status == PFLOW_OK)
        status = denoise(job, error);
    job->report.write_started = pf_run_seconds();
    if (status == PFLOW_OK)
        status = pf_save_image(&job->result, job->format, (int)job->settings->general.threads,
                               output, error);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    const Settings *settings = given;
    const char *target = settings->general.output;
    Job job = {.settings = settings, .report.settings = &settings->general};
    Output output;
    pflow_status status = parse_weights(&job, error);
    if (status == PFLOW_OK)
        status = pf_output_open(&output, target, operands[0], error);
    if (status != PFLOW_OK)
        return status;
    status = pf_output_close(&output, work(&job, operands[0], &output, error), error);
    if (status == PFLOW_OK && !pf_is_one_of(span_of(target), "- /dev/stdout"))
        status = report(&job, error);
    pflow_chain_destroy(job.denoising.chain);
    pf_image_free(&job.image);
    pf_image_free(&job.result);
    return status;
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
