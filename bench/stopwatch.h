/* Wall time. */
#ifndef PFLOW_BENCH_STOPWATCH_H
#define PFLOW_BENCH_STOPWATCH_H

#include <chrono>
#include <utility>

class Stopwatch {
  public:
    /* The seconds since the last lap, or since construction. */
    double lap() {
        Clock::time_point began = std::exchange(last, Clock::now());
        return std::chrono::duration<double>(last - began).count();
    }

  private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point last = Clock::now();
};

#endif
