/* Reading a network: undo the compression, tell the format, read it, and settle the terminals. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/threads.h"
#include "io/bbk.h"
#include "io/decimal.h"
#include "io/input.h"

pflow_status pf_reading_begin(Reading *reading, const pflow_read_options *options,
                              pflow_error *error) {
    pflow_read_options *own = &reading->options;
    *own = options ? *options : (pflow_read_options){0};
    own->threads = pf_io_threads(own->threads);
    own->chunk_size = own->chunk_size ? own->chunk_size : CHUNK_SIZE;
    reading->text = (Text){.source = &reading->source};
    reading->source.watch = &reading->watch;
    pf_watch_start(&reading->watch, own->callback, own->context);
    pf_watch_enter(&reading->watch, PFLOW_PHASE_READ);
    pflow_status status = pf_start_threads(own->threads, error);
    return status == PFLOW_OK ? pf_source_decompress(&reading->source, error) : status;
}

void pf_reading_end(Reading *reading) {
    pf_text_close(&reading->text);
    pf_source_close(&reading->source);
}

/* ---- Telling the format ---- */

static pflow_status refuse_foreign(const Reading *reading, const char *start, pflow_error *error) {
    static const struct {
        const char *magic, *what;
    } foreign[] = {
        {"\xFD\x37zXZ", "compressed with xz; pipe it through `xz -dc`"},
        {"BZh91AY&SY", "compressed with bzip2; pipe it through `bzip2 -dc`"},
        {"\x04\x22\x4D\x18", "compressed with lz4; pipe it through `lz4 -dc`"},
        {"\x1F\x8B", "compressed twice; pipe it through `zstd -dc`"},
        {"\x28\xB5\x2F\xFD", "compressed twice; pipe it through `zstd -dc`"},
        {"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
    };
    for (size_t i = 0; i < sizeof foreign / sizeof *foreign; i++)
        if (strncmp(start, foreign[i].magic, strlen(foreign[i].magic)) == 0)
            return text_fail(&reading->text, 0, error, PFLOW_INVALID, "the file is %s",
                             foreign[i].what);
    return PFLOW_OK;
}

/* "p max 6 9", or "p 6 9" where no line before it looked like a row of an edge list. */
static bool is_problem_line(Span line, bool after_rows) {
    uint64_t count = 0;
    if (!pf_is_one_of(take_word(&line), "p"))
        return false;
    Span type = take_word(&line);
    if (!parse_count(take_word(&line), &count))
        return false;
    return parse_count(type, &count) ? !after_rows : parse_count(take_word(&line), &count);
}

/* A text is DIMACS unless its first chunk has rows and no problem line, and either the rows have
 * separators or the options do without the file's terminals. */
static pflow_format guess_text_format(const Reading *reading) {
    bool rows = false, separators = false, comments_only = true;
    for (Span rest = reading->text.head.unread; !span_is_empty(rest);) {
        Span line = pf_trim(take_line(&rest)), words = line, first = take_word(&words);
        if (is_problem_line(line, rows) || span_has(line, '\0'))
            return PFLOW_FORMAT_DIMACS;
        if (span_is_empty(line) || pf_is_one_of(first, "c"))
            continue;
        bool separated = span_has(line, ',') || span_has(line, ';') || span_has(line, '\t');
        separators = separators || separated;
        rows = rows || lower_case(*line.start) != 'c';
        comments_only = comments_only && !rows && (!separated || !reading->text.ended);
    }
    bool needs_none = reading->options.source || reading->options.allow_no_terminals;
    return !comments_only && (separators || needs_none) ? PFLOW_FORMAT_CSV : PFLOW_FORMAT_DIMACS;
}

static pflow_status read_any_format(Reading *reading, pflow_error *error) {
    char start[PEEK_SIZE];
    size_t size = 0;
    pflow_status status = pf_source_peek(&reading->source, start, &size, error);
    if (status == PFLOW_OK)
        status = refuse_foreign(reading, start, error);
    if (status != PFLOW_OK)
        return status;
    if (size == 0)
        return text_fail(&reading->text, 0, error, PFLOW_INVALID, "the file is empty");

    pflow_format format = reading->options.format;
    if (format == PFLOW_FORMAT_BBK || format == PFLOW_FORMAT_BBK_SNAPPY ||
        (format == PFLOW_FORMAT_AUTO && has_bbk_magic(start) && memchr(start, 0, PEEK_SIZE)))
        return pf_read_bbk(reading, error);

    status = pf_text_open(&reading->text, &reading->source, reading->options.chunk_size, error);
    if (status != PFLOW_OK)
        return status;
    if (reading->options.read_text)
        return reading->options.read_text(reading, error);
    if (format == PFLOW_FORMAT_AUTO)
        format = pflow_format_of_path(reading->source.name);
    if (format == PFLOW_FORMAT_AUTO || format == PFLOW_FORMAT_BBK)
        format = guess_text_format(reading);
    return (format == PFLOW_FORMAT_DIMACS ? pf_read_dimacs : pf_read_edge_list)(reading, error);
}

/* ---- Terminals ---- */

static pflow_status choose_terminal(const Reading *reading, const char *role, const char *name,
                                    pflow_node *node, pflow_error *error) {
    if (name)
        *node = pflow_input_find_node(reading->input, name);
    if (*node != PFLOW_NO_NODE || (!name && reading->options.allow_no_terminals))
        return PFLOW_OK;
    if (name)
        return text_fail(&reading->text, 0, error, PFLOW_INVALID,
                         "the %s %s is not a node of this file", role,
                         pf_quote(span_of(name)).text);
    if (reading->input->format == PFLOW_FORMAT_DIMACS)
        return text_fail(&reading->text, 0, error, PFLOW_INVALID,
                         "there is no %s; add a line \"n ID %c\", or give --%s", role,
                         strcmp(role, "source") == 0 ? 's' : 't', role);
    return text_fail(&reading->text, 0, error, PFLOW_INVALID,
                     "an edge list does not say which node is the %s; give --source and --sink",
                     role);
}

static pflow_status settle_terminals(Reading *reading, pflow_error *error) {
    pflow_network *network = reading->input->network;
    pflow_node source = network->source, sink = network->sink;
    pflow_status status =
        choose_terminal(reading, "source", reading->options.source, &source, error);
    if (status == PFLOW_OK)
        status = choose_terminal(reading, "sink", reading->options.sink, &sink, error);
    if (status != PFLOW_OK)
        return status;
    if (source == sink && source != PFLOW_NO_NODE)
        return text_fail(&reading->text, 0, error, PFLOW_INVALID,
                         "the source and the sink are the same node");
    return pflow_set_terminals(network, source, sink, error);
}

/* ---- The calls ---- */

static pflow_status fill_input(Reading *reading, pflow_error *error) {
    pflow_input *input = reading->input = pf_allocate(1, sizeof *input);
    if (!input)
        return pf_out_of_memory(sizeof *input, "the input", error);
    input->first_id = 1;
    input->undirected = reading->options.undirected;
    pflow_status status = pflow_network_create(0, &input->network, error);
    if (status == PFLOW_OK)
        status = read_any_format(reading, error);
    if (status == PFLOW_OK)
        status = settle_terminals(reading, error);
    if (status == PFLOW_OK && input->warnings.failed)
        return pf_out_of_memory(sizeof(pflow_error), "a warning", error);
    return status;
}

static pflow_status read_source(Reading *reading, const pflow_read_options *options,
                                pflow_input **input, pflow_error *error) {
    if (!input)
        return pf_fail(error, PFLOW_INVALID, "there is nowhere to put the input");
    pflow_status status = pf_reading_begin(reading, options, error);
    if (status == PFLOW_OK)
        status = fill_input(reading, error);
    pf_reading_end(reading);
    *input = status == PFLOW_OK ? reading->input : NULL;
    if (status != PFLOW_OK)
        pflow_input_destroy(reading->input);
    return status;
}

pflow_status pflow_read_descriptor(int descriptor, const char *name,
                                   const pflow_read_options *options, pflow_input **input,
                                   pflow_error *error) {
    Reading reading = {0};
    pf_source_from_descriptor(&reading.source, descriptor, name ? name : "input");
    return read_source(&reading, options, input, error);
}

pflow_status pflow_read_memory(const void *bytes, size_t size, const char *name,
                               const pflow_read_options *options, pflow_input **input,
                               pflow_error *error) {
    Reading reading = {0};
    pf_source_from_memory(&reading.source, bytes, bytes ? size : 0, name ? name : "input");
    return read_source(&reading, options, input, error);
}

pflow_status pflow_read_path(const char *path, const pflow_read_options *options,
                             pflow_input **input, pflow_error *error) {
    if (!path || !input)
        return pf_fail(error, PFLOW_INVALID, "the path or the place for the input is NULL");
    *input = NULL;
    /* Not blocking, so that waiting for the writer of a named pipe can be cancelled. */
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return pf_system_failure(path, "open", errno, error);
    pflow_status status = pflow_read_descriptor(descriptor, path, options, input, error);
    close(descriptor);
    return status;
}
