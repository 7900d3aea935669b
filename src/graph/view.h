/* A network as an algorithm is given it: checked, cut into pieces and, if need be, spelled out. */
#ifndef PFLOW_GRAPH_VIEW_H
#define PFLOW_GRAPH_VIEW_H

#include "graph/problem.h"

typedef struct View {
    pflow_network *spelled; /* NULL if the network serves as it is */
    Survey survey;
} View;

/* Surveys the problem's network and points the problem at the result. `names_ends` asks for arcs
 * that all have tails and heads. Close the view whatever the status. */
pflow_status pf_view_open(View *view, Problem *problem, bool names_ends, pflow_error *error);
void pf_view_close(View *view);

#endif
