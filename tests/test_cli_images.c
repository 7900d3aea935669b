/* Image files, the ways of marking seeds in them, and `pflow segment`. */
#include "support/shell.h"
#include "support/solving.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>

#include "image/scribbles.h"
#include "support/images.h"
#include "support/random.h"

#define FIXTURES PFLOW_SOURCE_DIR "/tests/fuzz/seeds/image"
#define COPY_SAMPLES "cp '" PFLOW_SOURCE_DIR "'/datasets/vision/* '" FIXTURES "'/* .; "

static Bytes fixture(const char *name) {
    char path[sizeof FIXTURES + 32];
    snprintf(path, sizeof path, "%s/%s", FIXTURES, name);
    int file = open(path, O_RDONLY);
    assert_true(file >= 0);
    return content_of(file);
}

/* Frees the content. */
static Image decoded(Bytes content) {
    Image image;
    pflow_error error;
    if (decode_image(span_of_bytes(&content), &image, &error) != PFLOW_OK)
        fail_msg("%s", error.message);
    pf_bytes_free(&content);
    return image;
}

static const struct {
    const char *name;
    size_t depth, channels;
    bool is_spaced;
} fixtures[] = {
    {"deep.png", 1, 1, false},   {"palette.png", 1, 3, false},  {"inks.jpg", 1, 3, false},
    {"turned.jpg", 1, 3, false}, {"lzw.tif", 1, 1, false},      {"inks.tif", 1, 3, false},
    {"tiles.tif", 1, 3, false},  {"negative.tif", 1, 1, false}, {"long.tif", 3, 1, false},
    {"imagej.tif", 3, 1, true},  {"long.nii.gz", 3, 1, true},   {"second.nii", 3, 1, true},
    {"big.nii", 3, 1, true},
};

static void files_of_other_writers_are_read(void **state) {
    (void)state;
    for (size_t i = 0; i < LENGTH(fixtures); i++) {
        Image image = decoded(fixture(fixtures[i].name));
        assert_true(image.width == 5 && image.height == 4 && image.depth == fixtures[i].depth);
        assert_int_equal(image.channels, fixtures[i].channels);
        for (size_t at = 0; at < image_cells(&image) * image.channels; at++) {
            size_t cell = at / image.channels;
            size_t ramp = cell % 5 * 40 + cell / 5 % 4 * 10 + cell / 20 * 3;
            if (fabs(image_at(&image, at) - (double)ramp) > (image.format == IMAGE_JPEG ? 2 : 0))
                fail_msg("%s: cell %zu is %g", fixtures[i].name, cell, image_at(&image, at));
        }
        const double spaced[] = {3, 2, 0.5}, even[] = {1, 1, 1};
        assert_memory_equal(image.geometry.spacing, fixtures[i].is_spaced ? spaced : even,
                            sizeof even);
        pf_image_free(&image);
    }
}

static void a_file_cut_short_is_refused(void **state) {
    (void)state;
    for (size_t i = 0; i < LENGTH(fixtures); i++) {
        Bytes content = fixture(fixtures[i].name);
        Image whole = decoded(fixture(fixtures[i].name)), image;
        for (size_t size = 0; size < content.size; size += 3) {
            pflow_error error;
            if (decode_image((Span){content.data, content.data + size}, &image, &error) != PFLOW_OK)
                assert_true(strncmp(error.message, "f: ", 3) == 0 && !image.samples);
            else if (!same_samples(&image, &whole))
                fail_msg("%s is misread at %zu bytes", fixtures[i].name, size);
            pf_image_free(&image);
        }
        pf_image_free(&whole);
        pf_bytes_free(&content);
    }
}

