/* Counting the colours on each side, and turning the two mixtures into a table of evidence. */
#include "vision/models.h"

#include <math.h>
#include <omp.h>

#include "base/error.h"
#include "base/memory.h"

/* ---- Counting ---- */

/* A free cell's kind is its side. */
enum { PINNED_TO_OBJECT = 2, PINNED_TO_BACKGROUND = 3, KINDS = 4, BEYOND = PINNED_TO_OBJECT };

/* The cells of each bin and kind. Each thread has a table of its own. */
typedef struct Census {
    uint32_t (*counts)[KINDS];
    size_t bins;
    int threads;
} Census;

static pflow_status open_census(Census *census, const Patch *patch, size_t cells,
                                pflow_error *error) {
    size_t bins = patch->picture->bins, worthwhile = 1 + cells / (KINDS * bins);
    int threads = worthwhile < (size_t)patch->threads ? (int)worthwhile : patch->threads;
    *census = (Census){pf_allocate((size_t)threads * bins, sizeof *census->counts), bins, threads};
    if (census->counts)
        return PFLOW_OK;
    return pf_out_of_memory((size_t)threads * bins * sizeof *census->counts, "the colour models",
                            error);
}

static uint32_t counted(const Census *census, size_t bin, int kind) {
    uint32_t sum = 0;
    for (size_t thread = 0; thread < (size_t)census->threads; thread++)
        sum += census->counts[thread * census->bins + bin][kind];
    return sum;
}

static void count_patch(const Census *census, const Patch *patch) {
#pragma omp parallel num_threads(census->threads)
    {
        uint32_t(*own)[KINDS] = census->counts + (size_t)omp_get_thread_num() * census->bins;
        const uint8_t *pins = patch->pins, *sides = patch->sides;
        const Bin *bins = patch->bins;
#pragma omp for nowait
        for (size_t cell = 0; cell < patch->cells; cell++)
            own[bins[cell]][pins[cell] ? pins[cell] + 1 : sides[cell]]++;
    }
}

static void count_stretch(const Picture *picture, size_t first, size_t end,
                          uint32_t (*own)[KINDS]) {
    enum { CHUNK = 512 };
    Tone tones[CHANNELS * CHUNK];
    for (; first < end; first += CHUNK) {
        Bin bins[CHUNK] = {0};
        size_t count = end - first < CHUNK ? end - first : CHUNK;
        pf_read_colours(picture, first, 1, count, (Tones){tones, CHUNK}, bins);
        for (size_t i = 0; i < count; i++)
            own[bins[i]][BEYOND]++;
    }
}

static void count_beyond(const Census *census, const Patch *patch) {
    const Picture *picture = patch->picture;
    size_t width = picture->shape[2];
#pragma omp parallel for num_threads(census->threads) schedule(static, 8)
    for (size_t row = 0; row < picture->cells / width; row++) {
        uint32_t(*own)[KINDS] = census->counts + (size_t)omp_get_thread_num() * census->bins;
        Overlap inside = window_overlap(&patch->window, picture, row);
        count_stretch(picture, row * width, row * width + inside.first, own);
        count_stretch(picture, row * width + inside.end, (row + 1) * width, own);
    }
}

/* ---- The list of colours ---- */

static void place_colour(Models *models, const Picture *picture, size_t place, size_t bin) {
    ColourBatch *batch = &models->batches[place / COLOUR_BATCH];
    for (size_t channel = 0; channel < picture->channels; channel++, bin /= picture->levels)
        batch->channel[channel][place % COLOUR_BATCH] =
            ((float)(bin % picture->levels) + 0.5F) / (float)picture->levels;
}

static pflow_status list_colours(Models *models, const Picture *picture, const Census *census,
                                 pflow_error *error) {
    enum { TABLES = 1 + 2 * SIDES };
    models->bins = pf_allocate(picture->bins, sizeof *models->bins);
    for (size_t bin = 0; models->bins && bin < picture->bins; bin++)
        if (counted(census, bin, BACKGROUND) || counted(census, bin, BEYOND))
            models->bins[models->used++] = (Bin)bin;
    size_t batch_count = (models->used + COLOUR_BATCH - 1) / COLOUR_BATCH;
    size_t places = models->places = batch_count * COLOUR_BATCH;
    models->batches = pf_allocate(batch_count, sizeof *models->batches);
    models->beyond = pf_allocate(TABLES * places, sizeof *models->beyond);
    models->owners = pf_allocate(SIDES, places);
    models->evidence = pf_allocate(picture->bins, sizeof *models->evidence);
    if (!models->bins || !models->batches || !models->beyond || !models->owners ||
        !models->evidence)
        return pf_out_of_memory(picture->bins * sizeof(float) * (1 + TABLES + CHANNELS),
                                "the colour models", error);
    for (size_t side = 0; side < SIDES; side++) {
        models->known[side] = models->beyond + (1 + side) * places;
        models->weights[side] = models->known[side] + SIDES * places;
    }
    for (size_t place = 0; place < models->used; place++) {
        place_colour(models, picture, place, models->bins[place]);
        models->beyond[place] = (float)counted(census, models->bins[place], BEYOND);
    }
    models->colours = (Colours){models->batches, batch_count, picture->channels, picture->grain};
    return PFLOW_OK;
}

pflow_status pf_models_open(Models *models, const Patch *patch, pflow_error *error) {
    *models = (Models){0};
    Census census;
    pflow_status status = open_census(&census, patch, patch->picture->cells, error);
    if (status != PFLOW_OK)
        return status;
    count_patch(&census, patch);
    count_beyond(&census, patch);
    status = list_colours(models, patch->picture, &census, error);
    pf_free(census.counts);
    return status;
}

