/* The options that give an algorithm's settings. */
#ifndef PFLOW_CLI_VARIANTS_H
#define PFLOW_CLI_VARIANTS_H

#include "cli/options.h"

/* The entry that includes the options of a VariantSettings field. */
#define VARIANT_OPTIONS(offset)                                                                    \
    {                                                                                              \
        .name = "Settings of the algorithms", .kind = OPTION_TABLE, .field = (offset),             \
        .table = pf_variant_options                                                                \
    }

/* The library checks the values, since it knows each algorithm's own. NULL if not given. */
typedef struct VariantSettings {
    const char *label, *buckets, *selection, *init;
    const char *free_arcs, *gap_relabel, *global_relabel, *delayed_normalization;
} VariantSettings;

extern const Option pf_variant_options[];

/* The options must have their algorithm. */
pflow_status pf_apply_variant(const VariantSettings *settings, pflow_options *options,
                              pflow_error *error);

#endif
