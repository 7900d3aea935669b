/* The DIMACS reader: what it takes, what it refuses and why, and where its limits lie. */
#include "support/reading.h"

#include "support/random.h"

#define HEAD "p max 3 2\nn 1 s\nn 3 t\n"
#define ARCS "a 1 2 5\na 2 3 4\n"
#define PATH "3 1 3: 1>2=5 2>3=4"

static const pflow_read_options defaults;

static void expect(const char *text, const char *pattern) {
    expect_every_way(span_of(text), "g.max", defaults, pattern);
}

static void expect_capacity(const char *word, const char *pattern) {
    Bytes text = {0}, outcome = {0};
    pf_bytes_print(&text, "p max 2 2\nn 1 s\nn 2 t\na 1 2 %s\na 1 2 %s\n", word, word);
    if (strchr(pattern, ' '))
        pf_bytes_print(&outcome, "%s", pattern);
    else
        pf_bytes_print(&outcome, "2 1 2: 1>2=%s 1>2=%s", pattern, pattern);
    expect(text.data, outcome.data);
    pf_bytes_free(&text);
    pf_bytes_free(&outcome);
}

static void spelling_makes_no_difference(void **state) {
    (void)state;
    expect(HEAD ARCS, PATH);
    expect("p max 3 2\r\nn 1 s\r\nn 3 t\r\na 1 2 5\r\na 2 3 4\r\n", PATH);
    expect("p max 3 2\rn 1 s\rn 3 t\ra 1 2 5\ra 2 3 4\r", PATH);
    expect("\xEF\xBB\xBFP MAX 3 2\nN 1 S\nN 3 T\nA 1 2 5\nA 2 3 4", PATH);
    expect("\n  p\tmax  3 2 \n\n\ta  1\t2   5\t\na 002\xC2\xA0"
           "3 4\nn 3 t\nn 1 s\nn 1 s\n\x1A",
           PATH);
    expect("c\nc caf\xE9\np 3 2\nc---\nn 1 s\nn 3 t\na 1 2 5\nC a 9 9 9\na 2 3 4\nc end", PATH);
}

static void wide_encodings_are_decoded(void **state) {
    (void)state;
    const char *text = "@c ? ?\r\n" HEAD ARCS; /* @ is a byte-order mark, ? a lone surrogate */
    for (unsigned form = 0; form < 8; form++) {
        size_t width = form & 1 ? 4 : 2;
        Bytes file = {0};
        for (const char *at = text + (form >> 2); *at; at++) {
            uint32_t unit = *at == '@' ? 0xFEFF : *at == '?' ? 0xD800 : (uint32_t)*at;
            for (size_t i = 0; i < width; i++)
                bytes_add_char(&file, (char)(unit >> 8 * (form & 2 ? width - 1 - i : i)));
        }
        expect_every_way(span_of_bytes(&file), "g.max", defaults, PATH);
        file.size--;
        expect_outcome(span_of_bytes(&file), "g.max", defaults, "invalid g.max: *within a char*");
        pf_bytes_free(&file);
    }
}

static void departures_are_read_with_a_warning(void **state) {
    (void)state;
    expect("p max 3 2\nn 2 t\nn 1 s\na 1 0 5\na 0 2 4\n",
           "3 1 2: 1>0=5 0>2=4\ng.max:4: *from 0 to 2");
    expect(HEAD ARCS "a 1 3 0 0\n", PATH " 1>3=0\ng.max:1: *declares 2 arcs and has 3\ng.max:6: *");
    expect("p min 3 2\nn 1 s\nn 3 t\n" ARCS, PATH "\ng.max:1: \"p min\"*");
    expect_every_way(span_of(HEAD "a 1 2 5\n"), "g.max", (pflow_read_options){.allow_short = true},
                     "3 1 3: 1>2=5\ng.max:1: *declares 2 arcs and has 1");
}

static void options_change_the_network(void **state) {
    (void)state;
    Span bare = span_of("p max 3 2\n" ARCS), whole = span_of(HEAD ARCS);
    expect_outcome(whole, "g", (pflow_read_options){.undirected = true}, "3 1 3: 1>2=5/5 2>3=4/4");
    expect_outcome(whole, "g", (pflow_read_options){.sink = "2"}, "3 1 2: *");
    expect_outcome(bare, "g", (pflow_read_options){.source = "3", .sink = "1"}, "3 3 1: *");
    expect_outcome(bare, "g", (pflow_read_options){.allow_no_terminals = true}, "3 - -: *");
    expect_outcome(whole, "g", (pflow_read_options){.sink = "4"},
                   "invalid g: the sink \"4\" is not*");
    expect_outcome(whole, "g", (pflow_read_options){.sink = "0"},
                   "invalid g: the sink \"0\" is not*");
    expect_outcome(whole, "g", (pflow_read_options){.sink = "1"}, "invalid g: *the same node");
}

