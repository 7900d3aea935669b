/* The parts of a report that all jobs have. */
#include "cli/report.h"

#include "cli/terminal.h"
#include "io/input.h"
#include "io/word.h"
#include "solve/handles.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { COUNTERS_PER_LINE = 4, ITEMS_PER_BATCH = 1 << 13, WORTH_WRITING = 1 << 18 };

/* ---- Lines and members ---- */

static bool has_comments(const Job *job) {
    return !job->settings->json && !job->settings->quiet;
}

__attribute__((format(printf, 2, 0))) static void add_formatted(Bytes *out, const char *format,
                                                                va_list arguments) {
    va_list copy;
    va_copy(copy, arguments);
    size_t length = (size_t)vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    char *at = bytes_reserve(out, length + 1);
    if (at)
        out->size += (size_t)vsnprintf(at, length + 1, format, arguments);
}

void pf_report_line(Job *job, const char *format, ...) {
    if (job->settings->json)
        return;
    va_list arguments;
    va_start(arguments, format);
    add_formatted(&job->sink.pending, format, arguments);
    va_end(arguments);
    bytes_add_char(&job->sink.pending, '\n');
}

void pf_report_comment(Job *job, const char *format, ...) {
    if (!has_comments(job))
        return;
    pf_bytes_text(&job->sink.pending, "c ");
    va_list arguments;
    va_start(arguments, format);
    add_formatted(&job->sink.pending, format, arguments);
    va_end(arguments);
    bytes_add_char(&job->sink.pending, '\n');
}

void pf_report_member(Job *job, const char *name, const char *format, ...) {
    if (!job->settings->json)
        return;
    pf_bytes_print(&job->sink.pending, "  \"%s\": ", name);
    va_list arguments;
    va_start(arguments, format);
    add_formatted(&job->sink.pending, format, arguments);
    va_end(arguments);
    pf_bytes_text(&job->sink.pending, ",\n");
}

bool pf_report_relieve(Job *job) {
    return job->sink.pending.size < WORTH_WRITING || pf_sink_flush(&job->sink);
}

/* ---- The head and the foot ---- */

static uint64_t engine_counter(const void *counters, const char *name) {
    return pflow_counter(&(pflow_solution){.counters = *(const Counters *)counters}, name);
}

/* A single line leaves out the counters that are zero. */
static void write_counters(Job *job, const Summary *summary) {
    const OwnCounters engine = {pflow_counter_name, engine_counter, summary->counters};
    const OwnCounters *counters = summary->counters ? &engine : &summary->own_counters;
    Bytes *out = &job->sink.pending;
    bool json = job->settings->json;
    pf_bytes_text(out, json ? "  \"counters\": {" : "c counters");
    for (size_t i = 0; counters->name(i); i++) {
        const char *name = counters->name(i);
        uint64_t count = counters->count(counters->result, name);
        bool wraps = summary->in_depth && i > 0 && i % COUNTERS_PER_LINE == 0;
        if (json)
            pf_bytes_print(out, "%s\"%s\": %" PRIu64, i ? ", " : "", name, count);
        else if (count > 0 || summary->in_depth)
            pf_bytes_print(out, "%s %s=%" PRIu64, wraps ? "\nc counters" : "", name, count);
    }
    pf_bytes_text(out, json ? "},\n" : "\n");
}

static void write_seconds(Job *job, const Summary *summary) {
    pf_watch_stop(&job->watch);
    const double *own = job->watch.seconds, *solver = summary->seconds;
    const struct {
        const char *name;
        double seconds;
    } times[] = {
        {"read", own[PFLOW_PHASE_READ]},
        {"build", solver[PFLOW_PHASE_BUILD]},
        {"cut", solver[PFLOW_PHASE_CUT]},
        {summary->in_depth ? "relabel" : NULL, solver[PFLOW_PHASE_RELABEL]},
        {"flow", solver[PFLOW_PHASE_FLOW]},
        {"verify", own[PFLOW_PHASE_VERIFY]},
        {"write", own[PFLOW_PHASE_WRITE]},
        {"total", pf_run_seconds()},
    };
    Bytes *out = &job->sink.pending;
    bool json = job->settings->json;
    pf_bytes_text(out, json ? "  \"seconds\": {" : "c seconds");
    for (size_t i = 0; i < sizeof times / sizeof *times; i++)
        if (times[i].name)
            pf_bytes_print(out, json ? "%s\"%s\": %.6f" : "%s %s=%.3f", json && i ? ", " : "",
                           times[i].name, times[i].seconds);
    pf_bytes_text(out, json ? "}\n}\n" : "\n");
}

