/* Turning a piece's capacities into the integers of a scale. The usual cases have tight loops,
 * and convert_entries says what all of them compute. */
#include "graph/scale.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/floating.h"
#include "base/number.h"
#include "graph/lattice.h"

enum { LARGEST_NORMAL_SHIFT = 1022, HALF_BITS = 63 };

static Wide raised(Wide capacity, Wide lowered) {
    if (capacity >= WIDE_TOO_LARGE)
        return capacity;
    return capacity >= WIDE_TOO_LARGE + lowered ? WIDE_TOO_LARGE : capacity - lowered;
}

Entry pf_scale_entry(const Block *block, size_t index, Unit unit) {
    Wide forward = pf_column_at(&block->forward, index, unit);
    Wide backward = pf_column_at(&block->backward, index, unit);
    Wide lowered = forward < backward ? forward : backward;
    lowered = lowered < 0 ? lowered : 0;
    return (Entry){raised(forward, lowered), raised(backward, lowered), lowered};
}

static inline void store(const Scale *scale, CapacityArray *out, size_t index, Wide capacity) {
    if (capacity < WIDE_INFINITE && scale->only_infinite)
        capacity = 0;
    put_capacity(scale, out, index, capacity > scale->limit ? scale->limit : capacity);
}

static Capacities convert_entries(Scale scale, const Piece *piece, CapacityBuffer *buffer) {
    for (size_t i = 0; i < piece->count; i++) {
        Entry entry = pf_scale_entry(piece->block, piece->offset + i, scale.unit);
        store(&scale, &buffer->forward, i, entry.forward);
        store(&scale, &buffer->backward, i, entry.backward);
    }
    return (Capacities){&buffer->forward, &buffer->backward};
}

/* ---- Tight loops ---- */

static void clamp_int32(const int32_t *in, size_t count, int32_t limit, CapacityArray *out) {
    for (size_t i = 0; i < count; i++)
        out->narrow[i] = in[i] < limit ? in[i] : limit;
}

static inline void store_short(Width width, CapacityArray *out, size_t index, int64_t capacity) {
    if (width == WIDTH_32)
        out->narrow[index] = (int32_t)capacity;
    else
        out->middle[index] = capacity;
}

static void multiply_integers(Scale scale, Column column, size_t count, Wide factor,
                              CapacityArray *out) {
    int64_t limit = (int64_t)scale.limit;
    int64_t largest = (int64_t)(scale.limit / factor);
    if (largest >= column_infinity(&column))
        largest = (int64_t)column_infinity(&column) - 1;
    for (size_t i = 0; i < count; i++) {
        int64_t entry = column.type == COLUMN_INT32 ? ((const int32_t *)column.data)[i]
                                                    : ((const int64_t *)column.data)[i];
        store_short(scale.width, out, i, entry > largest ? limit : entry * (int64_t)factor);
    }
}

/* A product with a power of two is exact, and the cast rounds it down. */
static void multiply_floating(Scale scale, Column column, size_t count, CapacityArray *out) {
    double factor = ldexp(1, scale.unit.bits);
    int64_t limit = (int64_t)scale.limit;
    for (size_t i = 0; i < count; i++) {
        double product = column_floating_at(&column, i) * factor;
        store_short(scale.width, out, i, product < (double)limit ? (int64_t)product : limit);
    }
}

static void narrow_doubles(Scale scale, const double *in, size_t count, CapacityArray *out) {
    const double factor = ldexp(1, scale.unit.bits), limit = (double)scale.limit;
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double product = in[i] * factor;
        out->narrow[i] = (int32_t)(product < limit ? product : limit);
    }
}

static bool suits_halves(const Column *column, Unit unit) {
    return column_is_floating(column) && unit.decimals == 0 &&
           abs(unit.bits - HALF_BITS) <= LARGEST_NORMAL_SHIFT;
}

/* A number from 0 to below 2^63, times 2^63, in two halves that a cast can take. */
typedef struct Halves {
    Wide floor;
    bool has_fraction;
} Halves;

static inline Halves in_halves(double number) {
    const int64_t high = (int64_t)number;
    const double rest = (number - (double)high) * 0x1p63;
    const uint64_t low = (uint64_t)(int64_t)rest, upper = (uint64_t)high;
    return (Halves){(Wide)(upper >> 1) << 64 | (upper << HALF_BITS | low),
                    rest != (double)(int64_t)low};
}

