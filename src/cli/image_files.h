/* Reading the images that a command works on, and writing those that it makes. */
#ifndef PFLOW_CLI_IMAGE_FILES_H
#define PFLOW_CLI_IMAGE_FILES_H

#include "cli/output.h"
#include "image/image.h"

/* "-" is standard input. The caller frees the image, whatever the status. */
pflow_status pf_load_image(const char *path, Image *image, pflow_error *error);

/* The format for an output that is open: the one that its name ends with, or for a stream that of
 * `source` (PNG for JPEG). Refuses a terminal, and a file whose name does not tell. Ask this and
 * pf_image_fits before the work. */
pflow_status pf_choose_image_format(const Output *output, const Image *source, ImageFormat *format,
                                    pflow_error *error);

/* Compresses if the output's name ends with .gz or .zst. 0 threads stand for the default. */
pflow_status pf_save_image(const Image *image, ImageFormat format, int threads,
                           const Output *output, pflow_error *error);

#endif
