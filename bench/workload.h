/* One file under measurement: reading it, solving its arrays, and checking every answer. */
#ifndef PFLOW_BENCH_WORKLOAD_H
#define PFLOW_BENCH_WORKLOAD_H

#include "arrays.h"

#include <map>
#include <optional>

struct Changes {
    bool exchange = false;
    std::optional<uint64_t> shuffle_seed;
};

struct Measurement {
    double seconds = 0;
    std::map<std::string, double> figures; /* the phases' seconds, and the solver's counters */
    std::string label;                     /* "value=V cut=DIGEST" */
};

/* Its functions throw std::runtime_error on a failure or a wrong answer. */
class Workload {
  public:
    /* Without a known value, the first answer is verified in full, outside the time. */
    Workload(std::string file, Changes wanted, std::optional<std::string> known_value);

    const std::string &path() const {
        return file_path;
    }

    /* Loaded on first use, and kept until released. */
    const Arrays &arrays();
    void release();

    Measurement read(int threads) const;
    Measurement solve(int threads, bool with_flows);

  private:
    std::string file_path;
    Changes changes;
    std::optional<Arrays> loaded;
    std::optional<std::string> value;
    std::optional<uint64_t> cut_digest;
};

#endif
