/* NIfTI-1 and NIfTI-2 in one file. The header is kept, and an image that is written again gets it
 * back with only the description of the samples changed.
 *
 * nifti_clib gives the layout and the arithmetic. Its own reader is not used: it cannot take a
 * pipe, prints its errors, and fills a file that is cut short with zeros. */
#include "image/codecs.h"

#include <math.h>
#include <nifti2_io.h>

#include "io/pipeline.h"

enum { EXTENSION_FLAG_SIZE = 4, BATCH_BYTES = 1 << 19 };

typedef union Header {
    nifti_1_header one;
    nifti_2_header two;
} Header;

_Static_assert(sizeof(Header) == NIFTI_HEADER_ROOM, "a Geometry holds either header");

/* The two versions give their fields the same names, but other places and types. */
#define IS_SECOND(header) ((header)->one.sizeof_hdr == sizeof(nifti_2_header))
#define GET(header, field) (IS_SECOND(header) ? (header)->two.field : (header)->one.field)
#define SET(header, field, value)                                                                  \
    (IS_SECOND(header) ? (void)((header)->two.field = (__typeof__((header)->two.field))(value))    \
                       : (void)((header)->one.field = (__typeof__((header)->one.field))(value)))

/* Of the types that are read alike, the one to write comes first. */
static const struct Datatype {
    int code;
    Storage storage;
    size_t channels;
    pflow_sample type;
} datatypes[] = {
    {DT_UINT8, {NUMBER_UNSIGNED, 1}, 1, PFLOW_SAMPLE_UINT8},
    {DT_UINT16, {NUMBER_UNSIGNED, 2}, 1, PFLOW_SAMPLE_UINT16},
    {DT_INT16, {NUMBER_SIGNED, 2}, 1, PFLOW_SAMPLE_INT16},
    {DT_FLOAT32, {NUMBER_FLOATING, 4}, 1, PFLOW_SAMPLE_FLOAT},
    {DT_FLOAT64, {NUMBER_FLOATING, 8}, 1, PFLOW_SAMPLE_DOUBLE},
    {DT_RGB24, {NUMBER_UNSIGNED, 1}, 3, PFLOW_SAMPLE_UINT8},
    {DT_RGBA32, {NUMBER_UNSIGNED, 1}, 4, PFLOW_SAMPLE_UINT8},
    {DT_INT8, {NUMBER_SIGNED, 1}, 1, PFLOW_SAMPLE_INT16},
    {DT_INT32, {NUMBER_SIGNED, 4}, 1, PFLOW_SAMPLE_DOUBLE},
    {DT_UINT32, {NUMBER_UNSIGNED, 4}, 1, PFLOW_SAMPLE_DOUBLE},
    {DT_INT64, {NUMBER_SIGNED, 8}, 1, PFLOW_SAMPLE_DOUBLE},
    {DT_UINT64, {NUMBER_UNSIGNED, 8}, 1, PFLOW_SAMPLE_DOUBLE},
    {0},
};

static bool is_header_size(uint32_t size) {
    return size == sizeof(nifti_1_header) || size == sizeof(nifti_2_header);
}

bool pf_is_nifti(const char start[PEEK_SIZE]) {
    uint32_t size = 0;
    memcpy(&size, start, sizeof size);
    return is_header_size(size) || is_header_size(__builtin_bswap32(size));
}

static Header header_of(const Image *image) {
    Header header;
    memcpy(&header, image->geometry.nifti, sizeof header);
    return header;
}

/* ---- Reading ---- */

static pflow_status take(const ImageFile *file, void *out, size_t size, const char *part) {
    size_t got = 0;
    pflow_status status = pf_stream_read(file->source->top, out, size, &got, file->error);
    if (status == PFLOW_OK && got < size)
        return refuse_image(file, "the NIfTI file is cut short in its %s", part);
    return status;
}

/* Stops at the end of the file, where gzip's checksum is tested. */
static pflow_status skip(const ImageFile *file, uint64_t size) {
    char ignored[1 << 12];
    pflow_status status = PFLOW_OK;
    for (size_t got = 0; status == PFLOW_OK && size > 0 && !file->source->top->ended; size -= got)
        status = pf_stream_read(file->source->top, ignored,
                                size < sizeof ignored ? size : sizeof ignored, &got, file->error);
    return status;
}

