/* TIFF, whose pages are the slices of a volume. Grey and RGB samples of whole bytes are copied from
 * their strips or tiles; libtiff renders all other kinds in 8 bits. */
#include "image/codecs.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "image/tiff_memory.h"

typedef struct Page {
    uint32_t width, height;
    uint16_t samples, bits, format, photometric;
} Page;

typedef struct Reader {
    const ImageFile *file;
    TiffMemory memory;
    TIFF *tiff;
    Page page; /* the first, which all must be like */
    Image *image;
} Reader;

static pflow_status damaged(const Reader *reader) {
    const char *complaint = reader->memory.ran_out ? "it is cut short" : reader->memory.complaint;
    return refuse_image(reader->file, "the TIFF file is damaged, or of a rare kind (%s)",
                        complaint[0] ? complaint : "its parts do not agree");
}

static Page describe_page(TIFF *tiff) {
    Page page = {.photometric = PHOTOMETRIC_MINISBLACK};
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &page.width);
    TIFFGetField(tiff, TIFFTAG_IMAGELENGTH, &page.height);
    TIFFGetField(tiff, TIFFTAG_PHOTOMETRIC, &page.photometric);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLESPERPIXEL, &page.samples);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_BITSPERSAMPLE, &page.bits);
    TIFFGetFieldDefaulted(tiff, TIFFTAG_SAMPLEFORMAT, &page.format);
    return page;
}

static bool is_thumbnail(TIFF *tiff) {
    uint32_t kind = 0;
    TIFFGetField(tiff, TIFFTAG_SUBFILETYPE, &kind);
    return kind & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK);
}

static bool is_grey(Page page) {
    return page.photometric == PHOTOMETRIC_MINISBLACK || page.photometric == PHOTOMETRIC_MINISWHITE;
}

static bool is_plain(Page page) {
    bool is_integer = page.format == SAMPLEFORMAT_UINT || page.format == SAMPLEFORMAT_INT;
    bool is_number = page.bits == 32 || page.bits == 64
                         ? is_integer || page.format == SAMPLEFORMAT_IEEEFP
                         : is_integer && (page.bits == 8 || page.bits == 16);
    return is_number && (is_grey(page) || page.photometric == PHOTOMETRIC_RGB);
}

static Storage storage_of(Page page) {
    if (!is_plain(page))
        return (Storage){NUMBER_UNSIGNED, 1};
    NumberKind kind = page.format == SAMPLEFORMAT_IEEEFP ? NUMBER_FLOATING
                      : page.format == SAMPLEFORMAT_INT  ? NUMBER_SIGNED
                                                         : NUMBER_UNSIGNED;
    return (Storage){kind, page.bits / 8U};
}

/* ---- Pixels ---- */

/* The strips or tiles of a page, each with all the samples of its cells or with one of them. */
typedef struct Tiling {
    bool tiled;
    uint32_t width, height;
    uint16_t planes;
    size_t cell_bytes; /* in a tile */
} Tiling;

static Tiling tiling_of(TIFF *tiff, Page page) {
    Tiling tiling = {.tiled = TIFFIsTiled(tiff), .width = page.width};
    uint16_t planar = 0;
    TIFFGetFieldDefaulted(tiff, TIFFTAG_PLANARCONFIG, &planar);
    tiling.planes = planar == PLANARCONFIG_SEPARATE ? page.samples : 1;
    tiling.cell_bytes = (size_t)(page.bits / 8 * page.samples / tiling.planes);
    if (tiling.tiled)
        TIFFGetField(tiff, TIFFTAG_TILEWIDTH, &tiling.width);
    TIFFGetFieldDefaulted(tiff, tiling.tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP,
                          &tiling.height);
    if (!tiling.tiled && tiling.height > page.height)
        tiling.height = page.height;
    return tiling;
}

