/* The program behind scripts/soak: many trials with delays injected, or one trial many times. */
#include <errno.h>
#include <getopt.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/watch.h"
#include "support/trial.h"

static const char usage[] =
    "Usage: scripts/soak [OPTIONS]\n"
    "Solves random networks with every algorithm, and compares each answer with the reference's.\n"
    "\n"
    "  --count N       the number of trials (default 100000, or 100 with --replay)\n"
    "  --seed N        the first seed (default 1)\n"
    "  --replay N      repeat the trial of this seed: a race needs several tries\n"
    "  --nodes N       the most nodes (default: by seed, from 12 to 20000)\n"
    "  --threads N     the threads (default: by seed, from 1 to 32)\n"
    "  --no-delays     inject no delays at the synchronisation points\n"
    "  --patience N    the seconds after which a trial counts as hung (default 120; 0: never)\n";

enum { MOST_NODES = 10000000, MOST_FAILURES = 10, REPORT_SECONDS = 10, BAD_USAGE = 2 };

typedef struct Plan {
    Trial trial; /* nodes and threads are 0 if each seed draws its own */
    uint64_t count;
    bool replays;
} Plan;

static uint64_t number_between(uint64_t low, uint64_t high) {
    char *end;
    errno = 0;
    uint64_t number = strtoull(optarg, &end, 10);
    if (*optarg >= '0' && *optarg <= '9' && !*end && !errno && low <= number && number <= high)
        return number;
    fprintf(stderr, "soak: '%s' is not a number from %" PRIu64 " to %" PRIu64 "\n", optarg, low,
            high);
    exit(BAD_USAGE);
}

static void apply_option(Plan *plan, int option) {
    switch (option) {
    case 'c':
        plan->count = number_between(1, UINT64_MAX);
        break;
    case 'r':
    case 's':
        plan->replays = option == 'r';
        plan->trial.seed = number_between(0, UINT64_MAX);
        break;
    case 'n':
        plan->trial.nodes = (uint32_t)number_between(3, MOST_NODES);
        break;
    case 't':
        plan->trial.threads = (int)number_between(1, PFLOW_MAX_THREADS);
        break;
    case 'd':
        plan->trial.delays = false;
        break;
    case 'p':
        plan->trial.patience = (unsigned)number_between(0, UINT_MAX);
        break;
    default:
        fputs(usage, option == 'h' ? stdout : stderr);
        exit(option == 'h' ? EXIT_SUCCESS : BAD_USAGE);
    }
}

static Plan read_plan(int argc, char **argv) {
    static const struct option options[] = {{"count", required_argument, NULL, 'c'},
                                            {"seed", required_argument, NULL, 's'},
                                            {"replay", required_argument, NULL, 'r'},
                                            {"nodes", required_argument, NULL, 'n'},
                                            {"threads", required_argument, NULL, 't'},
                                            {"no-delays", no_argument, NULL, 'd'},
                                            {"patience", required_argument, NULL, 'p'},
                                            {"help", no_argument, NULL, 'h'},
                                            {0}};
    Plan plan = {.trial = {.seed = 1, .delays = true, .patience = 120}};
    for (int option; (option = getopt_long(argc, argv, "h", options, NULL)) != -1;)
        apply_option(&plan, option);
    if (optind < argc)
        apply_option(&plan, '?');
    if (plan.count == 0)
        plan.count = plan.replays ? 100 : 100000;
    return plan;
}

static uint32_t draw_nodes(uint64_t seed) {
    uint32_t lot = random_below(&(Random){~seed}, 1000);
    return lot < 150 ? 12 : lot < 600 ? 60 : lot < 970 ? 300 : lot < 999 ? 2500 : 20000;
}

/* Fifty seeds in a row share a thread count, which saves starting threads for each. */
static int draw_threads(uint64_t seed) {
    static const int counts[] = {2, 3, 1, 4, 8, 2, 3, 5, 2, 32, 4, 16};
    return counts[seed / 50 % (sizeof counts / sizeof *counts)];
}

int main(int argc, char **argv) {
    const Plan plan = read_plan(argc, argv);
    uint64_t done = 0, failures = 0;
    double started = pf_now(), reported = started;
    for (; done < plan.count && failures < MOST_FAILURES; done++) {
        Trial trial = plan.trial;
        trial.seed += plan.replays ? 0 : done;
        trial.nodes = trial.nodes ? trial.nodes : draw_nodes(trial.seed);
        trial.threads = trial.threads ? trial.threads : draw_threads(trial.seed);
        failures += !run_trial(&trial);
        if (pf_now() - reported >= REPORT_SECONDS) {
            reported = pf_now();
            fprintf(stderr, "%" PRIu64 " of %" PRIu64 " trials in %.0f s\n", done + 1, plan.count,
                    reported - started);
        }
    }
    printf("soak: %" PRIu64 " passed, %" PRIu64 " failed\n", done - failures, failures);
    return failures > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
