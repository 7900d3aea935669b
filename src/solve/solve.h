/* The steps of pflow_solve that warm starts share. */
#ifndef PFLOW_SOLVE_SOLVE_H
#define PFLOW_SOLVE_SOLVE_H

#include "solve/exact.h"
#include "solve/handles.h"

/* pflow_solve from a starting pseudoflow. */
pflow_status pf_solve_from(const pflow_network *network, Start start, const pflow_options *options,
                           pflow_solution **solution, pflow_error *error);

/* Checks the user's flows, one for each arc. The start points to them. */
pflow_status pf_start_of(const pflow_network *network, pflow_type type, const void *flows,
                         Start *start, pflow_error *error);

/* A problem that lacks its survey and its scale. */
Problem pf_problem_of(const pflow_network *network, const pflow_options *options, Watch *watch);

/* Writes an outcome into a solution, which then points to its arrays. */
pflow_status pf_fill_solution(pflow_solution *solution, const Outcome *outcome, const Scale *scale,
                              pflow_error *error);

/* Stops the watch, and copies its times. */
void pf_time_solution(pflow_solution *solution, Watch *watch);

#endif