static void faults_name_their_line_and_cause(void **state) {
    (void)state;
    expect("c only\n", "invalid g.max: there is no problem line*");
    expect("My network\n" HEAD ARCS, "invalid g.max:1: *\"My network\"*title*");
    expect("c\n" ARCS HEAD, "invalid g.max:2: *comes before*");
    expect("p sp 3 2\n", "invalid g.max:1: *type \"sp\"*");
    expect("p max 3\n", "invalid g.max:1: the number of arcs is missing*");
    expect("p max -3 2\n", "invalid g.max:1: the number of nodes, \"-3\", is not a count");
    expect(HEAD HEAD, "invalid g.max:4: a second problem line*");
    expect(HEAD "a 1 2 5\n", "invalid g.max:1: *cut short*");
    expect(HEAD "a 1 2 5\r\n\r\ra 2 3", "invalid g.max:7: the capacity is missing");
    expect(HEAD "a 1 2 5\n\t2 3 4\nx\n", "invalid g.max:5: *must begin with \"a\"");
    expect(HEAD "a 1 2 5\na 1 4 5\n",
           "invalid g.max:5: the head \"4\" is not a node id from 1 to 3");
    expect(HEAD "a 4294967297 2 5\n", "invalid g.max:4: the tail *");
    expect(HEAD "a 1 2 5\na 0 2 5\n", "invalid g.max:5: both node 0 (line 5) and node 3 (line 3)*");
    expect(HEAD "a 1 2 5 000\n", "invalid g.max:4: unexpected \"000\"*");
    expect(HEAD "a 1 2 0 7\n", "invalid g.max:4: unexpected \"7\"*");
    expect(HEAD "a 1 2 \x1B\xFF\n", "invalid g.max:4: the capacity \"\\x1B\\xFF\" is not a number");
    expect(HEAD ARCS "n 1 s\nn 2 s\nn 3 s\n", "invalid g.max:7: a second source, node 2; line 2 *");
    expect("p max 3 2\nn 1 s\n" ARCS "n 1 t\n", "invalid g.max:5: *the same node, 1");
    expect("p max 3 2\nn 1 s\n" ARCS, "invalid g.max: there is no sink*");
    expect("p min 3 2\nn 1 4\n", "invalid g.max:2: *minimum-cost*");
    expect("p max 0 1\na 0 0 1\na 1 1 1\n", "invalid g.max:3: *");
    expect_outcome(span_of(""), "g", defaults, "invalid g: the file is empty");
    expect_outcome(span_of("\xFD"
                           "7zXZ"),
                   "g", defaults, "invalid g: *xz*");
}

static void numbers_are_exact(void **state) {
    (void)state;
    static const char *const same[] = {"0",
                                       "2147483647",
                                       "2147483648",
                                       "9999999999999999",
                                       "99999999999999999",
                                       "9223372036854775807",
                                       "9223372036854775808",
                                       "18446744073709551616",
                                       "0.1",
                                       "12345678.1234567",
                                       "170141183460469231731687303715884105725",
                                       "inf"};
    for (size_t i = 0; i < LENGTH(same); i++)
        expect_capacity(same[i], same[i]);
    static const char *const others[][2] = {
        {"+.50", "0.5"},
        {"7.", "7"},
        {"-0.0", "0"},
        {"3E-12", "0.000000000003"},
        {"1.5e+3", "1500"},
        {"0e99999999999999999999", "0"},
        {"Infinity", "inf"},
        {"1e-1000", "0.0*01"},
        {"1.000000000000000000000000000000000000000000000", "1"},
        {"170141183460469231731687303715884105726", "huge"},
        {"170141183460469231731687303715884105727", "huge"},
        {"1e99999999999999999999", "huge"},
        {"1e-1001", "limit g.max:4: *decimal places*"},
        {"-1", "invalid g.max:4: *is negative"},
        {"-inf", "invalid *is negative"},
        {"791/2", "invalid *is a fraction*"},
        {"1,5", "invalid *decimal comma*"},
        {"nan", "invalid *not a number"},
        {"1.2.3", "invalid *not a number"},
        {"1e", "invalid *not a number"},
        {".", "invalid *not a number"},
        {"0x10", "invalid *not a number"}};
    for (size_t i = 0; i < LENGTH(others); i++)
        expect_capacity(others[i][0], others[i][1]);
    expect(HEAD "a 1 2 inf\na 2 3 2147483647\n", "3 1 3: 1>2=inf 2>3=2147483647");
    expect(HEAD "a 1 2 inf\na 2 3 9223372036854775807\n", "*=inf 2>3=9223372036854775807");
}