static void what_fits_comes_back(void **state) {
    (void)state;
    Random random = {1};
    size_t fitting = 0;
    for (size_t kind = 0; kind < 2 * 4 * 5; kind++) {
        Image model = {
            .depth = 1 + kind % 2, .height = 3, .width = 7, .geometry.spacing = {2, 1, 0.25}};
        Image image;
        assert_ok(pf_image_like(&model, 1 + kind / 2 % 4, (pflow_sample)(kind / 8), &image, NULL));
        for (size_t i = 0; i < image_cells(&image) * image.channels; i++)
            pf_image_set(&image, i, random_below(&random, 1000) / 3.0 - 50);
        for (ImageFormat format = IMAGE_PNG; format <= IMAGE_NIFTI; format++) {
            if (pf_image_fits(&image, format, "f", NULL) != PFLOW_OK)
                continue;
            Image again = decoded(encode_image(&image, format));
            assert_true(format == IMAGE_JPEG ? again.width == 7 : same_samples(&image, &again));
            assert_true(format < IMAGE_TIFF || again.geometry.spacing[2] == 0.25);
            pf_image_free(&again);
            fitting++;
        }
        pf_image_free(&image);
    }
    assert_int_equal(fitting, 8 + 2 + 40 + 14);
}

/* ---- Seeds ---- */

/* A row of RGBA cells, by letter. 'p' is a photograph's colour, and 'R' one that is bright red. */
static Image painted(const char *cells) {
    static const char letters[] = "rRgbywkh012p ";
    static const uint8_t colours[][4] = {
        {237, 28, 36, 255}, {250, 20, 20, 255},   {34, 177, 76, 255}, {0, 0, 255, 255},
        {255, 255, 0, 255}, {255, 255, 255, 255}, {0, 0, 0, 255},     {128, 128, 128, 255},
        {0, 0, 0, 255},     {1, 1, 1, 255},       {2, 2, 2, 255},     {120, 90, 60, 255},
        {255, 0, 0, 0}};
    Image image, model = {.depth = 1, .height = 1, .width = strlen(cells)};
    assert_ok(pf_image_like(&model, 4, PFLOW_SAMPLE_UINT8, &image, NULL));
    for (size_t i = 0; cells[i]; i++)
        memcpy((uint8_t *)image.samples + 4 * i, colours[strchr(letters, cells[i]) - letters], 4);
    return image;
}

static void seeds_are_marked_in_many_ways(void **state) {
    (void)state;
    static const struct {
        const char *marks, *object, *background, *expected;
    } cases[] = {
        {"00102000", NULL, NULL, "00102000"},        {"wwrwbwww", NULL, NULL, "00102000"},
        {"kkgkrkkk", NULL, NULL, "00102000"},        {"  g b   ", NULL, NULL, "00102000"},
        {"  w k   ", NULL, NULL, "00102000"},        {"kkwkhkkk", NULL, NULL, "00102000"},
        {"kkkhwhkk", NULL, NULL, "22201022"},        {"hhwhk2hh", NULL, NULL, "00102000"},
        {"kkwkkkkk", NULL, NULL, "00100000"},        {"    b   ", NULL, NULL, "00002000"},
        {"pprpbppR", NULL, NULL, "00102000"},        {"kkgkrkkk", "red", NULL, "00201000"},
        {"kygkrkkk", "Yellow", "black", "21020222"}, {"00102000", "2", "1", "00201000"},
        {"kygkrkkk", NULL, NULL, "cannot tell"},     {"wwwwwwww", NULL, NULL, "has no seeds"},
        {"pppppppR", NULL, NULL, "has no seeds"},    {"wwrwbwww", "mauve", NULL, "is no mark"},
        {"wwrwbwww", "red", "red", "both sides"},
    };
    Image photograph = painted("pppppppR");
    for (size_t i = 0; i < LENGTH(cases); i++) {
        Image marks = painted(cases[i].marks);
        Scribbles scribbles = {"f", &marks, &photograph, cases[i].object, cases[i].background};
        uint8_t seeds[8] = {0};
        Legend legend;
        pflow_error outcome = {""};
        if (pf_read_scribbles(&scribbles, seeds, &legend, &outcome) == PFLOW_OK)
            for (size_t cell = 0; cell < LENGTH(seeds); cell++)
                outcome.message[cell] = (char)('0' + seeds[cell]);
        if (!strstr(outcome.message, cases[i].expected))
            fail_msg("'%s' gave '%s'", cases[i].marks, outcome.message);
        pf_image_free(&marks);
    }
    pf_image_free(&photograph);
}

/* ---- The command ---- */

static Image image_in(const char *path) {
    return decoded(content_of(open(path, O_RDONLY)));
}

