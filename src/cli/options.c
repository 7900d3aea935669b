/* Parses a command line against an option table: --name VALUE, --name=VALUE, -x VALUE and
 * -xVALUE. Abbreviations are suggested but never accepted, since a later option could make one
 * ambiguous and break a script. */
#include "cli/options.h"

#include "base/error.h"
#include "cli/spelling.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An option as it was typed. */
typedef struct Typed {
    const char *name; /* after the dashes */
    size_t length;
    bool is_letter;
    const char *value; /* attached to the same word, or NULL */
} Typed;

typedef struct Match {
    const Option *option; /* NULL if there is none */
    size_t field;
    Guess guess;
} Match;

bool pf_is_option(const char *word) {
    return word[0] == '-' && word[1] != '\0';
}

static Typed split_long(const char *name) {
    size_t length = strcspn(name, "=");
    return (Typed){name, length, false, name[length] ? name + length + 1 : NULL};
}

static Typed split(const char *word) {
    if (word[1] == '-')
        return split_long(word + 2);
    return (Typed){word + 1, 1, true, word[2] ? word + 2 + (word[2] == '=') : NULL};
}

static void try_option(const Option *option, size_t base, Typed typed, Match *match) {
    bool same = typed.is_letter ? option->letter == typed.name[0]
                                : strlen(option->name) == typed.length &&
                                      memcmp(option->name, typed.name, typed.length) == 0;
    if (same && !match->option) {
        match->option = option;
        match->field = base + option->field;
    }
    pf_consider(&match->guess, option->name);
}

static Match find(const Option *table, Typed typed) {
    Match match = {.guess = {.typed = typed.name, .length = strcspn(typed.name, "=")}};
    for (const Option *entry = table; entry->name; entry++) {
        if (entry->kind != OPTION_TABLE) {
            try_option(entry, 0, typed, &match);
            continue;
        }
        for (const Option *option = entry->table; option->name; option++)
            try_option(option, entry->field, typed, &match);
    }
    pf_consider(&match.guess, "help");
    pf_consider(&match.guess, "version");
    return match;
}

static int choice_index(const Option *option, const char *word) {
    for (size_t i = 0; option->choice && option->choice(i); i++)
        if (strcmp(option->choice(i), word) == 0)
            return (int)i;
    return -1;
}

/* An optional value may stand apart only if it is one of the choices, as in "--cut largest". */
static bool is_value_of(const Option *option, const char *next) {
    if (!next || option->kind == OPTION_FLAG)
        return false;
    return option->implied ? choice_index(option, next) >= 0 : strncmp(next, "--", 2) != 0;
}

bool pf_takes_next_word(const Option *table, char *const *words) {
    Typed typed = split(words[0]);
    const Option *option = find(table, typed).option;
    return option && !typed.value && is_value_of(option, words[1]);
}

void pf_list_choices(const char *(*choice)(size_t index), char *text, size_t room) {
    size_t used = 0;
    text[0] = '\0';
    for (size_t i = 0; choice(i) && used < room; i++) {
        const char *joint = i == 0 ? "" : choice(i + 1) ? ", " : " or ";
        used += (size_t)snprintf(text + used, room - used, "%s%s", joint, choice(i));
    }
}

static pflow_status parse_integer(const Option *option, const char *text, int64_t *field,
                                  pflow_error *error) {
    char *end;
    errno = 0;
    int64_t number = strtoll(text, &end, 10);
    if (end == text || *end || errno || number < option->least || number > option->most)
        return pf_fail(error, PFLOW_INVALID,
                       "--%s takes a whole number from %" PRId64 " to %" PRId64 ", not '%s'",
                       option->name, option->least, option->most, text);
    *field = number;
    return PFLOW_OK;
}

static pflow_status parse_real(const Option *option, const char *text, double *field,
                               pflow_error *error) {
    char *end;
    double number = strtod(text, &end);
    if (end == text || *end || !isfinite(number))
        return pf_fail(error, PFLOW_INVALID, "--%s takes a number, not '%s'", option->name, text);
    *field = number;
    return PFLOW_OK;
}

static pflow_status parse_choice(const Option *option, const char *text, int *field,
                                 pflow_error *error) {
    *field = choice_index(option, text);
    if (*field >= 0)
        return PFLOW_OK;
    char choices[512];
    pf_list_choices(option->choice, choices, sizeof choices);
    return pf_fail(error, PFLOW_INVALID, "--%s takes %s, not '%s'", option->name, choices, text);
}

static pflow_status store(const Option *option, const char *value, void *field,
                          pflow_error *error) {
    if (option->kind == OPTION_FLAG) {
        *(bool *)field = true;
        return value ? pf_fail(error, PFLOW_INVALID, "--%s takes no value", option->name)
                     : PFLOW_OK;
    }
    if (!value || !value[0])
        return pf_fail(error, PFLOW_INVALID, "--%s needs a value: %s", option->name, option->value);
    switch (option->kind) {
    case OPTION_INTEGER:
        return parse_integer(option, value, field, error);
    case OPTION_REAL:
        return parse_real(option, value, field, error);
    case OPTION_CHOICE:
        return parse_choice(option, value, field, error);
    default:
        *(const char **)field = value;
        return PFLOW_OK;
    }
}

static pflow_status refuse_unknown(const char *word, const char *meant, pflow_error *error) {
    int length = (int)strcspn(word, "=");
    if (meant)
        return pf_fail(error, PFLOW_INVALID, "unknown option %.*s; did you mean --%s?", length,
                       word, meant);
    return pf_fail(error, PFLOW_INVALID, "unknown option %.*s", length, word);
}

/* Parses the option at *cursor, and moves the cursor on to its value if that is the next word. */
static pflow_status parse_option(const Option *table, char ***cursor, char *settings,
                                 Arguments *arguments, pflow_error *error) {
    const char *word = **cursor;
    Typed typed = split(word);
    Match match = find(table, typed);
    /* "-output" is a slip for --output, not -o with the file "utput". */
    bool lost_a_dash = typed.is_letter && match.guess.best && match.guess.distance == 0;
    if (!match.option || lost_a_dash)
        return refuse_unknown(word, match.guess.best, error);

    const char *value = typed.value ? typed.value : match.option->implied;
    if (!typed.value && is_value_of(match.option, (*cursor)[1]))
        value = *++*cursor;
    arguments->stands_alone |= match.option->stands_alone;
    return store(match.option, value, settings + match.field, error);
}

pflow_status pf_parse_options(const Option *table, char **words, void *settings,
                              Arguments *arguments, pflow_error *error) {
    *arguments = (Arguments){0};
    bool options_ended = false;
    for (; *words; words++) {
        const char *word = *words;
        if (options_ended || !pf_is_option(word)) {
            if (arguments->operand_count < MAX_OPERANDS - 1)
                arguments->operands[arguments->operand_count] = word;
            arguments->operand_count++;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            arguments->wants_help = true;
            return PFLOW_OK;
        } else if (strcmp(word, "--version") == 0 || strcmp(word, "-V") == 0) {
            arguments->wants_version = true;
            return PFLOW_OK;
        } else {
            pflow_status status = parse_option(table, &words, settings, arguments, error);
            if (status != PFLOW_OK)
                return status;
        }
    }
    return PFLOW_OK;
}
