#include "support/lattices.h"

#include <math.h>
#include <pflow/grid.h>
#include <stdlib.h>

typedef struct Draft {
    Random *random;
    size_t axes, shape[3];
    uint32_t cells, largest;
    uint8_t *mask;
    pflow_network *network;
    Instance *plain;
    pflow_error error;
} Draft;

static bool takes_part(const Draft *draft, size_t cell) {
    return !draft->mask || draft->mask[cell];
}

/* The cell itself, if the arc is void. */
static pflow_node neighbour(const Draft *draft, pflow_node cell, const int *step) {
    long head = 0, stride = 1, rest = cell;
    for (size_t axis = draft->axes; axis-- > 0;) {
        long size = (long)draft->shape[axis], place = rest % size + step[axis];
        if (place < 0 || place >= size)
            return cell;
        head += place * stride;
        stride *= size;
        rest /= size;
    }
    return takes_part(draft, cell) && takes_part(draft, (size_t)head) ? (pflow_node)head : cell;
}

/* Writes a capacity, or rubbish, and returns what it stands for. */
static Wide put(const Draft *draft, bool real, void *array, size_t cell, bool is_void) {
    int32_t capacity = (int32_t)random_below(draft->random, draft->largest);
    if (real)
        ((double *)array)[cell] = is_void ? (double)NAN : capacity;
    else
        ((int32_t *)array)[cell] = is_void ? -1 : capacity;
    return is_void ? 0 : capacity;
}

/* NULL `step`: the terminal capacities. */
static void add_arrays(Draft *draft, const int *step) {
    const bool real = random_percent(draft->random, 30);
    const uint32_t kind = step ? random_below(draft->random, 3) : 2;
    double *forward = must_allocate(2 * (size_t)draft->cells, sizeof(double));
    double *backward = kind == 0 ? NULL : kind == 1 ? forward : forward + draft->cells;
    for (pflow_node cell = 0; cell < draft->cells; cell++) {
        Record record = {.tail = cell, .head = step ? neighbour(draft, cell, step) : cell};
        bool is_void = step ? record.head == cell : !takes_part(draft, cell);
        record.forward = put(draft, real, forward, cell, is_void);
        record.backward =
            kind == 2 ? put(draft, real, backward, cell, is_void) : kind * record.forward;
        records_add(step ? &draft->plain->arcs : &draft->plain->terminals, record);
    }
    pflow_type type = real ? PFLOW_DOUBLE : PFLOW_INT32;
    must_succeed(step ? pflow_add_grid_arcs(draft->network, step, type, forward, backward,
                                            PFLOW_COPY, &draft->error)
                      : pflow_add_grid_terminals(draft->network, type, forward, backward,
                                                 PFLOW_COPY, &draft->error),
                 &draft->error);
    free(forward);
}

static void add_extras(Draft *draft) {
    Instance *plain = draft->plain;
    must_succeed(pflow_add_nodes(draft->network, 2, &draft->error), &draft->error);
    plain->nodes += 2;
    if (random_percent(draft->random, 70)) {
        plain->source = random_percent(draft->random, 70) ? draft->cells : 0;
        plain->sink = draft->cells + 1;
    }
    must_succeed(pflow_set_terminals(draft->network, plain->source, plain->sink, &draft->error),
                 &draft->error);
    for (uint32_t arcs = random_below(draft->random, 6); arcs > 0; arcs--) {
        Record arc = {.tail = random_below(draft->random, plain->nodes), .forward = 7};
        arc.head = plain->nodes - random_between(draft->random, 1, 3);
        records_add(&plain->arcs, arc);
        must_succeed(pflow_add_arc(draft->network, arc.tail, arc.head, 7, &draft->error),
                     &draft->error);
    }
}

pflow_network *random_grid(Random *random, uint32_t cells, Instance *plain) {
    Draft draft = {
        .random = random, .axes = random_between(random, 1, 3), .cells = 1, .plain = plain};
    draft.largest = random_percent(random, 70) ? 6 : 1U << random_between(random, 12, 30);
    for (size_t axis = 0; axis < draft.axes; axis++) {
        draft.shape[axis] =
            random_between(random, 1, (uint32_t)(2 * pow(cells, 1.0 / (double)draft.axes)));
        draft.cells *= (uint32_t)draft.shape[axis];
    }
    draft.mask = random_percent(random, 40) ? must_allocate(draft.cells, 1) : NULL;
    for (size_t cell = 0; draft.mask && cell < draft.cells; cell++)
        draft.mask[cell] = (uint8_t)(2 * random_below(random, 6));
    *plain = (Instance){.nodes = draft.cells, .source = PFLOW_NO_NODE, .sink = PFLOW_NO_NODE};
    must_succeed(
        pflow_grid_create(draft.axes, draft.shape, draft.mask, &draft.network, &draft.error),
        &draft.error);
    add_arrays(&draft, NULL);
    for (uint32_t steps = random_percent(random, 95) ? random_below(random, 5) : 24; steps > 0;
         steps--) {
        int step[3] = {0};
        for (size_t axis = 0; axis < draft.axes; axis++)
            step[axis] = (int)random_below(random, 5) - 2;
        add_arrays(&draft, step);
    }
    if (random_percent(random, 25))
        add_extras(&draft);
    free(draft.mask);
    return draft.network;
}
