/* Building a parametric problem. */
#include "parametric/problem.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/floating.h"
#include "base/memory.h"

static pflow_status no_problem(pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "the parametric problem is NULL");
}

pflow_status pflow_parametric_create(const pflow_network *network, pflow_parametric **problem,
                                     pflow_error *error) {
    if (problem)
        *problem = NULL;
    if (!network || !problem)
        return pf_fail(error, PFLOW_INVALID, "the network or the place for the problem is NULL");
    *problem = pf_allocate(1, sizeof **problem);
    if (!*problem)
        return pf_out_of_memory(sizeof **problem, "the parametric problem", error);
    (*problem)->network = network;
    return PFLOW_OK;
}

void pflow_parametric_destroy(pflow_parametric *problem) {
    if (!problem)
        return;
    for (size_t i = 0; i < problem->family_count; i++)
        pf_free(problem->families[i].storage);
    pf_free(problem->families);
    pf_free(problem);
}

const char *pflow_parametric_method_name(size_t index) {
    return index == METHOD_PSEUDOFLOW ? "pseudoflow" : index == METHOD_SPMF ? "spmf" : NULL;
}

pflow_status pflow_parametric_set_method(pflow_parametric *problem, const char *name,
                                         pflow_error *error) {
    if (!problem || !name)
        return pf_fail(error, PFLOW_INVALID, "the problem or the method's name is NULL");
    for (size_t i = 0; pflow_parametric_method_name(i); i++) {
        if (strcmp(name, pflow_parametric_method_name(i)) == 0) {
            problem->method = (Method)i;
            return PFLOW_OK;
        }
    }
    return pf_fail(error, PFLOW_INVALID, "unknown method '%.100s': choose pseudoflow or spmf",
                   name);
}

/* ---- Checking and measuring ---- */

/* An entry, but for the column's decimals. It holds every 64-bit integer and every double. */
static inline long double entry_of(const Column *column, size_t index) {
    if (column_is_floating(column))
        return column_floating_at(column, index);
    Wide entry = column_integer_at(column, index);
    if (entry == column_infinity(column))
        return INFINITY;
    return entry == (int64_t)entry ? (long double)(int64_t)entry : (long double)entry;
}

/* Returns the first entry that is not `sign` times a number from `least` to `most`, or `count`. */
static size_t measure(const Column *column, size_t count, int sign, long double least,
                      long double most, Extent *extent) {
    bool floating = column_is_floating(column);
    *extent = (Extent){.bits = ORDER_ZERO, .decimals = column->decimals, .has_floating = floating};
    long double total = 0;
    for (size_t i = 0; column->data && i < count; i++) {
        long double entry = sign * entry_of(column, i);
        if (!(entry >= least && entry <= most))
            return i;
        if (entry == INFINITY) {
            extent->has_infinite = true;
        } else if (entry != 0) {
            int bits = floating ? floating_places(floating_split((double)entry)) : 0;
            extent->bits = bits > extent->bits ? bits : extent->bits;
            total += fabsl(entry);
        }
    }
    extent->total = total / powl(10, column->decimals);
    return count;
}

static pflow_status refuse_direction(const Family *family, size_t arc, pflow_error *error) {
    return pf_fail(error, PFLOW_INVALID, "arc %zu %s as lambda grows, or is not finite", arc,
                   family->terminal == PFLOW_FROM_SOURCE ? "from the source falls"
                                                         : "to the sink rises");
}

static pflow_status check_numbers(Family *family, pflow_error *error) {
    const long double finite = 0x1p1024L;
    bool is_table = family->kind == FAMILY_TABLE;
    size_t columns = is_table ? family->columns : 1, entries = family->count * columns;
    int sign = family_sign(family);
    size_t bad = measure(&family->constants, entries, 1, -finite, is_table ? finite : INFINITY,
                         &family->constant_extent);
    if (bad < entries)
        return pf_fail(error, PFLOW_INVALID, "arc %zu has a capacity of %g", bad / columns,
                       (double)entry_of(&family->constants, bad));
    bad = measure(&family->slopes, family->count, sign, 0, finite, &family->slope_extent);
    if (bad < family->count)
        return refuse_direction(family, bad, error);
    for (size_t i = 1; is_table && i < entries; i++)
        if (i % columns &&
            sign * entry_of(&family->constants, i) < sign * entry_of(&family->constants, i - 1))
            return refuse_direction(family, i / columns, error);
    return PFLOW_OK;
}

static pflow_status check_nodes(const Family *family, size_t nodes, pflow_error *error) {
    size_t first = family->nodes || family->count == 0 ? 0 : family->count - 1;
    for (size_t arc = first; arc < family->count; arc++)
        if (family_node(family, arc) >= nodes)
            return pf_fail(error, PFLOW_INVALID, "arc %zu names node %u of a network with %zu", arc,
                           family_node(family, arc), nodes);
    return PFLOW_OK;
}

