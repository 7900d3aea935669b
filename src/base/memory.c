/* Small arrays come from the heap, and large ones are mapped on huge pages. A header just before
 * each array says which.
 *
 * This file defines nothing but the three allocating functions, so a test that defines them
 * itself replaces it at link time. */
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Sanitizers see overruns and leaks only on the heap. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define HEAP_ONLY 1
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define HEAP_ONLY 1
#endif
#endif
#ifndef HEAP_ONLY
#define HEAP_ONLY 0
#endif

enum {
    CACHE_LINE = 64,
    HUGE_PAGE = 2 << 20,
    WORTH_A_HUGE_PAGE = HUGE_PAGE / 4, /* clearing one costs less than faulting this in */
    STAGGER_BITS = 6,
    STAGGER_STEP = 17 * CACHE_LINE,
    LONGEST_LEAD = (STAGGER_STEP << STAGGER_BITS) + CACHE_LINE
};

typedef struct Header {
    _Alignas(CACHE_LINE) size_t bytes;
    char *mapping, *mapping_end; /* NULL on the heap */
} Header;

static size_t round_up(size_t value, size_t step) {
    return (value + step - 1) / step * step;
}

static char *align_up(char *address, size_t step) {
    return address + (round_up((uintptr_t)address, step) - (uintptr_t)address);
}

static size_t page_size(void) {
    return (size_t)sysconf(_SC_PAGESIZE);
}

static void unmap(char *start, const char *end) {
    if (start < end)
        munmap(start, (size_t)(end - start));
}

/* Parallel arrays that all began on a huge page's boundary would share their cache sets. */
static size_t stagger(const char *boundary) {
    uint64_t hash = (uint64_t)((uintptr_t)boundary / HUGE_PAGE) * 0x9E3779B97F4A7C15U;
    return (size_t)(hash >> (64 - STAGGER_BITS)) * STAGGER_STEP;
}

/* The array begins a little before its first huge page, so that writing the header touches only
 * a small one. */
static Header *map_array(size_t bytes) {
    size_t page = page_size();
    size_t span = round_up(bytes, bytes % HUGE_PAGE >= WORTH_A_HUGE_PAGE ? HUGE_PAGE : page);
    size_t reserved = round_up(LONGEST_LEAD, page) + HUGE_PAGE + span;
    char *region = mmap(NULL, reserved, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (region == MAP_FAILED)
        return NULL;
    char *boundary = align_up(region + LONGEST_LEAD, HUGE_PAGE);
    size_t lead = stagger(boundary) + sizeof(Header);
    char *start = boundary - round_up(lead, page);
    char *end = boundary + span;
    unmap(region, start);
    unmap(end, region + reserved);
#ifdef MADV_HUGEPAGE
    madvise(boundary, span, MADV_HUGEPAGE);
#endif
    Header *header = (Header *)(boundary - lead);
    *header = (Header){.bytes = bytes, .mapping = start, .mapping_end = end};
    return header;
}

static Header *heap_array(size_t bytes) {
    void *memory = NULL;
    if (posix_memalign(&memory, CACHE_LINE, sizeof(Header) + bytes) != 0)
        return NULL;
    Header *header = memory;
    *header = (Header){.bytes = bytes};
    memset(header + 1, 0, bytes);
    return header;
}

static bool total_bytes(size_t count, size_t size, size_t *bytes) {
    return !__builtin_mul_overflow(count, size, bytes) && *bytes <= PTRDIFF_MAX / 2;
}

void *pf_allocate(size_t count, size_t size) {
    size_t bytes = 0;
    if (!total_bytes(count, size, &bytes))
        return NULL;
    bool mapped = !HEAP_ONLY && bytes >= WORTH_A_HUGE_PAGE;
    Header *header = mapped ? map_array(bytes) : heap_array(bytes);
    return header ? header + 1 : NULL;
}

void *pf_reallocate(void *memory, size_t count, size_t size) {
    size_t bytes = 0;
    if (!memory || !total_bytes(count, size, &bytes))
        return pf_allocate(count, size);
    Header *header = (Header *)memory - 1;
    if (header->mapping && bytes <= header->bytes) {
        char *end = align_up((char *)memory + bytes, page_size());
        unmap(end, header->mapping_end);
        header->mapping_end = end;
        header->bytes = bytes;
        return memory;
    }
    void *moved = pf_allocate(count, size);
    if (moved) {
        memcpy(moved, memory, bytes < header->bytes ? bytes : header->bytes);
        pf_free(memory);
    }
    return moved;
}

void pf_free(void *memory) {
    if (!memory)
        return;
    Header *header = (Header *)memory - 1;
    if (header->mapping)
        unmap(header->mapping, header->mapping_end);
    else
        free(header);
}
