/* One parallel pass over a network that checks its entries and cuts them into pieces of work. */
#include "graph/survey.h"

#include "base/error.h"
#include "base/memory.h"
#include "graph/inspect.h"

static const char PURPOSE[] = "checking the network";

static size_t count_pieces(const BlockList *list) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += (list->blocks[i].count + PIECE_SIZE - 1) / PIECE_SIZE;
    return count;
}

static PieceList cut_into_pieces(const BlockList *list, Piece *pieces) {
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++)
        for (size_t offset = 0; offset < list->blocks[i].count; offset += PIECE_SIZE)
            pieces[count++] = piece_at(&list->blocks[i], offset);
    return (PieceList){pieces, count};
}

static int more_decimals(const Column *column, int decimals) {
    return column->data && column->decimals > decimals ? column->decimals : decimals;
}

static int most_decimals(const BlockList *list, int decimals) {
    for (size_t i = 0; i < list->count; i++) {
        decimals = more_decimals(&list->blocks[i].forward, decimals);
        decimals = more_decimals(&list->blocks[i].backward, decimals);
    }
    return decimals;
}

static void merge_spectra(Spectrum *total, const Spectrum *part) {
    if (part->exact_bits > total->exact_bits)
        total->exact_bits = part->exact_bits;
    if (part->negative_order > total->negative_order)
        total->negative_order = part->negative_order;
    total->has_floating |= part->has_floating;
    for (size_t i = 0; i < sizeof total->occurs; i++)
        total->occurs[i] |= part->occurs[i];
}

// clang-format off
#pragma omp declare reduction(merge : Spectrum : merge_spectra(&omp_out, &omp_in)) \
    initializer(omp_priv = pf_empty_spectrum(omp_orig.decimals))
// clang-format on

/* Returns the first piece with a bad entry, or NULL. */
static const Piece *inspect_all(const pflow_network *network, int team, Watch *watch,
                                Survey *survey) {
    Piece *pieces = survey->arcs.pieces;
    size_t count = survey_piece_count(survey);
    size_t first_bad = count;
    Spectrum spectrum = survey->spectrum;
// clang-format off
#pragma omp parallel for num_threads(team) schedule(dynamic, 16) \
    reduction(merge : spectrum) reduction(min : first_bad)
    // clang-format on
    for (size_t i = 0; i < count; i++)
        if (!pf_watch_cancelled(watch) && !pf_inspect(network, &pieces[i], &spectrum) &&
            i < first_bad)
            first_bad = i;
    survey->spectrum = spectrum;
    return first_bad < count ? &pieces[first_bad] : NULL;
}

/* Which of the strides of the nodes a piece begins in. */
static size_t stride_of(const Piece *piece, size_t stride) {
    return piece->lowest <= piece->highest ? piece->lowest / stride : 0;
}

/* A counting sort, in no more strides than there are pieces. */
static pflow_status sort_by_node(const PieceList *arcs, size_t nodes, Piece *sorted,
                                 pflow_error *error) {
    const size_t stride = nodes / (arcs->count + 1) + PIECE_SIZE, strides = nodes / stride + 1;
    uint32_t *places = pf_allocate(strides + 1, sizeof *places);
    if (!places)
        return pf_out_of_memory(strides * sizeof *places, PURPOSE, error);
    for (size_t i = 0; i < arcs->count; i++)
        places[stride_of(&arcs->pieces[i], stride) + 1]++;
    for (size_t i = 0; i < strides; i++)
        places[i + 1] += places[i];
    for (size_t i = 0; i < arcs->count; i++)
        sorted[places[stride_of(&arcs->pieces[i], stride)]++] = arcs->pieces[i];
    pf_free(places);
    return PFLOW_OK;
}

pflow_status pf_survey(const pflow_network *network, int threads, Watch *watch, Survey *survey,
                       pflow_error *error) {
    int decimals = most_decimals(&network->terminals, most_decimals(&network->arcs, 0));
    *survey = (Survey){.spectrum = pf_empty_spectrum(decimals)};
    size_t count = 2 * count_pieces(&network->arcs) + count_pieces(&network->terminals);
    Piece *pieces = pf_allocate(count, sizeof *pieces);
    if (!pieces)
        return pf_out_of_memory(count * sizeof *pieces, PURPOSE, error);
    survey->arcs = cut_into_pieces(&network->arcs, pieces);
    survey->terminals = cut_into_pieces(&network->terminals, pieces + survey->arcs.count);

    const Piece *bad = inspect_all(network, survey_team(survey, threads), watch, survey);
    pflow_status status = pf_watch_status(watch, error);
    if (status == PFLOW_OK && bad)
        status = pf_check_entries(network, bad->block, bad->offset, bad->count, error);
    if (status == PFLOW_OK && decimals > 0 && survey->spectrum.exact_bits > 0)
        return pf_fail(error, PFLOW_INVALID,
                       "the network has both decimal capacities and floating-point ones with a "
                       "fraction: use one kind, or whole numbers with either");
    survey->by_node = (PieceList){pieces + survey_piece_count(survey), survey->arcs.count};
    return status == PFLOW_OK && !bad
               ? sort_by_node(&survey->arcs, network->nodes, survey->by_node.pieces, error)
               : status;
}

void pf_survey_free(Survey *survey) {
    pf_free(survey->arcs.pieces);
    survey->arcs = survey->terminals = survey->by_node = (PieceList){0};
}
