/* How much more memory the process can have. Linux grants mappings that it cannot back and kills
 * the process later, so large jobs ask first. What cannot be read sets no bound. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"

enum { TEXT_SIZE = 4096, KILOBYTE = 1024, NOT_WORTH_ASKING = 32 << 20 };

#define UNKNOWN UINT64_MAX

/* Where a version of control groups keeps its memory figures. */
typedef struct Controller {
    const char *membership; /* what precedes the group's path in /proc/self/cgroup */
    const char *root, *limit, *usage, *active_cache, *inactive_cache;
} Controller;

static const Controller controllers[] = {
    {"0::", "/sys/fs/cgroup", "memory.max", "memory.current", "\nactive_file", "\ninactive_file"},
    {":memory:", "/sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes",
     "total_active_file", "total_inactive_file"},
};

static uint64_t lesser(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static uint64_t left_of(uint64_t limit, uint64_t used) {
    return limit > used ? limit - used : 0;
}

/* Leaves `text` empty if the file cannot be read. */
static const char *read_text(const char *folder, const char *name, char text[TEXT_SIZE]) {
    text[0] = '\0';
    char path[TEXT_SIZE];
    if (snprintf(path, sizeof path, "%s/%s", folder, name) >= (int)sizeof path)
        return text;
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return text;
    ssize_t length = read(file, text, TEXT_SIZE - 1);
    text[length > 0 ? length : 0] = '\0';
    close(file);
    return text;
}

static uint64_t number_after(const char *text, const char *key, uint64_t otherwise) {
    const char *found = strstr(text, key);
    if (!found)
        return otherwise;
    const char *digits = found + strlen(key);
    char *end = NULL;
    uint64_t number = strtoull(digits, &end, 10);
    return end == digits ? otherwise : number;
}

static uint64_t left_in_machine(void) {
    char text[TEXT_SIZE];
    uint64_t unused = number_after(read_text("/proc", "meminfo", text), "MemAvailable:", UNKNOWN);
    return unused == UNKNOWN ? UNKNOWN : (unused + number_after(text, "SwapFree:", 0)) * KILOBYTE;
}

/* Cached files count as free, since the kernel drops them before it kills. */
static uint64_t left_in_group(const Controller *controller, const char *folder) {
    char text[TEXT_SIZE];
    uint64_t limit = number_after(read_text(folder, controller->limit, text), "", UNKNOWN);
    if (limit > INT64_MAX / 2)
        return UNKNOWN;
    uint64_t usage = number_after(read_text(folder, controller->usage, text), "", 0);
    read_text(folder, "memory.stat", text);
    uint64_t cache = number_after(text, controller->active_cache, 0) +
                     number_after(text, controller->inactive_cache, 0);
    return left_of(limit, left_of(usage, cache));
}

static uint64_t left_in_hierarchy(const Controller *controller) {
    char text[TEXT_SIZE];
    const char *group = strstr(read_text("/proc/self", "cgroup", text), controller->membership);
    if (!group)
        return UNKNOWN;
    group += strlen(controller->membership);
    char folder[TEXT_SIZE];
    (void)snprintf(folder, sizeof folder, "%s%.*s", controller->root, (int)strcspn(group, "\n"),
                   group);
    uint64_t left = UNKNOWN;
    for (;;) {
        left = lesser(left, left_in_group(controller, folder));
        char *last_slash = strrchr(folder + strlen(controller->root), '/');
        if (!last_slash)
            return left;
        *last_slash = '\0';
    }
}

static uint64_t left_under(const struct rlimit *limit, const char *usage_key) {
    if (limit->rlim_cur == RLIM_INFINITY)
        return UNKNOWN;
    char text[TEXT_SIZE];
    read_text("/proc/self", "status", text);
    return left_of(limit->rlim_cur, number_after(text, usage_key, 0) * KILOBYTE);
}

static uint64_t memory_left(void) {
    uint64_t left = left_in_machine();
    for (size_t i = 0; i < sizeof controllers / sizeof *controllers; i++)
        left = lesser(left, left_in_hierarchy(&controllers[i]));
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0)
        left = lesser(left, left_under(&limit, "VmSize:"));
    if (getrlimit(RLIMIT_DATA, &limit) == 0)
        left = lesser(left, left_under(&limit, "VmData:"));
    return left;
}

static unsigned long long megabytes(uint64_t bytes) {
    return bytes / 1000000;
}

pflow_status pf_expect_memory(size_t bytes, const char *purpose, pflow_error *error) {
    uint64_t left = bytes < NOT_WORTH_ASKING ? UNKNOWN : memory_left();
    if (bytes <= left)
        return PFLOW_OK;
    return pf_fail(error, PFLOW_NO_MEMORY,
                   "out of memory: %llu MB needed for %s, and %llu MB available",
                   megabytes(bytes) + 1, purpose, megabytes(left));
}

void pf_explain_shortage(size_t bytes, const char *purpose, pflow_error *error) {
    if (megabytes(bytes) == 0)
        pf_explain(error, "out of memory: %zu bytes needed for %s", bytes, purpose);
    else
        pf_explain(error, "out of memory: %llu MB needed for %s", megabytes(bytes) + 1, purpose);
}
