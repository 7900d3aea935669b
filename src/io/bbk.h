/* The layout of binary BK files: a header, the terminal records, and the neighbour records. */
#ifndef PFLOW_IO_BBK_H
#define PFLOW_IO_BBK_H

#include <pflow/pflow.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "records are copied byte for byte");

typedef enum BbkType {
    BBK_U8,
    BBK_I8,
    BBK_U16,
    BBK_I16,
    BBK_U32,
    BBK_I32,
    BBK_U64,
    BBK_I64,
    BBK_FLOAT,
    BBK_DOUBLE,
    BBK_TYPES
} BbkType;

/* The two arrays, in the file's order. A record has one node more in the second. */
typedef enum BbkArray { BBK_TERMINALS, BBK_NEIGHBOURS, BBK_ARRAYS } BbkArray;

/* The source and the sink are nodes 0 and 1 of the network, and the file's nodes follow. */
enum { BBK_SOURCE, BBK_SINK, BBK_FIRST_NODE };

typedef struct __attribute__((packed)) BbkHeader {
    char magic[3];
    uint8_t neighbour_type, terminal_type;
    uint64_t nodes, records[BBK_ARRAYS];
} BbkHeader;

#define BBK_PLAIN "BBQ"
#define BBK_COMPRESSED "bbq"

static inline bool has_bbk_magic(const char *start) {
    return memcmp(start, BBK_PLAIN, 3) == 0 || memcmp(start, BBK_COMPRESSED, 3) == 0;
}

static inline size_t bbk_number_size(BbkType type) {
    return type == BBK_FLOAT ? 4 : type == BBK_DOUBLE ? 8 : (size_t)1 << (type / 2);
}

/* Where a record's two capacities begin, and its size with padding. */
static inline size_t bbk_numbers_offset(BbkArray array) {
    return (array == BBK_TERMINALS ? 1 : 2) * sizeof(uint64_t);
}

static inline size_t bbk_record_size(BbkArray array, BbkType type) {
    return bbk_numbers_offset(array) + (bbk_number_size(type) == 8 ? 16 : 8);
}

#endif
