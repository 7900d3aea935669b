/* Depth from a stereo pair, by alpha-expansion or alpha-beta swap.
 *
 *     stereo                                           a made-up scene, whose answer is known
 *     stereo LEFT RIGHT DISPARITIES OUT.pgm [swap]     a rectified pair of binary PGM or PPM files
 *
 * Each pixel of the left image gets a label: how far to the left it appears in the right image. A
 * label costs how unlike the two places look, and neighbours pay for labels that differ. */
#include <pflow/vision.h>

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DISPARITIES = 256, MOST_SIDE = 1 << 15, CYCLES = 3 };
enum { UNSEEN_COST = 6, LONGEST_JUMP = 3, FLAT_WEIGHT = 6, EDGE_WEIGHT = 2, EDGE = 10 };

typedef struct Picture {
    size_t height, width;
    uint8_t *grey;
} Picture;

static void *allocate(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (!memory) {
        fputs("stereo: out of memory\n", stderr);
        exit(EXIT_FAILURE);
    }
    return memory;
}

/* ---- The energy ---- */

static size_t within(size_t place, int step, size_t extent) {
    return place + (size_t)step < extent ? place + (size_t)step : place;
}

/* For each pixel, which of the 24 around it are darker. That does not change with the exposure. */
static uint32_t *census_of(Picture picture) {
    uint32_t *census = allocate(picture.height * picture.width, sizeof *census);
    for (size_t y = 0; y < picture.height; y++)
        for (int i = 0; i < 25; i++) {
            const uint8_t *row = &picture.grey[y * picture.width];
            const uint8_t *near =
                &picture.grey[within(y, i / 5 - 2, picture.height) * picture.width];
            for (size_t x = 0; x < picture.width; x++)
                census[y * picture.width + x] |=
                    (uint32_t)(near[within(x, i % 5 - 2, picture.width)] < row[x]) << i;
        }
    return census;
}

static int32_t *matching_costs(Picture left, Picture right, size_t disparities) {
    size_t pixels = left.height * left.width;
    uint32_t *here = census_of(left), *there = census_of(right);
    int32_t *costs = allocate(pixels * disparities, sizeof *costs);
    for (size_t pixel = 0; pixel < pixels; pixel++)
        for (size_t shift = 0, x = pixel % left.width; shift < disparities; shift++)
            costs[pixel * disparities + shift] =
                shift <= x ? __builtin_popcount(here[pixel] ^ there[pixel - shift]) : UNSEEN_COST;
    free(here);
    free(there);
    return costs;
}

/* A metric, as expansions want: the difference of two labels, up to a limit. */
static int32_t *jump_costs(size_t disparities) {
    int32_t *costs = allocate(disparities * disparities, sizeof *costs);
    for (size_t i = 0; i < disparities * disparities; i++) {
        int jump = abs((int)(i / disparities) - (int)(i % disparities));
        costs[i] = jump < LONGEST_JUMP ? jump : LONGEST_JUMP;
    }
    return costs;
}

/* Depth jumps more readily where the brightness does. */
static int32_t *weights_along(Picture picture, size_t offset) {
    size_t pixels = picture.height * picture.width;
    int32_t *weights = allocate(pixels, sizeof *weights);
    for (size_t i = 0; i + offset < pixels; i++)
        weights[i] =
            abs(picture.grey[i] - picture.grey[i + offset]) > EDGE ? EDGE_WEIGHT : FLAT_WEIGHT;
    return weights;
}

static bool find_disparities(Picture left, Picture right, size_t disparities, bool by_swaps,
                             int32_t *labels) {
    int32_t *unary = matching_costs(left, right, disparities), *binary = jump_costs(disparities);
    int32_t *across = weights_along(left, 1), *down = weights_along(left, left.width);
    const size_t shape[] = {left.height, left.width};
    pflow_labeling *labeling = NULL;
    pflow_error error;
    int64_t before = 0, after = 0;
    bool failed =
        pflow_labeling_create(2, shape, disparities, PFLOW_INT32, unary, binary, NULL, &labeling,
                              &error) ||
        pflow_labeling_add_step(labeling, (const int[]){0, 1}, across, &error) ||
        pflow_labeling_add_step(labeling, (const int[]){1, 0}, down, &error) ||
        pflow_cheapest_labels(labeling, NULL, labels, &error) ||
        pflow_energy(labeling, labels, NULL, NULL, &before, &error) ||
        (by_swaps ? pflow_alpha_beta_swap(labeling, CYCLES, NULL, labels, NULL, &error)
                  : pflow_alpha_expansion(labeling, CYCLES, NULL, labels, NULL, &error)) ||
        pflow_energy(labeling, labels, NULL, NULL, &after, &error);
    if (failed)
        fprintf(stderr, "stereo: %s\n", error.message);
    else
        printf("%s lowered the energy from %lld to %lld\n", by_swaps ? "swaps" : "expansions",
               (long long)before, (long long)after);
    pflow_labeling_destroy(labeling);
    free(unary);
    free(binary);
    free(across);
    free(down);
    return !failed;
}

/* ---- A made-up scene: a square of random dots in front of a wall of them ---- */

