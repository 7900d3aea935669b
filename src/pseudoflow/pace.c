#include "pseudoflow/pace.h"

static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
}

static size_t quota_of(const Tuning *tuning, double wanted, size_t strong) {
    wanted = wanted < tuning->least_quota ? tuning->least_quota : wanted;
    return wanted < (double)strong ? (size_t)wanted : strong > 0 ? strong : 1;
}

void pf_pace_search(Pace *pace, const Tuning *tuning, size_t strong) {
    if (pace->started == 0) {
        pace->quota = quota_of(tuning, (double)strong * tuning->first_share / 100, strong);
        pace->climb = tuning->least_climb;
        return;
    }
    /* How many times the last round's work the next may do. More roots come first; only once all
     * take part may they climb further. */
    uint64_t work = peek(&pace->round_work) + 1;
    double room = (double)pace->search_work * tuning->round_share / 100 / (double)work;
    pace->quota = quota_of(tuning, (double)pace->started * clamp(room, 0.25, 16), strong);
    double climb = pace->climb, room_each = room * (double)pace->started / (double)(strong + 1);
    if (work > pace->budget)
        climb /= 2;
    else if (pace->quota >= strong)
        climb = climb * clamp(room_each * tuning->growth / 100, 1, 4) + 1;
    pace->climb = (unsigned)clamp(climb, pace->safe_climb, MOST_CLIMB);
}

void pf_pace_round(Pace *pace, const Tuning *tuning, const Horizon *horizon, size_t words) {
    if (pace->started == 0) /* Excess that has far to go needs more detours. */
        pace->climb = pace->safe_climb = (unsigned)clamp((double)horizon->farthest / tuning->detour,
                                                         tuning->least_climb, tuning->first_climb);
    pace->started = horizon->roots;
    pace->search_work = horizon->visited + words;
    pace->budget = pace->search_work * tuning->budget;
    poke(&pace->round_work, 0);
}
