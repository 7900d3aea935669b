/* The DIMACS maximum-flow reader.
 *
 * The lines up to the problem line are read in order, and the rest in parallel. What concerns the
 * whole file (its terminals, whether ids run from 0, the count of arcs) is noted by each thread
 * with the line where it first saw it, and judged at the end. */
#include <inttypes.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/dimacs_lines.h"
#include "io/input.h"

typedef struct Dimacs {
    Reading *reading;
    DimacsHeader header;
    Harvest harvest;
    DimacsParser *parsers;
} Dimacs;

static pflow_status read_header(Text *text, DimacsHeader *header, pflow_error *error) {
    while (!header->place) {
        pflow_status status = pf_text_advance(text, error);
        if (status != PFLOW_OK)
            return status;
        if (span_is_empty(text->head.unread))
            return text_fail(text, 0, error, PFLOW_INVALID,
                             "there is no problem line, \"p max NODES ARCS\"");
        status = pf_dimacs_header_line(&text->head, header, error);
        if (status != PFLOW_OK) {
            pf_text_locate(text, chunk_place(&text->head), error);
            return status;
        }
    }
    return PFLOW_OK;
}

static pflow_status parse_chunk(void *context, int thread, Chunk *chunk, pflow_error *cause) {
    Dimacs *dimacs = context;
    return pf_parse_arc_lines(&dimacs->parsers[thread].lines, &dimacs->harvest, thread, chunk,
                              cause);
}

static pflow_status read_body(Dimacs *dimacs, pflow_error *error) {
    Reading *reading = dimacs->reading;
    const pflow_read_options *options = &reading->options;
    uint32_t nodes = (uint32_t)dimacs->header.nodes;
    for (int thread = 0; thread < options->threads; thread++) {
        DimacsParser *parser = &dimacs->parsers[thread];
        parser->header = &dimacs->header;
        parser->lines = (ArcLines){.parse_line = pf_dimacs_body_line,
                                   .context = parser,
                                   .first_id = 1,
                                   .lowest = 1,
                                   .spread = nodes > 0 ? nodes - 1 : 0,
                                   .numbered = true,
                                   .vectors = !options->portable};
    }
    pflow_status status = pf_harvest_start(
        &dimacs->harvest, options->undirected ? ENTRY_EDGE : ENTRY_ARC, options->threads, error);
    if (status == PFLOW_OK)
        status = pf_text_parse(&reading->text, options->threads, parse_chunk, dimacs, error);
    if (status == PFLOW_OK)
        status = pf_harvest_deliver(&dimacs->harvest, reading->input->network,
                                    &reading->input->arena, error);
    for (int thread = 0; thread < options->threads; thread++)
        pf_arc_lines_free(&dimacs->parsers[thread].lines);
    return status;
}

/* ---- The whole file ---- */

static DimacsNotes merge_notes(const Dimacs *dimacs) {
    DimacsNotes all = {0};
    int threads = dimacs->reading->options.threads;
    for (int thread = 0; thread < threads; thread++) {
        const DimacsNotes *notes = &dimacs->parsers[thread].notes;
        all.id_zero = earlier_place(all.id_zero, notes->id_zero);
        all.id_last = earlier_place(all.id_last, notes->id_last);
        all.fifth_field = earlier_place(all.fifth_field, notes->fifth_field);
        for (int role = 0; role < ROLES; role++) {
            Place place = notes->terminals[role].place;
            if (earlier_place(place, all.terminals[role].place) == place)
                all.terminals[role] = notes->terminals[role];
        }
    }
    for (int thread = 0; thread < threads; thread++) {
        for (int role = 0; role < ROLES; role++) {
            pf_note_terminal(&all, role, dimacs->parsers[thread].notes.terminals[role]);
            pf_note_terminal(&all, role, dimacs->parsers[thread].notes.rivals[role]);
        }
    }
    return all;
}

static pflow_status shift_block(void *context, Task *task, pflow_error *error) {
    (void)error;
    const Block *block = &((const pflow_network *)context)->arcs.blocks[task->index];
    pflow_node *tails = (pflow_node *)block->tails, *heads = (pflow_node *)block->heads;
    for (size_t i = 0; i < block->count; i++) {
        tails[i]++;
        heads[i]++;
    }
    return PFLOW_OK;
}

