/* The METIS reader. A line's place is its vertex, so one thread reads them in order.
 *
 * Each edge is listed at both its ends, and is kept from the first. Every mention also goes into a
 * checksum at that end, where the two mentions of an edge cancel. */
#include "io/cuts/metis.h"

#include <inttypes.h>

#include "base/error.h"
#include "base/memory.h"
#include "io/harvest.h"

typedef struct Vertex {
    uint64_t checksum;
    Place place;
} Vertex;

typedef struct Metis {
    Reading *reading;
    MetisHeader header;
    Place header_place;
    Harvest harvest;
    Bytes vertices; /* a Vertex for each that has been read */
} Metis;

static bool is_comment(Span line) {
    skip_blanks(&line);
    return !span_is_empty(line) && *line.start == '%';
}

/* ---- The header ---- */

pflow_status pf_parse_metis_header(Span line, MetisHeader *header, pflow_error *cause) {
    enum { MOST_FIELDS = 4 };
    uint64_t fields[MOST_FIELDS] = {0};
    size_t count = 0;
    Span rest = line, word = take_word(&rest);
    for (; count < MOST_FIELDS && parse_count(word, &fields[count]); word = take_word(&rest))
        count++;
    if (count < 2 || !span_is_empty(word))
        return pf_fail(cause, PFLOW_INVALID,
                       "expected the METIS header \"VERTICES EDGES [FMT [NCON]]\", not %s; a "
                       "comment begins with %%",
                       pf_quote(pf_trim(line)).text);
    uint64_t format = fields[2], sizes = format / 100, weights = format / 10 % 10;
    if (sizes > 1 || weights > 1 || format % 10 > 1)
        return pf_fail(cause, PFLOW_INVALID,
                       "the METIS format %" PRIu64 " is not up to three digits of 0 and 1", format);
    if (fields[3] > PFLOW_MAX_LINE || (fields[3] > 1 && !weights))
        return pf_fail(cause, PFLOW_INVALID,
                       "%" PRIu64 " weights a vertex do not go with the METIS format %03" PRIu64,
                       fields[3], format);
    if (fields[0] > PFLOW_MAX_NODES || fields[1] > PFLOW_MAX_ARCS)
        return pf_fail(cause, PFLOW_LIMIT, "the limits are %u vertices and %u edges",
                       PFLOW_MAX_NODES, PFLOW_MAX_ARCS);
    *header = (MetisHeader){fields[0], fields[1], sizes + weights * (fields[3] ? fields[3] : 1),
                            format % 10};
    return PFLOW_OK;
}

/* ---- A vertex ---- */

static inline uint64_t mix(uint64_t bits) {
    bits = (bits ^ bits >> 32) * UINT64_C(0xd6e8feb86659fd93);
    bits = (bits ^ bits >> 32) * UINT64_C(0xd6e8feb86659fd93);
    return bits ^ bits >> 32;
}

static inline uint64_t checksum_of(pflow_node later_end, Decimal weight) {
    uint64_t rare = (uint64_t)(weight.digits >> 64) + ((uint64_t)weight.decimals << 32);
    return mix(mix(later_end + mix(rare)) + (uint64_t)weight.digits);
}

static pflow_status take_weight(Span *rest, uint64_t neighbour, Decimal *weight,
                                pflow_error *cause) {
    Span word = take_word(rest);
    uint64_t whole = 0;
    if (parse_count(word, &whole) && whole < INT64_MAX) {
        *weight = (Decimal){whole, 0};
        return PFLOW_OK;
    }
    if (span_is_empty(word))
        return pf_fail(cause, PFLOW_INVALID, "the edge to vertex %" PRIu64 " has no weight",
                       neighbour);
    pflow_status status = pf_parse_decimal(word, "weight", weight, cause);
    if (status == PFLOW_OK && weight->digits < 0)
        return pf_fail(cause, PFLOW_INVALID, "the weight %s is negative", pf_quote(word).text);
    return status;
}

static pflow_status parse_neighbours(Metis *metis, pflow_node vertex, Span rest,
                                     pflow_error *cause) {
    Vertex *vertices = (Vertex *)metis->vertices.data;
    for (Span word = take_word(&rest); !span_is_empty(word); word = take_word(&rest)) {
        uint64_t id = 0;
        if (!parse_count(word, &id) || id - 1 >= metis->header.vertices)
            return pf_fail(cause, PFLOW_INVALID,
                           "the neighbour %s is not a METIS vertex from 1 to %" PRIu64,
                           pf_quote(word).text, metis->header.vertices);
        pflow_node neighbour = (pflow_node)(id - 1);
        if (neighbour == vertex)
            return pf_fail(cause, PFLOW_INVALID,
                           "vertex %" PRIu64 " is its own neighbour; in METIS the first line after "
                           "the header is vertex 1, and an empty line is a vertex too",
                           id);
        Decimal weight = {1, 0};
        pflow_status status =
            metis->header.has_edge_weights ? take_weight(&rest, id, &weight, cause) : PFLOW_OK;
        if (status != PFLOW_OK)
            return status;
        if (neighbour < vertex) {
            vertices[neighbour].checksum -= checksum_of(vertex, weight);
        } else {
            vertices[vertex].checksum += checksum_of(neighbour, weight);
            draft_add_arc(metis->harvest.drafts, vertex, neighbour, weight);
        }
    }
    return PFLOW_OK;
}

