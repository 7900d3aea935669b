/* The times come last in both notations, so that they include the writing of the rest. */
#include "cli/selection.h"

#include <inttypes.h>

#include "cli/input.h"
#include "cli/terminal.h"

enum { MARKS_PER_BATCH = 1 << 15 };

static const char *optimum_name(size_t side) {
    static const char *const names[] = {[PFLOW_SMALLEST] = "smallest", [PFLOW_LARGEST] = "largest"};
    return side <= PFLOW_LARGEST ? names[side] : NULL;
}

const Option pf_selection_options[] = {
    {.name = "cut",
     .kind = OPTION_CHOICE,
     .field = offsetof(SelectionSettings, cut),
     .value = "SIDE",
     .choice = optimum_name,
     .implied = "smallest",
     .help = "list the blocks; where optima tie, by default those of the smallest"},
    {.name = "verify",
     .field = offsetof(SelectionSettings, verify),
     .help = "prove from the input that the answer is feasible and optimal"},
    THREADS_OPTION(offsetof(SelectionSettings, threads)),
    OUTPUT_OPTION(offsetof(SelectionSettings, output)),
    {.name = "quiet",
     .letter = 'q',
     .field = offsetof(SelectionSettings, quiet),
     .help = "leave out the comment lines"},
    {.name = "json",
     .field = offsetof(SelectionSettings, json),
     .help = "print one JSON object instead of lines"},
    {0},
};

/* ---- The run ---- */

static pflow_status make_options(Selection *selection, pflow_error *error) {
    const SelectionSettings *settings = selection->settings;
    int threads = (int)settings->threads;
    pflow_status status =
        pf_make_read_options(&(InputSettings){0}, threads, &selection->read_options, error);
    if (status == PFLOW_OK)
        status = pflow_options_create(&selection->options, error);
    if (status == PFLOW_OK)
        status = pflow_options_set_threads(selection->options, threads, error);
    if (status == PFLOW_OK && settings->cut != UNLISTED)
        status = pflow_options_set_side(selection->options, (pflow_side)settings->cut, error);
    pflow_options_set_progress(selection->options, pf_show_progress, NULL);
    return status;
}

/* An output is opened against one input at a time. */
static pflow_status open_output(Output *output, const char *path, const char *const *inputs,
                                pflow_error *error) {
    Output trials[MAX_OPERANDS];
    size_t opened = 0;
    pflow_status status = PFLOW_OK;
    for (; status == PFLOW_OK && inputs[1]; inputs++) {
        status = pf_output_open(&trials[opened], path, *inputs, error);
        opened += status == PFLOW_OK;
    }
    if (status == PFLOW_OK)
        status = pf_output_open(output, path, *inputs, error);
    while (opened > 0)
        pf_output_close(&trials[--opened], PFLOW_CANCELLED, NULL);
    return status;
}

pflow_status pf_selection_begin(Selection *selection, const SelectionSettings *settings,
                                const char *const *inputs, pflow_error *error) {
    *selection = (Selection){.settings = settings};
    Output *output = &selection->output;
    pflow_status status = open_output(output, settings->output, inputs, error);
    if (status != PFLOW_OK)
        return status;
    pf_watch_start(&selection->watch, output->progress, NULL);
    pf_sink_open(&selection->sink, output->descriptor, output->name, &selection->watch);
    status = make_options(selection, error);
    return status == PFLOW_OK ? status : pf_selection_end(selection, status, error);
}

pflow_status pf_selection_end(Selection *selection, pflow_status status, pflow_error *error) {
    pflow_status written = pf_sink_close(&selection->sink, status == PFLOW_OK ? error : NULL);
    pflow_read_options_destroy(selection->read_options);
    pflow_options_destroy(selection->options);
    return pf_output_close(&selection->output, status == PFLOW_OK ? written : status, error);
}

pflow_status pf_selection_open(const char *path, OpenFile *file, pflow_error *error) {
    file->name = pf_input_name(path);
    return pf_open_input(path, &file->descriptor, error);
}

/* ---- The report ---- */

static void write_counters(Selection *selection, const Summary *summary) {
    static const char *const names[] = {"arc_scans", "mergers",       "pushes",       "splits",
                                        "relabels",  "lock_failures", "capacity_bits"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        uint64_t count = summary->counter(summary->result, names[i]);
        if (selection->settings->json)
            pf_bytes_print(&selection->sink.pending, "%s\"%s\": %" PRIu64, i ? ", " : "", names[i],
                           count);
        else
            pf_bytes_print(&selection->sink.pending, " %s=%" PRIu64, names[i], count);
    }
}

