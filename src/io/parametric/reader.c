/* Reading a parametric file: its head in order, and its arcs in parallel. Each chunk's arcs at a
 * terminal become a family of the problem, with no copy. */
#include "base/error.h"
#include "base/memory.h"
#include "io/parametric/lines.h"

/* A table's block has an entry for each capacity. */
static Family family_of(const Block *block, const ParametricHeader *header,
                        pflow_terminal terminal) {
    Family family = {.kind = header->is_clamped ? FAMILY_CLAMPED : FAMILY_LINEAR,
                     .terminal = terminal,
                     .count = block->count / header->columns,
                     .columns = header->columns,
                     .nodes = block->tails,
                     .constants = block->forward,
                     .slopes = block->backward};
    if (header->format == FORMAT_TABLE) {
        family.kind = FAMILY_TABLE;
        family.slopes = (Column){0};
        for (size_t arc = 0; arc < family.count; arc++)
            ((pflow_node *)block->tails)[arc] = block->tails[arc * family.columns];
    }
    return family;
}

static pflow_status deliver_families(Harvest *harvest, pflow_terminal terminal,
                                     pflow_parametric_file *file, pflow_error *error) {
    pflow_network *blocks = NULL;
    pflow_status status = pflow_network_create(0, &blocks, error);
    if (status == PFLOW_OK)
        status = pf_harvest_deliver(harvest, blocks, &file->input->arena, error);
    for (size_t i = 0; status == PFLOW_OK && i < blocks->terminals.count; i++)
        status = pf_parametric_adopt(
            file->problem, family_of(&blocks->terminals.blocks[i], &file->header, terminal), error);
    pflow_network_destroy(blocks);
    return status;
}

static pflow_status make_problem(Reading *reading, ParametricLines *lines,
                                 pflow_parametric_file *file, pflow_error *error) {
    const ParametricHeader *header = &file->header;
    pflow_network *network = file->input->network;
    file->input->first_id = header->first_id;
    pflow_status status =
        pf_harvest_deliver(&lines->harvests[INNER_ARCS], network, &file->input->arena, error);
    if (status == PFLOW_OK)
        status = pf_declare_nodes(reading, header->nodes, header->place, error);
    if (status == PFLOW_OK)
        status =
            pflow_set_terminals(network, header->terminals[SOURCE], header->terminals[SINK], error);
    if (status == PFLOW_OK)
        status = pflow_parametric_create(network, &file->problem, error);
    for (int terminal = 0; terminal < INNER_ARCS && status == PFLOW_OK; terminal++)
        status =
            deliver_families(&lines->harvests[terminal], (pflow_terminal)terminal, file, error);
    return status;
}

static pflow_status read_lines(Reading *reading, pflow_error *error) {
    pflow_parametric_file *file = reading->options.read_into;
    ParametricHeader *header = &file->header;
    ParametricLines lines = {.header = header, .decimals = file->decimals};
    int threads = reading->options.threads;
    file->input = reading->input;
    header->terminals[SOURCE] = header->terminals[SINK] = PFLOW_NO_NODE;
    pflow_status status = pf_topic_read_head(
        &reading->text, pf_parametric_head_line, &lines, &lines.has_head,
        "a line \"p NODES ARCS LOW HIGH\", \"n ID s\" or \"n ID t\" is missing", error);
    for (int kind = 0; kind < ARC_KINDS && status == PFLOW_OK; kind++)
        status = pf_harvest_start(&lines.harvests[kind],
                                  kind == INNER_ARCS ? ENTRY_ARC : ENTRY_TERMINAL, threads, error);
    if (status == PFLOW_OK)
        status = pf_text_parse(&reading->text, threads, pf_parametric_chunk, &lines, error);
    file->arcs = lines.arcs;
    if (status == PFLOW_OK)
        status =
            pf_topic_judge_count(reading, header->place, "arcs", header->arcs, file->arcs, error);
    if (status == PFLOW_OK)
        status = make_problem(reading, &lines, file, error);
    for (int kind = 0; kind < ARC_KINDS; kind++)
        pf_harvest_free(&lines.harvests[kind]);
    return status;
}

pflow_status pf_read_parametric(int descriptor, const char *name, int decimals,
                                const pflow_read_options *options, pflow_parametric_file **file,
                                pflow_error *error) {
    pflow_parametric_file *made = *file = pf_allocate(1, sizeof *made);
    if (!made)
        return pf_out_of_memory(sizeof *made, "the input", error);
    made->decimals = decimals;
    const pflow_read_options own = topic_options(options, read_lines, made);
    pflow_status status = descriptor < 0
                              ? pflow_read_path(name, &own, &made->input, error)
                              : pflow_read_descriptor(descriptor, name, &own, &made->input, error);
    if (status != PFLOW_OK) {
        pflow_parametric_file_destroy(made);
        *file = NULL;
    }
    return status;
}

pflow_status pflow_parametric_file_read(const char *path, const pflow_read_options *options,
                                        pflow_parametric_file **file, pflow_error *error) {
    if (!file)
        return pf_fail(error, PFLOW_INVALID, "the place for the file is NULL");
    return pf_read_parametric(-1, path, ALL_DECIMALS, options, file, error);
}

void pflow_parametric_file_destroy(pflow_parametric_file *file) {
    if (!file)
        return;
    pflow_parametric_destroy(file->problem);
    pflow_input_destroy(file->input);
    pf_bytes_free(&file->header.lambdas.list);
    pf_free(file);
}

pflow_parametric *pflow_parametric_file_problem(const pflow_parametric_file *file) {
    return file ? file->problem : NULL;
}

const pflow_input *pflow_parametric_file_input(const pflow_parametric_file *file) {
    return file ? file->input : NULL;
}

pflow_status pf_analyse_lambdas(const pflow_parametric *problem, const Lambdas *lambdas,
                                bool is_complete, const pflow_options *options, pflow_chain **chain,
                                pflow_error *error) {
    if (lambdas_count(lambdas) > 0 && !is_complete)
        return pflow_find_cuts(problem, lambdas_count(lambdas),
                               (const pflow_fraction *)lambdas->list.data, options, chain, error);
    return pflow_find_breakpoints(problem, lambdas->has_low ? &lambdas->low : NULL,
                                  lambdas->has_high ? &lambdas->high : NULL, options, chain, error);
}

pflow_status pflow_parametric_file_analyse(const pflow_parametric_file *file,
                                           const pflow_options *options, pflow_chain **chain,
                                           pflow_error *error) {
    const Lambdas none = {0};
    return pf_analyse_lambdas(pflow_parametric_file_problem(file),
                              file ? &file->header.lambdas : &none, false, options, chain, error);
}
