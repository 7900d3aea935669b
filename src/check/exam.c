/* Sharing the passes of an exam among threads. Each thread takes one stretch of the entries, in
 * order, so the fault of the first thread that has one is the first of all. */
#include "check/exam.h"

#include <omp.h>

#include "base/error.h"
#include "base/memory.h"
#include "base/threads.h"

typedef enum Pass { PASS_ARCS, PASS_TERMINALS, PASS_NODES } Pass;

typedef struct Team {
    int size;
    Tally *tallies;
    Batch *batches;
} Team;

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

static size_t length_of(const Exam *exam, Pass pass) {
    if (pass == PASS_NODES)
        return exam->checks_flows ? exam->roster.places : 0;
    return pass == PASS_ARCS ? exam->network->arcs.entries : exam->network->terminals.entries;
}

/* Examines one run that begins at `*next`, and moves that past it. */
static pflow_status examine_run(const Exam *exam, Pass pass, size_t *next, size_t end,
                                Tally *tally) {
    size_t begin = *next;
    *next = least(begin + RUN_SIZE, end);
    if (pass == PASS_NODES)
        return pf_examine_nodes(exam, begin, *next, tally);

    const pflow_network *network = exam->network;
    const Block *block =
        pf_block_of(pass == PASS_ARCS ? &network->arcs : &network->terminals, begin);
    *next = least(*next, block->first + block->count);
    if (pass == PASS_ARCS)
        return pf_examine_arcs(exam, block, begin - block->first, *next - block->first, tally);
    return pf_examine_terminals(exam, block, begin - block->first, *next - block->first, tally);
}

static pflow_status run_pass(const Exam *exam, const Team *team, Pass pass, pflow_error *error) {
    size_t length = length_of(exam, pass);
#pragma omp parallel num_threads(team->size) if (length > RUN_SIZE)
    {
        size_t thread = (size_t)omp_get_thread_num(), threads = (size_t)omp_get_num_threads();
        size_t next = length * thread / threads, end = length * (thread + 1) / threads;
        Tally *tally = &team->tallies[thread];
        while (next < end && tally->status == PFLOW_OK && !pf_watch_cancelled(exam->watch))
            tally->status = examine_run(exam, pass, &next, end, tally);
        pf_journal_apply_all(&tally->journal);
    }
    pflow_status status = pf_watch_status(exam->watch, error);
    for (int i = 0; i < team->size && status == PFLOW_OK; i++)
        if (team->tallies[i].status != PFLOW_OK)
            status = pf_fail(error, team->tallies[i].status, "%s", team->tallies[i].error.message);
    return status == PFLOW_OK ? pf_ledger_status(&exam->ledger, error) : status;
}

static pflow_status run_passes(const Exam *exam, const Team *team, Totals *totals,
                               pflow_error *error) {
    for (int i = 0; i < team->size; i++)
        team->tallies[i].journal =
            (Journal){&exam->ledger, &team->batches[(size_t)i * exam->ledger.stripe_count],
                      exam->ledger.shift};
    pflow_status status = PFLOW_OK;
    for (Pass pass = PASS_ARCS; pass <= PASS_NODES && status == PFLOW_OK; pass++)
        status = run_pass(exam, team, pass, error);

    *totals = (Totals){0};
    for (int i = 0; i < team->size; i++) {
        sum_add(&totals->flow, team->tallies[i].totals.flow);
        sum_add(&totals->cut, team->tallies[i].totals.cut);
        totals->rounding += team->tallies[i].totals.rounding;
    }
    return status;
}

pflow_status pf_examine(const Exam *exam, Totals *totals, pflow_error *error) {
    size_t entries = length_of(exam, PASS_ARCS) + length_of(exam, PASS_TERMINALS);
    Team team = {.size = entries > RUN_SIZE ? exam->threads : 1};
    pflow_status status = team.size > 1 ? pf_start_threads(team.size, error) : PFLOW_OK;
    if (status != PFLOW_OK)
        return status;
    size_t batches = (size_t)team.size * exam->ledger.stripe_count + 1;
    team.tallies = pf_allocate((size_t)team.size, sizeof *team.tallies);
    team.batches = pf_allocate(batches, sizeof *team.batches);
    status = team.tallies && team.batches ? run_passes(exam, &team, totals, error)
                                          : pf_out_of_memory(batches * sizeof *team.batches,
                                                             "the verifier's threads", error);
    pf_free(team.tallies);
    pf_free(team.batches);
    return status;
}
