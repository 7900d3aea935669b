/* The reader of binary BK files, on files laid out here byte by byte and packed by Snappy itself.
 */
#include "support/reading.h"

#include <math.h>
#include <snappy-c.h>

#include "io/snappy_block.h"

enum { I8 = 1, I32 = 5, U64 = 6, FLOAT = 8, DOUBLE = 9, TYPES };

typedef struct File {
    int types[2]; /* of terminal and of neighbour records, as are the next two */
    uint64_t counts[2];
    Bytes arrays[2];
    uint64_t nodes;
} File;

static const pflow_read_options defaults;

static void add_record(File *file, int array, uint64_t i, uint64_t j, double first, double second) {
    static const size_t sizes[TYPES] = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
    Bytes *out = &file->arrays[array];
    int type = file->types[array];
    pf_bytes_add(out, (uint64_t[]){i, j}, array ? 16 : 8);
    for (int k = 0; k < 2; k++) {
        double value = k ? second : first;
        if (type == FLOAT)
            pf_bytes_add(out, &(float){(float)value}, sizes[type]);
        else if (type == DOUBLE)
            pf_bytes_add(out, &value, sizes[type]);
        else
            pf_bytes_add(out, &(Wide){(Wide)value}, sizes[type]);
    }
    while (out->size % 8)
        bytes_add_char(out, '\xAA');
    file->counts[array]++;
}

static Bytes serialize(const File *file, bool packed) {
    Bytes out = {0};
    pf_bytes_print(&out, "%s%c%c", packed ? "bbq" : "BBQ", file->types[1], file->types[0]);
    pf_bytes_add(&out, (uint64_t[]){file->nodes, file->counts[0], file->counts[1]}, 24);
    for (int array = 0; array < 2; array++) {
        const Bytes *plain = &file->arrays[array];
        size_t size = snappy_max_compressed_length(plain->size);
        char *block = malloc(size);
        assert_int_equal(snappy_compress(plain->data, plain->size, block, &size), SNAPPY_OK);
        pf_bytes_add(&out, &size, packed ? sizeof size : 0);
        pf_bytes_add(&out, packed ? block : plain->data, packed ? size : plain->size);
        free(block);
    }
    return out;
}

/* Frees the file. */
static void expect(File *file, const char *pattern) {
    for (int packed = 0; packed < 2; packed++) {
        Bytes bytes = serialize(file, packed);
        expect_every_way(span_of_bytes(&bytes), "g", defaults, pattern);
        pf_bytes_free(&bytes);
    }
    pf_bytes_free(&file->arrays[0]);
    pf_bytes_free(&file->arrays[1]);
}

static File small_file(int terminal_type, int neighbour_type) {
    File file = {.types = {terminal_type, neighbour_type}, .nodes = 2};
    add_record(&file, 0, 0, 0, 6, 1);
    add_record(&file, 0, 1, 0, 0, 127);
    add_record(&file, 1, 0, 1, 3, 2);
    return file;
}

static void every_number_type_is_read(void **state) {
    (void)state;
    for (int type = 0; type < TYPES; type++) {
        File file = small_file(type, (type + 3) % TYPES);
        expect(&file, "4 1 2: 1>3=6 3>2=1 4>2=127 3>4=3/2");
    }
    static const struct {
        int type;
        double value;
        const char *pattern;
    } extremes[] = {{0, 255, "*=255/0"},
                    {2, 65535, "*=65535/0"},
                    {4, 4294967295, "*=4294967295/0"},
                    {U64, 0x1p63, "*=9223372036854775808/0"},
                    {FLOAT, INFINITY, "*=inf/0"},
                    {DOUBLE, 0.1, "*=0.1/0"},
                    {I8, -1, "invalid g: neighbour record 2 *negative*"},
                    {DOUBLE, NAN, "invalid g: neighbour record 2 *NaN*"}};
    for (size_t i = 0; i < LENGTH(extremes); i++) {
        File file = small_file(I32, extremes[i].type);
        add_record(&file, 1, 1, 0, extremes[i].value, 0);
        expect(&file, extremes[i].pattern);
    }
}

static void negative_terminal_capacities_are_kept(void **state) {
    (void)state;
    File file = small_file(I8, I32);
    add_record(&file, 0, 1, 0, -128, 2);
    expect(&file, "4 1 2: 1>3=6 3>2=1 4>2=127 3>4=3/2 4=-128/2");
}

static void claims_are_checked_against_content(void **state) {
    (void)state;
    File file = small_file(I32, I32);
    for (int packed = 0; packed < 2; packed++) {
        Bytes bytes = serialize(&file, packed);
        for (size_t size = 7; size < bytes.size; size++)
            expect_outcome((Span){bytes.data, bytes.data + size}, "g", defaults,
                           "invalid g: *cut short*");
        bytes_add_char(&bytes, 0);
        expect_outcome(span_of_bytes(&bytes), "g", defaults, "invalid g: *more data*");
        pf_bytes_free(&bytes);
    }
    file.nodes = 1;
    expect(&file, "invalid g: terminal record 2 names a node beyond*");
    expect(&(File){.nodes = 0}, "2 1 2:");
    expect(&(File){.types = {TYPES, 0}}, "invalid g: the capacity types*");
    expect(&(File){.nodes = 1999999998}, "limit g: 2000000000 nodes are declared*");
    expect(&(File){.nodes = UINT64_MAX}, "limit g: *above the limit*");
    expect(&(File){.counts = {0, 2000000001}}, "limit g: *above the limit*");
    expect(&(File){.counts = {2000000000, 0}}, "invalid g: *terminal*");
}

static void long_blocks_are_unpacked_in_segments(void **state) {
    (void)state;
    enum { RECORDS = 20000 };
    File file = {.types = {I32, I32}, .nodes = RECORDS + 1};
    Bytes expected = {0}, cuts = {0};
    pf_bytes_print(&expected, "%d 1 2:", RECORDS + 3);
    for (unsigned i = 0; i < RECORDS; i++) {
        add_record(&file, 1, i, i + 1, i % 17, i % 5);
        pf_bytes_print(&expected, " %u>%u=%u/%u", i + 3, i + 4, i % 17, i % 5);
    }
    Bytes packed = serialize(&file, true);
    Watch watch;
    pf_watch_start(&watch, NULL, NULL);
    assert_non_null(bytes_reserve(&packed, SNAPPY_PADDING));
    Span block = {packed.data + 29 + 9 + 8, packed.data + packed.size};
    assert_ok(pf_snappy_cut(block, RECORDS * 24, 24, 3 << 16, &watch, &cuts, NULL));
    assert_int_equal(cuts.size / sizeof(Cut), 4);
    for (size_t chunk_size = 100; chunk_size < 1000000; chunk_size *= 50)
        expect_outcome(span_of_bytes(&packed), "g",
                       (pflow_read_options){.threads = 3, .chunk_size = chunk_size}, expected.data);
    pf_bytes_free(&file.arrays[1]);
    pf_bytes_free(&packed);
    pf_bytes_free(&cuts);
    pf_bytes_free(&expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_number_type_is_read),
        cmocka_unit_test(negative_terminal_capacities_are_kept),
        cmocka_unit_test(claims_are_checked_against_content),
        cmocka_unit_test(long_blocks_are_unpacked_in_segments),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