static bool copy_tile(const Reader *reader, Tiling tiling, uint32_t x, uint32_t y, uint16_t plane,
                      char *buffer, char *slice) {
    TIFF *tiff = reader->tiff;
    Page page = reader->page;
    size_t columns = page.width - x < tiling.width ? page.width - x : tiling.width;
    size_t rows = page.height - y < tiling.height ? page.height - y : tiling.height;
    size_t size = tiling.cell_bytes, pitch = tiling.width * size, stride = size * tiling.planes;
    tmsize_t room = (tmsize_t)(pitch * tiling.height);
    tmsize_t got =
        tiling.tiled
            ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, x, y, 0, plane), buffer, room)
            : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, y, plane), buffer, room);
    if (got < (tmsize_t)(pitch * rows))
        return false;
    for (size_t row = 0; row < rows; row++) {
        char *to = slice + ((y + row) * page.width + x) * stride + plane * size;
        if (tiling.planes == 1)
            memcpy(to, buffer + row * pitch, columns * size);
        else
            for (size_t column = 0; column < columns; column++)
                memcpy(to + column * stride, buffer + row * pitch + column * size, size);
    }
    return true;
}

static pflow_status copy_page(const Reader *reader, Tiling tiling, char *slice) {
    size_t cells = (size_t)tiling.width * tiling.height;
    char *buffer = pf_allocate(cells, tiling.cell_bytes);
    if (!buffer)
        return pf_out_of_memory(cells * tiling.cell_bytes, "a TIFF file", reader->file->error);
    bool sound = true;
    for (uint16_t plane = 0; plane < tiling.planes; plane++)
        for (size_t y = 0; sound && y < reader->page.height; y += tiling.height)
            for (size_t x = 0; sound && x < reader->page.width; x += tiling.width)
                sound = copy_tile(reader, tiling, (uint32_t)x, (uint32_t)y, plane, buffer, slice);
    pf_free(buffer);
    return sound ? PFLOW_OK : damaged(reader);
}

static pflow_status render_page(const Reader *reader, uint8_t *slice) {
    Page page = reader->page;
    size_t cells = (size_t)page.width * page.height, channels = reader->image->channels;
    uint32_t *colours = pf_allocate(cells, sizeof *colours);
    if (!colours)
        return pf_out_of_memory(cells * sizeof *colours, "a TIFF file", reader->file->error);
    uint16_t as_stored = 0;
    TIFFGetFieldDefaulted(reader->tiff, TIFFTAG_ORIENTATION, &as_stored);
    bool sound =
        TIFFReadRGBAImageOriented(reader->tiff, page.width, page.height, colours, as_stored, 1);
    for (size_t cell = 0; sound && cell < cells; cell++)
        for (size_t channel = 0; channel < channels; channel++)
            *slice++ = (uint8_t)(colours[cell] >> 8 * channel);
    pf_free(colours);
    return sound ? PFLOW_OK : damaged(reader);
}

static pflow_status read_page(const Reader *reader, size_t index) {
    enum { LARGEST_SPARE_TILE = 1 << 20 };
    const Image *image = reader->image;
    Page page = describe_page(reader->tiff);
    if (memcmp(&page, &reader->page, sizeof page) != 0)
        return refuse_image(reader->file, "page %zu differs from the first in size or type",
                            index + 1);
    Tiling tiling = tiling_of(reader->tiff, page);
    size_t cells = image->width * image->height, tile = (size_t)tiling.width * tiling.height;
    if (tile == 0 || tile > LARGEST_SPARE_TILE + 16 * cells)
        return damaged(reader);
    void *slice = (char *)image->samples + index * cells * image->channels * storage_of(page).bytes;
    return is_plain(page) ? copy_page(reader, tiling, slice) : render_page(reader, slice);
}

/* Floating-point samples have no white to count down from, and are left as they are. */
static void invert_grey(Image *image) {
    if (image->type != PFLOW_SAMPLE_UINT8 && image->type != PFLOW_SAMPLE_UINT16)
        return;
    double white = image->type == PFLOW_SAMPLE_UINT8 ? UINT8_MAX : UINT16_MAX;
    for (size_t i = 0; i < image_cells(image) * image->channels; i += image->channels)
        pf_image_set(image, i, white - image_at(image, i));
}

/* ---- What ImageJ and OME write into the description ---- */

/* 0 unless a finite, positive number follows the key. */
static double number_after(const char *text, const char *key) {
    const char *at = strstr(text, key);
    double number = at ? strtod(at + strlen(key), NULL) : 0;
    return isfinite(number) && number > 0 ? number : 0;
}

static double pixel_size(TIFF *tiff, uint32_t tag) {
    float resolution = 0;
    TIFFGetField(tiff, tag, &resolution);
    return isfinite(resolution) && resolution > 0 ? 1.0 / resolution : 1;
}

