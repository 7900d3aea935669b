/* Opening and closing a job, and the parts of a report that all jobs have. */
#include "cli/job.h"

#include "cli/terminal.h"
#include "io/input.h"

#include <inttypes.h>
#include <unistd.h>

enum { ITEMS_PER_BATCH = 1 << 13 };

#define FLAG(flag, words) .field = offsetof(JobSettings, flag), .help = (words)

const Option pf_job_options[] = {
    THREADS_OPTION(offsetof(JobSettings, threads)),
    {.name = "verify", FLAG(verify, "check the certificate, independently of the solver")},
    {.name = "json", FLAG(json, "print one JSON object instead of lines")},
    {.name = "quiet", .letter = 'q', FLAG(quiet, "leave out the comment lines")},
    OUTPUT_OPTION(offsetof(JobSettings, output)),
    {.name = "allow-short", FLAG(allow_short, "accept a file that has less than it declares")},
    {0},
};

static pflow_status prepare(Job *job, const char *path, pflow_error *error) {
    int threads = (int)job->settings->threads;
    InputSettings manners = {.allow_short = job->settings->allow_short};
    pflow_status status = pf_open_input(path, &job->descriptor, error);
    if (status == PFLOW_OK)
        status = pf_make_read_options(&manners, threads, &job->read_options, error);
    if (status == PFLOW_OK)
        status = pflow_options_create(&job->options, error);
    pflow_options_set_progress(job->options, pf_show_progress, NULL);
    return status == PFLOW_OK ? pflow_options_set_threads(job->options, threads, error) : status;
}

pflow_status pf_run_job(const JobSettings *settings, const char *path, JobWork work, void *context,
                        pflow_error *error) {
    Job job = {.settings = settings, .descriptor = -1, .name = pf_input_name(path)};
    pflow_status status = pf_output_open(&job.output, settings->output, path, error);
    if (status != PFLOW_OK)
        return status;
    pf_watch_start(&job.watch, NULL, NULL);
    pf_watch_enter(&job.watch, PFLOW_PHASE_READ);
    pf_sink_open(&job.sink, job.output.descriptor, job.output.name, &job.watch);
    status = prepare(&job, path, error);
    if (status == PFLOW_OK)
        status = work(&job, context, error);
    pflow_status written = pf_sink_close(&job.sink, status == PFLOW_OK ? error : NULL);
    pflow_options_destroy(job.options);
    pflow_read_options_destroy(job.read_options);
    if (job.descriptor >= 0)
        close(job.descriptor);
    return pf_output_close(&job.output, status == PFLOW_OK ? written : status, error);
}

/* ---- Reports ---- */

void pf_job_begin_report(Job *job, const JobSummary *summary) {
    Bytes *out = &job->sink.pending;
    pf_clear_progress();
    job->watch.callback = job->output.progress;
    pf_watch_enter(&job->watch, PFLOW_PHASE_WRITE);
    if (job->settings->json) {
        pf_bytes_print(out,
                       "{\n  \"value\": \"%s\",\n  \"verified\": %s,\n  \"nodes\": %zu,\n"
                       "  \"arcs\": %zu,\n  \"algorithm\": \"%s\",\n  \"threads\": %d,\n",
                       summary->value, job->settings->verify ? "true" : "false", summary->nodes,
                       summary->arcs, summary->algorithm, summary->threads);
        return;
    }
    if (!job->settings->quiet)
        pf_bytes_print(out, "c problem nodes=%zu arcs=%zu\nc solver algorithm=%s threads=%d\n",
                       summary->nodes, summary->arcs, summary->algorithm, summary->threads);
    if (summary->has_value)
        pf_bytes_print(out, "s %s\n", summary->value);
}

void pf_job_end_report(Job *job, const JobSummary *summary) {
    Bytes *out = &job->sink.pending;
    bool json = job->settings->json;
    if (!json && job->settings->quiet)
        return;
    if (!json && job->settings->verify)
        pf_bytes_print(out, "c verified: %s\n", summary->checked);
    pf_bytes_text(out, json ? "  \"counters\": {" : "c counters");
    for (size_t i = 0; summary->counter_name(i); i++) {
        const char *name = summary->counter_name(i);
        pf_bytes_print(out, json ? "%s\"%s\": %" PRIu64 : "%s %s=%" PRIu64, json && i ? ", " : "",
                       name, summary->counter(summary->result, name));
    }
    pf_watch_stop(&job->watch);
    const double *seconds = job->watch.seconds;
    pf_bytes_print(out,
                   json ? "},\n  \"seconds\": {\"read\": %.6f, \"build\": %.6f, \"cut\": %.6f, "
                          "\"flow\": %.6f, \"verify\": %.6f, \"write\": %.6f, \"total\": %.6f}\n}\n"
                        : "\nc seconds read=%.3f build=%.3f cut=%.3f flow=%.3f verify=%.3f "
                          "write=%.3f total=%.3f\n",
                   seconds[PFLOW_PHASE_READ], summary->build_seconds, summary->cut_seconds,
                   summary->flow_seconds, seconds[PFLOW_PHASE_VERIFY], seconds[PFLOW_PHASE_WRITE],
                   pf_run_seconds());
}

static void format_lines(const void *context, size_t batch, Bytes *out) {
    const JobList *list = context;
    size_t end = task_end(batch, list->count, ITEMS_PER_BATCH);
    for (size_t i = batch * ITEMS_PER_BATCH; i < end; i++) {
        bytes_add_char(out, list->letter);
        bytes_add_char(out, ' ');
        list->add_item(list->context, i, NOTATION_LINES, out);
        bytes_add_char(out, '\n');
    }
}

static void format_json(const void *context, size_t batch, Bytes *out) {
    const JobList *list = context;
    size_t end = task_end(batch, list->count, ITEMS_PER_BATCH);
    for (size_t i = batch * ITEMS_PER_BATCH; i < end; i++) {
        pf_bytes_text(out, list->of_tuples ? (i ? ",\n    [" : "[") : (i ? ", " : ""));
        list->add_item(list->context, i, NOTATION_JSON, out);
        pf_bytes_text(out, list->of_tuples ? "]" : "");
    }
}

void pf_job_report_list(Job *job, const JobList *list) {
    bool json = job->settings->json;
    if (json)
        pf_bytes_print(&job->sink.pending, "  \"%s\": [", list->name);
    pf_sink_batches(&job->sink, task_count(list->count, ITEMS_PER_BATCH),
                    pf_io_threads((int)job->settings->threads), json ? format_json : format_lines,
                    list);
    pf_bytes_text(&job->sink.pending, json ? "],\n" : "");
}
