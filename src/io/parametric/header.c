/* The problem lines of the parametric formats, and values of lambda in text. */
#include "base/error.h"
#include "base/memory.h"
#include "io/parametric/file.h"

enum { MOST_LISTED = 10000000 };

pflow_status pf_parse_fraction(Span word, const char *what, pflow_fraction *fraction,
                               pflow_error *cause) {
    const char *slash = span_is_empty(word) ? NULL : memchr(word.start, '/', span_size(word));
    Decimal above = {0};
    uint64_t below = 1;
    if (slash &&
        (slash == word.start || !parse_count((Span){slash + 1, word.end}, &below) || below == 0))
        return pf_fail(cause, PFLOW_INVALID, "the %s %s is not a number", what,
                       pf_quote(word).text);
    pflow_status status =
        pf_parse_decimal((Span){word.start, slash ? slash : word.end}, what, &above, cause);
    if (status != PFLOW_OK)
        return status;
    if (wide_magnitude(above.digits) == (UnsignedWide)WIDE_INFINITE)
        return pf_fail(cause, PFLOW_INVALID, "the %s must be finite", what);
    if (wide_magnitude(above.digits) >= (UnsignedWide)WIDE_TOO_LARGE || below == UINT64_MAX ||
        !pf_ratio_to_fraction((Ratio){above.digits, below}, (Unit){.decimals = above.decimals},
                              fraction))
        return pf_fail(cause, PFLOW_LIMIT, "the %s %s has more than the 18 digits that it may have",
                       what, pf_quote(word).text);
    return PFLOW_OK;
}

pflow_status pf_parse_lambda_range(Span low, Span high, Lambdas *lambdas, pflow_error *cause) {
    pflow_status status = PFLOW_OK;
    lambdas->has_low = !pf_is_one_of(low, "-inf -infinity");
    lambdas->has_high = !pf_is_one_of(high, "inf +inf infinity +infinity");
    if (lambdas->has_low)
        status = pf_parse_fraction(low, "lowest lambda", &lambdas->low, cause);
    if (status == PFLOW_OK && lambdas->has_high)
        status = pf_parse_fraction(high, "highest lambda", &lambdas->high, cause);
    if (status == PFLOW_OK && lambdas->has_low && lambdas->has_high &&
        pf_ratio_compare(ratio_of(lambdas->low), ratio_of(lambdas->high)) > 0)
        return pf_fail(cause, PFLOW_INVALID, "the range of lambda ends below its start");
    return status;
}

static pflow_status append(Lambdas *lambdas, pflow_fraction value, pflow_error *cause) {
    bool is_first = lambdas->list.size == 0;
    if (!is_first && pf_ratio_compare(ratio_of(value), ratio_of(lambdas->high)) < 0)
        return pf_fail(cause, PFLOW_INVALID,
                       "value number %zu of lambda is below the one before it",
                       lambdas_count(lambdas) + 1);
    lambdas->low = is_first ? value : lambdas->low;
    lambdas->high = value;
    lambdas->has_low = lambdas->has_high = true;
    pf_bytes_add(&lambdas->list, &value, sizeof value);
    return lambdas->list.failed
               ? pf_out_of_memory(lambdas->list.size, "the values of lambda", cause)
               : PFLOW_OK;
}

pflow_status pf_parse_lambda(Span word, Lambdas *lambdas, pflow_error *cause) {
    pflow_fraction value;
    pflow_status status = pf_parse_fraction(word, "value of lambda", &value, cause);
    return status == PFLOW_OK ? append(lambdas, value, cause) : status;
}

static pflow_status refuse_count(pflow_error *cause) {
    return pf_fail(cause, PFLOW_LIMIT, "there are more values of lambda than the limit of %d",
                   MOST_LISTED);
}

static pflow_status append_evenly(pflow_fraction start, pflow_fraction end, pflow_fraction step,
                                  Lambdas *lambdas, pflow_error *cause) {
    Wide common = pf_common_divisor(start.denominator, step.denominator);
    Ratio value = {start.numerator * (step.denominator / common),
                   start.denominator * (step.denominator / common)};
    Wide stride = step.numerator * (start.denominator / common);
    if (value.denominator <= INT64_MAX && stride <= INT64_MAX &&
        pf_ratio_compare((Ratio){value.numerator + stride * MOST_LISTED, value.denominator},
                         ratio_of(end)) <= 0)
        return refuse_count(cause);
    pflow_status status = PFLOW_OK;
    for (; status == PFLOW_OK && pf_ratio_compare(value, ratio_of(end)) <= 0;
         value.numerator += stride) {
        if (value.denominator > INT64_MAX || value.numerator != (int64_t)value.numerator)
            return pf_fail(cause, PFLOW_LIMIT, "the values of lambda have more than 18 digits");
        status = append(
            lambdas, (pflow_fraction){(int64_t)value.numerator, (int64_t)value.denominator}, cause);
    }
    return status;
}

