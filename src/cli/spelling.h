/* Guessing which word was meant by a mistyped one. */
#ifndef PFLOW_CLI_SPELLING_H
#define PFLOW_CLI_SPELLING_H

#include <stddef.h>

typedef struct Guess {
    const char *typed;
    size_t length;    /* of `typed`, which need not end there */
    const char *best; /* NULL until a word comes close enough */
    size_t distance;
} Guess;

/* Keeps `word` if it is close to what was typed, and closer than any before it. */
void pf_consider(Guess *guess, const char *word);

#endif