enum { SCENE_SIDE = 64, SCENE_PIXELS = SCENE_SIDE * SCENE_SIDE, SCENE_DISPARITIES = 6 };

static int32_t true_disparity(size_t pixel) {
    size_t x = pixel % SCENE_SIDE, y = pixel / SCENE_SIDE;
    return x >= 20 && x < 48 && y >= 16 && y < 44 ? 4 : 1;
}

static bool solve_scene(bool by_swaps) {
    static uint8_t left[SCENE_PIXELS], right[SCENE_PIXELS];
    static int32_t labels[SCENE_PIXELS];
    uint32_t random = 1;
    for (size_t pixel = 0; pixel < SCENE_PIXELS; pixel++) {
        random = random * 1664525 + 1013904223;
        size_t shift = (size_t)true_disparity(pixel);
        right[pixel] = (uint8_t)(random >> 25);
        left[pixel] = (uint8_t)(right[pixel < shift ? 0 : pixel - shift] + (random >> 16) % 64);
    }
    if (!find_disparities((Picture){SCENE_SIDE, SCENE_SIDE, left},
                          (Picture){SCENE_SIDE, SCENE_SIDE, right}, SCENE_DISPARITIES, by_swaps,
                          labels))
        return false;
    int correct = 0;
    for (size_t pixel = 0; pixel < SCENE_PIXELS; pixel++)
        correct += labels[pixel] == true_disparity(pixel);
    printf("%d%% of the pixels have their true disparity\n", 100 * correct / SCENE_PIXELS);
    return 100 * correct / SCENE_PIXELS >= 95;
}

/* ---- Files ---- */

/* Skips blanks and comments, and takes the one blank after the number. */
static size_t read_number(FILE *file) {
    int next = getc(file);
    for (bool in_comment = false; next != EOF && (in_comment || isspace(next) || next == '#');
         next = getc(file))
        in_comment = next == '#' || (in_comment && next != '\n');
    size_t number = 0;
    for (; isdigit(next) && number <= MOST_SIDE; next = getc(file))
        number = 10 * number + (size_t)(next - '0');
    return number <= MOST_SIDE ? number : 0;
}

static bool read_pixels(FILE *file, Picture *picture) {
    int kind = getc(file) == 'P' ? getc(file) : EOF;
    picture->width = read_number(file);
    picture->height = read_number(file);
    size_t pixels = picture->height * picture->width, channels = kind == '6' ? 3 : 1;
    if ((kind != '5' && kind != '6') || pixels == 0 || read_number(file) != UINT8_MAX)
        return false;
    picture->grey = allocate(pixels, channels);
    if (fread(picture->grey, channels, pixels, file) != pixels)
        return false;
    const uint8_t *colour = picture->grey;
    for (size_t i = 0; channels == 3 && i < pixels; i++, colour += 3)
        picture->grey[i] = (uint8_t)((colour[0] + 2 * colour[1] + colour[2]) / 4);
    return true;
}

static bool read_picture(const char *path, Picture *picture) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        return false;
    }
    bool is_whole = read_pixels(file, picture);
    if (!is_whole)
        fprintf(stderr, "%s: not a whole binary PGM or PPM file of 8 bits\n", path);
    fclose(file);
    return is_whole;
}

/* The labels are the samples, and the last of them is white. */
static bool write_labels(const char *path, Picture left, size_t disparities,
                         const int32_t *labels) {
    FILE *file = fopen(path, "wb");
    bool written =
        file && fprintf(file, "P5\n%zu %zu\n%zu\n", left.width, left.height, disparities - 1) > 0;
    for (size_t i = 0; written && i < left.height * left.width; i++)
        written = putc(labels[i], file) != EOF;
    if (!file || fclose(file) != 0 || !written) {
        perror(path);
        return false;
    }
    return true;
}

static bool solve_files(char **paths, size_t disparities, bool by_swaps) {
    Picture left = {0}, right = {0};
    bool going = read_picture(paths[0], &left) && read_picture(paths[1], &right);
    if (going && (left.width != right.width || left.height != right.height)) {
        fputs("stereo: the two pictures differ in size\n", stderr);
        going = false;
    }
    int32_t *labels = going ? allocate(left.height * left.width, sizeof *labels) : NULL;
    going = going && find_disparities(left, right, disparities, by_swaps, labels) &&
            write_labels(paths[3], left, disparities, labels);
    free(labels);
    free(left.grey);
    free(right.grey);
    return going;
}

int main(int argc, char **argv) {
    if (argc == 1)
        return solve_scene(false) && solve_scene(true) ? EXIT_SUCCESS : EXIT_FAILURE;
    bool by_swaps = argc == 6 && strcmp(argv[5], "swap") == 0;
    size_t disparities = argc == 5 || by_swaps ? strtoul(argv[3], NULL, 10) : 0;
    if (disparities < 2 || disparities > MOST_DISPARITIES) {
        fputs("usage: stereo [LEFT RIGHT DISPARITIES OUT.pgm [swap]], with 2 to 256 disparities\n",
              stderr);
        return EXIT_FAILURE;
    }
    return solve_files(argv + 1, disparities, by_swaps) ? EXIT_SUCCESS : EXIT_FAILURE;
}
