/* Baseball elimination, as a feasible flow whose violated cut is the certificate.
 *
 * Let a team win all its remaining games. It can still finish first if the other games can be
 * shared out so that no rival passes it. Each pair of rivals supplies its games, and each rival
 * takes in at most the wins that it may still have. If that fails, the cut holds teams that between
 * them must end with more wins than they may. */
#include <math.h>
#include <pflow/cost.h>
#include <stdio.h>

enum { TEAMS = 4 };

static const struct {
    const char *name;
    int wins;
    int games[TEAMS]; /* still to play against each other team */
} league[TEAMS] = {
    {"Atlanta", 83, {0, 1, 6, 1}},
    {"Philadelphia", 80, {1, 0, 0, 2}},
    {"New York", 78, {6, 0, 0, 0}},
    {"Montreal", 77, {1, 2, 0, 0}},
};

static int best_finish(pflow_node team) {
    int wins = league[team].wins;
    for (int rival = 0; rival < TEAMS; rival++)
        wins += league[team].games[rival];
    return wins;
}

/* The teams are the first nodes, and the pairs follow. A rival that is already ahead gets a least
 * supply above zero, which it has no arc to get rid of. */
static bool build(pflow_cost_network *network, pflow_node team, pflow_error *error) {
    pflow_node pair = TEAMS;
    for (pflow_node a = 0; a < TEAMS; a++) {
        if (a == team)
            continue;
        if (pflow_cost_add_supply(network, a, league[a].wins - best_finish(team), INFINITY, error))
            return false;
        for (pflow_node b = 0; b < a; b++, pair++) {
            int games = b == team ? 0 : league[a].games[b];
            if (pflow_cost_add_supply(network, pair, games, games, error) ||
                pflow_cost_add_arc(network, pair, a, 0, INFINITY, 0, error) ||
                pflow_cost_add_arc(network, pair, b, 0, INFINITY, 0, error))
                return false;
        }
    }
    return true;
}

/* The certificate needs only the table to be checked. */
static bool explain(pflow_node team, const pflow_violated_cut *cut) {
    int teams = 0, wins = 0, games = 0;
    printf("%s is eliminated: it can reach %d wins.\n ", league[team].name, best_finish(team));
    for (size_t i = 0; i < cut->count && cut->nodes[i] < TEAMS; i++) {
        printf(" %s%s", teams++ ? "+ " : "", league[cut->nodes[i]].name);
        wins += league[cut->nodes[i]].wins;
        for (size_t j = 0; j < i; j++)
            games += league[cut->nodes[i]].games[cut->nodes[j]];
    }
    printf(": %d wins and %d games to share, so %.1f wins each on average.\n", wins, games,
           (double)(wins + games) / teams);
    return wins + games > teams * best_finish(team);
}

static bool judge(pflow_node team) {
    pflow_cost_network *network = NULL;
    pflow_cost_solution *solution = NULL;
    pflow_error error;
    bool sound = !pflow_cost_network_create(TEAMS * (TEAMS + 1) / 2, &network, &error) &&
                 build(network, team, &error) &&
                 !pflow_feasible_flow(network, NULL, &solution, &error) &&
                 !pflow_cost_verify(network, solution, NULL, &error);
    if (!sound)
        fprintf(stderr, "%s\n", error.message);
    else if (pflow_cost_violated_cut(solution))
        sound = explain(team, pflow_cost_violated_cut(solution));
    else
        printf("%s can still finish first.\n", league[team].name);
    pflow_cost_solution_destroy(solution);
    pflow_cost_network_destroy(network);
    return sound;
}

int main(void) {
    for (pflow_node team = 0; team < TEAMS; team++)
        if (!judge(team))
            return 1;
    return 0;
}
