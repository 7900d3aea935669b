/* Arc lines with AVX2, by their shapes.
 *
 * A line's shape is what remains when its digits are blanked out, and a file has few of them. The
 * first line of a shape goes to the format's own parser. If that takes it for an arc, the shape is
 * remembered, with the shuffle that lines up its digits. Another line of that shape then costs one
 * comparison, and one chain of multiply-adds for all three numbers. So tabs, padding, upper case,
 * CRLF and decimal points are as fast as anything else.
 *
 * Finding line feeds, recognizing shapes and converting digits are three loops over a small window.
 * In one loop their latencies would add up, and it would take twice as long. */
#include "io/arc_lines.h"

#ifdef __x86_64__

#include <immintrin.h>

#include "base/memory.h"

#define AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))

enum {
    LONGEST_LINE = 32,
    ID_DIGITS = 8,
    AMOUNT_DIGITS = 16,
    SHAPE_BITS = 9,
    WINDOW = 2048, /* the bytes searched for line feeds at once */
    ZERO_LANE = -128
};

struct Shape {
    alignas(32) char sample[LONGEST_LINE];
    int8_t shuffle[2 * ID_DIGITS + AMOUNT_DIGITS];
    uint32_t key;               /* a bit for each byte that is no digit; 0 if the slot is free */
    uint8_t tail, head, amount; /* where each begins */
    uint8_t decimals;
};

bool pf_has_vector_parser(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
}

AVX2 static inline __m256i load(const void *bytes) {
    return _mm256_loadu_si256(bytes);
}

AVX2 static inline uint32_t equal_bytes(__m256i a, __m256i b) {
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b));
}

/* Bit 0 is always set, as it is for the letter of an arc line, so no key is that of a free slot. */
AVX2 static inline uint32_t key_of(__m256i line, uint32_t length) {
    __m256i digits_lowest = _mm256_add_epi8(line, _mm256_set1_epi8(128 - '0'));
    __m256i others = _mm256_cmpgt_epi8(digits_lowest, _mm256_set1_epi8(-128 + 9));
    return _bzhi_u32((uint32_t)_mm256_movemask_epi8(others), length) | 1;
}

static inline Shape *slot_of(Shape *shapes, uint32_t key) {
    return &shapes[key * 0x9E3779B1U >> (32 - SHAPE_BITS)];
}

/* ---- Learning a shape ---- */

/* Plans to move a word's digits, loaded at lane `from`, to the end of `width` lanes. */
static bool plan_shuffle(Span word, int from, int width, int8_t *lanes) {
    if (span_is_empty(word) || span_size(word) > (size_t)width)
        return false;
    memset(lanes, ZERO_LANE, (size_t)width);
    for (int i = (int)span_size(word) - 1; i >= 0; i--) {
        if (is_digit(word.start[i]))
            lanes[--width] = (int8_t)(from + i);
        else if (word.start[i] != '.')
            return false;
    }
    return true;
}

/* `whole` ends in a line feed, and the format's parser has found an arc in it. */
AVX2 static void learn_shape(Shape *shapes, Span whole) {
    Span rest = whole, line = take_line(&rest);
    Span letter = take_word(&line), tail = take_word(&line), head = take_word(&line);
    Span amount = take_word(&line);
    Shape shape;
    if (!span_is_empty(rest) || span_size(letter) != 1 || !span_is_empty(take_word(&line)) ||
        !plan_shuffle(tail, 0, ID_DIGITS, shape.shuffle) ||
        !plan_shuffle(head, ID_DIGITS, ID_DIGITS, shape.shuffle + ID_DIGITS) ||
        !plan_shuffle(amount, 0, AMOUNT_DIGITS, shape.shuffle + 2 * ID_DIGITS))
        return;
    const char *point = memchr(amount.start, '.', span_size(amount));
    memcpy(shape.sample, whole.start, LONGEST_LINE);
    shape.key = key_of(load(whole.start), (uint32_t)span_size(whole));
    shape.tail = (uint8_t)(tail.start - whole.start);
    shape.head = (uint8_t)(head.start - whole.start);
    shape.amount = (uint8_t)(amount.start - whole.start);
    shape.decimals = point ? (uint8_t)(amount.end - point - 1) : 0;
    *slot_of(shapes, shape.key) = shape;
}

