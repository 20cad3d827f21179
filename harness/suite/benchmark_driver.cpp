#include "ella/harness/suite/benchmark_driver.hpp"

#include <benchmark/benchmark.h>

#include <fstream>
#include <iostream>

#include "ella/inputs/error.hpp"

namespace ella::detail {

// The library begins and ends a report with each graph. This makes one report of them all.
class BenchmarkDriver::Reporters : public benchmark::BenchmarkReporter {
 public:
  explicit Reporters(const BenchmarkFlags& flags) {
    if (!flags.display_format.empty()) add(flags.display_format, std::cout);
    if (flags.file.empty()) return;
    file_.open(flags.file);
    if (!file_) throw InputError(flags.file, "cannot write");
    add(flags.file_format, file_);
  }
  Reporters(const Reporters&) = delete;
  Reporters& operator=(const Reporters&) = delete;
  ~Reporters() override {
    for (const auto& reporter : reporters_) {
      if (has_begun_) reporter->Finalize();
    }
  }

  bool ReportContext(const Context& context) override {
    for (const auto& reporter : reporters_) {
      if (!has_begun_) reporter->ReportContext(context);
    }
    return has_begun_ = true;
  }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const auto& reporter : reporters_) reporter->ReportRuns(runs);
  }

 private:
  void add(const std::string& format, std::ostream& stream) {
    if (format == "json") {
      reporters_.push_back(std::make_unique<benchmark::JSONReporter>());
    } else {
      reporters_.push_back(std::make_unique<benchmark::ConsoleReporter>(benchmark::ConsoleReporter::OO_None));
    }
    reporters_.back()->SetOutputStream(&stream);
  }

  std::ofstream file_;
  std::vector<std::unique_ptr<benchmark::BenchmarkReporter>> reporters_;
  bool has_begun_ = false;
};

namespace {

void report_repetition(benchmark::State& state, const TimedCase* timed) {
  Row row;
  while (state.KeepRunning()) {
    row = timed->repeat();
    state.SetIterationTime(row.seconds);
  }
  state.counters["moves"] = static_cast<double>(row.moves);
  state.counters["rounds"] = static_cast<double>(row.rounds);
  state.counters["solution_size"] = static_cast<double>(row.solution_size);
  state.SetLabel(row.status);
}

}  // namespace

BenchmarkFlags BenchmarkFlags::parse(const Names& flags) {
  BenchmarkFlags parsed;
  for (const std::string& flag : flags) {
    const std::size_t equals = flag.find('=');
    const std::string name = flag.substr(0, equals);
    const std::string value = equals == std::string::npos ? "true" : flag.substr(equals + 1);
    const auto format = [&] {
      if (value == "csv")
        throw InputError(name + "=csv is deprecated in Google Benchmark; -o FILE.csv writes ella's CSV");
      return choose("format", value, {"console", "json"}) == 0 ? "console" : "json";
    };
    if (name == "--benchmark_filter")
      parsed.filter = value == "all" ? "" : value;
    else if (name == "--benchmark_format")
      parsed.display_format = format();
    else if (name == "--benchmark_out")
      parsed.file = value;
    else if (name == "--benchmark_out_format")
      parsed.file_format = format();
    else if (name == "--benchmark_repetitions")
      parsed.repetitions = parse_count(name, value);
    else if (name == "--benchmark_list_tests")
      parsed.lists_only = parse_flag(value).value_or(true);
    else
      parsed.passed.push_back(flag);
  }
  return parsed;
}

BenchmarkDriver::BenchmarkDriver(const BenchmarkFlags& flags)
    : arguments_{"ella", "--benchmark_enable_random_interleaving=true"} {
  arguments_.insert(arguments_.end(), flags.passed.begin(), flags.passed.end());
  std::vector<char*> pointers;
  for (std::string& argument : arguments_) pointers.push_back(argument.data());
  auto count = static_cast<int>(pointers.size());
  pointers.push_back(nullptr);
  benchmark::Initialize(&count, pointers.data());
  if (count > 1) throw InputError("Google Benchmark has no flag " + quote(pointers[1]));
  reporters_ = std::make_unique<Reporters>(flags);
}

BenchmarkDriver::~BenchmarkDriver() { benchmark::ClearRegisteredBenchmarks(); }

void BenchmarkDriver::run(const std::vector<TimedCase>& cases) {
  for (const TimedCase& timed : cases) {
    benchmark::RegisterBenchmark(timed.name.c_str(), report_repetition, &timed)
        ->Iterations(1)
        ->Repetitions(static_cast<int>(timed.repetitions))
        ->UseManualTime()
        ->Unit(benchmark::kMillisecond);
  }
  benchmark::RunSpecifiedBenchmarks(reporters_.get(), ".");
  benchmark::ClearRegisteredBenchmarks();
}

}  // namespace ella::detail
