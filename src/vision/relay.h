/* Many solves within one call of the library, which the caller's progress callback sees as one. */
#ifndef PFLOW_VISION_RELAY_H
#define PFLOW_VISION_RELAY_H

#include "solve/handles.h"

/* Starts `watch` with the caller's callback, and makes options for the solves that report to it.
 * They ask for the smallest source side, and no flows. */
void pf_relay_start(Watch *watch, const pflow_options *given, pflow_options *inner);

#endif
