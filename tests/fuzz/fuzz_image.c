/* The readers of images. What they accept can be read as seeds, and is written back unchanged. */
#include "fuzz/properties.h"
#include "image/scribbles.h"
#include "support/images.h"

static void check_round_trip(const Image *image) {
    Bytes file = encode_image(image, image->format == IMAGE_JPEG ? IMAGE_PNG : image->format);
    Image again;
    pflow_error error = {""};
    pflow_status status = decode_image(span_of_bytes(&file), &again, &error);
    require(status == PFLOW_OK && same_samples(image, &again), "an image came back changed",
            error.message, "");
    pf_image_free(&again);
    pf_bytes_free(&file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    enum { MOST_CELLS = 4096 };
    Image image;
    pflow_error error = {""};
    if (decode_image(span_of_data(data, size), &image, &error) != PFLOW_OK) {
        require(strncmp(error.message, "f: ", 3) == 0, "a fault names no file", error.message, "");
        return 0;
    }
    if (image_cells(&image) <= MOST_CELLS) {
        uint8_t seeds[MOST_CELLS] = {0};
        Legend legend;
        pf_read_scribbles(&(Scribbles){.name = "f", .marks = &image, .image = &image}, seeds,
                          &legend, NULL);
        check_round_trip(&image);
    }
    pf_image_free(&image);
    return 0;
}
