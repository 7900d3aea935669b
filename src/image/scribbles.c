/* People mark seeds in many ways: with labels, with shades of grey, or with two bright inks on a
 * blank sheet, a transparent layer or the photograph itself. One pass counts the marks that occur,
 * a few rules choose those of the two sides, and a second pass writes the seeds. Both go by runs of
 * equal cells, of which such a file has few. */
#include "image/scribbles.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#include "base/error.h"

/* An ink has a bit for each of red, green and blue. */
typedef enum Ink { GREY, RED, GREEN, YELLOW, BLUE, MAGENTA, CYAN, MUDDY, CLEAR, NO_MARK, INKS } Ink;

static const char *const ink_names[] = {"", "red", "green", "yellow", "blue", "magenta", "cyan"};

typedef struct Mark {
    Ink ink;
    double value; /* of grey; else 0 */
} Mark;

enum { MOST_GREYS = 256 };

typedef struct Shade {
    double value;
    size_t cells;
} Shade;

typedef struct Sheet {
    const Scribbles *given;
    const Image *marks;
    size_t cells, inks[INKS], fresh_inks[INKS]; /* the latter differ from the image */
    Shade greys[MOST_GREYS];
    size_t grey_count;
    bool is_photograph;
} Sheet;

static bool same_mark(Mark one, Mark other) {
    return one.ink == other.ink && one.value == other.value;
}

static double full_scale(const Image *image) {
    if (sample_is_floating(image->type))
        return 1;
    return image->type == PFLOW_SAMPLE_UINT8 ? UINT8_MAX : UINT16_MAX;
}

static Ink ink_of(const double colour[3], double full) {
    double low = fmin(colour[0], fmin(colour[1], colour[2]));
    double spread = fmax(colour[0], fmax(colour[1], colour[2])) - low;
    if (spread < 0.4 * full)
        return spread <= 0.05 * full ? GREY : MUDDY;
    unsigned ink = 0;
    for (unsigned channel = 0; channel < 3; channel++) {
        double share = (colour[channel] - low) / spread;
        if (!(fabs(share - 0.5) >= 0.15))
            return MUDDY;
        ink |= (unsigned)(share > 0.5) << channel;
    }
    return (Ink)ink;
}

static Mark mark_at(const Image *marks, size_t cell) {
    size_t first = cell * marks->channels;
    double value = image_at(marks, first), full = full_scale(marks);
    if (isnan(value) ||
        (image_has_alpha(marks) && image_at(marks, first + marks->channels - 1) < full / 4))
        return (Mark){CLEAR, 0};
    if (marks->slope != 1 || marks->intercept != 0)
        value = round(value * marks->slope + marks->intercept);
    Ink ink = GREY;
    if (marks->channels > 2)
        ink =
            ink_of((double[]){value, image_at(marks, first + 1), image_at(marks, first + 2)}, full);
    return (Mark){ink, ink == GREY ? value : 0};
}

static bool is_bright(Ink ink) {
    return ink > GREY && ink < MUDDY;
}

static bool differs_from_image(const Sheet *sheet, size_t cell) {
    const Image *marks = sheet->marks, *image = sheet->given->image;
    for (size_t channel = 0; channel < 3 && image->channels > 2; channel++)
        if (fabs(image_at(marks, cell * marks->channels + channel) / full_scale(marks) -
                 image_at(image, cell * image->channels + channel) / full_scale(image)) > 0.25)
            return true;
    return image->channels <= 2;
}

static size_t run_end(const Sheet *sheet, size_t cell) {
    enum { WORD = 8 };
    size_t size = sheet->marks->channels * sample_size(sheet->marks->type);
    size_t at = cell * size, end = (sheet->cells - 1) * size;
    const char *bytes = sheet->marks->samples;
    while (at + WORD <= end && memcmp(bytes + at, bytes + at + size, WORD) == 0)
        at += WORD;
    while (at < end && bytes[at] == bytes[at + size])
        at++;
    return at / size + 1;
}

/* ---- Which marks occur ---- */

static void count_grey(Sheet *sheet, double value, size_t cells) {
    size_t i = 0;
    while (i < sheet->grey_count && sheet->greys[i].value != value)
        i++;
    if (i == MOST_GREYS)
        return;
    sheet->grey_count += i == sheet->grey_count;
    sheet->greys[i] = (Shade){value, sheet->greys[i].cells + cells};
}

static int commonest_first(const void *one, const void *other) {
    const Shade *a = one, *b = other;
    if (a->cells != b->cells)
        return a->cells > b->cells ? -1 : 1;
    return (a->value > b->value) - (a->value < b->value);
}

