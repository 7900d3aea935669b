/* The table of settings, and the calls that list and set them. */
#include "solve/settings.h"

#include <pflow/classic.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"
#include "solve/handles.h"

static const Setting label = {"label",
                              "which strong branch goes next",
                              {"highest", "lowest", "hybrid"},
                              offsetof(Variant, label)};
static const Setting buckets = {"buckets",
                                "the order of the strong roots within a bucket",
                                {"fifo", "lifo", "wave"},
                                offsetof(Variant, buckets)};
static const Setting selection = {"selection",
                                  "which active node goes next",
                                  {"highest", "fifo", "relabel-to-front"},
                                  offsetof(Variant, selection)};
static const Setting init = {"init",
                             "start with no flow between inner nodes, or with every arc full",
                             {"simple", "saturate-all"},
                             offsetof(Variant, saturates_all)};
static const Setting free_arcs = {"free-arcs",
                                  "split every arc that a merger fills",
                                  {"off", "on"},
                                  offsetof(Variant, frees_arcs)};
static const Setting gap = {"gap-relabel",
                            "give up the nodes above a label that no node has",
                            {"on", "off"},
                            offsetof(Variant, ignores_gaps)};
static const Setting global_if_asked = {"global-relabel",
                                        "make the labels exact from time to time",
                                        {"off", "on"},
                                        offsetof(Variant, adds_global_relabeling)};
static const Setting global = {"global-relabel",
                               "make the labels exact from time to time",
                               {"on", "off"},
                               offsetof(Variant, omits_global_relabeling)};
static const Setting delay = {"delayed-normalization",
                              "push the excess of many mergers up their branches in one sweep",
                              {"off", "on"},
                              offsetof(Variant, delays_normalization)};

const Setting *const pf_no_settings[] = {NULL};
const Setting *const pf_common_settings[] = {&init, NULL};
const Setting *const pf_hpf_settings[] = {&label, &buckets,         &init,  &free_arcs,
                                          &gap,   &global_if_asked, &delay, NULL};
const Setting *const pf_dynamic_tree_settings[] = {&label, &buckets, &init, &free_arcs, &gap, NULL};
const Setting *const pf_push_relabel_settings[] = {&selection, &init, &gap, &global, NULL};

static const Setting *setting_at(const char *algorithm, size_t index) {
    const Setting *const *setting = pf_settings_of(algorithm);
    for (; *setting && index > 0; index--)
        setting++;
    return *setting;
}

static const Setting *setting_named(const char *algorithm, const char *name) {
    const Setting *const *setting = pf_settings_of(algorithm);
    while (*setting && (!name || strcmp((*setting)->name, name) != 0))
        setting++;
    return *setting;
}

const char *pflow_setting_name(const char *algorithm, size_t index) {
    const Setting *setting = setting_at(algorithm, index);
    return setting ? setting->name : NULL;
}

const char *pflow_setting_summary(const char *algorithm, size_t index) {
    const Setting *setting = setting_at(algorithm, index);
    return setting ? setting->summary : NULL;
}

const char *pflow_setting_choice(const char *algorithm, const char *name, size_t index) {
    const Setting *setting = setting_named(algorithm, name);
    size_t room = sizeof setting->choices / sizeof *setting->choices;
    return setting && index < room ? setting->choices[index] : NULL;
}

typedef struct WordList {
    char text[256];
} WordList;

static void add_word(WordList *list, const char *word) {
    size_t used = strlen(list->text);
    (void)snprintf(list->text + used, sizeof list->text - used, "%s%s", used ? ", " : "", word);
}

pflow_status pflow_options_set(pflow_options *options, const char *name, const char *value,
                               pflow_error *error) {
    if (!options || !name || !value)
        return pf_fail(error, PFLOW_INVALID, "the options, the setting or its value are NULL");
    const char *algorithm = pflow_algorithm_name(options->algorithm);
    const Setting *setting = setting_named(algorithm, name);
    WordList known = {""};
    if (!setting) {
        for (size_t i = 0; pflow_setting_name(algorithm, i); i++)
            add_word(&known, pflow_setting_name(algorithm, i));
        return pf_fail(error, PFLOW_INVALID, "the algorithm %s has no setting '%.100s': it has %s",
                       algorithm, name, known.text[0] ? known.text : "none");
    }
    for (uint8_t place = 0; setting->choices[place]; place++) {
        if (strcmp(value, setting->choices[place]) == 0) {
            ((uint8_t *)&options->variant)[setting->field] = place;
            return PFLOW_OK;
        }
        add_word(&known, setting->choices[place]);
    }
    return pf_fail(error, PFLOW_INVALID, "the setting %s cannot be '%.100s': choose from %s", name,
                   value, known.text);
}