static pflow_status read_header(const ImageFile *file, Header *header, bool *swapped) {
    uint32_t size = 0;
    pflow_status status = take(file, &size, sizeof size, "header");
    memcpy(header, &size, sizeof size);
    *swapped = !is_header_size(size);
    size = *swapped ? __builtin_bswap32(size) : size;
    if (status == PFLOW_OK)
        status = take(file, (char *)header + sizeof size, size - sizeof size, "header");
    if (status != PFLOW_OK)
        return status;
    if (*swapped)
        swap_nifti_header(header, size == sizeof header->two ? 2 : 1);
    if (memcmp(GET(header, magic), IS_SECOND(header) ? "n+2" : "n+1", sizeof "n+1") != 0)
        return refuse_image(file, "%s",
                            "this is the header of a .hdr and .img pair, or a damaged one; save "
                            "the volume as one .nii file");
    return PFLOW_OK;
}

static pflow_status read_extents(const ImageFile *file, const Header *header, Image *image) {
    enum { MOST_AXES = 7 };
    size_t *extents[] = {&image->width, &image->height, &image->depth};
    int64_t axes = GET(header, dim[0]);
    if (axes < 1 || axes > MOST_AXES)
        return refuse_image(file, "the NIfTI header is damaged: it gives %" PRId64 " axes", axes);
    image->height = 1;
    for (int axis = 1; axis <= axes; axis++) {
        int64_t extent = GET(header, dim[axis]);
        double spacing = fabs(GET(header, pixdim[axis]));
        if (extent < 0)
            return refuse_image(file, "the NIfTI header is damaged: axis %d has %" PRId64 " cells",
                                axis, extent);
        if (axis > 3 && extent > 1)
            return refuse_image(file, "it is a series of %" PRId64 " volumes; save one of them",
                                extent);
        if (axis <= 3) {
            *extents[axis - 1] = (size_t)extent;
            image->geometry.spacing[3 - axis] = isnormal(spacing) ? spacing : 1;
        }
    }
    return PFLOW_OK;
}

static pflow_status read_samples(const ImageFile *file, const Header *header, bool swapped,
                                 Image *image) {
    const struct Datatype *datatype = datatypes;
    while (datatype->code && datatype->code != GET(header, datatype))
        datatype++;
    if (!datatype->code)
        return refuse_image(file, "NIfTI's data type %d (%s) cannot be read", GET(header, datatype),
                            nifti_datatype_string(GET(header, datatype)));
    double offset = IS_SECOND(header) ? (double)header->two.vox_offset : header->one.vox_offset;
    int header_size = header->one.sizeof_hdr;
    if (offset == 0) /* as some writers leave it */
        offset = header_size + EXTENSION_FLAG_SIZE;
    if (!(offset >= header_size && offset <= INT32_MAX))
        return refuse_image(file, "the NIfTI header is damaged: the data starts at %g", offset);
    image->channels = datatype->channels;
    pflow_status status = pf_image_admit(file, datatype->storage, image);
    if (status != PFLOW_OK)
        return status;
    size_t count = image_cells(image) * image->channels, size = datatype->storage.bytes;
    file->source->announced = count * size; /* a volume of labels is nearly all zeros */
    status = skip(file, (uint64_t)(offset - header_size));
    if (status == PFLOW_OK)
        status = take(file, image->samples, count * size, "data");
    if (status != PFLOW_OK)
        return status;
    if (swapped && size > 1)
        nifti_swap_Nbytes((int64_t)count, (int)size, image->samples);
    pf_image_widen(image, datatype->storage);
    return skip(file, UINT64_MAX);
}

