/* Reading a decomposition. */
#include "problems/paths/paths.h"

#include "base/memory.h"

void pflow_paths_destroy(pflow_paths *paths) {
    if (!paths)
        return;
    pf_bytes_free(&paths->paths);
    pf_bytes_free(&paths->cycles);
    pf_bytes_free(&paths->nodes);
    pf_bytes_free(&paths->arcs);
    pf_bytes_free(&paths->texts);
    pf_free(paths);
}

size_t pflow_path_count(const pflow_paths *paths) {
    return paths ? (paths->paths.size + paths->cycles.size) / sizeof(Route) : 0;
}

bool pflow_path_is_cycle(const pflow_paths *paths, size_t index) {
    return index < pflow_path_count(paths) && index >= paths->paths.size / sizeof(Route);
}

static const Route *route_at(const pflow_paths *paths, size_t index) {
    if (pflow_path_is_cycle(paths, index))
        return (const Route *)paths->cycles.data + (index - paths->paths.size / sizeof(Route));
    return index < pflow_path_count(paths) ? (const Route *)paths->paths.data + index : NULL;
}

size_t pflow_path_length(const pflow_paths *paths, size_t index) {
    const Route *route = route_at(paths, index);
    return route ? route->length : 0;
}

const pflow_node *pflow_path_nodes(const pflow_paths *paths, size_t index) {
    const Route *route = route_at(paths, index);
    return route ? (const pflow_node *)paths->nodes.data + route->first_node : NULL;
}

const size_t *pflow_path_arcs(const pflow_paths *paths, size_t index) {
    const Route *route = route_at(paths, index);
    return route && paths->arcs.data ? (const size_t *)paths->arcs.data + route->first_arc : NULL;
}

double pflow_path_amount_double(const pflow_paths *paths, size_t index) {
    const Route *route = route_at(paths, index);
    return route ? pf_number_to_double(route->amount, paths->unit) : 0;
}

const char *pflow_path_amount_text(const pflow_paths *paths, size_t index) {
    const Route *route = route_at(paths, index);
    return route ? paths->texts.data + route->text : NULL;
}
