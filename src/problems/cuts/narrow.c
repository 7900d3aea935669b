/* The flow algorithms for graphs whose weights add up within 64 bits. */
#include "problems/cuts/job.h"

typedef int64_t Weight;
#define HEAVIEST INT64_MAX

#include "problems/cuts/flows/gusfield.h"
#include "problems/cuts/flows/moving_sink.h"

const CutSolvers pf_narrow_cut_solvers = {find_global_cut, build_cut_tree};
