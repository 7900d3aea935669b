/* One line of a table, split into fields as spreadsheets write them. */
#ifndef PFLOW_IO_ROW_H
#define PFLOW_IO_ROW_H

#include "io/bytes.h"
#include "io/span.h"

/* Zero it to begin, and use it for one line after another. */
typedef struct Row {
    size_t count; /* of fields, less the empty ones at the end */
    Bytes fields; /* a Span for each */
    Bytes unquoted;
} Row;

/* The first of tab, semicolon, comma and bar that stands outside quotes; otherwise a space. */
char pf_guess_separator(Span line);

/* Splits a line at a separator; a space stands for any run of blanks. Fields lose the blanks
 * around them, and their quotes. A comment, which begins with # or %, has no fields. */
pflow_status pf_split_row(Row *row, Span line, char separator, pflow_error *cause);

/* Empty past the last one. */
static inline Span row_field(const Row *row, size_t index) {
    return index < row->count ? ((const Span *)row->fields.data)[index] : span_of("");
}

void pf_row_free(Row *row);

#endif
