/* The portable parser of arc lines, which converts eight digits in a 64-bit word, and the choice
 * between it and the vector one. */
#include "io/arc_lines.h"

#include "base/memory.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the first digit is the lowest byte");

enum { WORD_DIGITS = 8, MOST_DIGITS = 18 };

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* Takes blanks and then digits, the first eight in one word. NULL unless there are both. */
static inline const char *take_count(const char *at, uint64_t *count) {
    const char *start = at;
    while (*at == ' ' || *at == '\t')
        at++;
    uint64_t word = 0;
    memcpy(&word, at, sizeof word);
    word ^= EACH_BYTE('0');
    uint64_t others = ((word + EACH_BYTE(0x80 - 10)) | word) & EACH_BYTE(0x80);
    int digits = others ? __builtin_ctzll(others) / 8 : WORD_DIGITS;
    if (at == start || digits == 0)
        return NULL;
    word <<= 8 * (WORD_DIGITS - digits);
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    *count = (word * 10000 + (word >> 32)) & UINT32_MAX;
    for (; is_digit(at[digits]) && digits < MOST_DIGITS; digits++)
        *count = *count * 10 + (uint64_t)(at[digits] - '0');
    return at + digits;
}

/* Takes the next line if it is the letter of the last arc line and three whole numbers. */
static inline bool take_plain_line(const ArcLines *lines, Chunk *chunk) {
    const char *start = chunk->unread.start, *at = start + 1;
    uint64_t tail = 0, head = 0, amount = 0;
    if (*start != lines->letter)
        return false;
    at = take_count(at, &tail);
    at = at ? take_count(at, &head) : NULL;
    at = at ? take_count(at, &amount) : NULL;
    if (!at || !is_line_end(*at) || at - start > PFLOW_MAX_LINE ||
        tail - lines->lowest >= lines->spread || head - lines->lowest >= lines->spread)
        return false;
    draft_add_arc(lines->draft, (pflow_node)tail - lines->first_id,
                  (pflow_node)head - lines->first_id, (Decimal){(int64_t)amount, 0});
    chunk->unread.start = at;
    chunk_take_line(chunk);
    return true;
}

pflow_status pf_parse_lines_plainly(ArcLines *lines, Chunk *chunk, const char *until,
                                    pflow_error *cause) {
    pflow_status status = PFLOW_OK;
    while (status == PFLOW_OK && chunk->unread.start < until) {
        if (lines->letter && take_plain_line(lines, chunk))
            continue;
        size_t before = lines->draft->count;
        Span line = chunk_take_line(chunk);
        status = lines->parse_line(lines->context, chunk, line, cause);
        if (lines->draft->count > before && lines->numbered && (signed char)*line.start > ' ')
            lines->letter = *line.start;
    }
    return status;
}

pflow_status pf_parse_arc_lines(ArcLines *lines, Harvest *harvest, int thread, Chunk *chunk,
                                pflow_error *cause) {
    const size_t shortest_line = sizeof "a 1 2 3";
    size_t room = span_size(chunk->unread) / shortest_line + LINES_AT_ONCE;
    pflow_status status = pf_draft_begin(harvest, thread, room, cause);
    if (status != PFLOW_OK)
        return status;
    lines->draft = &harvest->drafts[thread];
    if (lines->numbered && lines->vectors && pf_has_vector_parser())
        status = pf_parse_lines_with_vectors(lines, chunk, cause);
    else
        status = pf_parse_lines_plainly(lines, chunk, chunk->unread.end, cause);
    return status == PFLOW_OK ? pf_draft_finish(harvest, thread, chunk->index, cause) : status;
}

void pf_arc_lines_free(ArcLines *lines) {
    pf_free(lines->shapes);
    lines->shapes = NULL;
}