/* ---- Lines of known shapes ---- */

/* Looks up the lines from text + starts[0] on, and returns how many in a row have a known shape.
 * A line longer than any shape matches none, since its line feed is not where the sample's is. */
AVX2 static size_t recognize(Shape *shapes, const char *text, const uint32_t *starts, size_t count,
                             const Shape **found) {
    size_t i = 0;
    for (; i < count; i++) {
        __m256i line = load(text + starts[i]);
        uint32_t key = key_of(line, starts[i + 1] - starts[i]);
        const Shape *shape = found[i] = slot_of(shapes, key);
        if (shape->key != key || (key & ~equal_bytes(line, load(shape->sample))))
            break;
    }
    return i;
}

/* A line's numbers in groups of four digits: the ids in the low half, the amount in the high one.
 */
AVX2 static inline __m256i groups_of(const char *line, const Shape *shape) {
    __m128i ids = _mm_unpacklo_epi64(_mm_loadl_epi64((const void *)(line + shape->tail)),
                                     _mm_loadl_epi64((const void *)(line + shape->head)));
    __m256i text = _mm256_set_m128i(_mm_loadu_si128((const void *)(line + shape->amount)), ids);
    __m256i digits =
        _mm256_shuffle_epi8(_mm256_and_si256(text, _mm256_set1_epi8(0x0F)), load(shape->shuffle));
    __m256i twos = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));
    return _mm256_madd_epi16(twos, _mm256_set1_epi32(1 << 16 | 100));
}

/* The same for two lines, in groups of eight. */
AVX2 static inline __m256i groups_of_two(const char *text, const uint32_t *starts,
                                         const Shape *const *shapes) {
    __m256i fours = _mm256_packus_epi32(groups_of(text + starts[0], shapes[0]),
                                        groups_of(text + starts[1], shapes[1]));
    return _mm256_madd_epi16(fours, _mm256_set1_epi32(1 << 16 | 10000));
}

/* Adds recognized lines to the draft until one has an id out of range, and returns how many. It
 * works on whole groups of lines, so it reads and writes a little past the last. */
AVX2 static size_t convert(const ArcLines *lines, const char *text, const uint32_t *starts,
                           const Shape *const *shapes, size_t count) {
    Draft *draft = lines->draft;
    pflow_node *tails = draft->tails + draft->count, *heads = draft->heads + draft->count;
    Cell *cells = draft->forward.cells + draft->count;
    uint8_t *decimals = draft->forward.decimals + draft->count;
    __m256i lowest = _mm256_set1_epi32((int)lines->lowest);
    __m256i spread = _mm256_set1_epi32((int)lines->spread);
    __m256i first_id = _mm256_set1_epi32((int)lines->first_id);
    for (size_t i = 0; i < count; i += LINES_AT_ONCE) {
        __m256i front = groups_of_two(text, starts + i, shapes + i);
        __m256i back = groups_of_two(text, starts + i + 2, shapes + i + 2);
        __m256i ids = _mm256_permute2x128_si256(front, back, 0x20);
        __m256i halves = _mm256_permute2x128_si256(front, back, 0x31);
        __m256i nodes = _mm256_permutevar8x32_epi32(_mm256_sub_epi32(ids, first_id),
                                                    _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7));
        __m256i amounts = _mm256_add_epi64(_mm256_mul_epu32(halves, _mm256_set1_epi64x(100000000)),
                                           _mm256_srli_epi64(halves, 32));
        _mm256_storeu2_m128i((void *)(heads + i), (void *)(tails + i), nodes);
        _mm256_storeu_si256((void *)(cells + i), amounts);
#pragma GCC unroll 4
        for (size_t line = 0; line < LINES_AT_ONCE; line++)
            decimals[i + line] = shapes[i + line]->decimals;

        __m256i above = _mm256_sub_epi32(ids, lowest);
        __m256i outside = _mm256_cmpeq_epi32(_mm256_max_epu32(above, spread), above);
        uint32_t refused = (uint32_t)_mm256_movemask_epi8(outside);
        if (refused) {
            size_t inside = i + _tzcnt_u32(refused) / (2 * sizeof(pflow_node));
            return inside < count ? inside : count;
        }
    }
    return count;
}

