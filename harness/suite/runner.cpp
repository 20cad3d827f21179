#include "ella/harness/suite/runner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <filesystem>
#include <set>

#include "ella/harness/measure/platform.hpp"
#include "ella/harness/suite/calibration.hpp"
#include "ella/harness/suite/progress.hpp"
#include "ella/harness/suite/recording.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/results/platforms.hpp"
#include "ella/results/statistics.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {
namespace {

struct PendingCase {
  const Case* planned;
  std::deque<std::uint64_t> repetitions{};
  Rows rows{};
};

// Only for the estimate of the time left.
double expected_cost(const GraphSource& graph) {
  if (graph.family) return 1e4 + graph.family->nodes() + static_cast<double>(graph.family->expected_edges());
  std::error_code failed;
  const std::uintmax_t bytes = std::filesystem::file_size(graph.path, failed);
  return 1e4 + (failed ? 0 : static_cast<double>(bytes) / 10);
}

std::vector<PendingCase> find_pending(const Suite& suite, const Row& platform, const Rows& earlier) {
  std::map<std::string, Rows> done;
  for (const Row& row : earlier) {
    // Not by the machine, since a batch system may resume a job on another node.
    if (row.backend == platform.backend && row.threads == platform.threads && build_differences(row, platform).empty())
      done[row.case_name()].push_back(row);
  }
  std::vector<PendingCase> pending;
  for (const Case& planned : suite.cases) {
    PendingCase& next = pending.emplace_back(PendingCase{&planned, {}, done[planned.name()]});
    std::set<std::uint64_t> finished;
    for (const Row& row : next.rows) finished.insert(row.repetition);
    for (std::uint64_t repetition = 0; repetition < suite.repetitions; ++repetition) {
      if (finished.count(repetition) == 0) next.repetitions.push_back(repetition);
    }
  }
  return pending;
}

// The cases of one graph, which are in memory together.
class GraphRun {
 public:
  GraphRun(Bench& bench, const GraphFacts& facts, const GraphSource& graph, Row row, ResultWriter& writer,
           Progress& progress)
      : bench_(bench),
        cost_(expected_cost(graph)),
        row_(with_graph(std::move(row), facts)),
        writer_(writer),
        progress_(progress) {}

  TimedCase warm_up(PendingCase& pending) {
    if (!pending.rows.empty() && pending.rows[0].graph_hash != row_.graph_hash) {
      throw InputError(pending.planned->graph.name, "the graph has changed since the rows that --resume found");
    }
    progress_.show("warming up " + pending.planned->name());
    bench_.warm_up(*pending.planned);
    return {pending.planned->name(), pending.repetitions.size(), [this, &pending] { return repeat(pending); }};
  }

 private:
  Row repeat(PendingCase& pending) {
    progress_.show(pending.planned->name());
    double calibration_seconds = 0;
    const Measurement measured =
        bench_.measure(*pending.planned, [&] { calibration_seconds = calibration_.seconds(); });
    Row row = with_run(row_, *pending.planned, measured);
    row.repetition = pending.repetitions.front();
    row.calibration_seconds = calibration_seconds;
    writer_.write(row);

    pending.repetitions.pop_front();
    pending.rows.push_back(row);
    progress_.advance(cost_);
    if (pending.repetitions.empty()) {
      const std::string status = worst_status(pending.rows);
      progress_.log(fmt::format("{}: {}, {}", row.case_name(),
                                format_seconds(median(values_of(pending.rows, &Row::seconds))), status),
                    status != "ok");
    }
    return row;
  }

  Bench& bench_;
  Calibration calibration_;
  double cost_;
  Row row_;
  ResultWriter& writer_;
  Progress& progress_;
};

}  // namespace

Rows run_suite(const Suite& suite, BenchmarkDriver& driver, ResultWriter& writer, Bench& bench, bool is_quiet) {
  Row platform = bench.platform();
  platform.suite = suite.name;
  std::vector<PendingCase> pending = find_pending(suite, platform, writer.earlier_rows());
  std::uint64_t repetitions = 0;
  double cost = 0;
  for (const PendingCase& each : pending) {
    repetitions += each.repetitions.size();
    cost += static_cast<double>(each.repetitions.size()) * expected_cost(each.planned->graph);
  }
  Progress progress(repetitions, cost, is_quiet);
  // Builds that take turns come back many times.
  const bool has_begun =
      std::any_of(pending.begin(), pending.end(), [](const PendingCase& each) { return !each.rows.empty(); });
  progress.log(fmt::format("{}: {} on {} with {}", suite.name, counted(pending.size(), "case"), build_name(),
                           counted(platform.threads, "thread")),
               !is_quiet || !has_begun);

  for (auto first = pending.begin(); first != pending.end();) {
    const GraphSource& graph = first->planned->graph;
    const auto last = std::find_if(first, pending.end(),
                                   [&](const PendingCase& each) { return each.planned->graph.name != graph.name; });
    std::optional<GraphRun> run;
    std::vector<TimedCase> cases;
    for (; first != last; ++first) {
      if (first->repetitions.empty()) continue;
      if (!run) {
        graph.family ? progress.show("generating " + graph.name) : progress.clear();
        run.emplace(bench, bench.load(*first->planned), graph, platform, writer, progress);
      }
      cases.push_back(run->warm_up(*first));
    }
    if (run) driver.run(cases);
  }

  Rows rows;
  for (const PendingCase& each : pending) rows.insert(rows.end(), each.rows.begin(), each.rows.end());
  return rows;
}

}  // namespace ella::detail
