/* Checking and measuring the entries of one piece.
 *
 * The usual piece has 32-bit capacities from 0 to 2^30 - 1. One branch-free sweep over all its
 * arrays at once settles it, as fast as memory delivers them. Other pieces get a closer look. */
#include "graph/inspect.h"

#include <float.h>
#include <math.h>

#include "base/error.h"
#include "base/floating.h"
#include "graph/extent.h"
#include "graph/lattice.h"

enum { SMALL_BITS = 30, SMALL_DOUBLE = 1 << 18 };

static int greater(int a, int b) {
    return a > b ? a : b;
}

/* ---- The sweep ---- */

/* An array that a piece lacks is stood in for by another, which costs no memory traffic. */
typedef struct Sweep {
    const pflow_node *tails, *heads;
    const uint32_t *forward, *backward;
    size_t count;
    pflow_node source, sink; /* both absent, or both nodes */
} Sweep;

typedef struct Extremes {
    pflow_node lowest, highest;
    bool has_terminal;
    uint32_t bits; /* all capacities, ORed */
} Extremes;

static inline uint32_t lower(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static inline uint32_t higher(uint32_t a, uint32_t b) {
    return a > b ? a : b;
}

static inline uint32_t mask_if(bool condition) {
    return condition ? UINT32_MAX : 0;
}

static inline uint32_t terminal_mask(const Sweep *sweep, pflow_node node) {
    return mask_if(node == sweep->source) | mask_if(node == sweep->sink);
}

/* Each accumulator takes one plain step an entry, so that both gcc and clang vectorise it. */
__attribute__((always_inline)) static inline Extremes sweep_portably(Sweep sweep) {
    uint32_t has_terminals = mask_if(sweep.source != PFLOW_NO_NODE);
    uint32_t low_tail = UINT32_MAX;
    uint32_t low_head = UINT32_MAX;
    uint32_t high_tail = 0;
    uint32_t high_head = 0;
    uint32_t terminals = 0;
    uint32_t bits = 0;
#ifndef __clang__ /* gcc needs the hint below -O3 */
// clang-format off
#pragma omp simd reduction(min : low_tail, low_head) reduction(max : high_tail, high_head) \
    reduction(+ : terminals) reduction(| : bits)
    // clang-format on
#endif
    for (size_t i = 0; i < sweep.count; i++) {
        uint32_t skip_tail = terminal_mask(&sweep, sweep.tails[i]) & has_terminals;
        uint32_t skip_head = terminal_mask(&sweep, sweep.heads[i]) & has_terminals;
        low_tail = lower(low_tail, sweep.tails[i] | skip_tail);
        low_head = lower(low_head, sweep.heads[i] | skip_head);
        high_tail = higher(high_tail, sweep.tails[i] & ~skip_tail);
        high_head = higher(high_head, sweep.heads[i] & ~skip_head);
        terminals += (skip_tail | skip_head) & 1;
        bits |= sweep.forward[i] | sweep.backward[i];
    }
    return (Extremes){lower(low_tail, low_head), higher(high_tail, high_head), terminals != 0,
                      bits};
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static Extremes sweep_with_avx2(Sweep sweep) {
    return sweep_portably(sweep);
}
#endif

static Extremes run_sweep(Sweep sweep) {
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        return sweep_with_avx2(sweep);
#endif
    return sweep_portably(sweep);
}

static bool is_plain(const Column *column, const Spectrum *spectrum) {
    return !column->data ||
           (column->type == COLUMN_INT32 && column->decimals == spectrum->decimals);
}

static const uint32_t *words_of(const Column *column, size_t offset, const uint32_t *otherwise) {
    bool has_words = column->data && column->type == COLUMN_INT32;
    return has_words ? (const uint32_t *)column->data + offset : otherwise;
}

static uint32_t bits_of_words(const Column *column, const Piece *piece) {
    const uint32_t *words = words_of(column, piece->offset, NULL);
    uint32_t bits = 0;
    for (size_t i = 0, count = words ? piece->count : 0; i < count; i++)
        bits |= words[i];
    return bits;
}

/* For a piece whose nodes are implied. Of a grid's arcs it gives bounds that may not be met. */
static Extremes sweep_run(const pflow_network *network, const Piece *piece) {
    const Block *block = piece->block;
    const pflow_node first = block_tail(block, piece->offset);
    Extremes extremes = {first, first + piece->count - 1,
                         .bits = bits_of_words(&block->forward, piece)};
    if (!block_is_symmetric(block))
        extremes.bits |= bits_of_words(&block->backward, piece);
    if (block->direction) {
        const ptrdiff_t offset = block->direction->offset;
        if (offset < 0)
            extremes.lowest -= lower(first, (uint32_t)-offset);
        else
            extremes.highest =
                lower(extremes.highest + (uint32_t)offset, (uint32_t)network->lattice->cells - 1);
    }
    return extremes;
}

static Extremes sweep_piece(const pflow_network *network, const Piece *piece) {
    const Block *block = piece->block;
    if (block->direction || (!block->tails && (network->source & network->sink) == PFLOW_NO_NODE))
        return sweep_run(network, piece);
    pflow_node implied[PIECE_SIZE];
    if (!block->tails)
        for (uint32_t i = 0; i < piece->count; i++)
            implied[i] = block->first_node + piece->offset + i;
    const pflow_node *tails = block->tails ? block->tails + piece->offset : implied;
    const uint32_t *backward = words_of(&block->backward, piece->offset, NULL);
    const uint32_t *forward = words_of(&block->forward, piece->offset, backward ? backward : tails);
    return run_sweep((Sweep){
        .tails = tails,
        .heads = block->heads ? block->heads + piece->offset : tails,
        .forward = forward,
        .backward = backward ? backward : forward,
        .count = piece->count,
        .source = network->source != PFLOW_NO_NODE ? network->source : network->sink,
        .sink = network->sink != PFLOW_NO_NODE ? network->sink : network->source,
    });
}

/* ---- The closer look ---- */

typedef struct Findings {
    int order, negative_order;
    bool has_no_number; /* NaN, or minus infinity */
} Findings;

static void note(int order, Findings *findings, Spectrum *spectrum) {
    spectrum->occurs[order - ORDER_ZERO] = true;
    findings->order = greater(findings->order, order);
}

static void note_integer(int order, Findings *findings, Spectrum *spectrum) {
    note(order, findings, spectrum);
    if (order != ORDER_ZERO && order != ORDER_INFINITE)
        spectrum->exact_bits = greater(spectrum->exact_bits, 0);
}

/* The entries of a column of 32 or 64-bit integers, ORed: the negative ones complemented. */
typedef struct Bits {
    int64_t magnitudes;
    bool has_negative;
} Bits;

static Bits bits_in(const Column *column, const Piece *piece) {
    int64_t magnitudes = 0;
    int64_t all = 0;
    bool is_narrow = column->type == COLUMN_INT32;
    for (size_t i = piece->offset; i < (size_t)piece->offset + piece->count; i++) {
        int64_t entry =
            is_narrow ? ((const int32_t *)column->data)[i] : ((const int64_t *)column->data)[i];
        magnitudes |= entry ^ (entry >> 63);
        all |= entry;
    }
    return (Bits){magnitudes, all < 0};
}

static void measure_integers(const Column *column, const Piece *piece, Findings *findings,
                             Spectrum *spectrum) {
    int exponent = spectrum->decimals - column->decimals;
    Bits bits = bits_in(column, piece);
    if (bits.magnitudes < (1 << SMALL_BITS) - bits.has_negative) {
        int order = pf_order_of(bits.magnitudes + bits.has_negative, exponent);
        note_integer(order, findings, spectrum);
        if (bits.has_negative)
            findings->negative_order = greater(findings->negative_order, order);
        return;
    }
    Wide infinity = column_infinity(column);
    uint64_t leading_bits = 0;
    int64_t least = 0;
    for (size_t i = piece->offset; i < (size_t)piece->offset + piece->count; i++) {
        int64_t entry = (int64_t)column_integer_at(column, i);
        uint64_t magnitude = entry < 0 ? -(uint64_t)entry : (uint64_t)entry;
        least = entry < least ? entry : least;
        if (entry == infinity)
            note(ORDER_INFINITE, findings, spectrum);
        else
            leading_bits |= magnitude & (uint64_t)1 << (63 - __builtin_clzll(magnitude | 1));
    }
    for (; leading_bits; leading_bits &= leading_bits - 1) {
        Wide largest = ((Wide)2 << __builtin_ctzll(leading_bits)) - 1;
        note_integer(pf_order_of(largest, exponent), findings, spectrum);
    }
    findings->negative_order = greater(findings->negative_order, pf_order_of(least, exponent));
}

static void measure_wide(const Column *column, const Piece *piece, Findings *findings,
                         Spectrum *spectrum) {
    for (size_t i = piece->offset; i < (size_t)piece->offset + piece->count; i++) {
        int order = pf_column_order(column, i, spectrum->decimals);
        note_integer(order, findings, spectrum);
        if (column_integer_at(column, i) < 0)
            findings->negative_order = greater(findings->negative_order, order);
    }
}

/* An entry that is negative, subnormal or not finite, or is in a network with decimals. */
static void note_unusual(const Column *column, size_t index, Findings *findings,
                         Spectrum *spectrum) {
    double number = column_floating_at(column, index);
    int order = pf_column_order(column, index, spectrum->decimals);
    note(order, findings, spectrum);
    findings->has_no_number |= isnan(number) || number == -INFINITY;
    if (number < 0)
        findings->negative_order = greater(findings->negative_order, order);
    if (isfinite(number))
        spectrum->exact_bits =
            greater(spectrum->exact_bits, floating_places(floating_split(number)));
}

static int order_of_double(double number) {
    return number == 0 ? ORDER_ZERO : floating_order(floating_split(number));
}

/* Settles a piece of doubles that are too small to stand in for infinity, or returns false. */
static bool measure_small_doubles(const Column *column, const Piece *piece, Findings *findings,
                                  Spectrum *spectrum) {
    const Extent extent = pf_extent_of((const double *)column->data + piece->offset, piece->count);
    const double largest = fmax(extent.most, -extent.least);
    if (isnan(extent.sum) || largest >= SMALL_DOUBLE)
        return false;
    note(order_of_double(largest), findings, spectrum);
    findings->negative_order = greater(findings->negative_order, order_of_double(extent.least));
    if (largest > 0)
        spectrum->exact_bits =
            greater(spectrum->exact_bits, floating_places(floating_split(extent.finest)));
    return true;
}

static void measure_floating(const Column *column, const Piece *piece, Findings *findings,
                             Spectrum *spectrum) {
    spectrum->has_floating = true;
    if (column->type == COLUMN_DOUBLE && spectrum->decimals == 0 &&
        measure_small_doubles(column, piece, findings, spectrum))
        return;
    const Column entries = *column;
    size_t end = (size_t)piece->offset + piece->count;
    double least_usual = spectrum->decimals ? INFINITY : DBL_MIN;
    int exact_bits = ORDER_ZERO;
    int highest = ORDER_ZERO;
    for (size_t i = piece->offset; i < end; i++) {
        double number = column_floating_at(&entries, i);
        if (number >= least_usual && number <= DBL_MAX) {
            Floating parts = floating_split(number);
            int order = parts.exponent + DBL_MANT_DIG;
            spectrum->occurs[order - ORDER_ZERO] = true;
            highest = greater(highest, order);
            exact_bits = greater(exact_bits, floating_places(parts));
        } else if (number != 0) {
            note_unusual(column, i, findings, spectrum);
        }
    }
    note(highest, findings, spectrum);
    spectrum->exact_bits = greater(spectrum->exact_bits, exact_bits);
}

static void measure(const Column *column, const Piece *piece, Findings *findings,
                    Spectrum *spectrum) {
    if (column_is_floating(column))
        measure_floating(column, piece, findings, spectrum);
    else if (column->data && column->type == COLUMN_WIDE)
        measure_wide(column, piece, findings, spectrum);
    else if (column->data)
        measure_integers(column, piece, findings, spectrum);
}

Spectrum pf_empty_spectrum(int decimals) {
    return (Spectrum){.decimals = decimals, .exact_bits = ORDER_ZERO, .negative_order = ORDER_ZERO};
}

bool pf_inspect(const pflow_network *network, Piece *piece, Spectrum *spectrum) {
    Cleaned cleaned;
    const Piece *entries = pf_clean_piece(piece, &cleaned);
    const Block *block = entries->block;
    Extremes extremes = sweep_piece(network, entries);
    Findings findings = {.order = ORDER_ZERO, .negative_order = ORDER_ZERO};
    if (is_plain(&block->forward, spectrum) && is_plain(&block->backward, spectrum) &&
        (block->forward.data || block->backward.data) && extremes.bits >> SMALL_BITS == 0) {
        note_integer(pf_order_of(extremes.bits, 0), &findings, spectrum);
    } else {
        measure(&block->forward, entries, &findings, spectrum);
        if (!block_is_symmetric(block))
            measure(&block->backward, entries, &findings, spectrum);
    }
    piece->has_negative = findings.negative_order != ORDER_ZERO;
    if (piece->has_negative && findings.order < ORDER_TOO_LARGE)
        findings.order++; /* raising can double a capacity */
    spectrum->negative_order = greater(spectrum->negative_order, findings.negative_order);
    piece->order = (int16_t)findings.order;
    piece->lowest = extremes.lowest;
    piece->highest = extremes.highest;
    piece->has_terminal = extremes.has_terminal;
    return extremes.highest < network->nodes && !findings.has_no_number &&
           !(piece->has_negative && block_has_arcs(block));
}

/* ---- Explaining ---- */

/* What is wrong with a capacity, or NULL. */
static const char *fault_of(const Column *column, size_t index, bool may_be_negative) {
    if (!column_is_floating(column))
        return may_be_negative || column_integer_at(column, index) >= 0 ? NULL : "negative";
    double number = column_floating_at(column, index);
    if (isnan(number))
        return "NaN";
    if (number >= 0 || (may_be_negative && isfinite(number)))
        return NULL;
    return may_be_negative ? "minus infinity" : "negative";
}

pflow_status pf_check_entries(const pflow_network *network, const Block *block, size_t offset,
                              size_t count, pflow_error *error) {
    static const char *const names[2][2] = {{"source capacity", "sink capacity"},
                                            {"capacity", "backward capacity"}};
    bool is_arc = block_has_arcs(block);
    const char *kind = is_arc ? "arc" : "terminal entry";
    for (size_t i = offset; i < offset + count; i++) {
        pflow_node node = block_tail(block, i);
        if (block->direction && pf_block_head(block, i) == node)
            continue;
        if (block->heads && node < network->nodes)
            node = block->heads[i];
        if (node >= network->nodes)
            return pf_fail(error, PFLOW_INVALID,
                           "%s %zu names node %u, but there are only %zu nodes", kind,
                           block->first + i, node, network->nodes);
        const char *forward = fault_of(&block->forward, i, !is_arc);
        const char *backward = fault_of(&block->backward, i, !is_arc);
        if (forward || backward)
            return pf_fail(error, PFLOW_INVALID, "the %s of %s %zu is %s", names[is_arc][!forward],
                           kind, block->first + i, forward ? forward : backward);
    }
    return PFLOW_OK;
}

pflow_status pf_check_block(const pflow_network *network, const Block *block, pflow_error *error) {
    Spectrum unused = pf_empty_spectrum(greater(block->forward.decimals, block->backward.decimals));
    for (size_t offset = 0; offset < block->count; offset += PIECE_SIZE) {
        Piece piece = piece_at(block, offset);
        if (!pf_inspect(network, &piece, &unused))
            return pf_check_entries(network, block, offset, piece.count, error);
    }
    return PFLOW_OK;
}
