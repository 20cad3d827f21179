#include "ella/harness/suite/benchmark_driver.hpp"

#include <benchmark/benchmark.h>

#include <cmath>
#include <fstream>
#include <iostream>
#include <utility>

#include "ella/harness/measure/platform.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {

// The library begins and ends a report with each graph. This makes one report of them all.
class BenchmarkDriver::Reporters : public benchmark::BenchmarkReporter {
 public:
  explicit Reporters(const BenchmarkFlags& flags) {
    using Console = benchmark::ConsoleReporter;
    const int layout = flags.has_tabular_counters ? Console::OO_Tabular : Console::OO_None;
    if (!flags.display.format.empty())
      add(flags.display, layout | (flags.has_colour ? Console::OO_Color : 0), std::cout);
    if (flags.file.empty()) return;
    file_.open(flags.file);
    if (!file_) throw InputError(flags.file, "cannot write");
    add(flags.in_file, layout, file_);
  }
  Reporters(const Reporters&) = delete;
  Reporters& operator=(const Reporters&) = delete;
  ~Reporters() override { finish(); }

  bool ReportContext(const Context& context) override {
    for (const Output& output : outputs_) {
      if (!has_begun_) output.reporter->ReportContext(context);
    }
    return has_begun_ = true;
  }

  void ReportRuns(const std::vector<Run>& given) override {
    // The library's coefficient of variation of zeros is NaN, which is not JSON.
    std::vector<Run> runs = given;
    const auto make_finite = [](double& number) { number = std::isfinite(number) ? number : 0; };
    for (Run& run : runs) {
      make_finite(run.real_accumulated_time), make_finite(run.cpu_accumulated_time);
      for (auto& counter : run.counters) make_finite(counter.second.value);
    }
    // A single repetition has no aggregates, and stands for them.
    const bool is_one_of_many = !runs.empty() && runs[0].run_type == Run::RT_Iteration && runs[0].repetitions > 1;
    for (const Output& output : outputs_) {
      if (!output.has_aggregates_only || !is_one_of_many) output.reporter->ReportRuns(runs);
    }
  }

  /// False if the file could not be written.
  bool finish() {
    for (const Output& output : std::exchange(outputs_, {})) {
      if (has_begun_) output.reporter->Finalize();
    }
    return !file_.is_open() || file_.flush();
  }

 private:
  struct Output {
    std::unique_ptr<benchmark::BenchmarkReporter> reporter;
    bool has_aggregates_only;
  };

  void add(const BenchmarkFlags::Report& report, int options, std::ostream& stream) {
    using Console = benchmark::ConsoleReporter;
    Output& output = outputs_.emplace_back(Output{nullptr, report.has_aggregates_only});
    if (report.format == "json") {
      output.reporter = std::make_unique<benchmark::JSONReporter>();
    } else {
      output.reporter = std::make_unique<Console>(static_cast<Console::OutputOptions>(options));
    }
    output.reporter->SetOutputStream(&stream);
  }

  std::ofstream file_;
  std::vector<Output> outputs_;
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

// The user's own entries win.
std::map<std::string, std::string> context_with(std::map<std::string, std::string> context) {
  const Row row = platform_row();
  context.insert({{"backend", row.backend},
                  {"threads", std::to_string(row.threads)},
                  {"device", row.device},
                  {"compiler", row.compiler},
                  {"kokkos", row.kokkos},
                  {"flags", row.flags},
                  {"binding", row.binding},
                  {"commit", row.commit}});
  return context;
}

benchmark::TimeUnit time_unit(const std::string& name) {
  if (name == "ns") return benchmark::kNanosecond;
  return name == "us" ? benchmark::kMicrosecond : name == "ms" ? benchmark::kMillisecond : benchmark::kSecond;
}

}  // namespace

// The library also takes its flags from BENCHMARK_* in the environment, so all that could do harm are set here. An
// older library leaves over those that it lacks.
BenchmarkDriver::BenchmarkDriver(const BenchmarkFlags& flags)
    : flags_(flags),
      arguments_{"ella",
                 std::string("--benchmark_enable_random_interleaving=") + (flags.interleaves ? "true" : "false"),
                 "--benchmark_min_warmup_time=0",
                 "--benchmark_list_tests=false",
                 "--benchmark_dry_run=false",
                 "--benchmark_report_aggregates_only=false",
                 "--benchmark_display_aggregates_only=false",
                 "--benchmark_format=console",
                 "--benchmark_out=",
                 "--benchmark_out_format=json",
                 "--benchmark_color=false",
                 "--benchmark_perf_counters=",
                 "--benchmark_time_unit=ms"} {
  std::vector<char*> pointers;
  for (std::string& argument : arguments_) pointers.push_back(argument.data());
  auto count = static_cast<int>(pointers.size());
  pointers.push_back(nullptr);
  benchmark::Initialize(&count, pointers.data());
  for (const auto& [key, value] : context_with(flags.context)) benchmark::AddCustomContext(key, value);
  reporters_ = std::make_unique<Reporters>(flags);
}

void BenchmarkDriver::finish() {
  if (!reporters_->finish()) throw InputError(flags_.file, "cannot write");
}

BenchmarkDriver::~BenchmarkDriver() { benchmark::ClearRegisteredBenchmarks(); }

void BenchmarkDriver::run(const std::vector<TimedCase>& cases) {
  for (const TimedCase& timed : cases) {
    benchmark::RegisterBenchmark(timed.name.c_str(), report_repetition, &timed)
        ->Iterations(1)
        ->Repetitions(static_cast<int>(timed.repetitions))
        ->UseManualTime()
        ->Unit(time_unit(flags_.time_unit));
  }
  benchmark::RunSpecifiedBenchmarks(reporters_.get(), ".");
  benchmark::ClearRegisteredBenchmarks();
}

}  // namespace ella::detail