/* Rounds number * factor * 2^63 down. The first product is exact, or else far below a unit. */
static inline Wide floor_in_halves(double number, double factor) {
    const double product = fabs(number) * factor;
    const Halves size = in_halves(product);
    const bool is_negative = number < 0, is_whole = !size.has_fraction & (product > 0);
    return (size.floor ^ -(Wide)is_negative) + (is_whole & is_negative);
}

static void widen_floating(Scale scale, Column column, size_t count, CapacityArray *out) {
    const double factor = ldexp(1, scale.unit.bits - HALF_BITS);
    const double unclamped = ldexp(1, scale_reach(&scale) + scale.unit.bits - HALF_BITS);
    for (size_t i = 0; i < count; i++) {
        const double product = column_floating_at(&column, i) * factor;
        if (product < unclamped)
            out->wide[i] = in_halves(product).floor;
        else
            store(&scale, out, i, pf_column_at(&column, i, scale.unit));
    }
}

static bool is_in_unit(const Column *column, const Scale *scale) {
    return column->type == scaled_column(scale, NULL).type &&
           column->decimals == scale->unit.decimals && scale->unit.bits == 0;
}

/* For a column with nothing negative. */
static const void *convert_column(Scale scale, Column column, const Piece *piece,
                                  CapacityArray *out) {
    if (!column.data)
        return NULL;
    column.data = (const char *)column.data + piece->offset * column_entry_size(column.type);
    if (is_in_unit(&column, &scale) && piece->order <= scale_reach(&scale))
        return column.data;

    Unit unit = scale.unit;
    bool is_short = scale.width != WIDTH_128 && column.type != COLUMN_WIDE;
    if (is_short && is_in_unit(&column, &scale) && scale.width == WIDTH_32) {
        clamp_int32(column.data, piece->count, (int32_t)scale.limit, out);
    } else if (is_short && !column_is_floating(&column) && unit.bits >= 0) {
        Wide factor = pf_times_power_of_two(1, unit.bits);
        factor = pf_times_power_of_ten(factor, unit.decimals - column.decimals);
        multiply_integers(scale, column, piece->count, factor, out);
    } else if (is_short && column_is_floating(&column) && unit.decimals == 0 &&
               abs(unit.bits) <= LARGEST_NORMAL_SHIFT) {
        if (scale.width == WIDTH_32 && column.type == COLUMN_DOUBLE)
            narrow_doubles(scale, column.data, piece->count, out);
        else
            multiply_floating(scale, column, piece->count, out);
    } else if (scale.width == WIDTH_128 && suits_halves(&column, unit)) {
        widen_floating(scale, column, piece->count, out);
    } else {
        for (size_t i = 0; i < piece->count; i++)
            store(&scale, out, i, pf_column_at(&column, i, unit));
    }
    return out;
}

/* Signed terminal capacities that are all ordinary 32-bit integers. */
static Capacities raise_int32(const Piece *piece, CapacityBuffer *buffer) {
    static const int32_t zeros[PIECE_SIZE];
    const int32_t *sources = piece->block->forward.data;
    const int32_t *sinks = piece->block->backward.data;
    sources = sources ? sources + piece->offset : zeros;
    sinks = sinks ? sinks + piece->offset : zeros;
    size_t count = piece->count;
    for (size_t i = 0; i < count; i++) {
        int32_t source = sources[i];
        int32_t sink = sinks[i];
        int32_t lowered = source < sink ? source : sink;
        lowered = lowered < 0 ? lowered : 0;
        buffer->forward.narrow[i] = source - lowered;
        buffer->backward.narrow[i] = sink - lowered;
    }
    return (Capacities){&buffer->forward, &buffer->backward};
}

static bool is_ordinary_int32(const Scale *scale, const Piece *piece) {
    const Block *block = piece->block;
    return scale->width == WIDTH_32 && piece->order <= scale_reach(scale) &&
           (!block->forward.data || is_in_unit(&block->forward, scale)) &&
           (!block->backward.data || is_in_unit(&block->backward, scale));
}

static bool is_ordinary_floating(const Scale *scale, const Piece *piece) {
    return piece->order <= scale_reach(scale) && !scale->only_infinite &&
           suits_halves(&piece->block->forward, scale->unit) &&
           suits_halves(&piece->block->backward, scale->unit);
}

static inline int32_t floor_narrowly(double product) {
    const int32_t truncated = (int32_t)product;
    return truncated - (product < truncated);
}

