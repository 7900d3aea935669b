/* Image files in memory, for the tests and the fuzzer that link the codecs. */
#ifndef PFLOW_TESTS_IMAGES_H
#define PFLOW_TESTS_IMAGES_H

#include "image/codecs.h"
#include "support/files.h"

static inline pflow_status decode_image(Span content, Image *image, pflow_error *error) {
    enum { MOST_BYTES = 1 << 20 };
    Watch watch;
    Source source;
    pf_watch_start(&watch, NULL, NULL);
    pf_source_from_memory(&source, content.start, span_size(content), "f");
    source.watch = &watch;
    pflow_status status = pf_image_read_within(&source, MOST_BYTES, image, error);
    pf_source_close(&source);
    return status;
}

/* Empty if the format cannot hold the image. */
static inline Bytes encode_image(const Image *image, ImageFormat format) {
    int file = file_holding(span_of(""));
    Sink sink;
    pf_sink_open(&sink, file, "f", NULL);
    pf_image_write(image, format, 1, &sink, NULL);
    pf_sink_close(&sink, NULL);
    return content_of(file);
}

static inline bool same_samples(const Image *one, const Image *other) {
    return one->depth == other->depth && one->height == other->height &&
           one->width == other->width && one->channels == other->channels &&
           one->type == other->type &&
           memcmp(one->samples, other->samples, one->depth * one->height * image_row_bytes(one)) ==
               0;
}

#endif
