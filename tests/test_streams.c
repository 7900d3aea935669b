/* Pipes and compressed data on the way in, and failing devices on the way out. */
#include "support/reading.h"

#include <fcntl.h>
#include <unistd.h>

#include "io/codec.h"
#include "io/sink.h"

#define FIRST_HALF "p max 3 2\nn 1 s\nn 3 t\na 1 2"
#define SECOND_HALF " 5\na 2 3 4\n"

static const pflow_read_options defaults;

static bool cancel_soon(const pflow_progress *progress, void *context) {
    (void)context;
    return progress->seconds < 0.04;
}

static void frames_may_follow_one_another(void **state) {
    (void)state;
    for (pflow_compression method = PFLOW_GZIP; method <= PFLOW_ZSTD; method++) {
        Bytes file = compressed(span_of(FIRST_HALF), method);
        Bytes second = compressed(span_of(SECOND_HALF), method);
        size_t boundary = file.size;
        pf_bytes_add(&file, second.data, second.size);
        expect_outcome(span_of_bytes(&file), "g", defaults, "3 1 3: 1>2=5 2>3=4");
        for (size_t size = 4; size < file.size; size++)
            expect_outcome((Span){file.data, file.data + size}, "g", defaults,
                           size == boundary ? "invalid g:4: *" : "invalid g: *cut short");
        file.data[file.size - 1] ^= 1;
        expect_outcome(span_of_bytes(&file), "g", defaults, "invalid g: *damaged*");
        pf_bytes_free(&file);
        pf_bytes_free(&second);
    }
}

static void endless_expansion_is_refused(void **state) {
    (void)state;
    Bytes spaces = {0}, file = compressed(span_of("c"), PFLOW_ZSTD);
    pf_bytes_print(&spaces, "%1048576s", "");
    pf_compress(&spaces, PFLOW_ZSTD);
    for (int i = 0; i < 10000; i++)
        pf_bytes_add(&file, spaces.data, spaces.size);
    expect_outcome(span_of_bytes(&file), "g", defaults, "limit g: *expands past the limit*");
    pf_bytes_free(&spaces);
    pf_bytes_free(&file);
}

/* Reads a pipe that holds `text`, and whose writer has either finished or stalled. */
static pflow_status read_pipe(const char *text, bool stalls, pflow_read_options options,
                              pflow_error *error) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], text, strlen(text)), strlen(text));
    if (!stalls)
        close(ends[1]);
    pflow_input *input = NULL;
    pflow_status status = pflow_read_descriptor(ends[0], "pipe", &options, &input, error);
    assert_true((status == PFLOW_OK) == (input != NULL));
    pflow_input_destroy(input);
    close(ends[0]);
    if (stalls)
        close(ends[1]);
    return status;
}

static void a_stalled_pipe_hangs_nothing(void **state) {
    (void)state;
    pflow_error error;
    for (int threads = 1; threads <= 4; threads += 3) {
        pflow_read_options options = {
            .threads = threads, .chunk_size = 12, .format = PFLOW_FORMAT_DIMACS};
        assert_ok(read_pipe(FIRST_HALF SECOND_HALF, false, options, &error));
        assert_fails(read_pipe(FIRST_HALF " x\nc more than a chunk\n", true, options, &error),
                     PFLOW_INVALID, error, "pipe:4: ");
        options.callback = cancel_soon;
        assert_int_equal(read_pipe("", true, options, NULL), PFLOW_CANCELLED);
        assert_int_equal(read_pipe(FIRST_HALF SECOND_HALF, true, options, NULL), PFLOW_CANCELLED);
    }
}

static void a_file_is_read_from_its_position(void **state) {
    (void)state;
    int descriptor = file_holding(span_of("skip" FIRST_HALF SECOND_HALF));
    pflow_input *input = NULL;
    assert_int_equal(lseek(descriptor, 4, SEEK_SET), 4);
    assert_ok(pflow_read_descriptor(descriptor, "g", NULL, &input, NULL));
    assert_int_equal(pflow_arc_count(pflow_input_network(input)), 2);
    pflow_input_destroy(input);
    close(descriptor);
}

static void unreadable_files_are_reported(void **state) {
    (void)state;
    pflow_input *input = NULL;
    pflow_error error;
    assert_fails(pflow_read_path("/no/such", NULL, &input, &error), PFLOW_IO, error, "cannot open");
    assert_fails(pflow_read_path("/", NULL, &input, &error), PFLOW_IO, error, "cannot read");
    assert_fails(pflow_read_descriptor(-1, "x", NULL, &input, &error), PFLOW_IO, error,
                 "x: cannot");
    assert_fails(pflow_read_path("/dev/zero", NULL, &input, &error), PFLOW_INVALID, error,
                 "binary");
}

static void format_numbered(const void *context, size_t batch, Bytes *out) {
    pf_bytes_print(out, "%*zu\n", *(const int *)context, batch);
}

static pflow_status write_batches(int descriptor, int width, Watch *watch, pflow_error *error) {
    Sink sink;
    pf_sink_open(&sink, descriptor, "out", watch);
    pf_bytes_text(&sink.pending, "first\n");
    pf_sink_batches(&sink, 100, 3, format_numbered, &width);
    pf_bytes_text(&sink.pending, "last\n");
    return pf_sink_close(&sink, error);
}

static void batches_are_written_in_order(void **state) {
    (void)state;
    int descriptor = file_holding(span_of(""));
    assert_ok(write_batches(descriptor, 0, NULL, NULL));
    Bytes written = content_of(descriptor), expected = {0};
    for (int batch = 0; batch < 100; batch++)
        pf_bytes_print(&expected, "%s%d\n%s", batch ? "" : "first\n", batch,
                       batch < 99 ? "" : "last\n");
    assert_string_equal(written.data, expected.data);
    pf_bytes_free(&written);
    pf_bytes_free(&expected);
}

static void failed_output_is_never_success(void **state) {
    (void)state;
    pflow_error error;
    int full = open("/dev/full", O_WRONLY), ends[2];
    assert_fails(write_batches(full, 0, NULL, &error), PFLOW_IO, error,
                 "out: cannot write: No space");
    close(full);

    Watch watch;
    pf_watch_start(&watch, cancel_soon, NULL);
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write_batches(ends[1], 50000, &watch, NULL), PFLOW_CANCELLED);
    close(ends[0]);
    assert_fails(write_batches(ends[1], 0, NULL, &error), PFLOW_IO, error, "Broken pipe");
    close(ends[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(frames_may_follow_one_another),
        cmocka_unit_test(endless_expansion_is_refused),
        cmocka_unit_test(a_stalled_pipe_hangs_nothing),
        cmocka_unit_test(a_file_is_read_from_its_position),
        cmocka_unit_test(unreadable_files_are_reported),
        cmocka_unit_test(batches_are_written_in_order),
        cmocka_unit_test(failed_output_is_never_success),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
