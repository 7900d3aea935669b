/* A reel has a word for each number: its digits, above a byte for its decimal places. A number that
 * does not fit follows its word in full. */
#include "io/closure/tape.h"

#include <stdlib.h>

#include "base/error.h"
#include "base/memory.h"

enum { PLACES = 256, IN_FULL = PLACES - 1, PLACE_BITS = 8, DIGIT_BITS = 55 };

pflow_status pf_parse_worth(Span word, const char *what, int losses, Decimal *number,
                            pflow_error *cause) {
    uint64_t count = 0;
    bool negative = !span_is_empty(word) && *word.start == '-';
    if (parse_count((Span){word.start + negative, word.end}, &count) && count != UINT64_MAX) {
        *number = (Decimal){negative ? -(Wide)count : count, 0};
        return PFLOW_OK;
    }
    pflow_status status = pf_parse_decimal(word, what, number, cause);
    if (status != PFLOW_OK || wide_magnitude(number->digits) < WIDE_TOO_LARGE ||
        losses == (negative ? -1 : 1))
        return status;
    if (wide_magnitude(number->digits) == WIDE_INFINITE)
        return pf_fail(cause, PFLOW_INVALID, "the %s cannot be %s", what, pf_quote(word).text);
    return pf_fail(cause, PFLOW_LIMIT, "the %s %s does not fit in 128 bits", what,
                   pf_quote(word).text);
}

/* ---- Recording ---- */

void pf_reel_add(Reel *reel, const Decimal *fields, size_t count) {
    Bytes *words = &reel->words;
    if (!bytes_reserve(words, count * (sizeof(int64_t) + sizeof(Decimal))))
        return;
    for (size_t field = 0; field < count; field++) {
        const Decimal *number = &fields[field];
        bool fits = wide_magnitude(number->digits) >> DIGIT_BITS == 0 && number->decimals < IN_FULL;
        int64_t word = fits ? (int64_t)number->digits * PLACES + number->decimals : IN_FULL;
        char *end = mempcpy(words->data + words->size, &word, sizeof word);
        end = fits ? end : mempcpy(end, number, sizeof *number);
        words->size = (size_t)(end - words->data);
        if (number->decimals > reel->decimals[field])
            reel->decimals[field] = number->decimals;
    }
    reel->entries += count;
}

typedef struct Recorder {
    Tape *tape;
    Bytes *shelves; /* for each thread, its reels */
} Recorder;

static pflow_status record_chunk(void *context, int thread, Chunk *chunk, pflow_error *cause) {
    const Recorder *recorder = context;
    const Tape *tape = recorder->tape;
    Reel reel = {.chunk = chunk->index};
    size_t size = span_size(chunk->unread);
    bytes_reserve(&reel.words, size + size / 2);
    pflow_status status = PFLOW_OK;
    while (status == PFLOW_OK && !span_is_empty(chunk->unread)) {
        Span line = chunk_take_line(chunk);
        status = tape->parse(tape->context, thread, line, chunk_place(chunk), &reel, cause);
    }
    Bytes *shelf = &recorder->shelves[thread];
    if (status == PFLOW_OK && (reel.words.failed || !bytes_reserve(shelf, sizeof reel)))
        status = pf_out_of_memory(size, "the numbers of the file", cause);
    if (status == PFLOW_OK)
        pf_bytes_add(shelf, &reel, sizeof reel);
    else
        pf_bytes_free(&reel.words);
    return status;
}

/* ---- Playing ---- */

static inline Decimal next_number(const char **at) {
    int64_t word = 0;
    memcpy(&word, *at, sizeof word);
    *at += sizeof word;
    Decimal number = {word >> PLACE_BITS, (int)(word & IN_FULL)};
    if (number.decimals == IN_FULL) {
        memcpy(&number, *at, sizeof number);
        *at += sizeof number;
    }
    return number;
}

