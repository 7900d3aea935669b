/* pflow generate: writes a seeded network of one of the standard families. */
#include <pflow/generate.h>

#include "base/error.h"
#include "cli/command.h"
#include "cli/encoding.h"
#include "cli/input.h"
#include "cli/terminal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Parameters {
    double width, height, depth, degree, capacity, density, weighted; /* NAN unless given */
} Parameters;

typedef struct Settings {
    int64_t seed;
    int format; /* a pflow_format */
    bool list_families;
    const char *output;
    Parameters parameters;
} Settings;

#define PARAMETER(word, placeholder, text)                                                         \
    {                                                                                              \
        .name = #word, .kind = OPTION_REAL, .field = offsetof(Parameters, word),                   \
        .value = (placeholder), .help = (text)                                                     \
    }

static const Option parameter_table[] = {
    PARAMETER(width, "N", "the side of a frame, the nodes in a level, or a grid's cells across"),
    PARAMETER(height, "N", "a grid's rows"),
    PARAMETER(depth, "N", "the frames, the levels, or a 3D grid's slices"),
    PARAMETER(degree, "N", "the arcs from a node of rlg or line, or a grid cell's neighbours"),
    PARAMETER(capacity, "N", "the largest random capacity or weight; default 10000"),
    PARAMETER(density, "P", "closure: the chance of each arc; default 0.005"),
    PARAMETER(weighted, "P", "closure: the chance that a node has a weight; default 1"),
    {0},
};

static const Option option_table[] = {
    {.name = "seed",
     .kind = OPTION_INTEGER,
     .field = offsetof(Settings, seed),
     .value = "N",
     .most = INT64_MAX,
     .help = "seed the random numbers; default 1"},
    OUTPUT_OPTION(offsetof(Settings, output)),
    {.name = "to",
     .kind = OPTION_CHOICE,
     .field = offsetof(Settings, format),
     .value = "FORMAT",
     .choice = pf_format_choice,
     .help = "write this format, whatever FILE is called"},
    {.name = "list-families",
     .field = offsetof(Settings, list_families),
     .stands_alone = true,
     .help = "describe the families, one a line"},
    {.name = "Parameters, in place of those that follow from NODES",
     .kind = OPTION_TABLE,
     .field = offsetof(Settings, parameters),
     .table = parameter_table},
    {0},
};

static void list_families(void) {
    for (size_t i = 0; pflow_family_name(i); i++)
        printf("%-15s %s\n", pflow_family_name(i), pflow_family_summary(i));
}

static pflow_status choose_family(const char *family, pflow_generator **generator,
                                  pflow_error *error) {
    pflow_status status = pflow_generator_create(family, generator, error);
    if (status != PFLOW_INVALID)
        return status;
    char families[256];
    pf_list_choices(pflow_family_name, families, sizeof families);
    return pf_fail(error, status, "unknown family '%s'; choose %s", family, families);
}

static pflow_status set_nodes(pflow_generator *generator, const char *text, pflow_error *error) {
    bool is_power = strncmp(text, "2^", 2) == 0;
    const char *digits = is_power ? text + 2 : text;
    char *end;
    double number = strtod(digits, &end);
    if (end == digits || *end)
        return pf_fail(error, PFLOW_INVALID, "NODES is a number such as 65536 or 2^16, not '%s'",
                       text);
    return pflow_generator_set(generator, "nodes", is_power ? exp2(number) : number, error);
}

static pflow_status generate(const Settings *settings, const char *const *operands,
                             pflow_network **network, pflow_error *error) {
    pflow_generator *generator = NULL;
    pflow_status status = choose_family(operands[0], &generator, error);
    if (status == PFLOW_OK && operands[1])
        status = set_nodes(generator, operands[1], error);
    for (const Option *option = parameter_table; status == PFLOW_OK && option->name; option++) {
        double value;
        memcpy(&value, (const char *)&settings->parameters + option->field, sizeof value);
        if (!isnan(value))
            status = pflow_generator_set(generator, option->name, value, error);
    }
    if (status == PFLOW_OK) {
        pflow_generator_set_progress(generator, pf_show_progress, NULL);
        status = pflow_generate(generator, (uint64_t)settings->seed, network, error);
    }
    pflow_generator_destroy(generator);
    return status;
}

static pflow_status run(const void *given, const char *const *operands, pflow_error *error) {
    const Settings *settings = given;
    if (settings->list_families) {
        list_families();
        return PFLOW_OK;
    }
    Encoding encoding = pf_encoding_of(settings->output, (pflow_format)settings->format);
    Output output;
    pflow_status status = pf_output_open(&output, settings->output, NULL, error);
    if (status != PFLOW_OK)
        return status;

    pflow_network *network = NULL;
    status = pf_check_encoding(encoding, &output, error);
    if (status == PFLOW_OK)
        status = generate(settings, operands, &network, error);
    if (status == PFLOW_OK)
        status = pf_write_network(network, NULL, encoding, 0, &output, error);
    pflow_network_destroy(network);
    return pf_output_close(&output, status, error);
}

const Command pf_generate_command = {
    .name = "generate",
    .operands = "FAMILY [NODES]",
    .least_operands = 1,
    .most_operands = 2,
    .summary = "write a seeded test network",
    .description =
        "Writes a network of about NODES nodes, by default 1024. The same arguments give the same "
        "network on every platform. FAMILY is ac, ak, genrmf-long, genrmf-wide, rlg-long, "
        "rlg-wide, "
        "line-moderate, closure, grid-2d or grid-3d. The ending of the output's name chooses the "
        "format, as for convert. For example:\n"
        "  pflow generate genrmf-wide 2^18 --seed 7 -o wide.max\n"
        "  pflow generate grid-3d 1000000 --degree 26 | pflow -",
    .options = option_table,
    .defaults = &(const Settings){.seed = 1, .parameters = {NAN, NAN, NAN, NAN, NAN, NAN, NAN}},
    .settings_size = sizeof(Settings),
    .run = run,
};
