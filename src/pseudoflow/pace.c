#include "pseudoflow/pace.h"

#include <math.h>

static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
}

static size_t quota_of(const Tuning *tuning, double wanted, size_t strong) {
    wanted = wanted < tuning->least_quota ? tuning->least_quota : wanted;
    return wanted < (double)strong ? (size_t)wanted : strong > 0 ? strong : 1;
}

/* How many roots like those of the last round the next can afford. */
static double affordable_roots(const Pace *pace, const Tuning *tuning) {
    double room = (double)pace->search_work * tuning->round_share / 100;
    return (double)pace->started * room / (double)(peek(&pace->round_work) + 1);
}

/* More roots come first: only when all of them take part may they climb further. A root's work
 * grows with about the square of its climb. */
static unsigned next_climb(const Pace *pace, const Tuning *tuning, size_t roots, bool all) {
    double climb = pace->climb;
    double room = affordable_roots(pace, tuning) / (double)(roots + 1);
    if (peek(&pace->round_work) > pace->budget)
        climb /= 2;
    else if (all)
        climb = climb * sqrt(room > 1 ? room : 1) + 1;
    return (unsigned)clamp(climb, pace->safe_climb, MOST_CLIMB);
}

void pf_pace_search(const Pace *pace, const Tuning *tuning, size_t strong, Horizon *horizon) {
    if (pace->started == 0) {
        horizon->quota = quota_of(tuning, (double)strong * tuning->first_share / 100, strong);
        horizon->margin = tuning->least_climb + 1;
        return;
    }
    double started = (double)pace->started;
    double wanted = clamp(affordable_roots(pace, tuning), started / 4, started * 16);
    horizon->quota = quota_of(tuning, wanted, strong);
    horizon->margin = next_climb(pace, tuning, strong, horizon->quota >= strong);
}

void pf_pace_round(Pace *pace, const Tuning *tuning, const Horizon *horizon, size_t nodes) {
    if (pace->started == 0) { /* Excess that has far to go needs more detours. */
        double detours = 1.5 + sqrt(horizon->farthest);
        pace->climb = (unsigned)clamp(detours, tuning->least_climb, tuning->first_climb);
        pace->safe_climb = pace->climb;
        pace->together =
            horizon->roots == 1 || horizon->roots * tuning->wave_depth <= horizon->farthest;
    } else {
        pace->climb = horizon->roots < horizon->quota
                          ? next_climb(pace, tuning, horizon->roots, true)
                          : horizon->margin;
        pace->together = peek(&pace->round_work) / pace->started > nodes / tuning->roaming;
    }
    pace->started = horizon->roots;
    pace->search_work = horizon->visited * pace->weight + nodes / tuning->search_floor;
    pace->budget = pace->search_work * tuning->budget;
    poke(&pace->round_work, 0);
}
