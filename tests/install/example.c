/* A user's first program: it sees only the installed headers and library. */
#include <pflow/io.h>

#include <stdio.h>

int main(void) {
    static const char text[] = "p max 3 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 4\n";
    pflow_input *input = NULL;
    pflow_solution *solution = NULL;
    pflow_error error;

    pflow_status status = pflow_read_memory(text, sizeof text - 1, "text", NULL, &input, &error);
    if (status == PFLOW_OK)
        status = pflow_add_arc(pflow_input_network(input), 0, 2, 3, &error);
    if (status == PFLOW_OK)
        status = pflow_solve(pflow_input_network(input), NULL, &solution, &error);
    if (status == PFLOW_OK)
        printf("maximum flow %s\n", pflow_value_text(solution));
    else
        fprintf(stderr, "%s\n", error.message);

    pflow_solution_destroy(solution);
    pflow_input_destroy(input);
    return status != PFLOW_OK;
}