void pf_selection_report(Selection *selection, const Summary *summary) {
    const SelectionSettings *settings = selection->settings;
    Bytes *out = &selection->sink.pending;
    selection->seconds[PFLOW_PHASE_WRITE] = pf_run_seconds();
    pf_clear_progress();
    if (settings->json) {
        pf_bytes_print(out,
                       "{\n  \"value\": \"%s\",\n  \"error_bound\": %.17g,\n  \"verified\": %s,\n"
                       "  \"nodes\": %zu,\n  \"arcs\": %zu,\n  \"threads\": %d,\n"
                       "  \"side\": \"%s\",\n  \"selected\": %zu,\n  \"counters\": {",
                       summary->value, summary->error_bound, selection->verified ? "true" : "false",
                       summary->nodes, summary->arcs, summary->threads,
                       optimum_name(settings->cut == PFLOW_LARGEST), summary->selected);
        write_counters(selection, summary);
        pf_bytes_text(out, "},\n");
        return;
    }
    if (!settings->quiet) {
        pf_bytes_print(out, "c problem nodes=%zu arcs=%zu\nc solver threads=%d\nc counters",
                       summary->nodes, summary->arcs, summary->threads);
        write_counters(selection, summary);
        pf_bytes_print(out, "\nc selected blocks=%zu\n", summary->selected);
    }
    pf_bytes_print(out, "s %s\n", summary->value);
}

typedef struct Listing {
    const Marks *marks;
    size_t first; /* in JSON, each later item follows a comma */
    bool json, with_ids, with_marks;
} Listing;

static size_t mark_of(const Marks *marks, size_t node) {
    return marks->bytes ? marks->bytes[node] : marks->numbers[node];
}

static void format_marks(const void *context, size_t batch, Bytes *out) {
    const Listing *listing = context;
    size_t end = task_end(batch, listing->marks->count, MARKS_PER_BATCH);
    for (size_t node = batch * MARKS_PER_BATCH; node < end; node++) {
        size_t mark = mark_of(listing->marks, node);
        if (mark == 0)
            continue;
        if (!listing->json || node != listing->first)
            pf_bytes_add(out, listing->json ? ", " : "n ", 2);
        if (listing->with_ids)
            bytes_add_count(out, node);
        if (listing->with_ids && listing->with_marks)
            bytes_add_char(out, ' ');
        if (listing->with_marks)
            bytes_add_count(out, mark);
        if (!listing->json)
            bytes_add_char(out, '\n');
    }
}

static void write_listing(Selection *selection, const Listing *listing, const char *member) {
    Sink *sink = &selection->sink;
    if (listing->json)
        pf_bytes_print(&sink->pending, "  \"%s\": [", member);
    pf_sink_batches(sink, task_count(listing->marks->count, MARKS_PER_BATCH),
                    pf_io_threads((int)selection->settings->threads), format_marks, listing);
    pf_bytes_text(&sink->pending, listing->json ? "],\n" : "");
}

void pf_selection_list(Selection *selection, const Marks *marks) {
    bool json = selection->settings->json;
    if (selection->settings->cut == UNLISTED)
        return;
    size_t first = 0;
    while (first < marks->count && mark_of(marks, first) == 0)
        first++;
    write_listing(selection, &(Listing){marks, first, json, true, marks->numbered && !json},
                  "members");
    if (json && marks->numbered)
        write_listing(selection, &(Listing){marks, first, json, false, true}, "member_shells");
}

void pf_selection_conclude(Selection *selection) {
    const double *seconds = selection->seconds;
    Bytes *out = &selection->sink.pending;
    double total = pf_run_seconds(), write = total - seconds[PFLOW_PHASE_WRITE];
    bool json = selection->settings->json;
    if (!json && selection->settings->quiet)
        return;
    if (!json && selection->verified)
        pf_bytes_print(out, "c verified: %s\n", selection->verified);
    pf_bytes_print(
        out,
        json ? "  \"seconds\": {\"read\": %.6f, \"build\": %.6f, \"cut\": %.6f, \"flow\": "
               "%.6f, \"verify\": %.6f, \"write\": %.6f, \"total\": %.6f}\n}\n"
             : "c seconds read=%.3f build=%.3f cut=%.3f flow=%.3f verify=%.3f write=%.3f "
               "total=%.3f\n",
        seconds[PFLOW_PHASE_READ], seconds[PFLOW_PHASE_BUILD], seconds[PFLOW_PHASE_CUT],
        seconds[PFLOW_PHASE_FLOW], seconds[PFLOW_PHASE_VERIFY], write, total);
}
