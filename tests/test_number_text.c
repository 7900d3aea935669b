/* The text and the conversions of exact numbers, against the C library where it is exact. */
#include "support/solving.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

#include "base/floating.h"
#include "base/memory.h"
#include "base/number.h"
#include "support/random.h"

static void assert_text(Wide value, Unit unit, const char *expected) {
    char *text = pf_number_text(value, unit);
    assert_string_equal(text, expected);
    pf_free(text);
}

static void writes_plain_decimals(void **state) {
    (void)state;
    assert_text(0, (Unit){.decimals = 7}, "0");
    assert_text(300, (Unit){.decimals = 3}, "0.3");
    assert_text(-1250, (Unit){.decimals = 2}, "-12.5");
    assert_text(1200, (Unit){.decimals = 1}, "120");
    assert_text(1, (Unit){.decimals = 12}, "0.000000000001");
    assert_text(-3, (Unit){.bits = 3}, "-0.375");
    assert_text(5, (Unit){.bits = -64}, "92233720368547758080");
    assert_text(WIDE_INFINITE, (Unit){0}, "170141183460469231731687303715884105727");
    assert_text(-WIDE_INFINITE - 1, (Unit){.decimals = 39},
                "-0.170141183460469231731687303715884105728");
}

static void writes_every_length(void **state) {
    (void)state;
    for (int exponent = 0; exponent < 64; exponent++) {
        uint64_t ten = (uint64_t)pf_times_power_of_ten(1, exponent % 20);
        uint64_t two = (uint64_t)1 << exponent;
        const uint64_t values[] = {ten - 1, ten, two, 2 * two - 1};
        for (size_t i = 0; i < LENGTH(values); i++) {
            char expected[24];
            snprintf(expected, sizeof expected, "%llu", (unsigned long long)values[i]);
            assert_text(values[i], (Unit){0}, expected);
        }
    }
}

static void the_widest_units_fit_their_room(void **state) {
    (void)state;
    const Unit units[] = {{.bits = MAX_UNIT_BITS}, {.bits = -MAX_UNIT_BITS}, {.decimals = 5000}};
    for (size_t i = 0; i < LENGTH(units); i++) {
        char *text = pf_number_text(-WIDE_INFINITE, units[i]);
        assert_in_range(strlen(text), 400, pf_number_room(units[i]) - 1);
        pf_free(text);
    }
}

static void writes_doubles_as_printf_does(void **state) {
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < 2000; trial++) {
        double mantissa = (double)(random_bits(&random) >> 11);
        double number = ldexp(mantissa, (int)random_below(&random, 2080) - 1110);
        char expected[1500];
        int length = snprintf(expected, sizeof expected, "%.1100f", number);
        while (expected[length - 1] == '0')
            length--;
        expected[expected[length - 1] == '.' ? length - 1 : length] = '\0';
        Floating parts = floating_split(number);
        assert_text(parts.mantissa, (Unit){.bits = -parts.exponent}, expected);
    }
}

static void converts_as_strtod_does(void **state) {
    (void)state;
    Random random = {2};
    for (int trial = 0; trial < 5000; trial++) {
        UnsignedWide bits = (UnsignedWide)random_bits(&random) << 64;
        bits |= random_bits(&random);
        Wide value = (Wide)bits >> random_below(&random, 127);
        int places = (int)random_below(&random, trial % 4 < 2 ? 30 : 300);
        Unit unit = trial % 2 ? (Unit){.decimals = places} : (Unit){.bits = places - 20};
        char *text = pf_number_text(value, unit);
        assert_true(pf_number_to_double(value, unit) == strtod(text, NULL));
        assert_true(pf_number_to_float(value, unit) == strtof(text, NULL));
        pf_free(text);
    }
    Wide just_past_a_tie = ((Wide)1 << 100) + ((Wide)1 << 76) + 1;
    assert_true(pf_number_to_float(just_past_a_tie, (Unit){.bits = 100}) == 1 + FLT_EPSILON);
}

static void converts_only_whole_numbers_that_fit(void **state) {
    (void)state;
    int64_t whole = 0;
    assert_true(pf_number_to_int64(-1200, (Unit){.decimals = 2}, &whole) && whole == -12);
    assert_true(pf_number_to_int64(3, (Unit){.bits = -2}, &whole) && whole == 12);
    assert_true(pf_number_to_int64(0, (Unit){.decimals = 500}, &whole) && whole == 0);
    assert_true(pf_number_to_int64(INT64_MIN, (Unit){0}, &whole) && whole == INT64_MIN);
    assert_false(pf_number_to_int64((Wide)INT64_MAX + 1, (Unit){0}, &whole));
    assert_false(pf_number_to_int64(1201, (Unit){.decimals = 2}, &whole));
    assert_false(pf_number_to_int64(-1, (Unit){.bits = 200}, &whole));
    assert_false(pf_number_to_int64(1, (Unit){.bits = -200}, &whole));
}

static void products_saturate(void **state) {
    (void)state;
    assert_true(pf_times_power_of_ten(1, 38) < WIDE_TOO_LARGE);
    assert_true(pf_times_power_of_ten(2, 38) == WIDE_TOO_LARGE);
    assert_true(pf_times_power_of_ten(-1, 1000) == -WIDE_TOO_LARGE);
    assert_true(pf_times_power_of_two(1, 126) == (Wide)1 << 126);
    assert_true(pf_times_power_of_two(-1, 127) == -WIDE_TOO_LARGE);
    assert_true(pf_times_power_of_two(-5, -1) == -3);
    assert_true(pf_times_power_of_two(0, 1000) == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_plain_decimals),
        cmocka_unit_test(writes_every_length),
        cmocka_unit_test(the_widest_units_fit_their_room),
        cmocka_unit_test(writes_doubles_as_printf_does),
        cmocka_unit_test(converts_as_strtod_does),
        cmocka_unit_test(converts_only_whole_numbers_that_fit),
        cmocka_unit_test(products_saturate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