static void only_blocks_that_need_it_are_wide(void **state) {
    (void)state;
    pflow_input *input = input_from(span_of(HEAD "a 1 2 1e30\na 1 2 1e10\na 1 2 1.50\na 1 2 inf\n"),
                                    "g.max", (pflow_read_options){.chunk_size = 1});
    const Block *blocks = input->network->arcs.blocks;
    const ColumnType types[] = {COLUMN_WIDE, COLUMN_INT64, COLUMN_INT32, COLUMN_INT32};
    for (size_t i = 0; i < LENGTH(types); i++)
        assert_int_equal(blocks[i].forward.type, types[i]);
    assert_int_equal(blocks[2].forward.decimals, 1);
    pflow_input_destroy(input);
}

static void expect_long_line(const char *before, size_t length, const char *after,
                             const char *pattern) {
    Bytes text = {0};
    pf_bytes_print(&text, "%s%*s%s", before, (int)length, "", after);
    expect_every_way(span_of_bytes(&text), "g.max", defaults, pattern);
    pf_bytes_free(&text);
}

static void limits_are_where_they_are_stated(void **state) {
    (void)state;
    size_t padding = PFLOW_MAX_LINE - strlen("a 1 2 5");
    expect_long_line(HEAD, padding, ARCS, PATH);
    expect_long_line(HEAD, padding + 1, ARCS, "limit g.max:4: the line is longer*");
    expect_long_line(HEAD, 2 * padding, ARCS, "limit g.max:4: the line is longer*");
    expect_long_line("c", 2 * padding, "x\r\n" HEAD ARCS "?", "invalid g.max:7: *");
    expect_long_line(HEAD "c", 2 * padding, "a 1 2 3\r\n" ARCS, PATH);
    expect("p max 2000000001 0\n", "limit g.max:1: the number of nodes*");
    expect("p max 2 2000000001\n", "limit g.max:1: the number of arcs*");
    expect("p max 2 2000000000\n", "invalid g.max:1: *cut short*");
    expect("p max 1000000002 0\nn 1 s\nn 1000000002 t\n", "1000000002 1 1000000002:");
    expect("p max 1000000003 0\nn 1 s\nn 2 t\n", "limit g.max:1: 1000000003 nodes are declared*");
}

static uint64_t random_of_digits(Random *random, uint32_t most) {
    uint64_t bound = 1;
    for (uint32_t digits = random_between(random, 1, most); digits > 0; digits--)
        bound *= 10;
    return random_bits(random) % bound;
}

/* Ids and capacities of every length around the widths of the vector code, in mixed spellings. */
static void random_lines_are_read_alike(void **state) {
    (void)state;
    enum { LINES = 6000 };
    static const char *const forms[][3] = {
        {"a ", " ", "\n"}, {"a ", " ", "\r\n"}, {"A\t", "\t", " \n"}, {" a ", "  ", "\r"}};
    Random random = {4};
    Bytes text = {0}, expected = {0};
    pf_bytes_print(&text, "p max 1000000000 %d\nn 1 s\nn 2 t\n", LINES);
    pf_bytes_text(&expected, "1000000000 1 2:");
    for (int line = 0; line < LINES; line += 2) {
        const char *const *form = forms[random_below(&random, LENGTH(forms))];
        unsigned long long tail = 1 + random_of_digits(&random, 9);
        unsigned long long head = 1 + random_of_digits(&random, 9);
        unsigned long long capacity = random_of_digits(&random, 18);
        const char *fraction = random_percent(&random, 20) ? ".25" : "";
        for (int copy = 0; copy < 2; copy++, capacity ^= 1) {
            pf_bytes_print(&text, "%s%llu%s%llu%s%llu%s%s", form[0], tail, form[1], head, form[1],
                           capacity, fraction, form[2]);
            pf_bytes_print(&expected, " %llu>%llu=%llu%s", tail, head, capacity, fraction);
        }
    }
    expect_every_way(span_of_bytes(&text), "g.max", defaults, expected.data);
    pf_bytes_print(&text, "a 1 2 x\n%4000s\nanother fault\n", "");
    expect_every_way(span_of_bytes(&text), "g.max", defaults, "invalid g.max:6004: the capacity*");
    pf_bytes_free(&text);
    pf_bytes_free(&expected);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spelling_makes_no_difference),
        cmocka_unit_test(wide_encodings_are_decoded),
        cmocka_unit_test(departures_are_read_with_a_warning),
        cmocka_unit_test(options_change_the_network),
        cmocka_unit_test(faults_name_their_line_and_cause),
        cmocka_unit_test(numbers_are_exact),
        cmocka_unit_test(only_blocks_that_need_it_are_wide),
        cmocka_unit_test(limits_are_where_they_are_stated),
        cmocka_unit_test(random_lines_are_read_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
