/* The three parametric formats: what a file holds, and the parts of its reader. */
#ifndef PFLOW_IO_PARAMETRIC_FILE_H
#define PFLOW_IO_PARAMETRIC_FILE_H

#include "io/dimacs_lines.h"
#include "io/topic.h"
#include "parametric/problem.h"

typedef enum ParametricFormat {
    FORMAT_RANGE,    /* p N M LOW HIGH [ROUND] */
    FORMAT_SEQUENCE, /* p sequence, and p interval */
    FORMAT_TABLE     /* p par-max */
} ParametricFormat;

/* The values of lambda that a file or a command line asks for: a list, or else a range. */
typedef struct Lambdas {
    Bytes list; /* of pflow_fraction */
    pflow_fraction low, high;
    bool has_low, has_high;
} Lambdas;

typedef struct ParametricHeader {
    Place place;
    ParametricFormat format;
    uint64_t nodes, arcs, columns;
    bool is_clamped;
    uint32_t first_id;
    pflow_node terminals[ROLES];
    Lambdas lambdas;
} ParametricHeader;

struct pflow_parametric_file {
    pflow_input *input;
    pflow_parametric *problem;
    ParametricHeader header;
    size_t arcs;
    int decimals; /* to which its numbers were rounded */
};

enum { ALL_DECIMALS = -1 };

/* Opens `name` if the descriptor is negative. Rounds constants and slopes to `decimals` places. */
pflow_status pf_read_parametric(int descriptor, const char *name, int decimals,
                                const pflow_read_options *options, pflow_parametric_file **file,
                                pflow_error *error);

static inline size_t lambdas_count(const Lambdas *lambdas) {
    return lambdas->list.size / sizeof(pflow_fraction);
}

/* The simple analysis of a list, unless it `is_complete`; and otherwise the complete one. */
pflow_status pf_analyse_lambdas(const pflow_parametric *problem, const Lambdas *lambdas,
                                bool is_complete, const pflow_options *options, pflow_chain **chain,
                                pflow_error *error);

/* These read decimals and "p/q". The ends of a range may be "-inf" and "inf". The last two add to
 * the list, which they keep ascending. */
pflow_status pf_parse_fraction(Span word, const char *what, pflow_fraction *fraction,
                               pflow_error *cause);
pflow_status pf_parse_lambda_range(Span low, Span high, Lambdas *lambdas, pflow_error *cause);
pflow_status pf_parse_lambda(Span word, Lambdas *lambdas, pflow_error *cause);
pflow_status pf_parse_lambda_interval(Span start, Span end, Span step, Lambdas *lambdas,
                                      pflow_error *cause);

/* Reads what follows the "p" of the problem line. */
pflow_status pf_parse_parametric_problem(Span rest, ParametricHeader *header, pflow_error *cause);

#endif
