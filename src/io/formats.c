/* The names of the formats, and the file names that suggest them. */
#include "base/error.h"
#include "io/input.h"

static const struct {
    const char *name, *extensions;
} formats[] = {
    [PFLOW_FORMAT_AUTO] = {"auto", ""},  [PFLOW_FORMAT_DIMACS] = {"dimacs", "max dimacs dmx dmf"},
    [PFLOW_FORMAT_BBK] = {"bbk", "bbk"}, [PFLOW_FORMAT_BBK_SNAPPY] = {"bbk-snappy", ""},
    [PFLOW_FORMAT_CSV] = {"csv", "csv"}, [PFLOW_FORMAT_TSV] = {"tsv", "tsv"},
};

enum { FORMAT_COUNT = sizeof formats / sizeof *formats };

const char *pflow_format_name(pflow_format format) {
    return (size_t)format < FORMAT_COUNT ? formats[format].name : NULL;
}

pflow_status pf_check_format(pflow_format format, pflow_error *error) {
    if (!pflow_format_name(format))
        return pf_fail(error, PFLOW_INVALID, "there is no format number %d", (int)format);
    return PFLOW_OK;
}

pflow_status pflow_format_named(const char *name, pflow_format *format, pflow_error *error) {
    Span wanted = span_of(name ? name : "");
    for (size_t i = 0; i < FORMAT_COUNT; i++) {
        if (pf_is_one_of(wanted, formats[i].name) || pf_is_one_of(wanted, formats[i].extensions)) {
            *format = (pflow_format)i;
            return PFLOW_OK;
        }
    }
    return pf_fail(error, PFLOW_INVALID,
                   "unknown format %s; the formats are dimacs, bbk, bbk-snappy, csv and tsv",
                   pf_quote(wanted).text);
}

/* Removes the last point and what follows it from a path, and returns what followed. */
static Span take_extension(Span *path) {
    const char *point = memrchr(path->start, '.', span_size(*path));
    Span extension = {point ? point + 1 : path->end, path->end};
    path->end = point ? point : path->end;
    return extension;
}

pflow_compression pflow_compression_of_path(const char *path) {
    Span rest = span_of(path), extension = take_extension(&rest);
    if (pf_is_one_of(extension, "gz"))
        return PFLOW_GZIP;
    return pf_is_one_of(extension, "zst zstd") ? PFLOW_ZSTD : PFLOW_UNCOMPRESSED;
}

pflow_format pflow_format_of_path(const char *path) {
    Span rest = span_of(path);
    if (pflow_compression_of_path(path) != PFLOW_UNCOMPRESSED)
        take_extension(&rest);
    Span extension = take_extension(&rest);
    for (size_t i = 0; i < FORMAT_COUNT; i++)
        if (pf_is_one_of(extension, formats[i].extensions))
            return (pflow_format)i;
    return PFLOW_FORMAT_AUTO;
}
