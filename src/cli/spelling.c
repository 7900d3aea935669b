/* Closeness is the edit distance, blind to case, where swapping two neighbours is one edit. */
#include "cli/spelling.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_WORD = 32 };

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool alike(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t edits[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++)
        edits[i][0] = i;
    for (size_t j = 0; j <= b_length; j++)
        edits[0][j] = j;
    for (size_t i = 1; i <= a_length; i++)
        for (size_t j = 1; j <= b_length; j++) {
            size_t fewest = edits[i - 1][j - 1] + !alike(a[i - 1], b[j - 1]);
            fewest = smaller(fewest, smaller(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                fewest = smaller(fewest, edits[i - 2][j - 2] + 1);
            edits[i][j] = fewest;
        }
    return edits[a_length][b_length];
}

void pf_consider(Guess *guess, const char *word) {
    size_t length = strlen(word);
    if (guess->length > LONGEST_WORD || length > LONGEST_WORD)
        return;
    bool abbreviates = guess->length >= 3 && strncasecmp(guess->typed, word, guess->length) == 0;
    size_t distance = edit_distance(guess->typed, guess->length, word, length);
    if (!abbreviates && distance > (length + 1) / 3)
        return;
    if (!guess->best || distance < guess->distance) {
        guess->best = word;
        guess->distance = distance;
    }
}