void pf_models_close(Models *models) {
    void *arrays[] = {models->bins, models->batches, models->beyond, models->owners,
                      models->evidence};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        pf_free(arrays[i]);
    *models = (Models){0};
}

/* ---- Learning ---- */

enum { MOST_EVIDENCE = 2 };

/* No colour alone is certain. And each change costs an edit for every cell of the bin, so a slight
 * one is not made. */
static float revised(float old, float evidence, bool is_first) {
    const float most = MOST_EVIDENCE, slight = 0.2F;
    evidence = evidence > most ? most : evidence < -most ? -most : evidence;
    return is_first || fabsf(evidence - old) > slight * (1 + fabsf(old)) ? evidence : old;
}

/* With no components, the mixtures go on from where they are. */
static void fit_models(Models *models, int components, int threads) {
    const Colours *colours = &models->colours;
#pragma omp parallel num_threads(threads)
    {
#pragma omp for
        for (size_t side = 0; side < SIDES; side++) {
            if (components)
                pf_mixture_learn(&models->mixtures[side], components, colours,
                                 models->weights[side], models->owners + side * models->places);
            else
                pf_mixture_adapt(&models->mixtures[side], colours, models->weights[side]);
        }
#pragma omp for nowait
        for (size_t batch = 0; batch < colours->batch_count; batch++) {
            float costs[SIDES][COLOUR_BATCH];
            for (size_t side = 0; side < SIDES; side++)
                pf_mixture_costs(&models->mixtures[side], &colours->batches[batch], costs[side]);
            const Bin *bins = models->bins + batch * COLOUR_BATCH;
            for (size_t at = 0; at < COLOUR_BATCH && batch * COLOUR_BATCH + at < models->used; at++)
                models->evidence[bins[at]] =
                    revised(models->evidence[bins[at]], costs[BACKGROUND][at] - costs[OBJECT][at],
                            components > 0);
        }
    }
}

pflow_status pf_models_learn(Models *models, const Patch *patch, int components, bool is_boxed,
                             pflow_error *error) {
    Census census;
    pflow_status status = open_census(&census, patch, patch->cells, error);
    if (status != PFLOW_OK)
        return status;
    count_patch(&census, patch);
    bool has_object = false, has_background = false;
    for (size_t place = 0; place < models->used; place++) {
        size_t bin = models->bins[place];
        uint32_t unpinned = counted(&census, bin, BACKGROUND) + counted(&census, bin, OBJECT);
        float object = models->known[OBJECT][place] =
            (float)counted(&census, bin, PINNED_TO_OBJECT);
        models->weights[OBJECT][place] = object + (is_boxed ? (float)unpinned : 0);
        models->weights[BACKGROUND][place] = models->known[BACKGROUND][place] =
            models->beyond[place] + (float)counted(&census, bin, PINNED_TO_BACKGROUND);
        has_object |= models->weights[OBJECT][place] > 0;
        has_background |= models->weights[BACKGROUND][place] > 0;
    }
    pf_free(census.counts);
    if (!has_object)
        return pf_fail(error, PFLOW_INVALID,
                       "nothing marks the object: give it seeds, or a box around it");
    if (!has_background)
        return pf_fail(error, PFLOW_INVALID,
                       "nothing marks the background: give it seeds, or leave it outside a box");
    models->is_boxed = is_boxed;
    fit_models(models, components, patch->threads);
    return PFLOW_OK;
}

/* What is known counts at least as much as what the cut suggests. Otherwise a colour that is
 * lost in one cut would be lost to the model, however clearly the seeds show it.
 * Returns the weight of what the cut suggests. */
static double weigh_side(Models *models, const Census *census, int side, float cell_weight) {
    float *weights = models->weights[side];
    const float *known = models->known[side];
    double known_sum = 0, suggested_sum = 0;
    for (size_t place = 0; place < models->used; place++) {
        weights[place] = cell_weight * (float)counted(census, models->bins[place], side);
        suggested_sum += weights[place];
        known_sum += known[place];
    }
    float boost = known_sum > 0 ? (float)fmax(1, suggested_sum / known_sum) : 0;
    for (size_t place = 0; place < models->used; place++)
        weights[place] += boost * known[place];
    return suggested_sum;
}

/* A box promises an object. A loose one dilutes the first model, whose cut may then be empty. */
static void lean_to_object(Models *models) {
    const float lean = 0.5F;
    for (size_t place = 0; place < models->used; place++) {
        float *evidence = &models->evidence[models->bins[place]];
        *evidence = fminf(*evidence + lean, 2 * MOST_EVIDENCE);
    }
}

pflow_status pf_models_adapt(Models *models, const Patch *patch, pflow_error *error) {
    Census census;
    pflow_status status = open_census(&census, patch, patch->cells, error);
    if (status != PFLOW_OK)
        return status;
    count_patch(&census, patch);
    const size_t *stride = patch->window.stride;
    float cell_weight = (float)(stride[0] * stride[1] * stride[2]);
    weigh_side(models, &census, BACKGROUND, cell_weight);
    bool found_object = weigh_side(models, &census, OBJECT, cell_weight) > 0;
    pf_free(census.counts);
    if (models->is_boxed && !found_object)
        lean_to_object(models);
    else
        fit_models(models, 0, patch->threads);
    return PFLOW_OK;
}
