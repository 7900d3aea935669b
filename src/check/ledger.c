/* Applying postings to the stripes of a ledger. */
#include "check/ledger.h"

#include "base/memory.h"

enum { LEAST_SHIFT = 10 };

static const char purpose[] = "the verifier's balances";

pflow_status pf_ledger_create(size_t accounts, Ledger *ledger, pflow_error *error) {
    *ledger = (Ledger){.shift = LEAST_SHIFT};
    while (accounts >> ledger->shift >= MOST_STRIPES)
        ledger->shift++;
    size_t stripe_count = (accounts >> ledger->shift) + 1;
    size_t bytes = accounts * sizeof *ledger->balances;
    pflow_status status = pf_expect_memory(bytes, purpose, error);
    if (status != PFLOW_OK)
        return status;

    ledger->balances = pf_allocate(accounts + 1, sizeof *ledger->balances);
    ledger->stripes = pf_allocate(stripe_count, sizeof *ledger->stripes);
    if (!ledger->balances || !ledger->stripes)
        return pf_out_of_memory(bytes, purpose, error);
    for (; ledger->stripe_count < stripe_count; ledger->stripe_count++)
        pthread_mutex_init(&ledger->stripes[ledger->stripe_count].lock, NULL);
    return PFLOW_OK;
}

void pf_ledger_free(Ledger *ledger) {
    for (size_t i = 0; i < ledger->stripe_count; i++) {
        pthread_mutex_destroy(&ledger->stripes[i].lock);
        pf_free(ledger->stripes[i].overflow);
    }
    pf_free(ledger->stripes);
    pf_free(ledger->balances);
}

pflow_status pf_ledger_status(const Ledger *ledger, pflow_error *error) {
    for (size_t i = 0; i < ledger->stripe_count; i++)
        if (ledger->stripes[i].failed)
            return pf_out_of_memory(sizeof(Sum) << ledger->shift, purpose, error);
    return PFLOW_OK;
}

/* The caller holds the lock of the account's stripe. */
static void add_to_overflow(const Ledger *ledger, size_t account, Wide amount) {
    Stripe *stripe = &ledger->stripes[account >> ledger->shift];
    size_t length = (size_t)1 << ledger->shift;
    if (!stripe->overflow && !stripe->failed)
        stripe->overflow = pf_allocate(length, sizeof *stripe->overflow);
    if (stripe->overflow)
        sum_add(&stripe->overflow[account & (length - 1)], sum_of(amount));
    else
        stripe->failed = true;
}

void pf_ledger_add(const Ledger *ledger, size_t account, Wide amount) {
    pthread_mutex_t *lock = &ledger->stripes[account >> ledger->shift].lock;
    pthread_mutex_lock(lock);
    add_to_overflow(ledger, account, amount);
    pthread_mutex_unlock(lock);
}

void pf_ledger_apply(const Ledger *ledger, size_t stripe, Batch *batch) {
    pthread_mutex_lock(&ledger->stripes[stripe].lock);
    for (size_t i = 0, count = batch->count; i < count; i++) {
        int64_t *balance = &ledger->balances[batch->accounts[i]], total;
        if (__builtin_add_overflow(*balance, batch->amounts[i], &total))
            add_to_overflow(ledger, batch->accounts[i], batch->amounts[i]);
        else
            *balance = total;
    }
    pthread_mutex_unlock(&ledger->stripes[stripe].lock);
    batch->count = 0;
}

void pf_journal_apply_all(Journal *journal) {
    for (size_t stripe = 0; stripe < journal->ledger->stripe_count; stripe++)
        if (journal->batches[stripe].count > 0)
            pf_ledger_apply(journal->ledger, stripe, &journal->batches[stripe]);
}
