/* The DIMACS minimum-cost reader. Threads parse chunks into pieces, which are joined in the file's
 * order. What concerns the whole file is judged then. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/error.h"
#include "io/cost/min_lines.h"
#include "io/topic.h"

typedef struct MinFile {
    Reading *reading;
    MinHeader header;
    pthread_mutex_t lock; /* guards the next */
    Bytes pieces;
    MinPiece whole;
} MinFile;

static void free_piece(MinPiece *piece) {
    pf_cost_arcs_free(&piece->arcs);
    pf_cost_arcs_free(&piece->supplies);
    pf_bytes_free(&piece->supply_places);
}

static pflow_status parse_chunk(void *context, int thread, Chunk *chunk, pflow_error *cause) {
    (void)thread;
    MinFile *file = context;
    MinPiece piece = {.index = chunk->index};
    pflow_status status = pf_min_parse_chunk(&file->header, chunk, &piece, cause);
    pthread_mutex_lock(&file->lock);
    if (status == PFLOW_OK && !bytes_reserve(&file->pieces, sizeof piece))
        status = pf_out_of_memory(file->pieces.size + sizeof piece, "the arcs", cause);
    if (status == PFLOW_OK)
        pf_bytes_add(&file->pieces, &piece, sizeof piece);
    pthread_mutex_unlock(&file->lock);
    if (status != PFLOW_OK)
        free_piece(&piece);
    return status;
}

static int by_index(const void *left, const void *right) {
    size_t a = ((const MinPiece *)left)->index, b = ((const MinPiece *)right)->index;
    return (a > b) - (a < b);
}

/* Frees the pieces, even if the status that it is given is a failure. */
static pflow_status join_pieces(MinFile *file, pflow_status status, pflow_error *error) {
    MinPiece *pieces = (MinPiece *)file->pieces.data, *whole = &file->whole;
    size_t count = file->pieces.size / sizeof *pieces, arcs = 0;
    if (count > 1)
        qsort(pieces, count, sizeof *pieces, by_index);
    for (size_t i = 0; i < count; i++)
        arcs += pieces[i].arcs.count;
    if (status == PFLOW_OK)
        status = pf_cost_arcs_reserve(&whole->arcs, arcs, error);
    for (size_t i = 0; i < count; i++) {
        const Bytes *places = &pieces[i].supply_places;
        if (status == PFLOW_OK)
            status = pf_cost_arcs_extend(&whole->arcs, &pieces[i].arcs, error);
        if (status == PFLOW_OK)
            status = pf_cost_arcs_extend(&whole->supplies, &pieces[i].supplies, error);
        pf_bytes_add(&whole->supply_places, places->data, places->size);
        whole->id_zero = earlier_place(whole->id_zero, pieces[i].id_zero);
        whole->id_last = earlier_place(whole->id_last, pieces[i].id_last);
        free_piece(&pieces[i]);
    }
    pf_bytes_free(&file->pieces);
    if (status == PFLOW_OK && whole->supply_places.failed)
        return pf_out_of_memory(whole->supplies.count * sizeof(Place), "the supplies", error);
    return status;
}

/* ---- The whole file ---- */

