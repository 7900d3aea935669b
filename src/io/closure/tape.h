/* The body of a text as columns of exact numbers.
 *
 * Each chunk's numbers go onto a reel as they are written. Only when all have been seen are a
 * column's decimal places and width known, and the reels are then played into arrays. */
#ifndef PFLOW_IO_CLOSURE_TAPE_H
#define PFLOW_IO_CLOSURE_TAPE_H

#include "io/decimal.h"
#include "io/input.h"

enum { MAX_FIELDS = 6 };

typedef struct Reel {
    size_t chunk, first_record;
    size_t entries;
    Bytes words;
    int decimals[MAX_FIELDS]; /* the most in each field */
} Reel;

/* Adds a record's fields, in order. */
void pf_reel_add(Reel *reel, const Decimal *fields, size_t count);

/* Adds any number of records for a line, or fails with the cause alone. */
typedef pflow_status (*LineParser)(void *context, int thread, Span line, Place place, Reel *reel,
                                   pflow_error *cause);

typedef struct Tape {
    size_t fields;
    LineParser parse;
    void *context;
    /* The records in the order of the file, as 64-bit integers where those hold a whole column. */
    size_t records;
    Column columns[MAX_FIELDS];
} Tape;

/* Parses the rest of the reading's text. The tape must be freed whatever the status. */
pflow_status pf_tape_read(Tape *tape, Reading *reading, pflow_error *error);
void pf_tape_free(Tape *tape);

/* Leaves a column's array to the caller. */
static inline Column tape_take(Tape *tape, size_t field) {
    Column column = tape->columns[field];
    tape->columns[field].data = NULL;
    return column;
}

/* Reads a signed number that may be infinite on the side of `losses` only: -1, 1, or 0 for
 * neither. */
pflow_status pf_parse_worth(Span word, const char *what, int losses, Decimal *number,
                            pflow_error *cause);

#endif
