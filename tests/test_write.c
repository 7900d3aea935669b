/* The writers of networks: each format keeps the problem exactly, or refuses. */
#include "support/reading.h"

#include <math.h>
#include <stdio.h>

#include "support/families.h"

#define HEAD "p max 4 0\nn 1 s\nn 2 t\n"

static const pflow_read_options no_ends = {.allow_no_terminals = true};

/* `pattern` is for the text written, the description of a binary file, or the refusal. */
static void expect_written(const pflow_input *input, pflow_format format, const char *pattern) {
    Bytes file;
    pflow_error error;
    if (write_input(input, format, &file, &error) != PFLOW_OK) {
        assert_int_equal(file.size, 0);
        assert_matches(error.message, pattern);
    } else if (format == PFLOW_FORMAT_BBK || format == PFLOW_FORMAT_BBK_SNAPPY) {
        expect_outcome(span_of_bytes(&file), "out", no_ends, pattern);
    } else {
        assert_matches(file.data, pattern);
    }
    pf_bytes_free(&file);
}

static void expect(const char *text, pflow_format format, const char *pattern) {
    pflow_input *input = input_from(span_of(text), "in", no_ends);
    expect_written(input, format, pattern);
    pflow_input_destroy(input);
}

static void text_keeps_every_digit(void **state) {
    (void)state;
    const char *text = HEAD "a 1 3 1.50\na 3 2 inf\na 3 3 1e20\na 2 1 0\n";
    expect(text, PFLOW_FORMAT_DIMACS,
           "p max 4 4\nn 1 s\nn 2 t\na 1 3 1.5\na 3 2 inf\na 3 3 100000000000000000000\na 2 1 0\n");
    expect(text, PFLOW_FORMAT_TSV, "tail\thead\tcapacity\n1\t3\t1.5\n*\n2\t1\t0\n4\t4\t0\n");
    expect("p max 999999999 0\nn 1 s\nn 7 t\n", PFLOW_FORMAT_CSV,
           "tail,head,capacity\n1,1,0\n7,7,0\n");
    expect(HEAD "a 1 3 1e40\n", PFLOW_FORMAT_CSV, "cannot write csv: *from 1 to 3 *38 digits*");
    expect("a,b,1\n", PFLOW_FORMAT_DIMACS, "cannot write dimacs without a source and a sink*");
}

static void names_stay_plain_text(void **state) {
    (void)state;
    const char *text = "tail,head,capacity\n\"#1\",\"a \"\"b\"\", c\",2\n\" x\",<y>,3\n";
    expect(text, PFLOW_FORMAT_CSV, text);
    pflow_input *input =
        input_from(span_of(text), "in", (pflow_read_options){.source = "#1", .sink = "<y>"});
    expect_written(input, PFLOW_FORMAT_DIMACS,
                   "p max 4 2\nn 2 s\nn 3 t\nc node 1 \" x\"\nc node 2 #1\n*a 2 4 2\na 1 3 3\n");
    pflow_input_destroy(input);

    Bytes json = {0};
    pf_bytes_json(&json, "\"\\\t\xC3\xA9\xFF\xED\xA0\x80");
    bytes_add_char(&json, '\0');
    assert_string_equal(json.data, "\"\\\"\\\\\\u0009\xC3\xA9\\ufffd\\ufffd\\ufffd\\ufffd\"");
    pf_bytes_free(&json);
}

static void bbk_finds_a_type_or_refuses(void **state) {
    (void)state;
    for (pflow_format format = PFLOW_FORMAT_BBK; format <= PFLOW_FORMAT_BBK_SNAPPY; format++) {
        expect(HEAD "a 1 3 5\na 3 2 1\na 3 4 2\na 4 3 7\na 4 1 9\na 4 4 9\na 1 2 6\n", format,
               "5 1 2: 1>3=5 3>2=1 1>5=6 5>2=6 3>4=2/7");
        expect(HEAD "a 3 4 2147483648\n", format, "*3>4=2147483648/0");
        expect(HEAD "a 3 4 18446744073709551615\n", format, "*3>4=18446744073709551615/0");
        expect(HEAD "a 3 4 0.375\na 4 3 inf\n", format, "*3>4=0.375/inf");
        expect(HEAD "a 3 4 0.1\n", format, "cannot write *from 3 to 4 is neither*");
        expect(HEAD "a 3 4 0.5\na 4 3 9007199254740993\n", format, "cannot write *none of its*");
    }
}

static void networks_from_the_api_are_written(void **state) {
    (void)state;
    pflow_input built = {.first_id = 1};
    const pflow_node tail = 0, head = 1;
    double capacity = 0x1p-10;
    assert_ok(pflow_network_create(2, &built.network, NULL));
    assert_ok(pflow_add_terminal_capacity(built.network, 0, 4, 0, NULL));
    Block arc = {.count = 1,
                 .tails = &tail,
                 .heads = &head,
                 .forward = {.data = &capacity, .type = COLUMN_DOUBLE}};
    assert_ok(pf_network_adopt_arcs(built.network, arc, NULL));
    expect_written(&built, PFLOW_FORMAT_DIMACS,
                   "p max 4 2\nn 3 s\nn 4 t\na 3 1 4\na 1 2 0.0009765625\n");
    capacity = 0.1;
    expect_written(&built, PFLOW_FORMAT_DIMACS, "cannot write dimacs: *38 digits*");
    expect_written(&built, PFLOW_FORMAT_BBK, "4 1 2: 1>3=4 3>4=0.1/0");
    capacity = NAN;
    expect_written(&built, PFLOW_FORMAT_BBK, "*arc 0*");
    capacity = 1;
    assert_ok(pflow_add_terminal_capacity(built.network, 1, -3, 0, NULL));
    expect_written(&built, PFLOW_FORMAT_DIMACS, "cannot write dimacs: *negative*");
    expect_written(&built, PFLOW_FORMAT_BBK, "*4=-3/0");
    pflow_network_destroy(built.network);
}

