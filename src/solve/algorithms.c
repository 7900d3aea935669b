/* The table of algorithms. The first is the default. */
#include "check/reference.h"
#include "pseudoflow/pseudoflow.h"
#include "solve/handles.h"

static const struct {
    const char *name, *summary;
    Algorithm run;
} algorithms[] = {
    {"pseudoflow", "concurrent pseudoflow", pf_pseudoflow},
    {"reference", "sequential monotone pseudoflow, written to be read", pf_reference},
};

enum { ALGORITHM_COUNT = sizeof algorithms / sizeof *algorithms };

const char *pflow_algorithm_name(size_t index) {
    return index < ALGORITHM_COUNT ? algorithms[index].name : NULL;
}

const char *pflow_algorithm_summary(size_t index) {
    return index < ALGORITHM_COUNT ? algorithms[index].summary : NULL;
}

Algorithm pf_algorithm(size_t index) {
    return algorithms[index].run;
}
