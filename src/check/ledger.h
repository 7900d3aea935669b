/* Exact balances to which many threads add, with no atomic operation for each addition.
 *
 * The accounts are cut into stripes, each with a lock. A thread gathers its postings by stripe in
 * a Journal of its own, and applies a batch at a time. A balance has 64 bits; what would overflow
 * them goes to a Sum, in an array that its stripe allocates on first need. */
#ifndef PFLOW_CHECK_LEDGER_H
#define PFLOW_CHECK_LEDGER_H

#include <pflow/pflow.h>
#include <pthread.h>

#include "check/sum.h"

enum { MOST_STRIPES = 128, BATCH_SIZE = 128 };

typedef struct Stripe {
    _Alignas(64) pthread_mutex_t lock;
    Sum *overflow;
    bool failed; /* `overflow` could not be allocated */
} Stripe;

typedef struct Ledger {
    int64_t *balances;
    Stripe *stripes;
    size_t stripe_count;
    int shift; /* from an account to its stripe */
} Ledger;

typedef struct Batch {
    size_t count;
    uint32_t accounts[BATCH_SIZE];
    int64_t amounts[BATCH_SIZE];
} Batch;

/* A batch for each stripe, zeroed at first. */
typedef struct Journal {
    const Ledger *ledger;
    Batch *batches;
    int shift; /* the ledger's, kept at hand */
} Journal;

/* Takes up to 2^32 accounts. */
pflow_status pf_ledger_create(size_t accounts, Ledger *ledger, pflow_error *error);
void pf_ledger_free(Ledger *ledger);

/* PFLOW_NO_MEMORY if a posting was lost. */
pflow_status pf_ledger_status(const Ledger *ledger, pflow_error *error);

void pf_ledger_add(const Ledger *ledger, size_t account, Wide amount);
void pf_ledger_apply(const Ledger *ledger, size_t stripe, Batch *batch);
void pf_journal_apply_all(Journal *journal);

static inline void journal_post_narrow(Journal *journal, size_t account, int64_t amount) {
    size_t stripe = account >> journal->shift;
    Batch *batch = &journal->batches[stripe];
    size_t count = batch->count++;
    batch->accounts[count] = (uint32_t)account;
    batch->amounts[count] = amount;
    if (count + 1 == BATCH_SIZE)
        pf_ledger_apply(journal->ledger, stripe, batch);
}

static inline void journal_post(Journal *journal, size_t account, Wide amount) {
    if (amount != (int64_t)amount)
        pf_ledger_add(journal->ledger, account, amount);
    else if (amount != 0)
        journal_post_narrow(journal, account, (int64_t)amount);
}

/* Valid once every journal has been applied. */
static inline Sum ledger_balance(const Ledger *ledger, size_t account) {
    Sum balance = sum_of(ledger->balances[account]);
    const Sum *overflow = ledger->stripes[account >> ledger->shift].overflow;
    if (overflow)
        sum_add(&balance, overflow[account & (((size_t)1 << ledger->shift) - 1)]);
    return balance;
}

#endif