static pflow_status solve_to_text(const pflow_network *network, char value[64]) {
    pflow_solution *solution = NULL;
    pflow_status status = pflow_solve(network, NULL, &solution, NULL);
    snprintf(value, 64, "%s", status == PFLOW_OK ? pflow_value_text(solution) : "none");
    pflow_solution_destroy(solution);
    return status;
}

/* Whether the format could hold the network. */
static bool survives(const pflow_input *input, pflow_format format) {
    Bytes file;
    bool written = write_input(input, format, &file, NULL) == PFLOW_OK;
    if (written) {
        char before[64], after[64];
        pflow_input *copy = input_from(span_of_bytes(&file), "copy", no_ends);
        assert_int_equal(solve_to_text(input->network, before),
                         solve_to_text(copy->network, after));
        assert_string_equal(before, after);
        pflow_input_destroy(copy);
    }
    pf_bytes_free(&file);
    return written;
}

static void random_networks_keep_their_value(void **state) {
    (void)state;
    Random random = {11};
    int survivors = 0;
    for (int trial = 0; trial < 100; trial++) {
        Instance instance = random_instance(&random, 30, NULL);
        pflow_input built = {.network = instance_network(&instance, &random), .first_id = 1};
        for (pflow_format format = PFLOW_FORMAT_DIMACS; format <= PFLOW_FORMAT_BBK_SNAPPY; format++)
            survivors += survives(&built, format);
        pflow_network_destroy(built.network);
        instance_free(&instance);
    }
    assert_true(survivors > 150);

    pflow_input grid = {.network = new_grid(100), .first_id = 1};
    assert_true(survives(&grid, PFLOW_FORMAT_BBK_SNAPPY));
    pflow_network_destroy(grid.network);
}

static void counts_are_written_as_printf_does(void **state) {
    (void)state;
    for (uint64_t power = 1; power < UINT64_MAX / 10000; power *= 10) {
        for (uint64_t count = 0; count <= 10000 * power; count += power) {
            char found[32], expected[32];
            *put_count(found, count + power - 1) = '\0';
            snprintf(expected, sizeof expected, "%llu", (unsigned long long)(count + power - 1));
            assert_string_equal(found, expected);
        }
    }
}

static void paths_suggest_formats(void **state) {
    (void)state;
    assert_int_equal(pflow_format_of_path("a.b/roads.CSV.gz"), PFLOW_FORMAT_CSV);
    assert_int_equal(pflow_format_of_path("x.bbk"), PFLOW_FORMAT_BBK);
    assert_int_equal(pflow_format_of_path("x.csv/graph"), PFLOW_FORMAT_AUTO);
    assert_int_equal(pflow_compression_of_path("x.max.zst"), PFLOW_ZSTD);
    assert_int_equal(pflow_compression_of_path("gz"), PFLOW_UNCOMPRESSED);
    pflow_format format = PFLOW_FORMAT_AUTO;
    assert_ok(pflow_format_named("bbk-snappy", &format, NULL));
    assert_int_equal(format, PFLOW_FORMAT_BBK_SNAPPY);
    assert_int_equal(pflow_format_named("", &format, NULL), PFLOW_INVALID);
}

static void null_options_are_refused_or_ignored(void **state) {
    (void)state;
    pflow_error error;
    assert_int_equal(pflow_read_options_create(NULL, &error), PFLOW_INVALID);
    assert_matches(error.message, "the place for the options is NULL");
    assert_int_equal(pflow_write_options_create(NULL, NULL), PFLOW_INVALID);
    assert_int_equal(pflow_read_options_set_threads(NULL, 1, &error), PFLOW_INVALID);
    assert_matches(error.message, "the options are NULL");
    assert_int_equal(pflow_read_options_set_format(NULL, PFLOW_FORMAT_CSV, NULL), PFLOW_INVALID);
    assert_int_equal(pflow_read_options_set_terminals(NULL, "a", "b", NULL), PFLOW_INVALID);
    assert_int_equal(pflow_write_options_set_threads(NULL, 1, NULL), PFLOW_INVALID);
    assert_int_equal(pflow_write_options_set_format(NULL, PFLOW_FORMAT_CSV, PFLOW_GZIP, NULL),
                     PFLOW_INVALID);
    pflow_read_options_set_allow_no_terminals(NULL, true);
    pflow_read_options_set_undirected(NULL, true);
    pflow_read_options_set_allow_short(NULL, true);
    pflow_read_options_set_progress(NULL, NULL, NULL);
    pflow_read_options_destroy(NULL);
    pflow_write_options_set_names(NULL, NULL);
    pflow_write_options_set_progress(NULL, NULL, NULL);
    pflow_write_options_destroy(NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_keeps_every_digit),
        cmocka_unit_test(names_stay_plain_text),
        cmocka_unit_test(bbk_finds_a_type_or_refuses),
        cmocka_unit_test(networks_from_the_api_are_written),
        cmocka_unit_test(random_networks_keep_their_value),
        cmocka_unit_test(counts_are_written_as_printf_does),
        cmocka_unit_test(paths_suggest_formats),
        cmocka_unit_test(null_options_are_refused_or_ignored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