/* For a unit of at most 1, so that no product underflows. */
static Capacities raise_narrowly(Scale scale, const Piece *piece, CapacityBuffer *buffer) {
    const Column sources = piece->block->forward, sinks = piece->block->backward;
    const double factor = ldexp(1, scale.unit.bits);
    for (size_t i = 0, at = piece->offset; i < piece->count; i++, at++) {
        const int32_t source = floor_narrowly(column_floating_at(&sources, at) * factor);
        const int32_t sink = floor_narrowly(column_floating_at(&sinks, at) * factor);
        const int32_t lesser = source < sink ? source : sink, lowered = lesser < 0 ? lesser : 0;
        buffer->forward.narrow[i] = source - lowered;
        buffer->backward.narrow[i] = sink - lowered;
    }
    return (Capacities){&buffer->forward, &buffer->backward};
}

static Capacities raise_floating(Scale scale, const Piece *piece, CapacityBuffer *buffer) {
    if (scale.width == WIDTH_32 && scale.unit.bits >= 0 && scale.unit.bits <= LARGEST_NORMAL_SHIFT)
        return raise_narrowly(scale, piece, buffer);
    const Column sources = piece->block->forward, sinks = piece->block->backward;
    const double factor = ldexp(1, scale.unit.bits - HALF_BITS);
    for (size_t i = 0; i < piece->count; i++) {
        const double source = column_floating_at(&sources, piece->offset + i);
        const double sink = column_floating_at(&sinks, piece->offset + i);
        const Wide forward = floor_in_halves(source, factor);
        const Wide backward = floor_in_halves(sink, factor);
        const Wide lesser = forward < backward ? forward : backward,
                   lowered = lesser & lesser >> 127;
        store(&scale, &buffer->forward, i, forward - lowered);
        store(&scale, &buffer->backward, i, backward - lowered);
    }
    return (Capacities){&buffer->forward, &buffer->backward};
}

bool pf_sum_lowered(const Scale *scale, const Piece *piece, Wide *sum) {
    const Column sources = piece->block->forward, sinks = piece->block->backward;
    const size_t end = (size_t)piece->offset + piece->count;
    Wide total = 0;
    if (is_ordinary_int32(scale, piece)) {
        for (size_t i = piece->offset; i < end; i++) {
            const Wide source = column_integer_at(&sources, i), sink = column_integer_at(&sinks, i);
            const int32_t lesser =
                (int32_t)source < (int32_t)sink ? (int32_t)source : (int32_t)sink;
            total += lesser < 0 ? lesser : 0;
        }
    } else if (is_ordinary_floating(scale, piece)) {
        const double factor = ldexp(1, scale->unit.bits - HALF_BITS);
        for (size_t i = piece->offset; i < end; i++) {
            const double source = column_floating_at(&sources, i),
                         sink = column_floating_at(&sinks, i);
            const double lesser = source < sink ? source : sink;
            total += floor_in_halves(lesser < 0 ? lesser : 0, factor);
        }
    } else {
        return false;
    }
    *sum = total;
    return true;
}

static Capacities convert_piece(const Scale *scale, const Piece *piece, CapacityBuffer *buffer) {
    if (piece->has_negative && is_ordinary_floating(scale, piece))
        return raise_floating(*scale, piece, buffer);
    if (scale->only_infinite || (piece->has_negative && !is_ordinary_int32(scale, piece)))
        return convert_entries(*scale, piece, buffer);
    if (piece->has_negative)
        return raise_int32(piece, buffer);
    const Block *block = piece->block;
    const void *forward = convert_column(*scale, block->forward, piece, &buffer->forward);
    if (block_is_symmetric(block))
        return (Capacities){forward, forward};
    return (Capacities){forward, convert_column(*scale, block->backward, piece, &buffer->backward)};
}

/* Not inlined, so that other pieces need not pay for the stack. */
static __attribute__((noinline)) Capacities
convert_grid_piece(const Scale *scale, const Piece *piece, CapacityBuffer *buffer) {
    Cleaned cleaned;
    Capacities capacities = convert_piece(scale, pf_clean_piece(piece, &cleaned), buffer);
    const size_t bytes = piece->count * column_entry_size(piece->block->forward.type);
    if (capacities.forward == cleaned.forward)
        capacities.forward = memcpy(&buffer->forward, cleaned.forward, bytes);
    if (capacities.backward == cleaned.forward)
        capacities.backward = capacities.forward;
    if (capacities.backward == cleaned.backward)
        capacities.backward = memcpy(&buffer->backward, cleaned.backward, bytes);
    return capacities;
}

Capacities pf_scale_piece(const Scale *scale, const Piece *piece, CapacityBuffer *buffer) {
    return (piece->block->direction ? convert_grid_piece : convert_piece)(scale, piece, buffer);
}