/* ---- Adding ---- */

static pflow_status make_room(pflow_parametric *problem, pflow_error *error) {
    if (problem->family_count < problem->family_room)
        return PFLOW_OK;
    size_t room = 2 * problem->family_room + 2;
    Family *families = pf_reallocate(problem->families, room, sizeof *families);
    if (!families)
        return pf_out_of_memory(room * sizeof *families, "the parametric arcs", error);
    problem->families = families;
    problem->family_room = room;
    return PFLOW_OK;
}

pflow_status pf_parametric_adopt(pflow_parametric *problem, Family family, pflow_error *error) {
    pflow_status status = check_nodes(&family, problem->network->nodes, error);
    if (status == PFLOW_OK)
        status = check_numbers(&family, error);
    if (status == PFLOW_OK)
        status = make_room(problem, error);
    if (status != PFLOW_OK || family.count == 0) {
        pf_free(family.storage);
        return status;
    }
    problem->families[problem->family_count++] = family;
    problem->arcs += family.count;
    return PFLOW_OK;
}

static const void *copy_to(char **place, const void *data, size_t bytes) {
    if (!data)
        return NULL;
    *place += bytes;
    return memcpy(*place - bytes, data, bytes);
}

/* Adds a copy of a family that points to the caller's arrays. */
static pflow_status add(pflow_parametric *problem, Family family, pflow_error *error) {
    if (!problem)
        return no_problem(error);
    if (family.terminal != PFLOW_FROM_SOURCE && family.terminal != PFLOW_TO_SINK)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_terminal", (int)family.terminal);
    if (family.constants.type > COLUMN_DOUBLE)
        return pf_fail(error, PFLOW_INVALID, "%d is no pflow_type", (int)family.constants.type);
    if (family.count > (PFLOW_MAX_ARCS - problem->arcs) / family.columns)
        return pf_fail(error, PFLOW_LIMIT,
                       "there are more parametric capacities than the limit of %u", PFLOW_MAX_ARCS);
    size_t numbers = family.count * family.columns * column_entry_size(family.constants.type);
    size_t ids = family.nodes ? family.count * sizeof *family.nodes : 0;
    size_t bytes = (family.constants.data ? numbers : 0) + (family.slopes.data ? numbers : 0) + ids;
    char *place = family.storage = pf_allocate(bytes, 1);
    if (!place)
        return pf_out_of_memory(bytes, "the parametric arcs", error);
    family.constants.data = copy_to(&place, family.constants.data, numbers);
    family.slopes.data = copy_to(&place, family.slopes.data, numbers);
    family.nodes = copy_to(&place, family.nodes, ids);
    return pf_parametric_adopt(problem, family, error);
}

pflow_status pflow_parametric_add_linear(pflow_parametric *problem, pflow_terminal terminal,
                                         size_t count, const pflow_node *nodes, pflow_type type,
                                         const void *constants, const void *slopes, bool clamped,
                                         pflow_error *error) {
    Family family = {.kind = clamped ? FAMILY_CLAMPED : FAMILY_LINEAR,
                     .terminal = terminal,
                     .count = count,
                     .columns = 1,
                     .nodes = nodes,
                     .constants = {.data = constants, .type = (ColumnType)type},
                     .slopes = {.data = slopes, .type = (ColumnType)type}};
    return add(problem, family, error);
}

pflow_status pflow_parametric_add_table(pflow_parametric *problem, pflow_terminal terminal,
                                        size_t count, const pflow_node *nodes, pflow_type type,
                                        size_t columns, const void *capacities,
                                        pflow_error *error) {
    if (columns == 0 || (!capacities && count > 0))
        return pf_fail(error, PFLOW_INVALID, "the table is NULL or has no columns");
    Family family = {.kind = FAMILY_TABLE,
                     .terminal = terminal,
                     .count = count,
                     .columns = columns,
                     .nodes = nodes,
                     .constants = {.data = capacities, .type = (ColumnType)type}};
    return add(problem, family, error);
}

pflow_status pflow_parametric_add_function(pflow_parametric *problem, pflow_terminal terminal,
                                           size_t count, const pflow_node *nodes,
                                           pflow_capacity_function function, void *context,
                                           pflow_error *error) {
    if (!function)
        return pf_fail(error, PFLOW_INVALID, "the capacity function is NULL");
    Family family = {.kind = FAMILY_FUNCTION,
                     .terminal = terminal,
                     .count = count,
                     .columns = 1,
                     .nodes = nodes,
                     .function = function,
                     .context = context};
    return add(problem, family, error);
}