static void the_photograph_is_cut(void **state) {
    (void)state;
    expect_output(COPY_SAMPLES
                  "pflow segment astronaut.jpg --seeds astronaut-seeds.png -o mask.png "
                  "--overlay look.png -t 2",
                  "c image width=512 height=512 depth=1 channels=3 *\nc seeds object=green *"
                  "background=blue *\nc object cells=10[5-9]??? *\ns [1-9]*\nc seconds *\n");
    Image mask = image_in("mask.png"), look = image_in("look.png");
    const size_t cheek = 130 * 512 + 195, sleeve = 260 * 512 + 100, flag = 300 * 512 + 25;
    assert_true(image_at(&mask, cheek) == 255 && image_at(&mask, sleeve) == 255);
    assert_true(image_at(&mask, flag) == 0 && image_at(&mask, 100 * 512 + 480) == 0);
    assert_true(image_at(&look, 3 * sleeve) > 180 && image_at(&look, 3 * flag) < 100);
    pf_image_free(&mask);
    pf_image_free(&look);
}

static void a_scan_keeps_its_geometry(void **state) {
    (void)state;
    expect_output(
        COPY_SAMPLES "pflow segment - --box 3,0,0,2,4,3 --smoothness 0.1 -o mask.nii.gz "
                     "--verify --json < big.nii | tr -d ' \\n'",
        "*\"verified\":true,*\"spacing\":\\[0.5,2,3],*\"object\":{\"cells\":24,\"volume\":72},*");
    Image scan = image_in("big.nii"), mask = image_in("mask.nii.gz");
    enum { PLACEMENT = 252, PLACEMENT_END = 328, SAME_SPACING = 76 };
    assert_memory_equal(scan.geometry.nifti + PLACEMENT, mask.geometry.nifti + PLACEMENT,
                        PLACEMENT_END - PLACEMENT);
    assert_memory_equal(scan.geometry.nifti + SAME_SPACING, mask.geometry.nifti + SAME_SPACING, 16);
    for (size_t cell = 0; cell < image_cells(&mask); cell++)
        assert_true(image_at(&mask, cell) == (cell % 5 >= 3));
    assert_true(pf_images_align(&scan, &mask));
    mask.geometry.nifti[PLACEMENT_END - 1] ^= 1;
    assert_false(pf_images_align(&scan, &mask));
    pf_image_free(&scan);
    pf_image_free(&mask);
    expect_output("pflow segment imagej.tif --seeds mask.nii.gz --background 0 -o - | head -c 3",
                  "II\\*");
}

static void a_failed_run_explains_and_loses_nothing(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"deep.png -o old.png", "*needs --seeds*"},
        {"small.max --box 1,1,2,2 -o old.png", "*small.max: not a PNG, JPEG, TIFF or NIfTI file*"},
        {"deep.png --box 1,1,5,2 -o old.png", "*5 cells from X = 1 do not fit*"},
        {"big.nii --box 1,1,2,2 -o new.nii", "*--box takes X,Y,Z,WIDTH,HEIGHT,DEPTH*"},
        {"big.nii --box 1,1,1,2,2,2 -o old.png", "*old.png: PNG and JPEG hold only one slice*"},
        {"deep.png --seeds big.nii -o old.png", "*big.nii has 5 x 4 x 3 cells, but*"},
        {"deep.png --seeds old.png -o ./old.png", "*would destroy*"},
        {"deep.png --box 1,1,2,2 -o new.png --overlay ./new.png", "*the same place*"},
        {"deep.png --box 1,1,2,2 -o new.jpg", "*would blur*"},
    };
    expect_output(COPY_SAMPLES "echo kept > old.png", "");
    for (size_t i = 0; i < LENGTH(cases); i++) {
        char command[128];
        snprintf(command, sizeof command, "pflow segment %s", cases[i][0]);
        expect_failure(command, 2, cases[i][1]);
    }
    expect_output("cat old.png; find . -name 'new.*'", "kept\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_of_other_writers_are_read),
        cmocka_unit_test(a_file_cut_short_is_refused),
        cmocka_unit_test(what_fits_comes_back),
        cmocka_unit_test(seeds_are_marked_in_many_ways),
        shell_test(the_photograph_is_cut),
        shell_test(a_scan_keeps_its_geometry),
        shell_test(a_failed_run_explains_and_loses_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
