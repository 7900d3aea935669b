/* gzip and zstd: the stream that undoes them, and the compression of a batch of output. */
#include "io/codec.h"

#include <string.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/source.h"

enum {
    PACKED_SIZE = 1 << 16,
    FREE_EXPANSION = 128 << 20,
    GZIP_WINDOW = 16 + MAX_WBITS, /* zlib's way of asking for gzip framing */
    GZIP_MEMORY_LEVEL = 8,
    LEVEL = 3
};

static void *allocate_for_zlib(void *context, unsigned count, unsigned size) {
    (void)context;
    return pf_allocate(count, size);
}

static void free_for_zlib(void *context, void *memory) {
    (void)context;
    pf_free(memory);
}

/* ---- Decompression ---- */

typedef struct Decompressor {
    Stream stream;
    z_stream gzip;
    ZSTD_DStream *zstd; /* NULL for gzip */
    bool between_frames;
    uint64_t consumed, produced;
    ZSTD_inBuffer in;
    char packed[PACKED_SIZE];
} Decompressor;

static pflow_status no_memory(pflow_error *error) {
    return pf_out_of_memory(sizeof(Decompressor), "decompression", error);
}

static pflow_status step_gzip(Decompressor *self, ZSTD_outBuffer *out, pflow_error *error) {
    z_stream *gzip = &self->gzip;
    if (self->between_frames && self->packed[self->in.pos] == 0) {
        self->in.pos++; /* tapes and some archivers pad with zeros */
        return PFLOW_OK;
    }
    gzip->next_in = (Bytef *)self->packed + self->in.pos;
    gzip->avail_in = (uInt)(self->in.size - self->in.pos);
    gzip->next_out = out->dst;
    gzip->avail_out = (uInt)out->size;
    int result = inflate(gzip, Z_NO_FLUSH);
    self->in.pos = self->in.size - gzip->avail_in;
    out->pos = out->size - gzip->avail_out;
    self->between_frames = result == Z_STREAM_END;
    if (result == Z_STREAM_END)
        result = inflateReset(gzip);
    if (result == Z_MEM_ERROR)
        return no_memory(error);
    if (result != Z_OK && result != Z_BUF_ERROR)
        return pf_fail(error, PFLOW_INVALID, "%s: the gzip data is damaged (%s)",
                       self->stream.source->name, gzip->msg ? gzip->msg : "no reason given");
    return PFLOW_OK;
}

static pflow_status step_zstd(Decompressor *self, ZSTD_outBuffer *out, pflow_error *error) {
    const char *name = self->stream.source->name;
    size_t result = ZSTD_decompressStream(self->zstd, out, &self->in);
    self->between_frames = result == 0;
    switch (ZSTD_getErrorCode(result)) {
    case ZSTD_error_no_error:
        return PFLOW_OK;
    case ZSTD_error_memory_allocation:
        return no_memory(error);
    case ZSTD_error_frameParameter_windowTooLarge:
        return pf_fail(error, PFLOW_LIMIT,
                       "%s: the zstd window is above the limit of 128 MiB; pipe the file through "
                       "`zstd -dc --long=31`",
                       name);
    default:
        return pf_fail(error, PFLOW_INVALID, "%s: the zstd data is damaged (%s)", name,
                       ZSTD_getErrorName(result));
    }
}

static pflow_status check_expansion(const Decompressor *self, pflow_error *error) {
    uint64_t unlimited = FREE_EXPANSION + self->stream.source->announced;
    if (self->produced <= unlimited + (self->consumed + self->in.pos) * PFLOW_MAX_EXPANSION)
        return PFLOW_OK;
    return pf_fail(error, PFLOW_LIMIT,
                   "%s: the compressed data expands past the limit of %d times its size; "
                   "decompress it first if that is as it should be",
                   self->stream.source->name, PFLOW_MAX_EXPANSION);
}

