/* Splitting a line of CSV or TSV. */
#include "io/row.h"

#include "base/error.h"
#include "base/memory.h"
#include "io/text.h"

char pf_guess_separator(Span line) {
    line = pf_trim(line);
    for (const char *candidate = "\t;,|"; *candidate; candidate++) {
        bool quoted = false;
        for (const char *at = line.start; at < line.end; at++) {
            quoted ^= *at == '"';
            if (*at == *candidate && !quoted)
                return *candidate;
        }
    }
    return ' ';
}

static Span take_bare_field(Span *line, char separator) {
    if (separator == ' ')
        return take_word(line);
    const char *end = memchr(line->start, separator, span_size(*line));
    Span field = {line->start, end ? end : line->end};
    line->start = field.end;
    return pf_trim(field);
}

/* `line` begins after the opening quote. The row has room for the whole line. */
static pflow_status take_quoted_field(Row *row, Span *line, Span *field, pflow_error *cause) {
    char *start = row->unquoted.data + row->unquoted.size, *out = start;
    for (const char *at = line->start; at < line->end; at++) {
        if (*at == '"' && (++at == line->end || *at != '"')) {
            line->start = at;
            *field = (Span){start, out};
            row->unquoted.size += span_size(*field);
            return PFLOW_OK;
        }
        *out++ = *at;
    }
    return pf_fail(cause, PFLOW_INVALID,
                   "the quote before %s is not closed; a field cannot span lines",
                   pf_quote(*line).text);
}

static void skip_padding(Span *line, char separator) {
    size_t size = 0;
    while (!span_is_empty(*line) && (separator == ' ' || *line->start != separator) &&
           (size = blank_size(line->start, line->end)) > 0)
        line->start += size;
}

/* Takes a field and what separates it from the next. */
static pflow_status take_field(Row *row, Span *line, char separator, Span *field,
                               pflow_error *cause) {
    skip_padding(line, separator);
    if (span_is_empty(*line) || *line->start != '"') {
        *field = take_bare_field(line, separator);
    } else {
        line->start++;
        pflow_status status = take_quoted_field(row, line, field, cause);
        if (status != PFLOW_OK)
            return status;
        const char *closed = line->start;
        skip_padding(line, separator);
        bool apart = separator == ' ' ? line->start > closed : *line->start == separator;
        if (!span_is_empty(*line) && !apart)
            return pf_fail(cause, PFLOW_INVALID, "unexpected %s after a closing quote",
                           pf_quote(*line).text);
    }
    line->start += separator != ' ' && !span_is_empty(*line);
    return PFLOW_OK;
}

pflow_status pf_split_row(Row *row, Span line, char separator, pflow_error *cause) {
    Span visible = line;
    skip_blanks(&visible);
    row->count = row->fields.size = row->unquoted.size = 0;
    if (!span_is_empty(visible) && (*visible.start == '#' || *visible.start == '%'))
        return PFLOW_OK;
    pflow_status status = pf_check_line_length(line, cause);
    bool has_room = bytes_reserve(&row->unquoted, span_size(line));
    for (size_t seen = 1; status == PFLOW_OK && has_room && !span_is_empty(line); seen++) {
        Span field = {0};
        status = take_field(row, &line, separator, &field, cause);
        pf_bytes_add(&row->fields, &field, sizeof field);
        has_room = !row->fields.failed;
        row->count = span_is_empty(field) ? row->count : seen;
    }
    return has_room ? status : pf_out_of_memory(span_size(visible), "a row of the table", cause);
}

void pf_row_free(Row *row) {
    pf_bytes_free(&row->fields);
    pf_bytes_free(&row->unquoted);
}