static void survey(Sheet *sheet) {
    enum { MUDDY_SHARE = 20 };
    for (size_t cell = 0, end; cell < sheet->cells; cell = end) {
        Mark mark = mark_at(sheet->marks, cell);
        end = run_end(sheet, cell);
        sheet->inks[mark.ink] += end - cell;
        if (mark.ink == GREY)
            count_grey(sheet, mark.value, end - cell);
        for (; is_bright(mark.ink) && cell < end; cell++)
            sheet->fresh_inks[mark.ink] += differs_from_image(sheet, cell);
    }
    sheet->is_photograph = sheet->inks[MUDDY] > sheet->cells / MUDDY_SHARE;
    qsort(sheet->greys, sheet->grey_count, sizeof *sheet->greys, commonest_first);
}

/* ---- Which of them stand for the sides ---- */

typedef struct Roles {
    Mark object, background;
    bool is_unclear;
} Roles;

static const Roles no_roles = {{NO_MARK, 0}, {NO_MARK, 0}, false};

/* The soft edge of a stroke leaves traces of other inks, which do not count. */
static Roles roles_of_inks(const Sheet *sheet) {
    enum { TRACE = 50 };
    static const Ink object_first[] = {GREEN, RED, YELLOW, MAGENTA, CYAN, BLUE};
    const size_t *cells = sheet->is_photograph ? sheet->fresh_inks : sheet->inks;
    size_t most = 0, second = 0;
    for (Ink ink = RED; ink <= CYAN; ink++) {
        size_t lesser = cells[ink] < most ? cells[ink] : most;
        second = lesser > second ? lesser : second;
        most = cells[ink] > most ? cells[ink] : most;
    }
    Roles roles = no_roles;
    for (size_t i = 0; i < sizeof object_first / sizeof *object_first; i++) {
        Ink ink = object_first[i];
        if (cells[ink] == 0 || (cells[ink] < second && cells[ink] <= (most + second) / TRACE))
            continue;
        roles.is_unclear |= roles.background.ink != NO_MARK;
        *(roles.object.ink == NO_MARK && ink != BLUE ? &roles.object : &roles.background) =
            (Mark){ink, 0};
    }
    return roles;
}

/* How often a run of one grey meets a run of another. */
static size_t meetings(const Sheet *sheet, double one, double other) {
    size_t count = 0;
    double last = NAN;
    for (size_t cell = 0; cell < sheet->cells; cell = run_end(sheet, cell)) {
        double value = mark_at(sheet->marks, cell).value;
        if (value == one || value == other) {
            count += value != last && !isnan(last);
            last = value;
        } else {
            last = NAN;
        }
    }
    return count;
}

/* Among many greys, the rare ones are the soft edges of strokes. */
static size_t count_solid_greys(const Sheet *sheet) {
    enum { FEW = 16, EDGE = 20 };
    size_t count = sheet->grey_count, marked = sheet->inks[GREY] - sheet->greys[0].cells;
    while (sheet->grey_count > FEW && count > 1 && sheet->greys[count - 1].cells <= marked / EDGE)
        count--;
    return count;
}

static bool has_grey(const Sheet *sheet, double value) {
    for (size_t i = 0; i < sheet->grey_count; i++)
        if (sheet->greys[i].value == value)
            return true;
    return false;
}

static bool is_black_and_white_on_grey(const Sheet *sheet) {
    Shade paper = sheet->greys[0];
    double white = full_scale(sheet->marks);
    return paper.cells > sheet->cells / 2 && paper.value > 0 && paper.value < white &&
           has_grey(sheet, 0) && has_grey(sheet, white);
}

static Roles roles_of_greys(const Sheet *sheet) {
    const Shade *greys = sheet->greys;
    size_t count = count_solid_greys(sheet), bright = 0;
    bool are_labels = true, is_layer = sheet->inks[CLEAR] > 0 && count < 3;
    for (size_t i = 0; i < count; i++) {
        are_labels &= greys[i].value == 0 || greys[i].value == 1 || greys[i].value == 2;
        bright = greys[i].value > greys[bright].value ? i : bright;
    }
    Roles roles = no_roles;
    if (are_labels && !(is_layer && full_scale(sheet->marks) == 1))
        return (Roles){{GREY, PFLOW_SEED_OBJECT}, {GREY, PFLOW_SEED_BACKGROUND}, false};
    if (is_black_and_white_on_grey(sheet))
        return (Roles){{GREY, full_scale(sheet->marks)}, {GREY, 0}, false};
    if (is_layer) {
        roles.object = (Mark){GREY, greys[bright].value};
        if (count == 2)
            roles.background = (Mark){GREY, greys[1 - bright].value};
    } else if (count == 2) {
        roles.object = (Mark){GREY, greys[1].value};
    } else if (count == 3 && bright > 0) {
        /* What surrounds the object is unmarked: the paper of strokes, or the band of a trimap. */
        double object = greys[bright].value, commonest = greys[0].value;
        double third = greys[3 - bright].value;
        bool is_trimap = meetings(sheet, object, third) > meetings(sheet, object, commonest);
        roles = (Roles){{GREY, object}, {GREY, is_trimap ? commonest : third}, false};
    } else {
        roles.is_unclear = sheet->grey_count > 1;
    }
    return roles;
}

