/* Dealing a range out to a team. */
#include "support/solving.h"

#include "store/dealer.h"

/* Takes all portions on this thread, as if the others lagged, and returns how many there were. */
static size_t deal_alone(size_t count, size_t span, int threads) {
    Dealer dealer;
    size_t portions = 0, covered = 0;
    pf_dealer_open(&dealer, count, span, threads);
    for (Range portion; pf_deal(&dealer, &portion); portions++) {
        assert_int_equal(portion.begin, covered);
        assert_in_range(portion.end, portion.begin, count);
        covered = portion.end;
    }
    assert_int_equal(covered, count);
    return portions;
}

static void the_portions_cover_the_range_once(void **state) {
    (void)state;
    for (size_t count = 0; count < 3000; count += count / 4 + 1)
        for (size_t span = 0; span < 40; span += 3)
            for (int threads = 1; threads < 40; threads += 2)
                assert_true(deal_alone(count, span, threads) >= (size_t)threads);
}

static void a_share_is_divided_only_where_that_can_help(void **state) {
    (void)state;
    assert_true(deal_alone(1000000, 100, 2) > 2);
    assert_int_equal(deal_alone(1000000, 100, 1), 1);
    assert_int_equal(deal_alone(1000000, 1000000, 2), 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_portions_cover_the_range_once),
        cmocka_unit_test(a_share_is_divided_only_where_that_can_help),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
