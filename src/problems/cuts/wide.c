/* The flow algorithms for graphs whose weights need 128 bits. */
#include "problems/cuts/job.h"

typedef Wide Weight;
#define HEAVIEST WIDE_INFINITE

#include "problems/cuts/flows/gusfield.h"
#include "problems/cuts/flows/moving_sink.h"

const CutSolvers pf_wide_cut_solvers = {find_global_cut, build_cut_tree};
