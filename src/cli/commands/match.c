/* pflow match: a maximum matching of a bipartite graph, and a minimum vertex cover. */
#include "cli/command.h"
#include "cli/report.h"
#include "cli/terminal.h"
#include "problems/matching/bipartite.h"

typedef struct Settings {
    int header; /* a pflow_header */
    bool pairs, cover;
    JobSettings job;
} Settings;

static const char *header_name(size_t header) {
    static const char *const names[] = {"auto", "yes", "no"};
    return header <= PFLOW_HEADER_ABSENT ? names[header] : NULL;
}

static const Option option_table[] = {
    {.name = "pairs", .field = offsetof(Settings, pairs), .help = "print the matched pairs"},
    {.name = "cover",
     .field = offsetof(Settings, cover),
     .help = "print a minimum vertex cover, which proves the matching maximum"},
    {.name = "header",
     .kind = OPTION_CHOICE,
     .field = offsetof(Settings, header),
     .value = "ANSWER",
     .choice = header_name,
     .implied = "yes",
     .help = "whether an edge list's first row holds titles; by default its content tells"},
    ALLOW_SHORT_OPTION(offsetof(Settings, job.input), "entries"),
    JOB_OPTIONS(offsetof(Settings, job), "check the certificate, independently of the solver"),
    {0},
};

typedef struct Run {
    const Settings *settings;
    pflow_bipartite *graph;
    pflow_matching *matching;
} Run;

/* Some nodes of one part. */
typedef struct Nodes {
    const pflow_input *file;
    const pflow_node *nodes;
} Nodes;

static void add_node(const void *context, size_t index, Notation notation, Bytes *out) {
    const Nodes *list = context;
    pf_add_node_field(list->file, list->nodes[index], notation, out);
}

static void add_pair(const void *context, size_t index, Notation notation, Bytes *out) {
    const Nodes *parts = context;
    add_node(&parts[PFLOW_LEFT], index, notation, out);
    add_field_break(notation, out);
    add_node(&parts[PFLOW_RIGHT], index, notation, out);
}

static uint64_t counter(const void *matching, const char *name) {
    return pflow_matching_counter(matching, name);
}

static void report(Job *job, const Run *run) {
    const pflow_bipartite *graph = run->graph;
    const pflow_matching *matching = run->matching;
    char size[sizeof "18446744073709551615"];
    *pf_write_unsigned(size, matching->size) = '\0';
    Summary summary = {.value = size,
                       .nodes = graph->nodes[PFLOW_LEFT] + graph->nodes[PFLOW_RIGHT],
                       .arcs = pflow_bipartite_edge_count(graph),
                       .algorithm = "push-relabel",
                       .threads = 1,
                       .checked = "the pairs are disjoint edges, and as many nodes cover all",
                       .seconds = matching->seconds,
                       .own_counters = {pflow_matching_counter_name, counter, matching}};
    pf_report_begin(job, &summary);
    pf_report_heading(job, &summary);
    pf_report_line(job, "s %s", size);
    const Nodes paired[PARTS] = {{graph->files[PFLOW_LEFT], matching->pairs[PFLOW_LEFT]},
                                 {graph->files[PFLOW_RIGHT], matching->pairs[PFLOW_RIGHT]}};
    if (run->settings->pairs)
        pf_report_list(job,
                       &(ReportList){'m', "pairs", matching->size, true, add_pair, NULL, paired});
    for (int part = 0; run->settings->cover && part < PARTS; part++) {
        size_t count = 0;
        Nodes cover = {graph->files[part],
                       pflow_matching_cover(matching, (pflow_part)part, &count)};
        const char *name = part == PFLOW_LEFT ? "left_cover" : "right_cover";
        pf_report_list(job, &(ReportList){*name, name, count, false, add_node, NULL, &cover});
    }
    pf_report_end(job, &summary);
}

static pflow_status work(Job *job, void *context, pflow_error *error) {
    Run *run = context;
    pflow_status status = pflow_bipartite_read_descriptor(
        job->inputs[0].descriptor, job->inputs[0].name, (pflow_header)run->settings->header,
        job->read_options, &run->graph, error);
    for (size_t i = 0; pflow_bipartite_warning(run->graph, i); i++)
        pf_tell("warning: %s", pflow_bipartite_warning(run->graph, i));
    pf_watch_stop(&job->watch);
    if (status == PFLOW_OK)
        status = pflow_match(run->graph, job->options, &run->matching, error);
    if (status == PFLOW_OK && pf_job_begin_verifying(job))
        status = pflow_matching_verify(run->graph, run->matching, job->options, error);
    if (status == PFLOW_OK)
        report(job, run);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    Run state = {.settings = given};
    pflow_status status = pf_run_job(&state.settings->job, operands, work, &state, error);
    pflow_matching_destroy(state.matching);
    pflow_bipartite_destroy(state.graph);
    return status;
}

const Command pf_match_command = {
    .name = "match",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "find a maximum matching of a bipartite graph",
    .description =
        "Finds the most edges that have no node in common. FILE is an edge list, with a left and "
        "a right node in each row, or Matrix Market, whose rows are on the left; plain or "
        "compressed; - is standard input. The result is made of these lines:\n"
        "  s SIZE         the number of pairs\n"
        "  m LEFT RIGHT   with --pairs: a pair, by ascending left nodes\n"
        "  l LEFT         with --cover: a left node of the cover\n"
        "  r RIGHT        with --cover: a right node of the cover\n"
        "For example:\n"
        "  pflow match --pairs --verify shifts.csv",
    .options = option_table,
    .defaults = &(const Settings){0},
    .settings_size = sizeof(Settings),
    .run = run,
};