static pflow_status parse_vertex(Metis *metis, Place place, Span rest, pflow_error *cause) {
    size_t vertex = metis->vertices.size / sizeof(Vertex);
    if (vertex == metis->header.vertices)
        return span_is_empty(pf_trim(rest))
                   ? PFLOW_OK
                   : pf_fail(cause, PFLOW_INVALID,
                             "the METIS header declares %zu vertices, and this line is one more",
                             vertex);
    pf_bytes_add(&metis->vertices, &(Vertex){.place = place}, sizeof(Vertex));
    if (metis->vertices.failed)
        return pf_out_of_memory(vertex * sizeof(Vertex), "reading vertices", cause);
    uint64_t leading = span_is_empty(pf_trim(rest)) ? 0 : metis->header.leading_numbers;
    for (Decimal ignored; leading > 0; leading--) {
        pflow_status status = pf_parse_decimal(take_word(&rest), "vertex weight", &ignored, cause);
        if (status != PFLOW_OK)
            return status;
    }
    return parse_neighbours(metis, (pflow_node)vertex, rest, cause);
}

static pflow_status parse_line(Metis *metis, Place place, Span line, pflow_error *cause) {
    pflow_status status = pf_check_line_length(line, cause);
    if (status != PFLOW_OK)
        return status;
    if (metis->header_place)
        return parse_vertex(metis, place, line, cause);
    if (span_is_empty(pf_trim(line)))
        return PFLOW_OK;
    metis->header_place = place;
    return pf_parse_metis_header(line, &metis->header, cause);
}

static pflow_status parse_chunk(void *context, int thread, Chunk *chunk, pflow_error *cause) {
    Metis *metis = context;
    pflow_status status =
        pf_draft_begin(&metis->harvest, thread, span_size(chunk->unread) / 2 + 1, cause);
    while (status == PFLOW_OK && !span_is_empty(chunk->unread)) {
        Span line = chunk_take_line(chunk);
        if (!is_comment(line))
            status = parse_line(metis, chunk_place(chunk), line, cause);
    }
    return status == PFLOW_OK ? pf_draft_finish(&metis->harvest, thread, chunk->index, cause)
                              : status;
}

/* ---- The whole file ---- */

static pflow_status require_both_mentions(const Metis *metis, pflow_error *error) {
    const Vertex *vertices = (const Vertex *)metis->vertices.data;
    for (size_t vertex = 0; vertex < metis->vertices.size / sizeof *vertices; vertex++)
        if (vertices[vertex].checksum != 0)
            return text_fail(&metis->reading->text, vertices[vertex].place, error, PFLOW_INVALID,
                             "vertex %zu and the later lines disagree on its edges; METIS lists "
                             "each edge at both its ends, with the same weight",
                             vertex + 1);
    return PFLOW_OK;
}

/* The last lines may be missing if they would be empty, as the checksums then show. */
static pflow_status judge(const Metis *metis, pflow_error *error) {
    Reading *reading = metis->reading;
    const MetisHeader *header = &metis->header;
    size_t lines = metis->vertices.size / sizeof(Vertex);
    size_t edges = reading->input->network->arcs.entries;
    if (!metis->header_place)
        return text_fail(&reading->text, 0, error, PFLOW_INVALID, "there is no METIS header");
    bool lacks_lines = lines < header->vertices;
    pflow_status status = require_both_mentions(metis, error);
    bool is_short = status == PFLOW_OK ? edges < header->edges : lacks_lines;
    if (is_short && !reading->options.allow_short)
        return text_fail(&reading->text, metis->header_place, error, PFLOW_INVALID,
                         "the file seems cut short: it declares %" PRIu64 " vertices and %" PRIu64
                         " edges, and has %zu and %zu; --allow-short reads it all the same",
                         header->vertices, header->edges, lines, edges);
    if (status != PFLOW_OK && !lacks_lines)
        return status;
    if (lacks_lines || edges != header->edges)
        pf_warn(reading, metis->header_place,
                "the file declares %" PRIu64 " vertices and %" PRIu64 " edges, and has %zu and %zu",
                header->vertices, header->edges, lines, edges);
    return pf_declare_nodes(reading, header->vertices, metis->header_place, error);
}

pflow_status pf_read_metis(Reading *reading, pflow_error *error) {
    Metis metis = {.reading = reading};
    pflow_input *input = reading->input;
    input->undirected = true;
    pflow_status status = pf_harvest_start(&metis.harvest, ENTRY_EDGE, 1, error);
    if (status == PFLOW_OK)
        status = pf_text_parse(&reading->text, 1, parse_chunk, &metis, error);
    if (status == PFLOW_OK)
        status = pf_harvest_deliver(&metis.harvest, input->network, &input->arena, error);
    if (status == PFLOW_OK)
        status = judge(&metis, error);
    pf_harvest_free(&metis.harvest);
    pf_bytes_free(&metis.vertices);
    return status;
}
