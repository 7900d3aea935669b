/* A hash table of names for each thread, and the parallel merge sort that unites them. */
#include "io/names.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/decimal.h"
#include "io/pipeline.h"
#include "io/unicode.h"

enum { SMALLEST_TABLE = 64, RUN = 1 << 15 };

static pflow_status no_memory(size_t bytes, pflow_error *error) {
    return pf_out_of_memory(bytes, "the names of the nodes", error);
}

static pflow_status check_count(size_t names, pflow_error *error) {
    if (names > PFLOW_MAX_NODES)
        return pf_fail(error, PFLOW_LIMIT, "there are more nodes than the limit of %u",
                       PFLOW_MAX_NODES);
    return PFLOW_OK;
}

/* ---- One thread's table ---- */

struct NameSlot {
    const char *text; /* NULL if the slot is free */
    uint32_t hash, number;
};

static uint32_t hash_of(Span name, uint64_t seed) {
    for (; !span_is_empty(name); name.start++) {
        seed = (seed ^ (unsigned char)*name.start) * 0x9E3779B97F4A7C15U;
        seed ^= seed >> 29;
    }
    return (uint32_t)(seed >> 32);
}

static int compare_text(const char *text, Span name) {
    size_t size = strlen(text), other = span_size(name);
    int order = memcmp(text, name.start, size < other ? size : other);
    return order ? order : (size > other) - (size < other);
}

static pflow_status grow(NameTable *table, pflow_error *error) {
    size_t room = table->room ? 2 * table->room : SMALLEST_TABLE;
    NameSlot *slots = pf_allocate(room, sizeof *slots);
    if (!slots)
        return no_memory(room * sizeof *slots, error);
    if (table->room == 0) /* unknown to the author of a file, whose names then cannot all collide */
        table->seed = (uint64_t)(pf_now() * 1e9);
    for (size_t i = 0; i < table->room; i++) {
        size_t at = table->slots[i].hash & (room - 1);
        if (!table->slots[i].text)
            continue;
        while (slots[at].text)
            at = (at + 1) & (room - 1);
        slots[at] = table->slots[i];
    }
    pf_free(table->slots);
    table->slots = slots;
    table->room = room;
    return PFLOW_OK;
}

static pflow_status check_name(Span name, pflow_error *cause) {
    for (const char *at = name.start; at < name.end;) {
        size_t length = *at ? pf_utf8_length(at, name.end) : 0;
        if (length == 0)
            return pf_fail(cause, PFLOW_INVALID,
                           "the name %s is not UTF-8 text; save the file as UTF-8",
                           pf_quote(name).text);
        at += length;
    }
    return PFLOW_OK;
}

static pflow_status fill_slot(NameTable *table, NameSlot *slot, Span name, uint32_t hash,
                              pflow_error *cause) {
    void *text = NULL;
    pflow_status status = check_name(name, cause);
    if (status == PFLOW_OK)
        status = check_count(table->count + 1, cause);
    if (status == PFLOW_OK)
        status = pf_arena_take(&table->text, span_size(name) + 1, &text, cause);
    if (status != PFLOW_OK)
        return status;
    *(char *)mempcpy(text, name.start, span_size(name)) = '\0';
    *slot = (NameSlot){text, hash, (uint32_t)table->count++};
    return PFLOW_OK;
}

pflow_status pf_number_name(NameTable *table, Span name, uint32_t *number, pflow_error *cause) {
    pflow_status status = 2 * table->count < table->room ? PFLOW_OK : grow(table, cause);
    if (status != PFLOW_OK)
        return status;
    uint32_t hash = hash_of(name, table->seed);
    NameSlot *slot = &table->slots[hash & (table->room - 1)];
    while (slot->text && (slot->hash != hash || compare_text(slot->text, name) != 0))
        slot = slot + 1 == table->slots + table->room ? table->slots : slot + 1;
    if (!slot->text)
        status = fill_slot(table, slot, name, hash, cause);
    *number = slot->number;
    return status;
}

void pf_name_table_free(NameTable *table) {
    pf_free(table->slots);
    pf_free(table->nodes);
    pf_arena_free(&table->text);
}

/* ---- Order ---- */

/* Orders names as far as 64 bits can: a whole number's value, or else the first bytes. */
static uint64_t rank_of(Span name) {
    const uint64_t not_a_number = UINT64_C(1) << 63;
    uint64_t rank = 0;
    if (parse_count(name, &rank) && rank < not_a_number)
        return rank;
    rank = 0;
    for (size_t i = 0; i < sizeof rank - 1; i++)
        rank = rank << 8 | (i < span_size(name) ? (unsigned char)name.start[i] : 0);
    return not_a_number | rank;
}

