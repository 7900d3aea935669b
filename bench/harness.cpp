/* pflow-bench: registers read, cut and flow benchmarks for each file and thread count. */
#include "workload.h"

#include <benchmark/benchmark.h>
#include <pflow/pflow.h>

#include <charconv>
#include <filesystem>
#include <iostream>
#include <sstream>
#include <stdexcept>

namespace {

void print_usage() {
    std::cout << R"(usage: pflow-bench [OPTIONS] FILE...
  --threads=N,N...  thread counts; default 1,2
  --exchange        exchange source and sink, and reverse the arcs
  --shuffle=SEED    permute the node ids and the arcs
  --value=V         the known value; by default the first answer is verified in full
  --save=OUT.bbk    write the file's arrays, with those changes, and measure nothing
Google Benchmark's own options follow.

)";
    benchmark::PrintDefaultHelp();
}

struct Settings {
    std::vector<std::string> files;
    std::vector<int> threads{1, 2};
    Changes changes;
    std::optional<std::string> value, save_as;
};

uint64_t parse_number(const std::string &text, uint64_t least, uint64_t most) {
    uint64_t number = 0;
    const char *end = text.data() + text.size();
    auto [stop, fault] = std::from_chars(text.data(), end, number);
    if (fault != std::errc() || stop != end || number < least || number > most)
        throw std::runtime_error("'" + text + "' is not a number from " + std::to_string(least) +
                                 " to " + std::to_string(most));
    return number;
}

std::vector<int> parse_threads(const std::string &list) {
    std::vector<int> counts;
    std::istringstream items(list + ",");
    for (std::string item; std::getline(items, item, ',');)
        counts.push_back(static_cast<int>(parse_number(item, 1, PFLOW_MAX_THREADS)));
    return counts;
}

Settings parse_settings(const std::vector<std::string> &words) {
    Settings settings;
    for (const std::string &word : words) {
        std::string option = word.substr(0, word.find('=') + 1);
        std::string argument = word.substr(option.size());
        if (word == "--exchange")
            settings.changes.exchange = true;
        else if (option == "--threads=")
            settings.threads = parse_threads(argument);
        else if (option == "--shuffle=")
            settings.changes.shuffle_seed = parse_number(argument, 0, UINT64_MAX);
        else if (option == "--value=")
            settings.value = argument;
        else if (option == "--save=")
            settings.save_as = argument;
        else if (word[0] == '-')
            throw std::runtime_error("unknown option '" + word + "'; see --help");
        else
            settings.files.push_back(word);
    }
    if (settings.files.empty())
        throw std::runtime_error("name a file to measure; see --help");
    if (settings.files.size() > 1 && (settings.value || settings.save_as))
        throw std::runtime_error("--value and --save take one file");
    return settings;
}

class Suite {
  public:
    explicit Suite(const Settings &settings) {
        for (const std::string &file : settings.files)
            workloads.emplace_back(file, settings.changes, settings.value);
        for (Workload &workload : workloads)
            for (const char *stage : {"read", "cut", "flow"})
                for (int threads : settings.threads)
                    add(workload, stage, threads);
    }

    bool run() {
        return benchmark::RunSpecifiedBenchmarks() > 0 && !failed;
    }

  private:
    std::vector<Workload> workloads;
    bool failed = false;

    void add(Workload &workload, const std::string &stage, int threads) {
        std::string name = stage + "/" +
                           std::filesystem::path(workload.path()).filename().string() +
                           "/threads:" + std::to_string(threads);
        auto body = [this, &workload, stage, threads](benchmark::State &state) {
            try {
                measure(state, workload, stage, threads);
            } catch (const std::exception &failure) {
                state.SkipWithError(failure.what());
                failed = true;
            }
        };
#ifndef __clang_analyzer__ /* which cannot see that the library keeps what it allocates here */
        benchmark::RegisterBenchmark(name.c_str(), body)
            ->UseManualTime()
            ->Unit(benchmark::kMillisecond);
#else
        (void)body;
#endif
    }

    void measure(benchmark::State &state, Workload &workload, const std::string &stage,
                 int threads) {
        for (Workload &other : workloads)
            if (&other != &workload)
                other.release();
        while (state.KeepRunning()) {
            Measurement run =
                stage == "read" ? workload.read(threads) : workload.solve(threads, stage == "flow");
            state.SetIterationTime(run.seconds);
            state.SetLabel(run.label);
            for (const auto &[name, figure] : run.figures) {
                state.counters[name].value += figure;
                state.counters[name].flags = benchmark::Counter::kAvgIterations;
            }
        }
    }
};

} // namespace

int main(int argc, char **argv) try {
    benchmark::Initialize(&argc, argv, print_usage);
    Settings settings = parse_settings({argv + 1, argv + argc});
    if (settings.save_as) {
        save_arrays(Workload(settings.files[0], settings.changes, {}).arrays(), *settings.save_as);
        return 0;
    }
    return Suite(settings).run() ? 0 : 1;
} catch (const std::exception &failure) {
    std::cerr << "pflow-bench: " << failure.what() << '\n';
    return 2;
}
