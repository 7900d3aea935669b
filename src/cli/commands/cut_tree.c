/* pflow cut-tree: the Gomory-Hu tree of a graph, or what it says of some pairs of nodes. */
#include "base/error.h"
#include "base/memory.h"
#include "cli/command.h"
#include "cli/cuts/graph.h"
#include "io/input.h"

typedef struct Settings {
    const char *source, *sink, *pairs;
    bool cut;
    CutSettings common;
} Settings;

static const Option option_table[] = {
    {.name = "source",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, source),
     .value = "NODE",
     .help = "with --sink: print the minimum cut between these two, and not the tree"},
    {.name = "sink",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, sink),
     .value = "NODE",
     .help = "the other node's id or name"},
    {.name = "cut",
     .field = offsetof(Settings, cut),
     .help = "with --source and --sink: print the source's side"},
    {.name = "pairs",
     .kind = OPTION_TEXT,
     .field = offsetof(Settings, pairs),
     .value = "FILE",
     .help = "print the minimum cut between the two nodes in each row of FILE, and not the tree"},
    CUT_OPTIONS(offsetof(Settings, common)),
    {0},
};

typedef struct Pair {
    pflow_node one, other;
} Pair;

/* What is asked of the tree. It is read before the tree is built, so that a slip costs no time. */
typedef struct Questions {
    Pair terminals;
    uint8_t *sides; /* room for the source's side, if that is wanted */
    Pair *pairs;
    size_t pair_count;
} Questions;

/* ---- The questions ---- */

static pflow_status find_pair(const pflow_input *input, const char *one, const char *other,
                              Pair *pair, pflow_error *error) {
    *pair = (Pair){pflow_input_find_node(input, one), pflow_input_find_node(input, other)};
    if (pair->one == PFLOW_NO_NODE || pair->other == PFLOW_NO_NODE)
        return pf_fail(error, PFLOW_INVALID, "%s is not a node of the graph",
                       pf_quote(span_of(pair->one == PFLOW_NO_NODE ? one : other)).text);
    if (pair->one == pair->other)
        return pf_fail(error, PFLOW_INVALID, "no cut separates %s from itself",
                       pf_quote(span_of(one)).text);
    return PFLOW_OK;
}

static pflow_status find_pairs(const pflow_input *input, const pflow_input *rows, const char *name,
                               Questions *questions, pflow_error *error) {
    const pflow_network *list = pflow_input_network(rows);
    questions->pair_count = pflow_arc_count(list);
    questions->pairs = pf_allocate(questions->pair_count, sizeof(Pair));
    if (!questions->pairs)
        return pf_out_of_memory(questions->pair_count * sizeof(Pair), "the pairs", error);
    for (size_t i = 0; i < questions->pair_count; i++) {
        Pair row;
        pflow_error cause;
        if (pflow_arc_ends(list, i, 1, &row.one, &row.other, &cause) != PFLOW_OK ||
            find_pair(input, pflow_input_node_name(rows, row.one),
                      pflow_input_node_name(rows, row.other), &questions->pairs[i],
                      &cause) != PFLOW_OK)
            return pf_fail(error, PFLOW_INVALID, "%s: pair %zu: %s", name, i + 1, cause.message);
    }
    return PFLOW_OK;
}

/* The warnings about a graph do not apply to a list of pairs. */
static pflow_status read_pairs(const JobInput *file, const pflow_input *input, Questions *questions,
                               pflow_error *error) {
    pflow_read_options *options;
    pflow_input *rows = NULL;
    pflow_status status = pf_make_read_options(&(InputSettings){0}, 1, &options, error);
    if (status == PFLOW_OK)
        status = pflow_read_options_set_graph_format(options, PFLOW_GRAPH_EDGE_LIST, error);
    if (status == PFLOW_OK)
        status = pflow_read_descriptor(file->descriptor, file->name, options, &rows, error);
    if (status == PFLOW_OK)
        status = find_pairs(input, rows, file->name, questions, error);
    pflow_input_destroy(rows);
    pflow_read_options_destroy(options);
    return status;
}

static pflow_status read_questions(const Job *job, const Settings *settings, const CutGraph *graph,
                                   Questions *questions, pflow_error *error) {
    size_t nodes = pflow_node_count(graph->network);
    pflow_status status = PFLOW_OK;
    if (settings->source)
        status =
            find_pair(graph->input, settings->source, settings->sink, &questions->terminals, error);
    if (status == PFLOW_OK && settings->cut) {
        questions->sides = pf_allocate(nodes, 1);
        status = questions->sides ? PFLOW_OK : pf_out_of_memory(nodes, "the side", error);
    }
    if (status == PFLOW_OK && settings->pairs)
        status = read_pairs(&job->inputs[1], graph->input, questions, error);
    return status;
}

/* ---- The answers, for nodes that are known to be valid ---- */

static pflow_node edge_between(const pflow_cut_tree *tree, Pair pair) {
    pflow_node edge = 0;
    pflow_cut_tree_query(tree, pair.one, pair.other, &edge, NULL);
    return edge;
}

