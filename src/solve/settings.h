/* The settings that algorithms have, as names and values. */
#ifndef PFLOW_SOLVE_SETTINGS_H
#define PFLOW_SOLVE_SETTINGS_H

#include <stddef.h>

typedef struct Setting {
    const char *name, *summary;
    const char *choices[4]; /* the default first, and NULL after the last */
    size_t field;           /* the byte of a Variant that holds the place of the choice */
} Setting;

/* Each list ends with NULL. */
extern const Setting *const pf_no_settings[],
    *const pf_common_settings[], *const pf_hpf_settings[], *const pf_dynamic_tree_settings[],
                                                               *const pf_push_relabel_settings[];

/* Those of the algorithm with this name; none if there is no such algorithm. */
const Setting *const *pf_settings_of(const char *algorithm);

#endif
