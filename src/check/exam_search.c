/* Finding the cut that goes with a bare flow: a breadth-first search of its residual graph, from
 * the source and from every node with supply to spare. */
#include "check/exam.h"

#include "base/error.h"
#include "base/memory.h"

/* A residual arc, in the list of those that leave one place. Link 0 ends a list. */
typedef struct Link {
    Place head;
    uint32_t next;
} Link;

typedef struct Search {
    const Exam *exam;
    uint32_t *first_link;
    Link *links;
    uint32_t link_count;
    Place *queue;
    size_t queued;
    uint8_t *reached;
} Search;

static bool must_stop(const Search *search, size_t step) {
    return step % RUN_SIZE == 0 && pf_watch_cancelled(search->exam->watch);
}

static void add_link(Search *search, Place tail, Place head) {
    search->links[++search->link_count] = (Link){head, search->first_link[tail]};
    search->first_link[tail] = search->link_count;
}

static void link_residual_arcs(Search *search) {
    const Exam *exam = search->exam;
    const BlockList *arcs = &exam->network->arcs;
    for (size_t b = 0; b < arcs->count; b++) {
        const Block *block = &arcs->blocks[b];
        for (size_t i = 0; i < block->count && !must_stop(search, i); i++) {
            Place tail = roster_place(&exam->roster, block->tails[i]);
            Place head = roster_place(&exam->roster, block->heads[i]);
            Wide flow = flow_of(exam, block, i);
            if (flow < measure_whole(&block->forward, i, exam->unit))
                add_link(search, tail, head);
            if (-flow < measure_whole(&block->backward, i, exam->unit))
                add_link(search, head, tail);
        }
    }
}

static void reach(Search *search, Place place) {
    if (!search->reached[place])
        search->queue[search->queued++] = place;
    search->reached[place] = 1;
}

/* Positive if the source can still send to a place directly, negative if it can send to the sink.
 */
static int spare_supply(const Exam *exam, size_t place) {
    pflow_node node = roster_node(&exam->roster, place);
    if (node == PFLOW_NO_NODE)
        return 0;
    if (!is_inner(exam, node))
        return node == exam->network->source ? 1 : -1;
    return sum_compare(supply_at(exam, place), outflow_at(exam, place));
}

static pflow_status spread(Search *search, pflow_error *error) {
    const Exam *exam = search->exam;
    link_residual_arcs(search);
    for (size_t place = 0; place < exam->roster.places && !must_stop(search, place); place++)
        if (spare_supply(exam, place) > 0)
            reach(search, (Place)place);

    for (size_t done = 0; done < search->queued && !must_stop(search, done); done++) {
        Place place = search->queue[done];
        if (spare_supply(exam, place) < 0)
            return pf_fail(error, PFLOW_REJECTED,
                           "the flow is not a maximum: an augmenting path ends at node %s",
                           pf_node_words(exam, roster_node(&exam->roster, place)).text);
        for (uint32_t link = search->first_link[place]; link; link = search->links[link].next)
            reach(search, search->links[link].head);
    }
    return pf_watch_status(exam->watch, error);
}

pflow_status pf_find_cut(const Exam *exam, uint8_t *sides, pflow_error *error) {
    static const char purpose[] = "the search for an augmenting path";
    size_t places = exam->roster.places + 1, links = 2 * exam->network->arcs.entries + 1;
    size_t bytes = places * (sizeof(uint32_t) + sizeof(Place)) + links * sizeof(Link);
    pflow_status status = pf_expect_memory(bytes, purpose, error);
    if (status != PFLOW_OK)
        return status;

    Search search = {.exam = exam,
                     .first_link = pf_allocate(places, sizeof(uint32_t)),
                     .links = pf_allocate(links, sizeof(Link)),
                     .queue = pf_allocate(places, sizeof(Place)),
                     .reached = sides};
    status = search.first_link && search.links && search.queue
                 ? spread(&search, error)
                 : pf_out_of_memory(bytes, purpose, error);
    pf_free(search.first_link);
    pf_free(search.links);
    pf_free(search.queue);
    return status;
}