pflow_status pf_read_nifti(const ImageFile *file, Image *image) {
    Header header = {.two = {0}};
    bool swapped = false;
    pflow_status status = read_header(file, &header, &swapped);
    if (status == PFLOW_OK)
        status = read_extents(file, &header, image);
    if (status == PFLOW_OK)
        status = read_samples(file, &header, swapped, image);
    memcpy(image->geometry.nifti, &header, sizeof header);
    double slope = GET(&header, scl_slope), intercept = GET(&header, scl_inter);
    if (isnormal(slope) && image->channels == 1) {
        image->slope = slope;
        image->intercept = isfinite(intercept) ? intercept : 0;
    }
    return status;
}

/* ---- Writing ---- */

static Header fresh_header(const Image *image) {
    Header header = {.two = {0}};
    if (image->width > INT16_MAX || image->height > INT16_MAX || image->depth > INT16_MAX)
        header.two = (nifti_2_header){.sizeof_hdr = sizeof header.two, .magic = "n+2\0\r\n\032\n"};
    else
        header.one = (nifti_1_header){.sizeof_hdr = sizeof header.one, .magic = "n+1"};
    const size_t extents[] = {3, image->width, image->height, image->depth, 1, 1, 1, 1};
    for (size_t i = 0; i < sizeof extents / sizeof *extents; i++) {
        SET(&header, dim[i], extents[i]);
        SET(&header, pixdim[i], i >= 1 && i <= 3 ? image->geometry.spacing[3 - i] : 1);
    }
    return header;
}

static void add_batch(const void *context, size_t batch, Bytes *out) {
    const Image *image = context;
    size_t size = image->depth * image->height * image_row_bytes(image), at = batch * BATCH_BYTES;
    pf_bytes_add(out, (const char *)image->samples + at, task_end(batch, size, BATCH_BYTES) - at);
}

void pf_write_nifti(const Image *image, int threads, Sink *sink) {
    const struct Datatype *datatype = datatypes;
    while (datatype->type != image->type || datatype->channels != image->channels)
        datatype++;
    Header header = header_of(image);
    if (header.one.sizeof_hdr == 0)
        header = fresh_header(image);
    SET(&header, datatype, datatype->code);
    SET(&header, bitpix, 8 * datatype->storage.bytes * datatype->channels);
    SET(&header, vox_offset, header.one.sizeof_hdr + EXTENSION_FLAG_SIZE);
    SET(&header, scl_slope, image->slope);
    SET(&header, scl_inter, image->intercept);
    SET(&header, cal_min, 0);
    SET(&header, cal_max, 0);
    SET(&header, intent_code, NIFTI_INTENT_NONE);
    pf_bytes_add(&sink->pending, &header, (size_t)header.one.sizeof_hdr);
    pf_bytes_add(&sink->pending, (char[EXTENSION_FLAG_SIZE]){0}, EXTENSION_FLAG_SIZE);
    size_t size = image->depth * image->height * image_row_bytes(image);
    pf_sink_batches(sink, task_count(size, BATCH_BYTES), threads, add_batch, image);
}

/* ---- Placement ---- */

static bool find_affine(const Image *image, nifti_dmat44 *affine) {
    Header header = header_of(image);
    const Header *h = &header;
    *affine = nifti_quatern_to_dmat44(GET(h, quatern_b), GET(h, quatern_c), GET(h, quatern_d),
                                      GET(h, qoffset_x), GET(h, qoffset_y), GET(h, qoffset_z),
                                      GET(h, pixdim[1]), GET(h, pixdim[2]), GET(h, pixdim[3]),
                                      GET(h, pixdim[0]));
    for (int column = 0; column < 4 && GET(h, sform_code) > 0; column++) {
        affine->m[0][column] = GET(h, srow_x[column]);
        affine->m[1][column] = GET(h, srow_y[column]);
        affine->m[2][column] = GET(h, srow_z[column]);
    }
    return GET(h, sform_code) > 0 || GET(h, qform_code) > 0;
}

bool pf_images_align(const Image *one, const Image *other) {
    nifti_dmat44 first, second;
    if (!find_affine(one, &first) || !find_affine(other, &second))
        return true;
    const double *spacing = one->geometry.spacing;
    double tolerance = fmin(spacing[0], fmin(spacing[1], spacing[2])) / 100;
    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 4; column++)
            if (fabs(first.m[row][column] - second.m[row][column]) > tolerance)
                return false;
    return true;
}