/* Arcs were stored as if ids ran from 1. */
static pflow_status judge_ids(const Dimacs *dimacs, const DimacsNotes *notes, pflow_error *error) {
    Reading *reading = dimacs->reading;
    const Text *text = &reading->text;
    if (!notes->id_zero)
        return PFLOW_OK;
    if (notes->id_last)
        return text_fail(text, notes->id_zero > notes->id_last ? notes->id_zero : notes->id_last,
                         error, PFLOW_INVALID,
                         "both node 0 (line %" PRIu64 ") and node %" PRIu64 " (line %" PRIu64
                         ") occur; ids must run from 1 to NODES, or from 0 to NODES - 1",
                         pf_text_line_number(text, notes->id_zero), dimacs->header.nodes,
                         pf_text_line_number(text, notes->id_last));
    pf_warn(reading, notes->id_zero, "node 0 occurs, so ids are taken to run from 0 to %" PRIu64,
            dimacs->header.nodes - 1);
    reading->input->first_id = 0;
    Pipeline shift = {.tasks = reading->input->network->arcs.count,
                      .threads = reading->options.threads,
                      .watch = &reading->watch,
                      .work = shift_block,
                      .context = reading->input->network};
    return pf_pipeline_run(&shift, error);
}

static pflow_status judge_terminals(Reading *reading, const DimacsNotes *notes,
                                    pflow_error *error) {
    const Text *text = &reading->text;
    pflow_node nodes[ROLES];
    for (int role = 0; role < ROLES; role++) {
        Mention first = notes->terminals[role], rival = notes->rivals[role];
        if (rival.place)
            return text_fail(text, rival.place, error, PFLOW_INVALID,
                             "a second %s, node %" PRIu32 "; line %" PRIu64
                             " already names node %" PRIu32,
                             role == SOURCE ? "source" : "sink", rival.id,
                             pf_text_line_number(text, first.place), first.id);
        nodes[role] = first.place ? first.id - reading->input->first_id : PFLOW_NO_NODE;
    }
    Mention source = notes->terminals[SOURCE], sink = notes->terminals[SINK];
    if (source.place && nodes[SOURCE] == nodes[SINK])
        return text_fail(text, source.place > sink.place ? source.place : sink.place, error,
                         PFLOW_INVALID, "the source and the sink are the same node, %" PRIu32,
                         source.id);
    return pflow_set_terminals(reading->input->network, nodes[SOURCE], nodes[SINK], error);
}

static pflow_status judge_arc_count(const Dimacs *dimacs, pflow_error *error) {
    Reading *reading = dimacs->reading;
    const DimacsHeader *header = &dimacs->header;
    size_t found = reading->input->network->arcs.entries;
    if (found < header->arcs && !reading->options.allow_short)
        return text_fail(&reading->text, header->place, error, PFLOW_INVALID,
                         "the file seems cut short: it declares %" PRIu64
                         " arcs and has %zu; --allow-short reads it all the same",
                         header->arcs, found);
    if (found != header->arcs)
        pf_warn(reading, header->place, "the file declares %" PRIu64 " arcs and has %zu",
                header->arcs, found);
    return PFLOW_OK;
}

static pflow_status judge(const Dimacs *dimacs, pflow_error *error) {
    Reading *reading = dimacs->reading;
    const DimacsHeader *header = &dimacs->header;
    DimacsNotes notes = merge_notes(dimacs);
    if (header->says_min)
        pf_warn(reading, header->place,
                "\"p min\" heads a maximum-flow problem; read as \"p max\"");
    pflow_status status = judge_arc_count(dimacs, error);
    if (notes.fifth_field)
        pf_warn(reading, notes.fifth_field, "\"a TAIL HEAD 0 0\" is read as an arc of capacity 0");
    if (status == PFLOW_OK)
        status = judge_ids(dimacs, &notes, error);
    if (status == PFLOW_OK)
        status = pf_declare_nodes(reading, header->nodes, header->place, error);
    return status == PFLOW_OK ? judge_terminals(reading, &notes, error) : status;
}

pflow_status pf_read_dimacs(Reading *reading, pflow_error *error) {
    size_t threads = (size_t)reading->options.threads;
    Dimacs dimacs = {.reading = reading, .parsers = pf_allocate(threads, sizeof(DimacsParser))};
    if (!dimacs.parsers)
        return pf_out_of_memory(threads * sizeof(DimacsParser), "reading arcs", error);
    reading->input->format = PFLOW_FORMAT_DIMACS;
    pflow_status status = read_header(&reading->text, &dimacs.header, error);
    if (status == PFLOW_OK)
        status = read_body(&dimacs, error);
    if (status == PFLOW_OK)
        status = judge(&dimacs, error);
    pf_harvest_free(&dimacs.harvest);
    pf_free(dimacs.parsers);
    return status;
}
