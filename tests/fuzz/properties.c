#include "fuzz/properties.h"

#include <stdio.h>
#include <stdlib.h>

void require(bool holds, const char *what, const char *first, const char *second) {
    if (holds)
        return;
    fprintf(stderr, "%s:\n%s\n%s\n", what, first, second);
    abort();
}

pflow_read_options another_way(pflow_read_options options, size_t size) {
    options.chunk_size = 1 + size % 61 + size / 16;
    options.portable = size % 4 != 0;
    options.threads = size % 7 == 0 ? 2 : 1;
    return options;
}

static bool is_refusal(const Bytes *outcome) {
    return !is_digit(*outcome->data);
}

static bool names_a_line(const Bytes *outcome) {
    return is_digit(strchr(outcome->data, ':')[1]);
}

/* Which of a damaged stream and a bad line is met first depends on the size of a chunk. */
void check_all_ways_agree(Span content, pflow_read_options options) {
    size_t size = span_size(content);
    pflow_read_options other = another_way(options, size);
    options.chunk_size = WHOLE_INPUT;
    Bytes first = outcome_of_reading(content, "f", &options);
    bool as_stream = size % 3 == 0 && !is_refusal(&first) && !span_has(content, '\0');
    Bytes copy = compressed(content, as_stream ? PFLOW_ZSTD : PFLOW_UNCOMPRESSED);
    Bytes second = outcome_of_reading(span_of_bytes(&copy), "f", &other);
    bool comparable = !is_refusal(&first) || !is_refusal(&second) ||
                      (names_a_line(&first) && names_a_line(&second));
    require(!comparable || strcmp(first.data, second.data) == 0, "two ways of reading differ",
            first.data, second.data);
    require(*first.data != 'f', "bad input is not reported as such", first.data, "");
    pf_bytes_free(&first);
    pf_bytes_free(&copy);
    pf_bytes_free(&second);
}

/* NULL if the network is unbounded or past a limit, or if its value had to be rounded. */
static pflow_solution *solve_exactly(const pflow_input *input) {
    pflow_solution *solution = NULL;
    pflow_error error;
    pflow_status status = pflow_solve(input->network, NULL, &solution, &error);
    require(status == PFLOW_OK || status == PFLOW_UNBOUNDED || status == PFLOW_LIMIT,
            "what was read cannot be solved", error.message, "");
    if (solution && pflow_error_bound(solution) == 0)
        return solution;
    pflow_solution_destroy(solution);
    return NULL;
}

static void check_copy(const pflow_input *input, const pflow_solution *solution,
                       pflow_format format) {
    Bytes file;
    pflow_error error;
    pflow_read_options options = {.threads = 1, .format = format, .chunk_size = WHOLE_INPUT};
    Quoted source = pf_quote_node(input, input->network->source);
    Quoted sink = pf_quote_node(input, input->network->sink);
    if (format >= PFLOW_FORMAT_CSV) {
        options.source = input->names ? (char *)input->names[input->network->source] : source.text;
        options.sink = input->names ? (char *)input->names[input->network->sink] : sink.text;
    }
    if (write_input(input, format, &file, &error) == PFLOW_OK) {
        pflow_input *copy = NULL;
        pflow_status status =
            pflow_read_memory(file.data, file.size, "copy", &options, &copy, &error);
        require(status == PFLOW_OK || status == PFLOW_LIMIT, "a copy cannot be read", error.message,
                file.data);
        pflow_solution *again = copy ? solve_exactly(copy) : NULL;
        const char *value = pflow_value_text(solution),
                   *other = again ? pflow_value_text(again) : value;
        require(strcmp(value, other) == 0, "a copy has another value", value, other);
        pflow_solution_destroy(again);
        pflow_input_destroy(copy);
    }
    pf_bytes_free(&file);
}

void check_round_trips(Span content, pflow_read_options options) {
    enum { MOST_NODES = 1000 };
    options.chunk_size = WHOLE_INPUT;
    pflow_input *input = NULL;
    if (pflow_read_memory(content.start, span_size(content), "f", &options, &input, NULL) !=
        PFLOW_OK)
        return;
    pflow_solution *solution = input->network->nodes <= MOST_NODES ? solve_exactly(input) : NULL;
    if (solution)
        check_copy(input, solution, (pflow_format)(1 + span_size(content) % PFLOW_FORMAT_TSV));
    pflow_solution_destroy(solution);
    pflow_input_destroy(input);
}
