/* OpenMP runtimes exit when they cannot create a thread. So where that is at all likely, plain
 * threads with the same stacks are tried first, and OpenMP's are started right after them. */
#include "base/threads.h"

#include <ctype.h>
#include <omp.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "base/error.h"
#include "base/memory.h"

enum { LARGE_TEAM = 256, FEW_PROCESSES = 4096 };

static bool might_fail(int threads) {
    struct rlimit limit;
    return threads > LARGE_TEAM ||
           (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) ||
           (getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) ||
           (getrlimit(RLIMIT_NPROC, &limit) == 0 && limit.rlim_cur < FEW_PROCESSES);
}

/* OMP_STACKSIZE in bytes, or 0. */
static size_t requested_stack(void) {
    const char *text = getenv("OMP_STACKSIZE");
    if (!text)
        return 0;
    char *suffix = NULL;
    size_t size = strtoul(text, &suffix, 10);
    static const char units[] = "BKMG";
    const char *unit = strchr(units, toupper((unsigned char)suffix[strspn(suffix, " ")]));
    return size << (unit && *unit ? 10 * (unit - units) : 10);
}

static void *wait_at(void *gate) {
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

/* How many of `wanted` more threads can exist at once. */
static int try_threads(pthread_t *trial, int wanted) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return 0;
    size_t stack = requested_stack();
    if (stack)
        pthread_attr_setstacksize(&attributes, stack);
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&gate);
    int started = 0;
    while (started < wanted && pthread_create(&trial[started], &attributes, wait_at, &gate) == 0)
        started++;
    pthread_mutex_unlock(&gate);
    for (int i = 0; i < started; i++)
        pthread_join(trial[i], NULL);
    pthread_mutex_destroy(&gate);
    pthread_attr_destroy(&attributes);
    return started;
}

/* The runtime keeps the team's threads for later regions. */
static void start_team(int threads) {
#pragma omp parallel num_threads(threads)
    {
#pragma omp barrier
    }
}

pflow_status pf_start_threads(int threads, pflow_error *error) {
    if (threads <= 1 || omp_get_active_level() >= omp_get_max_active_levels() ||
        !might_fail(threads))
        return PFLOW_OK;
    pthread_t *trial = pf_allocate((size_t)threads, sizeof *trial);
    if (!trial)
        return pf_out_of_memory((size_t)threads * sizeof *trial, "the threads", error);
    int possible = 1 + try_threads(trial, threads - 1);
    /* The idle threads of an earlier team may be what takes the room. */
    if (possible < threads && omp_get_level() == 0 && omp_pause_resource_all(omp_pause_soft) == 0)
        possible = 1 + try_threads(trial, threads - 1);
    pf_free(trial);
    if (possible < threads)
        return pf_fail(error, PFLOW_NO_MEMORY,
                       "cannot start %d threads: the limits on memory and processes allow %d",
                       threads, possible);
    start_team(threads);
    return PFLOW_OK;
}

int pf_team_size(int threads) {
    int size = 1;
#pragma omp parallel num_threads(threads)
#pragma omp master
    size = omp_get_num_threads();
    return size;
}
