/* Any pseudoflow is a valid start, so these conversions may round as they like. */
#include "graph/start.h"

#include "base/number.h"

static Wide flow_in_unit(const Start *start, size_t arc, Unit unit) {
    if (column_is_floating(&start->flows))
        return pf_column_at(&start->flows, arc, unit);
    Wide flow = column_integer_at(&start->flows, arc);
    if (unit.decimals > start->unit.decimals)
        flow = pf_times_power_of_ten(flow, unit.decimals - start->unit.decimals);
    if (unit.bits != start->unit.bits)
        flow = pf_times_power_of_two(flow, unit.bits - start->unit.bits);
    for (int places = start->unit.decimals; places > unit.decimals && flow != 0; places--)
        flow /= 10;
    return flow;
}

const void *pf_start_piece(const Start *start, const Scale *scale, const Piece *piece,
                           Capacities capacities, CapacityArray *buffer) {
    size_t first = piece->block->first + piece->offset;
    if (first >= start->count)
        return NULL;
    const Column forward = scaled_column(scale, capacities.forward);
    const Column backward = scaled_column(scale, capacities.backward);
    for (size_t i = 0; i < piece->count; i++) {
        Wide most = column_integer_at(&forward, i), least = -column_integer_at(&backward, i);
        Wide flow = start->saturates           ? (least == 0 ? most : 0)
                    : first + i < start->count ? flow_in_unit(start, first + i, scale->unit)
                                               : 0;
        put_capacity(scale, buffer, i, flow > most ? most : flow < least ? least : flow);
    }
    return buffer;
}