pflow_node pf_find_name(const char *const *names, size_t count, Span name) {
    uint64_t wanted = rank_of(name);
    for (size_t low = 0, high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        uint64_t rank = rank_of(span_of(names[middle]));
        int order = rank == wanted ? compare_text(names[middle], name) : rank < wanted ? -1 : 1;
        if (order == 0)
            return (pflow_node)middle;
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return PFLOW_NO_NODE;
}

typedef struct Ranked {
    uint64_t rank;
    const char *text;
    pflow_node *node;
} Ranked;

static int compare_ranked(const void *left, const void *right) {
    const Ranked *a = left, *b = right;
    return a->rank == b->rank ? strcmp(a->text, b->text) : a->rank < b->rank ? -1 : 1;
}

/* ---- Sorting ---- */

typedef struct Sort {
    NameTable *tables;
    Watch *watch;
    Ranked *items, *spare;
    size_t count, run; /* the items are sorted in runs of this length */
} Sort;

static bool interrupted(const Sort *sort, size_t step) {
    return step % RUN == 0 && pf_watch_cancelled(sort->watch);
}

static pflow_status list_table(void *context, Task *task, pflow_error *error) {
    Sort *sort = context;
    NameTable *table = &sort->tables[task->index];
    Ranked *items = sort->items;
    for (size_t before = 0; before < task->index; before++)
        items += sort->tables[before].count;
    table->nodes = pf_allocate(table->count + 1, sizeof *table->nodes);
    if (!table->nodes)
        return no_memory(table->count * sizeof *table->nodes, error);
    for (size_t i = 0; i < table->room && !interrupted(sort, i); i++) {
        NameSlot slot = table->slots[i];
        if (slot.text)
            items[slot.number] =
                (Ranked){rank_of(span_of(slot.text)), slot.text, &table->nodes[slot.number]};
    }
    return PFLOW_OK;
}

static pflow_status sort_run(void *context, Task *task, pflow_error *error) {
    (void)error;
    Sort *sort = context;
    size_t first = task->index * RUN, end = task_end(task->index, sort->count, RUN);
    qsort(sort->items + first, end - first, sizeof(Ranked), compare_ranked);
    return PFLOW_OK;
}

static pflow_status merge_runs(void *context, Task *task, pflow_error *error) {
    (void)error;
    Sort *sort = context;
    const Ranked *items = sort->items;
    size_t left = 2 * task->index * sort->run;
    size_t middle = task_end(2 * task->index, sort->count, sort->run), right = middle;
    size_t end = task_end(task->index, sort->count, 2 * sort->run);
    for (size_t out = left; out < end && !interrupted(sort, out); out++) {
        bool from_left =
            right == end || (left < middle && compare_ranked(&items[left], &items[right]) <= 0);
        sort->spare[out] = items[from_left ? left++ : right++];
    }
    return PFLOW_OK;
}

static pflow_status sort_tables(Sort *sort, int threads, pflow_error *error) {
    Pipeline pass = {(size_t)threads, threads, sort->watch, .work = list_table, .context = sort};
    if (sort->count <= RUN)
        pass.threads = 1;
    pflow_status status = pf_pipeline_run(&pass, error);
    pass.tasks = task_count(sort->count, RUN);
    pass.work = sort_run;
    if (status == PFLOW_OK)
        status = pf_pipeline_run(&pass, error);
    pass.work = merge_runs;
    for (sort->run = RUN; sort->run < sort->count && status == PFLOW_OK; sort->run *= 2) {
        pass.tasks = task_count(sort->count, 2 * sort->run);
        status = pf_pipeline_run(&pass, error);
        Ranked *merged = sort->spare;
        sort->spare = sort->items;
        sort->items = merged;
    }
    return status;
}

static size_t number_nodes(const Sort *sort, const char **names) {
    size_t distinct = 0;
    for (size_t i = 0; i < sort->count && !interrupted(sort, i); i++) {
        const Ranked *item = &sort->items[i];
        if (i == 0 || compare_ranked(item - 1, item) != 0)
            names[distinct++] = item->text;
        *item->node = (pflow_node)(distinct - 1);
    }
    return distinct;
}

pflow_status pf_sort_names(NameTable *tables, int threads, Watch *watch, const char ***names,
                           size_t *count, pflow_error *error) {
    Sort sort = {.tables = tables, .watch = watch};
    for (int thread = 0; thread < threads; thread++)
        sort.count += tables[thread].count;
    sort.items = pf_allocate(sort.count + 1, sizeof(Ranked));
    sort.spare = pf_allocate(sort.count + 1, sizeof(Ranked));
    *names = pf_allocate(sort.count + 1, sizeof **names);
    pflow_status status = PFLOW_OK;
    if (!sort.items || !sort.spare || !*names)
        status = no_memory(sort.count * (2 * sizeof(Ranked) + sizeof **names), error);
    else if ((status = sort_tables(&sort, threads, error)) == PFLOW_OK)
        *count = number_nodes(&sort, *names);
    pf_free(sort.items);
    pf_free(sort.spare);
    if (status == PFLOW_OK)
        status = pf_watch_status(watch, error);
    return status == PFLOW_OK ? check_count(*count, error) : status;
}