static pflow_status fill_decompressed(Stream *stream, char *bytes, size_t room, size_t *got,
                                      pflow_error *error) {
    Decompressor *self = (Decompressor *)stream;
    ZSTD_outBuffer out = {bytes, room < INT32_MAX ? room : INT32_MAX, 0};
    while (out.pos == 0) {
        pflow_status status = PFLOW_OK;
        if (self->in.pos == self->in.size) {
            self->consumed += self->in.size;
            self->in = (ZSTD_inBuffer){self->packed, 0, 0};
            status =
                pf_stream_read(stream->below, self->packed, PACKED_SIZE, &self->in.size, error);
        }
        bool drained = self->in.size == 0;
        if (status == PFLOW_OK && drained && self->between_frames)
            break;
        if (status == PFLOW_OK)
            status = (self->zstd ? step_zstd : step_gzip)(self, &out, error);
        if (status != PFLOW_OK)
            return status;
        if (drained && out.pos == 0 && !self->between_frames)
            return pf_fail(error, PFLOW_INVALID, "%s: the compressed data is cut short",
                           stream->source->name);
    }
    *got = out.pos;
    self->produced += out.pos;
    return check_expansion(self, error);
}

static void release_decompressor(Stream *stream) {
    Decompressor *self = (Decompressor *)stream;
    ZSTD_freeDStream(self->zstd);
    inflateEnd(&self->gzip);
}

pflow_status pf_source_decompress(Source *source, pflow_error *error) {
    char magic[PEEK_SIZE];
    size_t size = 0;
    pflow_status status = pf_source_peek(source, magic, &size, error);
    bool gzip = memcmp(magic, "\x1F\x8B", 2) == 0;
    bool skippable_frame = (magic[0] & 0xF0) == 0x50 && memcmp(magic + 1, "\x2A\x4D\x18", 3) == 0;
    bool zstd = skippable_frame || memcmp(magic, "\x28\xB5\x2F\xFD", 4) == 0;
    if (status != PFLOW_OK || !(gzip || zstd))
        return status;

    Decompressor *self = pf_source_push(source, sizeof *self);
    if (!self)
        return no_memory(error);
    self->stream.fill = fill_decompressed;
    self->stream.release = release_decompressor;
    self->gzip = (z_stream){.zalloc = allocate_for_zlib, .zfree = free_for_zlib};
    self->zstd = zstd ? ZSTD_createDStream() : NULL;
    bool ready = zstd ? self->zstd != NULL : inflateInit2(&self->gzip, GZIP_WINDOW) == Z_OK;
    return ready ? PFLOW_OK : no_memory(error);
}

/* ---- Compression: each returns the size of its output, or 0 without memory ---- */

static size_t pack_gzip(const Bytes *plain, Bytes *packed) {
    z_stream gzip = {.zalloc = allocate_for_zlib, .zfree = free_for_zlib};
    if (plain->size > INT32_MAX || deflateInit2(&gzip, LEVEL, Z_DEFLATED, GZIP_WINDOW,
                                                GZIP_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
        return 0;
    gzip.next_in = (Bytef *)plain->data;
    gzip.avail_in = (uInt)plain->size;
    gzip.avail_out = (uInt)deflateBound(&gzip, plain->size);
    gzip.next_out = (Bytef *)bytes_reserve(packed, gzip.avail_out);
    size_t size = gzip.next_out && deflate(&gzip, Z_FINISH) == Z_STREAM_END ? gzip.total_out : 0;
    deflateEnd(&gzip);
    return size;
}

static size_t pack_zstd(const Bytes *plain, Bytes *packed) {
    size_t room = ZSTD_compressBound(plain->size), size = 0;
    ZSTD_CCtx *zstd = ZSTD_createCCtx();
    if (zstd && bytes_reserve(packed, room)) {
        ZSTD_CCtx_setParameter(zstd, ZSTD_c_compressionLevel, LEVEL);
        ZSTD_CCtx_setParameter(zstd, ZSTD_c_checksumFlag, 1);
        size = ZSTD_compress2(zstd, packed->data, room, plain->data, plain->size);
    }
    ZSTD_freeCCtx(zstd);
    return ZSTD_isError(size) ? 0 : size;
}

void pf_compress(Bytes *bytes, pflow_compression compression) {
    if (compression == PFLOW_UNCOMPRESSED || bytes->size == 0 || bytes->failed)
        return;
    Bytes packed = {0};
    size_t size = (compression == PFLOW_GZIP ? pack_gzip : pack_zstd)(bytes, &packed);
    bytes->size = 0;
    bytes->failed = size == 0;
    pf_bytes_add(bytes, packed.data, size);
    pf_bytes_free(&packed);
}
