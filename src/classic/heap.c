#include "classic/heap.h"

NodeHeap pf_node_heap(Run *run, uint32_t nodes) {
    NodeHeap heap = {.keys = pf_run_take(run, nodes, sizeof(Wide))};
    heap.places = pf_run_take_none(run, nodes);
    heap.nodes = pf_run_take(run, nodes, sizeof(uint32_t));
    return heap;
}

static void put(NodeHeap *heap, uint32_t node, uint32_t place) {
    heap->nodes[place] = node;
    heap->places[node] = place;
}

static Wide key_at(const NodeHeap *heap, uint32_t place) {
    return heap->keys[heap->nodes[place]];
}

void pf_node_heap_raise(NodeHeap *heap, uint32_t node, Wide key) {
    uint32_t place = heap->places[node] == NONE ? heap->count++ : heap->places[node];
    heap->keys[node] = key;
    for (; place > 0 && key_at(heap, (place - 1) / 2) < key; place = (place - 1) / 2)
        put(heap, heap->nodes[(place - 1) / 2], place);
    put(heap, node, place);
}

uint32_t pf_node_heap_take(NodeHeap *heap) {
    uint32_t top = heap->nodes[0], last = heap->nodes[--heap->count], place = 0;
    for (uint32_t child = 1; child < heap->count; place = child, child = 2 * child + 1) {
        child += child + 1 < heap->count && key_at(heap, child + 1) > key_at(heap, child);
        if (key_at(heap, child) <= heap->keys[last])
            break;
        put(heap, heap->nodes[child], place);
    }
    put(heap, last, place);
    heap->places[top] = NONE;
    return top;
}