static pflow_node lightest_edge(const pflow_cut_tree *tree) {
    pflow_node lightest = 1;
    for (pflow_node edge = 2; edge < tree->summary.nodes; edge++)
        lightest = tree->weights[edge] < tree->weights[lightest] ? edge : lightest;
    return lightest;
}

typedef struct Rows {
    const pflow_input *input;
    const pflow_cut_tree *tree;
    const Pair *pairs; /* NULL for the tree's own edges */
} Rows;

static void add_row(const void *context, size_t row, Notation notation, Bytes *out) {
    const Rows *rows = context;
    const pflow_cut_tree *tree = rows->tree;
    Pair pair =
        rows->pairs ? rows->pairs[row] : (Pair){(pflow_node)row + 1, tree->parents[row + 1]};
    char weight[PFLOW_WEIGHT_TEXT_ROOM];
    pflow_cut_tree_weight_text(tree, rows->pairs ? edge_between(tree, pair) : pair.one, weight,
                               sizeof weight, NULL);
    pf_add_node_field(rows->input, pair.one, notation, out);
    add_field_break(notation, out);
    pf_add_node_field(rows->input, pair.other, notation, out);
    add_number_field(weight, notation, out);
}

static void report(Job *job, const Settings *settings, const CutGraph *graph,
                   const Questions *questions, const pflow_cut_tree *tree) {
    char weight[PFLOW_WEIGHT_TEXT_ROOM] = "inf";
    size_t nodes = tree->summary.nodes;
    pflow_node edge =
        settings->source ? edge_between(tree, questions->terminals) : lightest_edge(tree);
    if (nodes > 1)
        pflow_cut_tree_weight_text(tree, edge, weight, sizeof weight, NULL);
    Summary summary = {
        .value = weight,
        .algorithm = "gusfield",
        .checked = "each tree edge's cut has its weight, and as much flows between its ends"};
    pf_begin_cut_report(job, &tree->summary, false, &summary);
    if (questions->sides) {
        pflow_cut_tree_sides(tree, edge, questions->terminals.one, questions->sides, NULL);
        pf_report_cut_side(job, graph, questions->sides);
    }
    const Rows rows = {graph->input, tree, questions->pairs};
    if (questions->pairs)
        pf_report_list(
            job, &(ReportList){'q', "pairs", questions->pair_count, true, add_row, NULL, &rows});
    else if (!settings->source)
        pf_report_list(
            job, &(ReportList){'e', "edges", nodes - (nodes > 0), true, add_row, NULL, &rows});
    pf_report_end(job, &summary);
}

static pflow_status build_tree(Job *job, void *context, pflow_error *error) {
    const Settings *settings = context;
    CutGraph graph = {0};
    Questions questions = {0};
    pflow_cut_tree *tree = NULL;
    pflow_status status = pf_read_cut_graph(job, &settings->common, &graph, error);
    if (status == PFLOW_OK && graph.has_directed_arcs)
        status = pf_fail(error, PFLOW_INVALID,
                         "a directed graph has no cut tree; --undirected takes its arcs as edges");
    if (status == PFLOW_OK)
        status = read_questions(job, settings, &graph, &questions, error);
    pf_watch_stop(&job->watch);
    if (status == PFLOW_OK)
        status = pflow_build_cut_tree(graph.network, job->options, &tree, error);
    if (status == PFLOW_OK && pf_job_begin_verifying(job))
        status = pflow_verify_cut_tree(graph.network, tree, job->options, error);
    if (status == PFLOW_OK)
        report(job, settings, &graph, &questions, tree);
    pflow_cut_tree_destroy(tree);
    pf_free(questions.sides);
    pf_free(questions.pairs);
    pflow_input_destroy(graph.input);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    Settings settings = *(const Settings *)given;
    if (!settings.source != !settings.sink || (settings.cut && !settings.source))
        return pf_fail(error, PFLOW_INVALID, "a query needs both --source and --sink");
    const char *paths[] = {operands[0], settings.pairs, NULL};
    return pf_run_job(&settings.common.job, paths, build_tree, &settings, error);
}

const Command pf_cut_tree_command = {
    .name = "cut-tree",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "build a Gomory-Hu tree: a minimum cut for every pair of nodes",
    .description =
        "Builds a tree on the nodes of an undirected graph, such that removing the lightest edge "
        "on the path between two nodes gives a minimum cut between them. FILE is METIS, NOIGEN or "
        "an edge list, plain or compressed; - is standard input. The result is made of these "
        "lines:\n"
        "  c ...          a comment: sizes, counters, times\n"
        "  s WEIGHT       the lightest cut of all, or between --source and --sink\n"
        "  e U V WEIGHT   an edge of the tree\n"
        "  n ID           with --cut: a node on the source's side\n"
        "  q U V WEIGHT   with --pairs: the minimum cut between U and V\n"
        "For example:\n"
        "  pflow cut-tree --verify mesh.metis\n"
        "  pflow cut-tree --source A --sink B --cut roads.csv",
    .options = option_table,
    .defaults = &(const Settings){0},
    .settings_size = sizeof(Settings),
    .run = run,
};
