/* A file is written beside its target and renamed over it at the end. Where the file system
 * allows, it has no name until then, so that even a killed run leaves nothing behind. */
#include "cli/output.h"

#include "base/error.h"
#include "cli/signals.h"
#include "cli/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, MAX_NAME_TRIES = 100, NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777 };

#define OWN_DESCRIPTORS "/proc/self/fd"

/* The helpers below report a failure through errno, as system calls do. */

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static size_t directory_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash + 1 - path) : 0;
}

/* Writes the path of `name` in the directory of `neighbour`, which may be `path` itself. */
static bool place_beside(char path[PATH_MAX], const char *neighbour, const char *name) {
    size_t kept = name[0] == '/' ? 0 : directory_length(neighbour);
    if (kept + strlen(name) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memmove(path, neighbour, kept);
    memcpy(path + kept, name, strlen(name) + 1);
    return true;
}

/* The descriptor that a link such as /dev/fd/1 stands for, or -1. */
static int linked_descriptor(const char *link) {
    char *end;
    long number = strtol(link + directory_length(link), &end, 10);
    struct stat linked, opened;
    bool matches = *end == '\0' && number > 0 && number <= INT_MAX && stat(link, &linked) == 0 &&
                   fstat((int)number, &opened) == 0 && same_file(&linked, &opened);
    return matches ? (int)number : -1;
}

/* Follows symbolic links to a file, which need not exist, or to an open descriptor. */
static bool follow_links(char path[PATH_MAX], int *descriptor) {
    for (int links = 0; links < MAX_LINKS; links++) {
        char next[PATH_MAX];
        ssize_t length = readlink(path, next, sizeof next - 1);
        if (length < 0)
            return true;
        *descriptor = linked_descriptor(path);
        if (*descriptor >= 0)
            return true;
        next[length] = '\0';
        if (!place_beside(path, path, next))
            return false;
    }
    errno = ELOOP;
    return false;
}

static void forget_temporary(Output *output) {
    pf_keep_on_abort(output->temporary);
    output->temporary[0] = '\0';
}

/* Links the nameless file to `temporary`, or creates the file there if none is open. */
static bool claim_name(Output *output) {
    if (output->descriptor < 0) {
        output->descriptor = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL, NEW_FILE_MODE);
        return output->descriptor >= 0;
    }
    char nameless[64];
    snprintf(nameless, sizeof nameless, OWN_DESCRIPTORS "/%d", output->descriptor);
    return linkat(AT_FDCWD, nameless, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0;
}

static bool name_temporary(Output *output) {
    for (int tries = 0; tries < MAX_NAME_TRIES; tries++) {
        char name[64];
        snprintf(name, sizeof name, ".pflow-%ld-%d.tmp", (long)getpid(), tries);
        if (!place_beside(output->temporary, output->target, name))
            return false;
        pf_remove_on_abort(output->temporary);
        if (claim_name(output))
            return true;
        forget_temporary(output);
        if (errno != EEXIST)
            return false;
    }
    return false;
}

/* `old` describes the file to be replaced, whose owner and permissions are kept if possible. */
static bool create_replacement(Output *output, const struct stat *old) {
    char directory[PATH_MAX];
    if ((old && access(output->target, W_OK) != 0) || !place_beside(directory, output->target, "."))
        return false;
    if (access(OWN_DESCRIPTORS, F_OK) == 0)
        output->descriptor = open(directory, O_WRONLY | O_TMPFILE, NEW_FILE_MODE);
    if (output->descriptor < 0 && !name_temporary(output))
        return false;
    if (old) {
        int ignored = fchown(output->descriptor, old->st_uid, old->st_gid);
        (void)ignored;
        fchmod(output->descriptor, old->st_mode & PERMISSION_BITS);
    }
    return true;
}

static bool open_path(Output *output, const char *path) {
    int linked = -1;
    if (!place_beside(output->target, "", path) || !follow_links(output->target, &linked))
        return false;
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (!exists && (errno != ENOENT || !path[0]))
        return false;
    if (linked < 0 && (!exists || S_ISREG(old.st_mode)))
        return create_replacement(output, exists ? &old : NULL);
    output->target[0] = '\0';
    output->descriptor = linked >= 0 ? dup(linked) : open(path, O_WRONLY | O_NOCTTY);
    return output->descriptor >= 0;
}

static bool replaces(const char *path, const char *input) {
    struct stat written, source;
    return input && stat(path, &written) == 0 && S_ISREG(written.st_mode) &&
           (strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &source) : stat(input, &source)) == 0 &&
           same_file(&written, &source);
}

static bool is_standard_stream(const char *path) {
    return !path || strcmp(path, "-") == 0;
}

pflow_status pf_spare_input(const char *path, const char *input, pflow_error *error) {
    if (is_standard_stream(path) || !replaces(path, input))
        return PFLOW_OK;
    return pf_fail(error, PFLOW_INVALID, "%s is the input: writing there would destroy it", path);
}

bool pf_is_standard_output(const char *path) {
    return path && (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0);
}

/* A file that does not exist yet is known by its directory and its name, which is returned. */
static const char *identify(const char *path, struct stat *facts) {
    if (is_standard_stream(path))
        return NULL;
    if (stat(path, facts) == 0)
        return S_ISREG(facts->st_mode) ? "" : NULL;
    char directory[PATH_MAX];
    bool found = place_beside(directory, path, ".") && stat(directory, facts) == 0;
    return found ? path + directory_length(path) : NULL;
}

bool pf_name_one_file(const char *one, const char *other) {
    struct stat first, second;
    const char *first_name = identify(one, &first), *second_name = identify(other, &second);
    return first_name && second_name && strcmp(first_name, second_name) == 0 &&
           same_file(&first, &second);
}

bool pf_outputs_collide(const char *one, const char *other) {
    one = !one || pf_is_standard_output(one) ? "-" : one;
    other = !other || pf_is_standard_output(other) ? "-" : other;
    return strcmp(one, other) == 0 || pf_name_one_file(one, other);
}

static pflow_status cannot_write(const Output *output, pflow_error *error) {
    return pf_fail(error, PFLOW_IO, "cannot write %s: %s", output->name, strerror(errno));
}

pflow_status pf_output_open(Output *output, const char *path, const char *input,
                            pflow_error *error) {
    bool is_standard = is_standard_stream(path);
    *output = (Output){.descriptor = -1, .name = is_standard ? "standard output" : path};
    pflow_status status = pf_spare_input(path, input, error);
    if (status != PFLOW_OK)
        return status;
    if (is_standard)
        output->descriptor = dup(STDOUT_FILENO);
    if (is_standard ? output->descriptor < 0 : !open_path(output, path))
        return cannot_write(output, error);

    /* What goes into a pipe may come out on the terminal, where a progress line would garble it. */
    struct stat opened;
    if (fstat(output->descriptor, &opened) == 0 && S_ISREG(opened.st_mode))
        output->progress = pf_show_writing;
    return PFLOW_OK;
}

pflow_status pf_output_close(Output *output, pflow_status status, pflow_error *error) {
    bool replacing = output->target[0] != '\0';
    if (status == PFLOW_OK && replacing && !output->temporary[0] && !name_temporary(output))
        status = cannot_write(output, error);
    if (close(output->descriptor) != 0 && status == PFLOW_OK)
        status = cannot_write(output, error);
    if (status == PFLOW_OK && replacing && rename(output->temporary, output->target) != 0)
        status = cannot_write(output, error);
    if (status != PFLOW_OK && output->temporary[0])
        unlink(output->temporary);
    forget_temporary(output);
    return status;
}