/* Lists the offsets just after the line feeds from `from` to `to`, and up to four of no meaning. */
AVX2 static size_t find_line_starts(const char *text, uint32_t from, uint32_t to,
                                    uint32_t *starts) {
    __m256i feeds = _mm256_set1_epi8('\n');
    size_t count = 0;
    for (uint32_t at = from; at < to; at += 64) {
        uint64_t found = (uint64_t)equal_bytes(load(text + at + 32), feeds) << 32 |
                         equal_bytes(load(text + at), feeds);
        uint32_t *out = starts + count;
        count += (size_t)_mm_popcnt_u64(found);
        do { /* four at a time, which is usually all, so that the branch is predictable */
#pragma GCC unroll 4
            for (int i = 0; i < 4; i++, found = _blsr_u64(found))
                *out++ = at + 1 + (uint32_t)_tzcnt_u64(found);
        } while (found);
    }
    return count;
}

static pflow_status take_lines(ArcLines *lines, Chunk *chunk, const char *text,
                               const uint32_t *starts, size_t count, pflow_error *cause) {
    const Shape *shapes[WINDOW + LINES_AT_ONCE];
    for (size_t i = 0;; i++) {
        size_t known = recognize(lines->shapes, text, starts + i, count - i, shapes);
        for (size_t spare = 0; spare < LINES_AT_ONCE; spare++)
            shapes[known + spare] = lines->shapes;
        known = convert(lines, text, starts + i, shapes, known);
        i += known;
        lines->draft->count += known;
        chunk->line += (uint32_t)known;
        chunk->unread.start = text + starts[i];
        if (i == count)
            return PFLOW_OK;
        Span line = {text + starts[i], text + starts[i + 1]};
        size_t before = lines->draft->count;
        pflow_status status = pf_parse_lines_plainly(lines, chunk, line.end, cause);
        if (status != PFLOW_OK)
            return status;
        if (lines->draft->count == before + 1 && span_size(line) <= LONGEST_LINE)
            learn_shape(lines->shapes, line);
    }
}

pflow_status pf_parse_lines_with_vectors(ArcLines *lines, Chunk *chunk, pflow_error *cause) {
    if (!lines->shapes)
        lines->shapes = pf_allocate(1 << SHAPE_BITS, sizeof(Shape));
    if (!lines->shapes)
        return pf_out_of_memory(sizeof(Shape) << SHAPE_BITS, "reading arcs", cause);
    const char *text = chunk->unread.start;
    uint32_t size = (uint32_t)span_size(chunk->unread), starts[1 + WINDOW + LINES_AT_ONCE];
    pflow_status status = PFLOW_OK;
    for (uint32_t from = 0; from < size && status == PFLOW_OK; from += WINDOW) {
        starts[0] = (uint32_t)(chunk->unread.start - text);
        uint32_t to = size - from < WINDOW ? size : from + WINDOW;
        size_t count = find_line_starts(text, from, to, starts + 1);
        memset(starts + 1 + count, 0, LINES_AT_ONCE * sizeof *starts);
        status = take_lines(lines, chunk, text, starts, count, cause);
    }
    return status;
}

#else

bool pf_has_vector_parser(void) {
    return false;
}

pflow_status pf_parse_lines_with_vectors(ArcLines *lines, Chunk *chunk, pflow_error *cause) {
    return pf_parse_lines_plainly(lines, chunk, chunk->unread.end, cause);
}

#endif
