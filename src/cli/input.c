/* Turns the input options into a call of the reader. */
#include "cli/input.h"

#include "base/error.h"
#include "cli/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *pf_format_choice(size_t index) {
    return pflow_format_name((pflow_format)index);
}

const Option pf_input_options[] = {
    {.name = "source",
     .kind = OPTION_TEXT,
     .field = offsetof(InputSettings, source),
     .value = "NODE",
     .help = "the source's id or name, in place of the file's own"},
    {.name = "sink",
     .kind = OPTION_TEXT,
     .field = offsetof(InputSettings, sink),
     .value = "NODE",
     .help = "the sink's id or name, in place of the file's own"},
    {.name = "undirected",
     .field = offsetof(InputSettings, undirected),
     .help = "give every arc its capacity in both directions"},
    {.name = "format",
     .kind = OPTION_CHOICE,
     .field = offsetof(InputSettings, format),
     .value = "FORMAT",
     .choice = pf_format_choice,
     .help = "read this format, whatever the file looks like"},
    ALLOW_SHORT_OPTION(0, "arcs"),
    {0},
};

const char *pf_input_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

pflow_status pf_open_input(const char *path, int *descriptor, pflow_error *error) {
    struct stat file;
    bool is_standard = strcmp(path, "-") == 0;
    if (!is_standard && stat(path, &file) == 0 && S_ISDIR(file.st_mode))
        return pf_fail(error, PFLOW_INVALID, "%s is a directory", path);
    *descriptor = is_standard ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    if (*descriptor >= 0)
        return PFLOW_OK;
    pflow_status status = errno == ENOENT || errno == ENOTDIR ? PFLOW_INVALID : PFLOW_IO;
    return pf_fail(error, status, "cannot open %s: %s", pf_input_name(path), strerror(errno));
}

pflow_status pf_make_read_options(const InputSettings *settings, int threads,
                                  pflow_read_options **options, pflow_error *error) {
    *options = NULL;
    pflow_status status = pflow_read_options_create(options, error);
    if (status != PFLOW_OK)
        return status;
    pflow_read_options_set_undirected(*options, settings->undirected);
    pflow_read_options_set_allow_short(*options, settings->allow_short);
    pflow_read_options_set_allow_no_terminals(*options, settings->allow_no_terminals);
    pflow_read_options_set_progress(*options, pf_show_progress, NULL);
    status = pflow_read_options_set_threads(*options, threads, error);
    if (status == PFLOW_OK)
        status = pflow_read_options_set_format(*options, (pflow_format)settings->format, error);
    if (status == PFLOW_OK)
        status =
            pflow_read_options_set_terminals(*options, settings->source, settings->sink, error);
    return status;
}

void pf_tell_warnings(const pflow_input *input) {
    for (size_t i = 0; pflow_input_warning(input, i); i++)
        pf_tell("warning: %s", pflow_input_warning(input, i));
}

pflow_status pf_read_input(const char *path, const InputSettings *settings, int threads,
                           pflow_input **input, pflow_error *error) {
    int descriptor;
    pflow_status status = pf_open_input(path, &descriptor, error);
    if (status != PFLOW_OK)
        return status;
    pflow_read_options *options;
    status = pf_make_read_options(settings, threads, &options, error);
    if (status == PFLOW_OK)
        status = pflow_read_descriptor(descriptor, pf_input_name(path), options, input, error);
    pflow_read_options_destroy(options);
    close(descriptor);
    if (status == PFLOW_OK)
        pf_tell_warnings(*input);
    return status;
}