pflow_status pf_parse_lambda_interval(Span start, Span end, Span step, Lambdas *lambdas,
                                      pflow_error *cause) {
    pflow_fraction first, last, stride;
    pflow_status status = pf_parse_fraction(start, "first lambda", &first, cause);
    if (status == PFLOW_OK)
        status = pf_parse_fraction(end, "last lambda", &last, cause);
    if (status == PFLOW_OK)
        status = pf_parse_fraction(step, "step of lambda", &stride, cause);
    if (status != PFLOW_OK)
        return status;
    if (stride.numerator <= 0 || pf_ratio_compare(ratio_of(first), ratio_of(last)) > 0)
        return pf_fail(cause, PFLOW_INVALID,
                       "lambda must rise from its start to its end, by a positive step");
    return append_evenly(first, last, stride, lambdas, cause);
}

/* ---- Problem lines ---- */

static const char *form_of(Span type) {
    return pf_is_one_of(type, "sequence")   ? "p sequence NODES ARCS DECIMALS K L1 .. LK"
           : pf_is_one_of(type, "interval") ? "p interval NODES ARCS DECIMALS START END STEP"
           : pf_is_one_of(type, "par-max")  ? "p par-max NODES ARCS K"
                                            : "p NODES ARCS LOW HIGH [ROUND]";
}

static pflow_status parse_range(Span *rest, const char *form, ParametricHeader *header,
                                pflow_error *cause) {
    Span low = take_word(rest), high = take_word(rest), round = take_word(rest);
    if (span_is_empty(high))
        return pf_fail(cause, PFLOW_INVALID, "the range of lambda is missing; expected \"%s\"",
                       form);
    if (!span_is_empty(round) && !pf_is_one_of(round, "0 1"))
        return pf_fail(cause, PFLOW_INVALID,
                       "ROUND is %s; 1 clamps capacities at zero, and 0 does not",
                       pf_quote(round).text);
    header->is_clamped = !pf_is_one_of(round, "0");
    return pf_parse_lambda_range(low, high, &header->lambdas, cause);
}

static pflow_status parse_interval(Span *rest, ParametricHeader *header, pflow_error *cause) {
    Span start = take_word(rest), end = take_word(rest), step = take_word(rest);
    return pf_parse_lambda_interval(start, end, step, &header->lambdas, cause);
}

/* A table's values are the numbers of its columns. */
static pflow_status parse_list(Span *rest, const char *form, ParametricHeader *header,
                               pflow_error *cause) {
    bool is_table = header->format == FORMAT_TABLE;
    uint64_t count = 0;
    pflow_status status = pf_topic_take_size(rest, "values", form, &count, cause);
    if (status == PFLOW_OK && (count == 0 || count > PFLOW_MAX_LINE / 2))
        return pf_fail(cause, PFLOW_INVALID, "there must be from 1 to %d values of lambda",
                       PFLOW_MAX_LINE / 2);
    header->columns = is_table ? count : 1;
    for (int64_t i = 1; i <= (int64_t)count && status == PFLOW_OK; i++)
        status = is_table ? append(&header->lambdas, (pflow_fraction){i, 1}, cause)
                          : pf_parse_lambda(take_word(rest), &header->lambdas, cause);
    return status;
}

pflow_status pf_parse_parametric_problem(Span rest, ParametricHeader *header, pflow_error *cause) {
    Span after_type = rest, type = take_word(&after_type);
    if (pf_is_one_of(type, "sequence interval par-max")) {
        header->format = pf_is_one_of(type, "par-max") ? FORMAT_TABLE : FORMAT_SEQUENCE;
        header->first_id = 1;
        header->is_clamped = true;
        rest = after_type;
    } else if (!span_is_empty(type) && *type.start > '9') {
        return pf_fail(cause, PFLOW_INVALID,
                       "the problem is of type %s; expected \"p NODES ARCS LOW HIGH\", "
                       "\"p sequence\", \"p interval\" or \"p par-max\"",
                       pf_quote(type).text);
    }
    uint64_t decimals = 0; /* the precision that other programs round to */
    header->columns = 1;
    const char *form = form_of(type);
    pflow_status status = pf_topic_take_size(&rest, "nodes", form, &header->nodes, cause);
    if (status == PFLOW_OK)
        status = pf_topic_take_size(&rest, "arcs", form, &header->arcs, cause);
    if (status == PFLOW_OK && header->format == FORMAT_SEQUENCE)
        status = pf_topic_take_size(&rest, "decimals", form, &decimals, cause);
    if (status == PFLOW_OK)
        status = header->format == FORMAT_RANGE   ? parse_range(&rest, form, header, cause)
                 : pf_is_one_of(type, "interval") ? parse_interval(&rest, header, cause)
                                                  : parse_list(&rest, form, header, cause);
    return status == PFLOW_OK ? pf_expect_line_end(rest, form, cause) : status;
}
