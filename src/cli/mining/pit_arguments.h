/* The values of the pit command's options that are more than one number. */
#ifndef PFLOW_CLI_MINING_PIT_ARGUMENTS_H
#define PFLOW_CLI_MINING_PIT_ARGUMENTS_H

#include <pflow/closure.h>

/* NXxNYxNZ. */
pflow_status pf_apply_model_size(pflow_block_model *model, const char *text, pflow_error *error);

/* DXxDYxDZ. */
pflow_status pf_apply_block_size(pflow_block_model *model, const char *text, pflow_error *error);

typedef struct FactorList {
    int64_t numerators[PFLOW_MAX_SHELLS];
    size_t count;
    int decimals;
} FactorList;

/* Numbers and ranges FIRST:LAST:STEP, with commas between. */
pflow_status pf_parse_factors(const char *text, FactorList *list, pflow_error *error);

#endif
