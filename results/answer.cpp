#include "ella/results/answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>

#include "ella/results/phrases.hpp"
#include "ella/results/platforms.hpp"
#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

// Beyond this, the two sides of a ratio did not do the same job.
constexpr double most_like_sizes = 1.05;

/// The other side's time and solution size over those of async.
struct Race {
  std::string rival;
  std::size_t inputs = 0;
  MeanRatio time{};
  double size = 1;
  /// Of the two sides, over all inputs whose rows say.
  std::set<std::uint64_t> own_workers{}, rival_workers{};
  /// Whether on some input one side had one worker, and the other had more.
  bool has_lone_worker = false;

  bool has_unlike_sizes() const { return std::max(size, 1 / size) > most_like_sizes; }
};

std::optional<Race> race(const ByInput& ours, const ByInput& theirs) {
  Race result;
  const TimePairs times = times_on_shared_inputs(theirs, ours);
  if (times.empty()) return std::nullopt;
  double log_size = 0;
  for (const auto& [input, own] : ours) {
    const auto found = theirs.find(input);
    if (found == theirs.end()) continue;
    const auto size_of = [](const Rows& rows) { return std::max(1.0, median(values_of(rows, &Row::solution_size))); };
    log_size += std::log(size_of(found->second) / size_of(own));
    const auto workers_of = [](const Rows& rows) {
      return static_cast<std::uint64_t>(quantile(values_of(rows, &Row::workers), 1));
    };
    const std::uint64_t own_workers = workers_of(own);
    const std::uint64_t rival_workers = workers_of(found->second);
    if (own_workers > 0) result.own_workers.insert(own_workers);
    if (rival_workers > 0) result.rival_workers.insert(rival_workers);
    result.has_lone_worker |= std::min(own_workers, rival_workers) == 1 && own_workers != rival_workers;
    result.rival = found->second[0].algorithm;
  }
  result.inputs = times.size();
  result.time = mean_ratio(times);
  result.size = std::exp(log_size / static_cast<double>(times.size()));
  return result;
}

Names race_cells(const std::optional<Race>& result) {
  if (!result) return {"-", "-", "-"};
  const MeanRatio& time = result->time;
  return {format_mean_ratio(time),
          result->inputs > 1 ? format_ratio(time.range.low) + "-" + format_ratio(time.range.high) : "-",
          fmt::format("{:+.0f}%{}", std::round(100 * (result->size - 1)) + 0.0, result->has_unlike_sizes() ? "*" : "")};
}

std::string workers_cell(const std::optional<Race>& result) {
  if (!result || !result->has_lone_worker) return "";
  const auto span = [](const std::set<std::uint64_t>& counts) {
    return counts.size() == 1 ? std::to_string(*counts.begin())
                              : fmt::format("{}-{}", *counts.begin(), *counts.rbegin());
  };
  return span(result->own_workers) + " against " + span(result->rival_workers);
}

ByInput by_input(const Rows& rows) {
  ByInput inputs;
  for (const Row& row : rows) inputs[race_input(row) + row.platform()].push_back(row);
  return inputs;
}

class Field {
 public:
  explicit Field(const Rows& rows) {
    for (const Row& row : rows) {
      if (row.schedule == "async") async_algorithms_.insert(row.algorithm);
    }
    for (const Rows& method : group_rows(rows, name_of_code)) {
      // A seeded daemon is there for its counts.
      if (method[0].schedule != "async" && !method[0].is_seeded_daemon())
        methods_.emplace_back(method[0], by_input(method));
    }
  }

  std::optional<Race> against_lockstep(const Row& ours, const ByInput& inputs) const {
    for (const auto& [method, theirs] : methods_) {
      if (name_of_code(method) == name_of_code(lockstep_twin(ours))) return race(inputs, theirs);
    }
    return std::nullopt;
  }

