/* Joins the image codecs to the program's inputs and outputs. */
#include "cli/image_files.h"

#include "base/error.h"
#include "cli/input.h"
#include "cli/terminal.h"
#include "solve/handles.h"

#include <unistd.h>

pflow_status pf_load_image(const char *path, Image *image, pflow_error *error) {
    *image = (Image){0};
    int descriptor;
    pflow_status status = pf_open_input(path, &descriptor, error);
    if (status != PFLOW_OK)
        return status;
    Watch watch;
    Source source;
    pf_watch_start(&watch, NULL, NULL);
    pf_source_from_descriptor(&source, descriptor, pf_input_name(path));
    source.watch = &watch;
    status = pf_image_read(&source, image, error);
    pf_source_close(&source);
    close(descriptor);
    return status;
}

pflow_status pf_choose_image_format(const Output *output, const Image *source, ImageFormat *format,
                                    pflow_error *error) {
    *format = source->format == IMAGE_JPEG ? IMAGE_PNG : source->format;
    if (isatty(output->descriptor))
        return pf_fail(error, PFLOW_INVALID, "an image is not written to a terminal: give -o FILE");
    if (pf_image_format_of_path(output->name, format) || !output->target[0])
        return PFLOW_OK;
    return pf_fail(error, PFLOW_INVALID,
                   "%s: the name must end with .png, .jpg, .tif, .nii or .nii.gz", output->name);
}

pflow_status pf_save_image(const Image *image, ImageFormat format, int threads,
                           const Output *output, pflow_error *error) {
    Watch watch;
    Sink sink;
    pf_watch_start(&watch, output->progress, NULL);
    pf_clear_progress();
    pf_sink_open(&sink, output->descriptor, output->name, &watch);
    sink.compression = pflow_compression_of_path(output->name);
    pflow_status status =
        pf_image_write(image, format, threads ? threads : pf_thread_count(NULL), &sink, error);
    pflow_status closed = pf_sink_close(&sink, status == PFLOW_OK ? error : NULL);
    return status == PFLOW_OK ? closed : status;
}
