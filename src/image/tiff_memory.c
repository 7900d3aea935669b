/* The calls through which libtiff reads, writes and complains. */
#include "image/tiff_memory.h"

#include <pthread.h>
#include <stdio.h>

static tmsize_t read_bytes(thandle_t handle, void *out, tmsize_t wanted) {
    TiffMemory *memory = handle;
    size_t left = memory->position < memory->bytes.size ? memory->bytes.size - memory->position : 0;
    size_t size = (size_t)wanted < left ? (size_t)wanted : left;
    memory->ran_out |= size < (size_t)wanted;
    if (size > 0)
        memcpy(out, memory->bytes.data + memory->position, size);
    memory->position += size;
    return (tmsize_t)size;
}

static tmsize_t write_bytes(thandle_t handle, void *data, tmsize_t size) {
    TiffMemory *memory = handle;
    Bytes *bytes = &memory->bytes;
    size_t end = memory->position + (size_t)size;
    if (end > bytes->size) {
        char *added = bytes_reserve(bytes, end - bytes->size);
        if (!added)
            return -1;
        memset(added, 0, end - bytes->size);
        bytes->size = end;
    }
    memcpy(bytes->data + memory->position, data, (size_t)size);
    memory->position = end;
    return size;
}

static toff_t size_of(thandle_t handle) {
    return ((const TiffMemory *)handle)->bytes.size;
}

static toff_t seek(thandle_t handle, toff_t offset, int from) {
    TiffMemory *memory = handle;
    toff_t origin = from == SEEK_SET ? 0 : from == SEEK_CUR ? memory->position : size_of(handle);
    return memory->position = origin + offset;
}

static int close_nothing(thandle_t handle) {
    (void)handle;
    return 0;
}

__attribute__((format(printf, 3, 0))) static void
keep_complaint(thandle_t handle, const char *module, const char *format, va_list arguments) {
    TiffMemory *memory = handle;
    (void)module;
    if (memory && !memory->complaint[0])
        vsnprintf(memory->complaint, sizeof memory->complaint, format, arguments);
}

/* Before version 4.5, libtiff has only handlers for the whole process. */
static void install_handlers(void) {
    TIFFSetWarningHandler(NULL);
    TIFFSetErrorHandler(NULL);
    TIFFSetErrorHandlerExt(keep_complaint);
}

TIFF *pf_open_tiff(TiffMemory *memory, const char *mode) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, install_handlers);
    memory->position = 0;
    return TIFFClientOpen("TIFF", mode, memory, read_bytes, write_bytes, seek, close_nothing,
                          size_of, NULL, NULL);
}