  /// The fastest of those that ran on the most inputs. One that ran our own code is no rival.
  std::optional<Race> against_best_baseline(const Row& ours, const ByInput& inputs) const {
    std::optional<Race> best;
    for (const auto& [method, theirs] : methods_) {
      if (async_algorithms_.count(method.algorithm) != 0 || (!ours.engine.empty() && method.engine == ours.engine))
        continue;
      const std::optional<Race> next = race(inputs, theirs);
      if (next && (!best || std::pair(next->inputs, -next->time.mean) > std::pair(best->inputs, -best->time.mean)))
        best = next;
    }
    return best;
  }

 private:
  std::set<std::string> async_algorithms_;
  std::vector<std::pair<Row, ByInput>> methods_;
};

// Within one problem, since every mvc algorithm is its mis twin.
Names same_code_notes(const Rows& rows) {
  Names notes;
  const auto code = [](const Row& row) { return row.problem + "/" + row.engine + "/" + row.services; };
  for (const Rows& engine : group_rows(rows, code)) {
    std::set<std::string> methods;
    for (const Row& row : engine) methods.insert(row.method());
    const std::string note = "Same code: " + join({methods.begin(), methods.end()}) + ".";
    if (methods.size() > 1 && !engine[0].engine.empty() && std::count(notes.begin(), notes.end(), note) == 0)
      notes.push_back(note);
  }
  return notes;
}

std::string describe_score(const std::multiset<Lead>& over_lockstep, const std::multiset<Lead>& over_baselines) {
  Names parts;
  for (const auto& [rival, leads] : {std::pair{"lockstep", &over_lockstep}, {"the best baseline", &over_baselines}}) {
    if (leads->empty()) continue;
    parts.push_back(fmt::format("wins {} and loses {} of {} against {}", leads->count(Lead::async),
                                leads->count(Lead::rival), counted(leads->size(), "race"), rival));
  }
  return parts.empty() ? "" : "Async " + join(parts, "; it ") + ".";
}

std::vector<Rows> async_lines(const Rows& rows) {
  std::vector<Rows> lines =
      group_rows(select_rows(rows, [](const Row& row) { return row.schedule == "async"; }),
                 [](const Row& row) { return name_of_code(row) + start_of(row) + row.platform(); });
  sort_groups(lines, [](const Row& row) {
    return join({row.platform(), row.problem, row.algorithm, row.engineering(), row.shape, row.order, start_of(row)},
                " ");
  });
  return lines;
}

}  // namespace

std::string start_of(const Row& row) { return row.start == row.clean_start ? "clean" : row.start; }

Lead lead_of(const MeanRatio& rival_over_async) {
  constexpr double least_lead = 1.05;
  const double mean = rival_over_async.mean;
  const Interval interval = rival_over_async.interval.value_or(Interval{mean, mean});
  return interval.low > least_lead ? Lead::async : interval.high < 1 / least_lead ? Lead::rival : Lead::neither;
}

std::string race_input(const Row& row) {
  return fmt::format("{}/{}/{}/{}/{}/{}/{}/{}/", row.problem, row.graph, row.graph_hash, row.setting(), row.ids,
                     row.seed, start_of(row), row.engineering() + row.shape);
}

TimePairs times_on_shared_inputs(const ByInput& first, const ByInput& second) {
  TimePairs times;
  for (const auto& [input, rows] : first) {
    if (const auto found = second.find(input); found != second.end())
      times.emplace_back(values_of(rows, &Row::seconds), values_of(found->second, &Row::seconds));
  }
  return times;
}

std::string name_of_code(const Row& row) {
  return join({row.algorithm, row.schedule, row.engineering()}, " ") +
         (row.order == "priority" ? "" : ", " + row.order) + (row.shape == "native" ? "" : ", " + row.shape);
}

Row lockstep_twin(Row row) {
  row.schedule = "lockstep";
  row.order = "priority";
  return row;
}

std::string format_mean_ratio(const MeanRatio& ratio) {
  if (!ratio.interval) return format_ratio(ratio.mean);
  return fmt::format("{} ({}-{})", format_ratio(ratio.mean), format_ratio(ratio.interval->low),
                     format_ratio(ratio.interval->high));
}

