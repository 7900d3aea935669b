/* Sharing the passes of an audit among threads. Each thread takes one stretch of the entries, in
 * order, so the fault of the first thread that has one is the first of all. */
#include "check/audit.h"

#include <omp.h>

#include "base/error.h"
#include "base/memory.h"

typedef enum Pass { PASS_ARCS, PASS_TERMINALS, PASS_NODES } Pass;

typedef struct Team {
    int size;
    Tally *tallies;
    Batch *batches;
} Team;

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static size_t length_of(const Audit *audit, Pass pass) {
    if (pass == PASS_NODES)
        return audit->checks_flows ? audit->roster.places : 0;
    return pass == PASS_ARCS ? audit->network->arcs.entries : audit->network->terminals.entries;
}

/* The last block that starts at or before an entry. */
static const Block *block_of(const BlockList *list, size_t entry) {
    size_t low = 0, high = list->count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        if (list->blocks[middle].first <= entry)
            low = middle;
        else
            high = middle;
    }
    return &list->blocks[low];
}

/* Examines one run that begins at `*next`, and moves that past it. */
static pflow_status examine_run(const Audit *audit, Pass pass, size_t *next, size_t end,
                                Tally *tally) {
    size_t begin = *next;
    *next = least(begin + RUN_SIZE, end);
    if (pass == PASS_NODES)
        return pf_audit_nodes(audit, begin, *next, tally);

    const pflow_network *network = audit->network;
    const Block *block = block_of(pass == PASS_ARCS ? &network->arcs : &network->terminals, begin);
    *next = least(*next, block->first + block->count);
    if (pass == PASS_ARCS)
        return pf_audit_arcs(audit, block, begin - block->first, *next - block->first, tally);
    return pf_audit_terminals(audit, block, begin - block->first, *next - block->first, tally);
}

static int threads_for(const Audit *audit, size_t length) {
    return (int)least((size_t)audit->threads, length / RUN_SIZE + 1);
}

static pflow_status run_pass(const Audit *audit, const Team *team, Pass pass, pflow_error *error) {
    size_t length = length_of(audit, pass);
#pragma omp parallel num_threads(team->size) if (length > RUN_SIZE)
    {
        size_t thread = (size_t)omp_get_thread_num(), threads = (size_t)omp_get_num_threads();
        size_t next = length * thread / threads, end = length * (thread + 1) / threads;
        Tally *tally = &team->tallies[thread];
        while (next < end && tally->status == PFLOW_OK && !pf_watch_cancelled(audit->watch))
            tally->status = examine_run(audit, pass, &next, end, tally);
        pf_journal_apply_all(&tally->journal);
    }
    pflow_status status = pf_watch_status(audit->watch, error);
    for (int i = 0; i < team->size && status == PFLOW_OK; i++)
        if (team->tallies[i].status != PFLOW_OK)
            status = pf_fail(error, team->tallies[i].status, "%s", team->tallies[i].error.message);
    return status == PFLOW_OK ? pf_ledger_status(&audit->ledger, error) : status;
}

static pflow_status run_passes(const Audit *audit, const Team *team, Totals *totals,
                               pflow_error *error) {
    for (int i = 0; i < team->size; i++)
        team->tallies[i].journal =
            (Journal){&audit->ledger, &team->batches[(size_t)i * audit->ledger.stripe_count]};
    pflow_status status = PFLOW_OK;
    for (Pass pass = PASS_ARCS; pass <= PASS_NODES && status == PFLOW_OK; pass++)
        status = run_pass(audit, team, pass, error);

    *totals = (Totals){0};
    for (int i = 0; i < team->size; i++) {
        sum_add(&totals->flow, team->tallies[i].totals.flow);
        sum_add(&totals->cut, team->tallies[i].totals.cut);
        totals->rounding += team->tallies[i].totals.rounding;
    }
    return status;
}

pflow_status pf_audit(const Audit *audit, Totals *totals, pflow_error *error) {
    size_t entries = length_of(audit, PASS_ARCS) + length_of(audit, PASS_TERMINALS);
    Team team = {.size = threads_for(audit, entries)};
    size_t batches = (size_t)team.size * audit->ledger.stripe_count + 1;
    team.tallies = pf_allocate((size_t)team.size, sizeof *team.tallies);
    team.batches = pf_allocate(batches, sizeof *team.batches);
    pflow_status status =
        team.tallies && team.batches
            ? run_passes(audit, &team, totals, error)
            : pf_out_of_memory(batches * sizeof *team.batches, "the verifier's threads", error);
    pf_free(team.tallies);
    pf_free(team.batches);
    return status;
}
