#include "cli/variants.h"

#include <pflow/classic.h>

static const char *on_or_off(size_t index) {
    return index == 0 ? "on" : index == 1 ? "off" : NULL;
}

#define SETTING(option, member, word)                                                              \
    .name = (option), .kind = OPTION_TEXT, .field = offsetof(VariantSettings, member),             \
    .value = (word)
#define SWITCH(option, member)                                                                     \
    SETTING(option, member, "on|off"), .choice = on_or_off, .implied = "on"

const Option pf_variant_options[] = {
    {SETTING("label", label, "RULE"),
     .help = "hpf: which strong branch goes next: highest (the default), lowest or hybrid"},
    {SETTING("buckets", buckets, "ORDER"),
     .help = "hpf: the order within a label: fifo (the default), lifo or wave"},
    {SETTING("selection", selection, "RULE"),
     .help = "push-relabel: which active node goes next: highest (the default), fifo or "
             "relabel-to-front"},
    {SETTING("init", init, "FLOW"),
     .help = "hpf and those listed after it: simple (the default), or saturate-all to start with "
             "every arc full"},
    {SWITCH("free-arcs", free_arcs), .help = "hpf: split every arc that a merger fills"},
    {SWITCH("gap-relabel", gap_relabel),
     .help = "hpf and push-relabel: give up the nodes above an empty label; on by default"},
    {SWITCH("global-relabel", global_relabel),
     .help = "hpf and push-relabel: make the labels exact from time to time; on by default for "
             "push-relabel"},
    {SWITCH("delayed-normalization", delayed_normalization),
     .help = "hpf: push the excess of many mergers in one sweep"},
    {0},
};

pflow_status pf_apply_variant(const VariantSettings *settings, pflow_options *options,
                              pflow_error *error) {
    pflow_status status = PFLOW_OK;
    for (const Option *option = pf_variant_options; option->name && status == PFLOW_OK; option++) {
        const char *value = *(const char *const *)((const char *)settings + option->field);
        if (value)
            status = pflow_options_set(options, option->name, value, error);
    }
    return status;
}
