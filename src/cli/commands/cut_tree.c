/* pflow cut-tree: the Gomory-Hu tree of a graph, or what it says of some pairs of nodes. */
#include "base/error.h"
#include "base/memory.h"
#include "cli/command.h"
#include "cli/cuts.h"
#include "cli/terminal.h"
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

static pflow_status find_pairs(const pflow_input *input, const pflow_input *rows, const char *path,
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
            return pf_fail(error, PFLOW_INVALID, "%s: pair %zu: %s", pf_input_name(path), i + 1,
                           cause.message);
    }
    return PFLOW_OK;
}

static pflow_status read_questions(const CutRun *run, const Settings *settings,
                                   Questions *questions, pflow_error *error) {
    size_t nodes = pflow_node_count(run->network);
    pflow_status status = PFLOW_OK;
    if (settings->source)
        status =
            find_pair(run->input, settings->source, settings->sink, &questions->terminals, error);
    if (status == PFLOW_OK && settings->cut) {
        questions->sides = pf_allocate(nodes, 1);
        status = questions->sides ? PFLOW_OK : pf_out_of_memory(nodes, "the side", error);
    }
    if (status != PFLOW_OK || !settings->pairs)
        return status;
    pflow_input *rows = NULL;
    status = pf_read_node_pairs(settings->pairs, &rows, error);
    if (status == PFLOW_OK)
        status = find_pairs(run->input, rows, settings->pairs, questions, error);
    pflow_input_destroy(rows);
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

/* `pairs` is NULL for the tree's own edges. */
static void report_rows(CutRun *run, const pflow_cut_tree *tree, const Pair *pairs, size_t count) {
    Bytes *out = &run->sink.pending;
    bool json = run->settings->json;
    char weight[PFLOW_WEIGHT_TEXT_ROOM];
    if (json)
        pf_bytes_print(out, "  \"%s\": [", pairs ? "pairs" : "edges");
    for (size_t i = 0; i < count; i++) {
        Pair pair = pairs ? pairs[i] : (Pair){(pflow_node)i + 1, tree->parents[i + 1]};
        pflow_cut_tree_weight_text(tree, pairs ? edge_between(tree, pair) : pair.one, weight,
                                   sizeof weight, NULL);
        pf_bytes_text(out, json ? (i ? ",\n    [" : "[") : pairs ? "q " : "e ");
        pf_report_cut_node(run, pair.one);
        bytes_add_char(out, json ? ',' : ' ');
        pf_report_cut_node(run, pair.other);
        pf_bytes_print(out, json ? ",\"%s\"]" : " %s\n", weight);
        pf_relieve_cut_report(run);
    }
    pf_bytes_text(out, json ? "],\n" : "");
}

static void report(CutRun *run, const Settings *settings, const Questions *questions,
                   const pflow_cut_tree *tree) {
    char weight[PFLOW_WEIGHT_TEXT_ROOM] = "inf";
    size_t nodes = tree->summary.nodes;
    pflow_node edge =
        settings->source ? edge_between(tree, questions->terminals) : lightest_edge(tree);
    if (nodes > 1)
        pflow_cut_tree_weight_text(tree, edge, weight, sizeof weight, NULL);
    pf_begin_cut_report(run, &tree->summary, "gusfield", false, weight);
    if (questions->sides) {
        pflow_cut_tree_sides(tree, edge, questions->terminals.one, questions->sides, NULL);
        pf_report_cut_side(run, questions->sides);
    }
    if (questions->pairs || !settings->source)
        report_rows(run, tree, questions->pairs,
                    questions->pairs ? questions->pair_count : nodes - (nodes > 0));
    pf_end_cut_report(run, &tree->summary,
                      "each tree edge's cut has its weight, and as much flows between its ends");
}

static pflow_status build_tree(CutRun *run, const void *context, pflow_error *error) {
    if (run->has_directed_arcs)
        return pf_fail(error, PFLOW_INVALID,
                       "a directed graph has no cut tree; --undirected takes its arcs as edges");
    Questions questions = {0};
    pflow_cut_tree *tree = NULL;
    pflow_status status = read_questions(run, context, &questions, error);
    if (status == PFLOW_OK)
        status = pflow_build_cut_tree(run->network, run->options, &tree, error);
    double built = pf_run_seconds();
    if (status == PFLOW_OK && run->settings->verify)
        status = pflow_verify_cut_tree(run->network, tree, run->options, error);
    run->verify_seconds = pf_run_seconds() - built;
    if (status == PFLOW_OK)
        report(run, context, &questions, tree);
    pflow_cut_tree_destroy(tree);
    pf_free(questions.sides);
    pf_free(questions.pairs);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    const Settings *settings = given;
    if (!settings->source != !settings->sink || (settings->cut && !settings->source))
        return pf_fail(error, PFLOW_INVALID, "a query needs both --source and --sink");
    if (settings->pairs && strcmp(settings->pairs, "-") == 0 && strcmp(operands[0], "-") == 0)
        return pf_fail(error, PFLOW_INVALID, "only one file can be standard input");
    return pf_run_on_graph(&settings->common, operands[0], build_tree, settings, error);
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