static int by_key(const void *left, const void *right) {
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

/* Other programs let the last of two supplies win, or add them, or refuse. */
static pflow_status refuse_second_supplies(const MinFile *file, pflow_error *error) {
    const CostArcs *supplies = &file->whole.supplies;
    const Place *places = (const Place *)file->whole.supply_places.data;
    const Text *text = &file->reading->text;
    uint64_t *keys = pf_allocate(supplies->count, sizeof *keys);
    if (!keys)
        return pf_out_of_memory(supplies->count * sizeof *keys, "the supplies", error);
    for (size_t i = 0; i < supplies->count; i++)
        keys[i] = (uint64_t)supplies->heads[i] << 32 | i;
    qsort(keys, supplies->count, sizeof *keys, by_key);
    pflow_status status = PFLOW_OK;
    for (size_t i = 1; i < supplies->count && status == PFLOW_OK; i++)
        if (keys[i] >> 32 == keys[i - 1] >> 32)
            status =
                text_fail(text, places[(uint32_t)keys[i]], error, PFLOW_INVALID,
                          "node %" PRIu64 " already has a supply, in line %" PRIu64, keys[i] >> 32,
                          pf_text_line_number(text, places[(uint32_t)keys[i - 1]]));
    pf_free(keys);
    return status;
}

static pflow_status number_nodes(const MinFile *file, pflow_error *error) {
    const MinPiece *whole = &file->whole;
    Reading *reading = file->reading;
    uint64_t nodes = file->header.nodes;
    if (whole->id_zero && whole->id_last)
        return text_fail(&reading->text,
                         whole->id_zero > whole->id_last ? whole->id_zero : whole->id_last, error,
                         PFLOW_INVALID,
                         "both node 0 and node %" PRIu64 " occur; ids must run from 1 to NODES, or "
                         "from 0 to NODES - 1",
                         nodes);
    if (whole->id_zero) {
        pf_warn(reading, whole->id_zero,
                "node 0 occurs, so ids are taken to run from 0 to %" PRIu64, nodes - 1);
        reading->input->first_id = 0;
        return PFLOW_OK;
    }
    for (size_t i = 0; i < whole->arcs.count; i++) {
        whole->arcs.tails[i]--;
        whole->arcs.heads[i]--;
    }
    for (size_t i = 0; i < whole->supplies.count; i++)
        whole->supplies.heads[i]--;
    return PFLOW_OK;
}

static pflow_status read_min_file(Reading *reading, pflow_error *error) {
    pflow_cost_network *network = reading->options.read_into;
    MinFile file = {.reading = reading, .lock = PTHREAD_MUTEX_INITIALIZER};
    const MinHeader *header = &file.header;
    pflow_status status =
        pf_topic_read_head(&reading->text, pf_min_header_line, &file.header, &header->found,
                           "there is no problem line, \"p min NODES ARCS\"", error);
    if (status == PFLOW_OK)
        status = pf_text_parse(&reading->text, reading->options.threads, parse_chunk, &file, error);
    status = join_pieces(&file, status, error);
    if (status == PFLOW_OK)
        status = pf_topic_judge_count(reading, header->place, "arcs", header->arcs,
                                      file.whole.arcs.count, error);
    if (status == PFLOW_OK)
        status = refuse_second_supplies(&file, error);
    if (status == PFLOW_OK)
        status = number_nodes(&file, error);
    *network = (pflow_cost_network){header->nodes, file.whole.arcs, file.whole.supplies, NULL};
    pf_bytes_free(&file.whole.supply_places);
    pthread_mutex_destroy(&file.lock);
    return status;
}

/* ---- The calls ---- */

static pflow_status read_from(const char *path, int descriptor, const char *name,
                              const pflow_read_options *given, pflow_cost_network **network,
                              pflow_error *error) {
    pflow_status status = pflow_cost_network_create(0, network, error);
    if (status != PFLOW_OK)
        return status;
    pflow_read_options options = topic_options(given, read_min_file, *network);
    status = name ? pflow_read_descriptor(descriptor, name, &options, &(*network)->file, error)
                  : pflow_read_path(path, &options, &(*network)->file, error);
    if (status != PFLOW_OK) {
        pflow_cost_network_destroy(*network);
        *network = NULL;
    }
    return status;
}

pflow_status pflow_cost_read_path(const char *path, const pflow_read_options *options,
                                  pflow_cost_network **network, pflow_error *error) {
    return read_from(path, -1, NULL, options, network, error);
}

pflow_status pflow_cost_read_descriptor(int descriptor, const char *name,
                                        const pflow_read_options *options,
                                        pflow_cost_network **network, pflow_error *error) {
    return read_from(NULL, descriptor, name ? name : "input", options, network, error);
}