static pflow_status read_description(const Reader *reader) {
    Image *image = reader->image;
    const char *text = "";
    TIFFGetField(reader->tiff, TIFFTAG_IMAGEDESCRIPTION, &text);
    bool is_imagej = strncmp(text, "ImageJ=", strlen("ImageJ=")) == 0;
    double slices = number_after(text, is_imagej ? "\nslices=" : " SizeZ=\"");
    double frames = number_after(text, is_imagej ? "\nframes=" : " SizeT=\"");
    double channels = number_after(text, is_imagej ? "\nchannels=" : " SizeC=\"");
    if (image->depth > 1 && (channels > (double)image->channels || (slices > 1 && frames > 1)))
        return refuse_image(reader->file, "%s",
                            "the pages interleave channels or times; save one of them as a stack");
    if (is_imagej && number_after(text, "\nimages=") > (double)image->depth)
        return refuse_image(reader->file, "only %zu of the %g slices that it names have a page",
                            image->depth, number_after(text, "\nimages="));
    double spacing[3] = {number_after(text, is_imagej ? "\nspacing=" : " PhysicalSizeZ=\""),
                         is_imagej ? pixel_size(reader->tiff, TIFFTAG_YRESOLUTION)
                                   : number_after(text, " PhysicalSizeY=\""),
                         is_imagej ? pixel_size(reader->tiff, TIFFTAG_XRESOLUTION)
                                   : number_after(text, " PhysicalSizeX=\"")};
    if (spacing[0] > 0 && spacing[1] > 0 && spacing[2] > 0)
        memcpy(image->geometry.spacing, spacing, sizeof spacing);
    return PFLOW_OK;
}

/* ---- The file ---- */

/* Goes to the next page that is no thumbnail. After false, a complaint means damage. */
static bool turn_page(Reader *reader) {
    do {
        reader->memory.complaint[0] = '\0';
        if (!TIFFReadDirectory(reader->tiff))
            return false;
    } while (is_thumbnail(reader->tiff));
    return true;
}

static bool go_to_first_page(Reader *reader) {
    return TIFFSetDirectory(reader->tiff, 0) && (!is_thumbnail(reader->tiff) || turn_page(reader));
}

static pflow_status measure(Reader *reader) {
    Image *image = reader->image;
    if (!go_to_first_page(reader))
        return damaged(reader);
    while (turn_page(reader))
        image->depth++;
    if (reader->memory.complaint[0] || reader->memory.ran_out || !go_to_first_page(reader))
        return damaged(reader);
    Page page = reader->page = describe_page(reader->tiff);
    image->width = page.width;
    image->height = page.height;
    image->channels = is_plain(page) ? page.samples : is_grey(page) ? 1 : 3;
    if (page.samples == 0 || (is_plain(page) && page.samples > PFLOW_MAX_CHANNELS))
        return refuse_image(reader->file, "it has %d samples to a pixel, and 1 to %d can be read",
                            page.samples, PFLOW_MAX_CHANNELS);
    if (!is_plain(page) && page.format != SAMPLEFORMAT_UINT)
        return refuse_image(reader->file, "%d-bit samples of this kind cannot be read", page.bits);
    return read_description(reader);
}

static pflow_status read_pages(Reader *reader) {
    Image *image = reader->image;
    pflow_status status = measure(reader);
    if (status == PFLOW_OK)
        status = pf_image_admit(reader->file, storage_of(reader->page), image);
    for (size_t i = 0; status == PFLOW_OK && i < image->depth; i++)
        status = i == 0 || turn_page(reader) ? read_page(reader, i) : damaged(reader);
    if (status != PFLOW_OK)
        return status;
    pf_image_widen(image, storage_of(reader->page));
    if (is_plain(reader->page) && reader->page.photometric == PHOTOMETRIC_MINISWHITE)
        invert_grey(image);
    uint16_t orientation = 0;
    TIFFGetField(reader->tiff, TIFFTAG_ORIENTATION, &orientation);
    return pf_image_turn_upright(image, orientation, reader->file->error);
}

pflow_status pf_read_tiff(const ImageFile *file, Image *image) {
    Reader reader = {.file = file, .memory.bytes = file->content, .image = image};
    reader.tiff = pf_open_tiff(&reader.memory, "r");
    if (!reader.tiff)
        return damaged(&reader);
    pflow_status status = read_pages(&reader);
    TIFFClose(reader.tiff);
    return status;
}
