/* The caterer problem, as a flow of minimum cost with lower bounds.
 *
 * A caterer needs so many clean napkins each day. She can buy them, or have used ones washed by a
 * fast and dear laundry or by a slow and cheap one. Napkins flow from the shop to a morning,
 * through the day to its evening, and from there to a later morning or to the bin. */
#include <inttypes.h>
#include <math.h>
#include <pflow/cost.h>
#include <stdio.h>

enum { DAYS = 7, FAST_DAYS = 1, SLOW_DAYS = 3 };
enum { PRICE = 50, FAST_PRICE = 30, SLOW_PRICE = 10 }; /* cents a napkin */

static const int needs[DAYS] = {100, 60, 80, 120, 70, 150, 90};

enum { SHOP, BIN, MORNINGS, EVENINGS = MORNINGS + DAYS, NODES = EVENINGS + DAYS };
enum { BUY, USE, KEEP, FAST, SLOW, DISCARD, ARCS_A_DAY };

/* What would come back after the last day goes to the bin. */
static pflow_node morning(pflow_node day) {
    return day < DAYS ? MORNINGS + day : BIN;
}

static bool add_day(pflow_cost_network *network, pflow_node day, pflow_error *error) {
    pflow_node evening = EVENINGS + day;
    const struct {
        pflow_node tail, head;
        int least, cost;
    } arcs[ARCS_A_DAY] = {
        [BUY] = {SHOP, morning(day), 0, PRICE},
        [USE] = {morning(day), evening, needs[day], 0},
        [KEEP] = {morning(day), morning(day + 1), 0, 0},
        [FAST] = {evening, morning(day + FAST_DAYS), 0, FAST_PRICE},
        [SLOW] = {evening, morning(day + SLOW_DAYS), 0, SLOW_PRICE},
        [DISCARD] = {evening, BIN, 0, 0},
    };
    for (int i = 0; i < ARCS_A_DAY; i++)
        if (pflow_cost_add_arc(network, arcs[i].tail, arcs[i].head, arcs[i].least, INFINITY,
                               arcs[i].cost, error))
            return false;
    return true;
}

static bool build(pflow_cost_network *network, pflow_error *error) {
    for (pflow_node day = 0; day < DAYS; day++)
        if (!add_day(network, day, error))
            return false;
    return !pflow_cost_add_supply(network, SHOP, 0, INFINITY, error) &&
           !pflow_cost_add_supply(network, BIN, -INFINITY, 0, error);
}

int main(void) {
    pflow_cost_network *network = NULL;
    pflow_cost_solution *solution = NULL;
    pflow_error error;
    int32_t flows[DAYS][ARCS_A_DAY];
    bool solved = !pflow_cost_network_create(NODES, &network, &error) && build(network, &error) &&
                  !pflow_min_cost_flow(network, NULL, NULL, &solution, &error) &&
                  !pflow_cost_verify(network, solution, NULL, &error) &&
                  !pflow_cost_flows(solution, 0, DAYS * ARCS_A_DAY, PFLOW_INT32, flows, &error);
    if (solved) {
        puts("day  need   buy  fast  slow");
        for (int day = 0; day < DAYS; day++)
            printf("%3d %5d %5" PRId32 " %5" PRId32 " %5" PRId32 "\n", day + 1, needs[day],
                   flows[day][BUY], flows[day][FAST], flows[day][SLOW]);
        printf("The week costs %s cents.\n", pflow_cost_value_text(solution));
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    pflow_cost_solution_destroy(solution);
    pflow_cost_network_destroy(network);
    return !solved;
}
