/* Seeded test networks: the DIMACS families, random closures and grids. A family, its parameters
 * and a seed give the same network on every platform.
 *
 *     pflow_generator_create("genrmf-long", &generator, &error);
 *     pflow_generator_set(generator, "nodes", 65536, &error);
 *     pflow_generate(generator, 1, &network, &error);
 *
 * docs/benchmarking.md describes the families and their parameters. */
#ifndef PFLOW_GENERATE_H
#define PFLOW_GENERATE_H

#include <pflow/pflow.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pflow_generator pflow_generator;

/* The name and a one-line summary of a family; NULL past the last one. */
PFLOW_API const char *pflow_family_name(size_t index);
PFLOW_API const char *pflow_family_summary(size_t index);

/* Makes a generator with the family's defaults. */
PFLOW_API pflow_status pflow_generator_create(const char *family, pflow_generator **generator,
                                              pflow_error *error);
PFLOW_API void pflow_generator_destroy(pflow_generator *generator);

/* Every family takes "nodes", a rough size from which its shape follows. PFLOW_INVALID if the
 * family has no such parameter, or the value is out of range. */
PFLOW_API pflow_status pflow_generator_set(pflow_generator *generator, const char *parameter,
                                           double value, pflow_error *error);
PFLOW_API void pflow_generator_set_progress(pflow_generator *generator,
                                            pflow_progress_callback callback, void *context);

/* Makes a network with its source and sink set, for the caller to destroy. Takes time linear in
 * its size; one that is too large is refused at once. */
PFLOW_API pflow_status pflow_generate(const pflow_generator *generator, uint64_t seed,
                                      pflow_network **network, pflow_error *error);

#ifdef __cplusplus
}
#endif
#endif
