/* Project selection, as a maximum closure.
 *
 * Some projects earn and others cost, and a project can be done only together with those that it
 * requires. The most profitable selection is the source side of a minimum cut. */
#include <pflow/closure.h>
#include <stdio.h>

enum { SURVEY, ROAD, POWER_LINE, HARBOUR, QUARRY, SAWMILL, HOTEL, FERRY, PROJECTS };

static const char *const names[PROJECTS] = {"survey", "road",    "power line", "harbour",
                                            "quarry", "sawmill", "hotel",      "ferry"};
static const int32_t profits[PROJECTS] = {-5, -40, -25, -90, 45, 38, 50, 30};

/* Each of the first requires the one below it. Neither the quarry nor the sawmill pays alone. */
static const pflow_node dependents[] = {ROAD, POWER_LINE, QUARRY, SAWMILL, SAWMILL, HOTEL, FERRY};
static const pflow_node required[] = {SURVEY, SURVEY, ROAD, ROAD, POWER_LINE, HARBOUR, HARBOUR};

int main(void) {
    pflow_closure_graph *graph = NULL;
    pflow_closure *best = NULL;
    pflow_error error;
    size_t requirements = sizeof required / sizeof *required;
    bool solved = !pflow_closure_graph_create(PROJECTS, PFLOW_INT32, profits, &graph, &error) &&
                  !pflow_closure_require(graph, requirements, dependents, required, &error) &&
                  !pflow_closure_solve(graph, NULL, &best, &error) &&
                  !pflow_closure_verify(graph, best, NULL, &error);
    if (solved) {
        for (pflow_node project = 0; project < PROJECTS; project++)
            printf("%-4s %-10s %4d\n", pflow_closure_contains(best, project) ? "do" : "skip",
                   names[project], (int)profits[project]);
        printf("The profit is %s.\n", pflow_closure_value_text(best));
    } else {
        fprintf(stderr, "%s\n", error.message);
    }
    pflow_closure_destroy(best);
    pflow_closure_graph_destroy(graph);
    return !solved;
}