/* Returns a bit for each field whose column is too narrow. */
static unsigned play(const Tape *tape, const Reel *reel) {
    unsigned overflowed = 0;
    const char *at = reel->words.data;
    size_t end = reel->first_record + reel->entries / tape->fields;
    for (size_t record = reel->first_record; record < end; record++)
        for (size_t field = 0; field < tape->fields; field++) {
            const Column *column = &tape->columns[field];
            Decimal number = next_number(&at);
            Wide entry = number.digits;
            if (number.decimals < column->decimals && wide_magnitude(entry) != WIDE_INFINITE)
                entry = pf_times_power_of_ten(entry, column->decimals - number.decimals);
            if (column->type == COLUMN_WIDE)
                ((Wide *)column->data)[record] = entry;
            else if ((((int64_t *)column->data)[record] = (int64_t)entry) != entry)
                overflowed |= 1U << field;
        }
    return overflowed;
}

static pflow_status play_all(Tape *tape, const Reel *reels, size_t count, int threads,
                             pflow_error *error) {
    ColumnType type = COLUMN_INT64;
    for (unsigned lacking = (1U << tape->fields) - 1; lacking; type = COLUMN_WIDE) {
        for (size_t field = 0; field < tape->fields; field++) {
            Column *column = &tape->columns[field];
            if (!(lacking >> field & 1))
                continue;
            pf_free((void *)column->data);
            column->type = type;
            if (!(column->data = pf_allocate(tape->records, column_entry_size(type))))
                return pf_out_of_memory(tape->records * column_entry_size(type),
                                        "the numbers of the file", error);
        }
        lacking = 0;
#pragma omp parallel for num_threads(threads) if (count > 1) reduction(| : lacking)
        for (size_t i = 0; i < count; i++)
            lacking |= play(tape, &reels[i]);
    }
    return PFLOW_OK;
}

static int by_chunk(const void *a, const void *b) {
    size_t first = ((const Reel *)a)->chunk, second = ((const Reel *)b)->chunk;
    return (first > second) - (first < second);
}

static pflow_status splice(Tape *tape, const Bytes *shelves, int threads, pflow_error *error) {
    Bytes all = {0};
    for (int thread = 0; thread < threads; thread++)
        pf_bytes_add(&all, shelves[thread].data, shelves[thread].size);
    Reel *reels = (Reel *)all.data;
    size_t count = all.size / sizeof *reels;
    if (count > 0)
        qsort(reels, count, sizeof *reels, by_chunk);
    for (size_t i = 0; i < count; i++) {
        reels[i].first_record = tape->records;
        tape->records += reels[i].entries / tape->fields;
        for (size_t field = 0; field < tape->fields; field++)
            if (reels[i].decimals[field] > tape->columns[field].decimals)
                tape->columns[field].decimals = reels[i].decimals[field];
    }
    pflow_status status = all.failed ? pf_out_of_memory(all.size, "the numbers of the file", error)
                                     : play_all(tape, reels, count, threads, error);
    pf_bytes_free(&all);
    return status;
}

pflow_status pf_tape_read(Tape *tape, Reading *reading, pflow_error *error) {
    int threads = reading->options.threads;
    Recorder recorder = {tape, pf_allocate((size_t)threads, sizeof(Bytes))};
    if (!recorder.shelves)
        return pf_out_of_memory((size_t)threads * sizeof(Bytes), "reading", error);
    pflow_status status = pf_text_parse(&reading->text, threads, record_chunk, &recorder, error);
    if (status == PFLOW_OK)
        status = splice(tape, recorder.shelves, threads, error);
    for (Bytes *shelf = recorder.shelves; shelf < recorder.shelves + threads; shelf++) {
        for (size_t i = 0; i < shelf->size / sizeof(Reel); i++)
            pf_bytes_free(&((Reel *)shelf->data)[i].words);
        pf_bytes_free(shelf);
    }
    pf_free(recorder.shelves);
    return status;
}

void pf_tape_free(Tape *tape) {
    for (size_t field = 0; field < MAX_FIELDS; field++)
        pf_free((void *)tape_take(tape, field).data);
}
