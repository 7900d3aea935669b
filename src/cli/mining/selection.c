/* Reporting a set of blocks. */
#include "cli/mining/selection.h"

void pf_report_selection(Job *job, const SelectionSettings *settings, const Summary *summary,
                         size_t selected) {
    pf_report_heading(job, summary);
    pf_report_member(job, "side", "\"%s\"", pf_side_choice(selection_side(settings)));
    pf_report_member(job, "selected", "%zu", selected);
    pf_report_comment(job, "selected blocks=%zu", selected);
    pf_report_line(job, "s %s", summary->value);
}

static size_t mark_of(const Marks *marks, size_t node) {
    return marks->bytes ? marks->bytes[node] : marks->numbers[node];
}

static bool is_marked(const void *marks, size_t node) {
    return mark_of(marks, node) != 0;
}

static void add_mark(const void *marks, size_t node, Notation notation, Bytes *out) {
    (void)notation;
    bytes_add_count(out, mark_of(marks, node));
}

static void add_member(const void *context, size_t node, Notation notation, Bytes *out) {
    const Marks *marks = context;
    bytes_add_count(out, node);
    if (marks->numbered && notation == NOTATION_LINES) {
        add_field_break(notation, out);
        add_mark(marks, node, notation, out);
    }
}

void pf_report_members(Job *job, const Marks *marks) {
    pf_report_list(
        job, &(ReportList){'n', "members", marks->count, false, add_member, is_marked, marks});
    if (marks->numbered && job->settings->json)
        pf_report_list(job, &(ReportList){0, "member_shells", marks->count, false, add_mark,
                                          is_marked, marks});
}