void pf_report_begin(Job *job, const Summary *summary) {
    pf_job_begin_writing(job);
    pf_bytes_text(&job->sink.pending, job->settings->json ? "{\n" : "");
    pf_report_member(job, "value", "\"%s\"", summary->value);
    pf_report_member(job, "error_bound", "%.17g", summary->error_bound);
    pf_report_member(job, "verified", "%s", job->settings->verify ? "true" : "false");
    pf_report_member(job, "nodes", "%zu", summary->nodes);
    pf_report_member(job, "arcs", "%zu", summary->arcs);
    if (summary->algorithm)
        pf_report_member(job, "algorithm", "\"%s\"", summary->algorithm);
    pf_report_member(job, "threads", "%d", summary->threads);
}

void pf_report_heading(Job *job, const Summary *summary) {
    pf_report_comment(job, "problem nodes=%zu arcs=%zu", summary->nodes, summary->arcs);
    if (summary->algorithm)
        pf_report_comment(job, "solver algorithm=%s threads=%d", summary->algorithm,
                          summary->threads);
    else
        pf_report_comment(job, "solver threads=%d", summary->threads);
    if (summary->in_depth && has_comments(job))
        write_counters(job, summary);
}

void pf_report_end(Job *job, const Summary *summary) {
    bool json = job->settings->json;
    if (job->settings->verify)
        pf_report_comment(job, "verified: %s", summary->checked);
    if (json || (has_comments(job) && !summary->in_depth))
        write_counters(job, summary);
    if (json || has_comments(job))
        write_seconds(job, summary);
    pf_sink_flush(&job->sink); /* the reader need not wait while the problem is freed */
}

/* ---- Lists ---- */

typedef struct Listing {
    const ReportList *list;
    size_t first; /* in JSON, each later item follows a comma */
} Listing;

static bool is_listed(const ReportList *list, size_t index) {
    return !list->has_item || list->has_item(list->context, index);
}

static void format_lines(const void *context, size_t batch, Bytes *out) {
    const ReportList *list = ((const Listing *)context)->list;
    size_t end = task_end(batch, list->count, ITEMS_PER_BATCH);
    for (size_t i = batch * ITEMS_PER_BATCH; i < end; i++) {
        if (!is_listed(list, i))
            continue;
        bytes_add_char(out, list->letter);
        bytes_add_char(out, ' ');
        list->add_item(list->context, i, NOTATION_LINES, out);
        bytes_add_char(out, '\n');
    }
}

static void format_json(const void *context, size_t batch, Bytes *out) {
    const Listing *listing = context;
    const ReportList *list = listing->list;
    size_t end = task_end(batch, list->count, ITEMS_PER_BATCH);
    for (size_t i = batch * ITEMS_PER_BATCH; i < end; i++) {
        if (!is_listed(list, i))
            continue;
        if (i != listing->first)
            pf_bytes_text(out, list->of_tuples ? ",\n    " : ", ");
        if (list->of_tuples)
            bytes_add_char(out, '[');
        list->add_item(list->context, i, NOTATION_JSON, out);
        if (list->of_tuples)
            bytes_add_char(out, ']');
    }
}

void pf_report_list(Job *job, const ReportList *list) {
    bool json = job->settings->json;
    Listing listing = {.list = list};
    while (json && listing.first < list->count && !is_listed(list, listing.first))
        listing.first++;
    if (json)
        pf_bytes_print(&job->sink.pending, "  \"%s\": [", list->name);
    pf_sink_batches(&job->sink, task_count(list->count, ITEMS_PER_BATCH),
                    pf_io_threads((int)job->settings->threads), json ? format_json : format_lines,
                    &listing);
    pf_bytes_text(&job->sink.pending, json ? "],\n" : "");
}

void pf_add_node_field(const pflow_input *input, pflow_node node, Notation notation, Bytes *out) {
    const char *name = pflow_input_node_name(input, node);
    if (name && notation == NOTATION_JSON)
        pf_bytes_json(out, name);
    else
        pf_bytes_node(out, input, node);
}