static pflow_status parse_mark(const Sheet *sheet, const char *text, Mark *mark,
                               pflow_error *error) {
    char *end = NULL;
    *mark = (Mark){GREY, strtod(text, &end)};
    if (end > text && !*end)
        return PFLOW_OK;
    for (Ink ink = RED; ink <= CYAN; ink++)
        if (strcasecmp(text, ink_names[ink]) == 0)
            *mark = (Mark){ink, 0};
    if (strcasecmp(text, "none") == 0)
        *mark = (Mark){NO_MARK, 0};
    if (mark->ink != GREY || strcasecmp(text, "black") == 0)
        return PFLOW_OK;
    mark->value = full_scale(sheet->marks);
    if (strcasecmp(text, "white") == 0)
        return PFLOW_OK;
    return pf_fail(error, PFLOW_INVALID,
                   "'%.100s' is no mark: give a number, red, green, blue, yellow, magenta, cyan, "
                   "white, black or none",
                   text);
}

static pflow_status choose_roles(const Sheet *sheet, Roles *roles, pflow_error *error) {
    const Scribbles *given = sheet->given;
    Roles told = roles_of_inks(sheet);
    if (same_mark(told.object, told.background) && !sheet->is_photograph)
        told = roles_of_greys(sheet);
    if (told.is_unclear && !(given->object && given->background))
        return pf_fail(error, PFLOW_INVALID,
                       "%s: cannot tell which of its colours or values are the seeds; name them "
                       "with --object and --background",
                       given->name);
    *roles = told;
    pflow_status status = PFLOW_OK;
    if (given->object)
        status = parse_mark(sheet, given->object, &roles->object, error);
    if (given->background && status == PFLOW_OK)
        status = parse_mark(sheet, given->background, &roles->background, error);
    if (!given->background && same_mark(roles->object, told.background))
        roles->background = told.object;
    else if (!given->object && same_mark(roles->background, told.object))
        roles->object = told.background;
    if (status == PFLOW_OK && given->object && same_mark(roles->object, roles->background))
        return pf_fail(error, PFLOW_INVALID, "one mark cannot stand for both sides");
    return status;
}

static void name_mark(Mark mark, char *name, size_t room) {
    if (mark.ink == GREY)
        snprintf(name, room, "%g", mark.value);
    else
        snprintf(name, room, "%s", mark.ink == NO_MARK ? "none" : ink_names[mark.ink]);
}

pflow_status pf_read_scribbles(const Scribbles *scribbles, uint8_t *seeds, Legend *legend,
                               pflow_error *error) {
    Sheet sheet = {
        .given = scribbles, .marks = scribbles->marks, .cells = image_cells(scribbles->marks)};
    Roles roles;
    survey(&sheet);
    pflow_status status = choose_roles(&sheet, &roles, error);
    if (status != PFLOW_OK)
        return status;
    size_t counts[3] = {0};
    for (size_t cell = 0, end; cell < sheet.cells; cell = end) {
        Mark mark = mark_at(sheet.marks, cell);
        pflow_seed seed = same_mark(mark, roles.object)       ? PFLOW_SEED_OBJECT
                          : same_mark(mark, roles.background) ? PFLOW_SEED_BACKGROUND
                                                              : PFLOW_SEED_NONE;
        for (end = run_end(&sheet, cell); seed != PFLOW_SEED_NONE && cell < end; cell++)
            if (!sheet.is_photograph || differs_from_image(&sheet, cell)) {
                seeds[cell] = (uint8_t)seed;
                counts[seed]++;
            }
    }
    *legend = (Legend){.object_cells = counts[PFLOW_SEED_OBJECT],
                       .background_cells = counts[PFLOW_SEED_BACKGROUND]};
    name_mark(roles.object, legend->object, sizeof legend->object);
    name_mark(roles.background, legend->background, sizeof legend->background);
    if (legend->object_cells + legend->background_cells > 0)
        return PFLOW_OK;
    return pf_fail(error, PFLOW_INVALID,
                   "%s has no seeds: paint the object green and the background blue, or give them "
                   "the labels 1 and 2",
                   scribbles->name);
}
