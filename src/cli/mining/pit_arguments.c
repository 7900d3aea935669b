/* All these numbers are read exactly, so a range such as 0.1:1:0.1 ends where it says. */
#include "cli/mining/pit_arguments.h"

#include "base/error.h"
#include "io/decimal.h"

enum { TRIPLE = 3, FINEST_FACTOR = 9 };

/* Removes the text up to any of the separators. False if that was the last part. */
static bool take_part(Span *text, const char *separators, Span *part) {
    const char *end = text->start;
    while (end < text->end && !strchr(separators, *end))
        end++;
    *part = pf_trim((Span){text->start, end});
    text->start = end + (end < text->end);
    return end < text->end;
}

/* Returns how many numbers there are, or 0 unless they are at most three, finite, not negative. */
static size_t parse_numbers(Span text, const char *separators, Decimal numbers[TRIPLE]) {
    size_t count = 0;
    for (bool more = true; more; count++) {
        Span part;
        more = take_part(&text, separators, &part);
        if (count == TRIPLE || pf_parse_capacity(part, &numbers[count], NULL) != PFLOW_OK ||
            numbers[count].digits >= WIDE_TOO_LARGE)
            return 0;
    }
    return count;
}

pflow_status pf_apply_model_size(pflow_block_model *model, const char *text, pflow_error *error) {
    Decimal numbers[TRIPLE];
    size_t size[TRIPLE] = {0};
    bool is_valid = parse_numbers(span_of(text), "xX,", numbers) == TRIPLE;
    for (size_t axis = 0; is_valid && axis < TRIPLE; axis++) {
        is_valid = numbers[axis].decimals == 0 && numbers[axis].digits <= INT64_MAX;
        size[axis] = (size_t)numbers[axis].digits;
    }
    if (!is_valid)
        return pf_fail(error, PFLOW_INVALID,
                       "--size takes three whole numbers, such as 120x120x26, not '%.100s'", text);
    return pflow_block_model_set_size(model, size[0], size[1], size[2], error);
}

pflow_status pf_apply_block_size(pflow_block_model *model, const char *text, pflow_error *error) {
    Decimal numbers[TRIPLE];
    double edges[TRIPLE];
    if (parse_numbers(span_of(text), "xX,", numbers) != TRIPLE)
        return pf_fail(error, PFLOW_INVALID,
                       "--block-size takes three lengths, such as 10x10x7.5, not '%.100s'", text);
    for (size_t axis = 0; axis < TRIPLE; axis++)
        edges[axis] =
            pf_number_to_double(numbers[axis].digits, (Unit){.decimals = numbers[axis].decimals});
    return pflow_block_model_set_block_size(model, edges[0], edges[1], edges[2], error);
}

/* Adds its factors with the finest decimals. */
static pflow_status add_range(Span text, FactorList *list, pflow_error *error) {
    enum { FIRST, LAST, STEP };
    Decimal numbers[TRIPLE];
    Wide range[TRIPLE] = {0};
    size_t count = parse_numbers(text, ":", numbers);
    bool is_valid = count == 1 || count == TRIPLE;
    for (size_t i = 0; is_valid && i < count; i++) {
        range[i] = pf_times_power_of_ten(numbers[i].digits, FINEST_FACTOR - numbers[i].decimals);
        is_valid = numbers[i].decimals <= FINEST_FACTOR && range[i] <= INT64_MAX;
        list->decimals =
            numbers[i].decimals > list->decimals ? numbers[i].decimals : list->decimals;
    }
    if (count == 1) {
        range[LAST] = range[FIRST];
        range[STEP] = 1;
    }
    if (!is_valid || range[STEP] == 0 || range[LAST] < range[FIRST])
        return pf_fail(error, PFLOW_INVALID,
                       "--factors takes rising numbers and ranges of at most %d decimal places, "
                       "such as 0.5,0.8,1 or 0.2:1.2:0.05, not %s",
                       FINEST_FACTOR, pf_quote(text).text);
    for (Wide factor = range[FIRST]; factor <= range[LAST]; factor += range[STEP]) {
        if (list->count == PFLOW_MAX_SHELLS)
            return pf_fail(error, PFLOW_LIMIT, "--factors gives more than the limit of %d shells",
                           PFLOW_MAX_SHELLS);
        if (list->count > 0 && factor <= list->numerators[list->count - 1])
            return pf_fail(error, PFLOW_INVALID, "--factors must rise, but do not at %s",
                           pf_quote(text).text);
        list->numerators[list->count++] = (int64_t)factor;
    }
    return PFLOW_OK;
}

pflow_status pf_parse_factors(const char *text, FactorList *list, pflow_error *error) {
    list->count = 0;
    list->decimals = 0;
    Span rest = span_of(text), part;
    for (bool more = true; more;) {
        more = take_part(&rest, ",", &part);
        pflow_status status = add_range(part, list, error);
        if (status != PFLOW_OK)
            return status;
    }
    for (size_t i = 0; i < list->count; i++)
        list->numerators[i] /= (int64_t)pf_times_power_of_ten(1, FINEST_FACTOR - list->decimals);
    return PFLOW_OK;
}
