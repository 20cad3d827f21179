// The measured side of a comparison in turns.
#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/harness/gate/turns.hpp"
#include "ella/harness/measure/platform.hpp"
#include "ella/harness/measure/stopwatch.hpp"
#include "ella/harness/suite/recording.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

// The other binary has just emptied the caches. That matters little to a run that is longer than this.
constexpr double warm_up_below_seconds = 3e-3;
constexpr double reading_seconds = 1e-3;

// A short case is run again and again, and the reading is its median run.
Measurement take_reading(Trial& trial) {
  std::vector<Measurement> runs = {trial.run()};
  if (runs[0].seconds < warm_up_below_seconds && runs[0].outcome.status == Status::ok) {
    runs.clear();
    for (const Stopwatch watch; runs.empty() || watch.seconds() < reading_seconds;) {
      if (runs.emplace_back(trial.run()).outcome.status != Status::ok) return runs.back();
    }
  }
  // Only the last state is there to verify, so the counts are that run's.
  Measurement reading = runs.back();
  trial.verify(reading);
  Sample seconds;
  for (const Measurement& run : runs) seconds.push_back(run.seconds);
  reading.seconds = median(seconds);
  return reading;
}

void answer(const std::string& lines) {
  fmt::print("{}", lines);
  std::fflush(stdout);
}

}  // namespace

void serve_turns(const std::string& suite_name, const Registry& registry) {
  const Suite suite = load_suite(suite_name, registry);
  if (suite.threads.size() > 1) throw InputError(suite_name, "turns take one number of threads");
  const BackendScope backend(suite.threads.empty() ? std::nullopt : std::optional(suite.threads[0]));
  std::map<std::string, const Case*> cases;
  for (const Case& each : suite.cases) cases[each.name()] = &each;
  Row row = platform_row();
  row.suite = suite.name;
  answer(fmt::format("{}\n{}", turns_greeting, header_line()));

  const Case* current = nullptr;
  std::optional<Workload> workload;
  std::optional<Trial> trial;
  double stream_seconds = 0;
  for (std::string request; std::getline(std::cin, request);) {
    const bool is_reading = starts_with(request, "read ");
    if (!is_reading && !starts_with(request, "load "))
      throw InputError("expected load CASE or read CASE, not " + quote(request));
    const std::string name = request.substr(request.find(' ') + 1);
    const auto found = cases.find(name);
    if (found == cases.end()) throw InputError(suite_name, "there is no case " + quote(name));
    const Case* wanted = found->second;
    if (wanted->setup.method.is_on_ranks())
      throw InputError(name, "turns take no case on ranks; compare their CSV files");
    if (wanted != current) {
      trial.reset();
      if (current == nullptr || current->graph.name != wanted->graph.name) {
        workload.reset();
        row = with_graph(row, workload.emplace(wanted->graph, wanted->graph.name, nullptr).facts());
        stream_seconds = workload->stream_seconds(wanted->setup);
      }
      trial.emplace(*workload, wanted->setup);
      current = wanted;
    }
    if (!is_reading) {
      answer("ready\n");
      continue;
    }
    const ToolRegion region(name);
    Measurement reading = take_reading(*trial);
    reading.stream_seconds = stream_seconds;
    answer(format_row(with_run(row, *current, reading)));
  }
}

}  // namespace ella::detail