Rows whole_solves(const Rows& rows) {
  return select_rows(rows, [](const Row& row) {
    return !row.is_on_ranks() && row.delay == 0 && row.schedule != "stale" && !starts_with(row.start, "corrupt:") &&
           !starts_with(row.start, "repair:") && !starts_with(row.start, "churn:");
  });
}

std::string better_sizes(const Rows& rows) {
  std::string text;
  for (const auto& [better, word] : {std::pair{"smaller", "Smaller"}, {"larger", "Larger"}}) {
    std::set<std::string> problems;
    for (const Row& row : rows) {
      if (row.better == better) problems.insert(row.problem);
    }
    if (!problems.empty()) text += fmt::format(" {} is better for {}.", word, join({problems.begin(), problems.end()}));
  }
  return text;
}

Answer find_answer(const Rows& all_rows) {
  const Rows rows =
      select_rows(whole_solves(with_platform_names(all_rows)), [](const Row& row) { return row.status == "ok"; });
  const Field field(rows);
  const bool has_one_platform = group_rows(rows, &Row::platform).size() <= 1;
  Answer answer{
      {{"async", "kernel", "start", "over lockstep", "range", "size", "workers", "best baseline", "over it", "range",
        "size", "workers"}},
      "Each ratio is the other side's time over that of async, so above 1 async is faster: the geometric mean "
      "over the graphs\n(with its 95% interval), and the range among them. Size is the other side's "
      "solution against that of async."};
  if (!has_one_platform) answer.table.header.emplace_back("on");
  bool has_unlike_sizes = false;
  std::multiset<Lead> over_lockstep;
  std::multiset<Lead> over_baselines;
  for (const Rows& line : async_lines(rows)) {
    const Row& row = line[0];
    const ByInput inputs = by_input(line);
    const std::optional<Race> lockstep = field.against_lockstep(row, inputs);
    const std::optional<Race> baseline = field.against_best_baseline(row, inputs);
    if (!lockstep && !baseline) continue;
    if (lockstep) over_lockstep.insert(lead_of(lockstep->time));
    if (baseline) over_baselines.insert(lead_of(baseline->time));
    Names cells = {row.algorithm, row.engineering() + (row.order == "priority" ? "" : ", " + row.order), start_of(row)};
    if (row.shape != "native") cells[1] += ", " + row.shape;
    for (const std::string& cell : race_cells(lockstep)) cells.push_back(cell);
    cells.push_back(workers_cell(lockstep));
    cells.push_back(baseline ? baseline->rival : "-");
    for (const std::string& cell : race_cells(baseline)) cells.push_back(cell);
    cells.push_back(workers_cell(baseline));
    if (!has_one_platform) cells.push_back(row.platform_name);
    answer.table.rows.push_back(cells);
    has_unlike_sizes |= (lockstep && lockstep->has_unlike_sizes()) || (baseline && baseline->has_unlike_sizes());
  }
  answer.score = describe_score(over_lockstep, over_baselines);
  const bool baselines_are_alike = answer.table.drop_if_empty(11);
  if (!answer.table.drop_if_empty(6) || !baselines_are_alike) {
    answer.notes.emplace_back(
        "Workers, of async against the other side, are given where one side ran on one thread and the other on "
        "several. Work that is too small to share stays on one thread, whatever the platform has.");
  }
  if (has_unlike_sizes) {
    answer.notes.push_back("* The solutions differ by over 5%, so the two sides did not do the same job." +
                           better_sizes(rows));
  }
  for (const std::string& note : same_code_notes(rows)) answer.notes.push_back(note);
  return answer;
}

std::string Answer::text() const {
  if (is_empty()) return "";
  std::string lines = table.text() + key + '\n';
  for (const std::string& note : notes) lines += printable(note) + '\n';
  return lines;
}

}  // namespace ella::detail
