#include "ella/results/platform_comparison.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "ella/inputs/base/error.hpp"
#include "ella/results/answer.hpp"
#include "ella/results/platforms.hpp"

namespace ella::detail {
namespace {

double middle_of(const Rows& rows, double Row::*column) { return median(values_of(rows, column)); }

Names in_both(const Names& a, const Names& b) {
  Names both;
  std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both;
}

// The rows of one platform.
class PlatformRuns {
 public:
  explicit PlatformRuns(const Rows& rows) {
    for (const Row& row : rows) by_method_[name_of_code(row)][race_input(row)].push_back(row);
    for (const auto& method : by_method_) {
      for (const auto& [input, runs] : method.second) {
        double& best = best_.emplace(input, HUGE_VAL).first->second;
        best = std::min(best, middle_of(runs, &Row::seconds));
      }
    }
  }

  Names inputs_of(const std::string& method) const {
    Names inputs;
    if (const auto found = by_method_.find(method); found != by_method_.end()) {
      for (const auto& entry : found->second) inputs.push_back(entry.first);
    }
    return inputs;
  }
  const Rows& runs(const std::string& method, const std::string& input) const {
    return by_method_.at(method).at(input);
  }
  /// On those of the inputs that the method has run.
  ByInput runs_on(const std::string& method, const Names& inputs) const {
    ByInput found;
    for (const std::string& input : in_both(inputs, inputs_of(method))) found[input] = runs(method, input);
    return found;
  }
  double best_seconds(const std::string& input) const { return best_.at(input); }

 private:
  std::map<std::string, ByInput> by_method_;
  std::map<std::string, double> best_;
};

// Only those that have run a case that another has run too. The reference comes first.
std::vector<Rows> platforms_to_compare(const Rows& rows, const std::string& reference) {
  const auto key = [](const Row& row) { return name_of_code(row) + race_input(row); };
  std::map<std::string, std::set<std::string>> platforms_of;
  for (const Row& row : rows) platforms_of[key(row)].insert(row.platform_name);
  std::vector<Rows> platforms;
  Names names;
  for (Rows& platform : group_rows(rows, &Row::platform_name)) {
    const auto is_shared = [&](const Row& row) { return platforms_of.at(key(row)).size() > 1; };
    if (std::none_of(platform.begin(), platform.end(), is_shared)) continue;
    names.push_back(platform[0].platform_name);
    platforms.push_back(std::move(platform));
  }
  if (platforms.empty()) return platforms;
  const auto chosen = std::find_if(platforms.begin(), platforms.end(), [&](const Rows& platform) {
    return lower(platform[0].platform_name).find(lower(reference)) != std::string::npos;
  });
  if (chosen == platforms.end())
    throw InputError("--reference: no platform's name has " + quote(reference) + "; they are: " + join(names, "; "));
  std::rotate(platforms.begin(), chosen, chosen + 1);
  return platforms;
}

// One method, on the inputs that its platforms share.
class MethodComparer {
 public:
  MethodComparer(const Row& sample, const Rows& platforms, const std::vector<PlatformRuns>& runs)
      : sample_(sample), method_(name_of_code(sample)), platforms_(platforms), runs_(runs), takes_part_(runs.size()) {
    // A platform that has none of the inputs of those before it is left out, lest no input remain.
    for (std::size_t k = 0; k < runs.size(); ++k) {
      const Names own = runs[k].inputs_of(method_);
      const Names shared = inputs_.empty() ? own : in_both(inputs_, own);
      takes_part_[k] = !shared.empty();
      if (takes_part_[k]) inputs_ = shared;
    }
  }

  MethodOnPlatforms result() const {
    MethodOnPlatforms method{method_, sample_, {}};
    for (std::size_t k = 0; k < runs_.size(); ++k)
      method.on.push_back(takes_part_[k] ? std::optional(performance_on(k)) : std::nullopt);
    return method;
  }

 private:
  Performance performance_on(std::size_t k) const {
    Performance performance;
    const ByInput own = runs_[k].runs_on(method_, inputs_);
    const auto times_beside = [&](std::size_t platform, const std::string& method) {
      return times_on_shared_inputs(runs_[platform].runs_on(method, inputs_), own);
    };
    if (k > 0 && takes_part_[0]) performance.speed_up = mean_ratio(times_beside(0, method_));
    performance.edges_per_second =
        mean_of(k, [](const Rows& runs, double seconds) { return static_cast<double>(runs[0].edges) / seconds; });
    performance.streams = mean_of(k, [](const Rows& runs, double seconds) {
      const double stream = middle_of(runs, &Row::stream_seconds);
      return stream > 0 ? seconds / stream : 0;
    });
    performance.efficiency = mean_of(
        k, [&](const Rows& runs, double seconds) { return runs_[k].best_seconds(race_input(runs[0])) / seconds; });
    if (const std::size_t base = with_fewest_threads(k); base != k) {
      const double speed_up = geometric_mean(median_ratios(times_beside(base, method_)));
      performance.thread_speed_up = speed_up;
      performance.thread_efficiency =
          speed_up * static_cast<double>(platforms_[base].threads) / static_cast<double>(platforms_[k].threads);
    }
    if (sample_.schedule != "async") return performance;
    if (const TimePairs raced = times_beside(k, name_of_code(lockstep_twin(sample_))); !raced.empty())
      performance.over_lockstep = mean_ratio(raced);
    return performance;
  }

  std::size_t with_fewest_threads(std::size_t k) const {
    std::size_t base = k;
    for (std::size_t other = 0; other < platforms_.size(); ++other) {
      const Row& row = platforms_[other];
      if (takes_part_[other] && row.name_without_threads == platforms_[k].name_without_threads &&
          row.threads < platforms_[base].threads)
        base = other;
    }
    return base;
  }

  /// Over the inputs for which `figure(runs, median time)` is above 0.
  double mean_of(std::size_t k, const std::function<double(const Rows&, double)>& figure) const {
    Sample values;
    for (const std::string& input : inputs_) {
      const Rows& runs = runs_[k].runs(method_, input);
      const double value = figure(runs, middle_of(runs, &Row::seconds));
      if (value > 0) values.push_back(value);
    }
    return geometric_mean(values);
  }

  const Row& sample_;
  std::string method_;
  const Rows& platforms_;
  const std::vector<PlatformRuns>& runs_;
  std::vector<bool> takes_part_;
  Names inputs_;
};

double greatest_speed_up(const MethodOnPlatforms& method) {
  double greatest = 0;
  for (std::size_t k = 1; k < method.on.size(); ++k) {
    const std::optional<Performance>& there = method.on[k];
    if (there && there->speed_up) greatest = std::max(greatest, there->speed_up->mean);
  }
  return greatest;
}

}  // namespace

double MethodOnPlatforms::portability() const {
  double inverses = 0;
  for (const std::optional<Performance>& there : on) {
    if (!there) return 0;
    inverses += 1 / there->efficiency;
  }
  return static_cast<double>(on.size()) / inverses;
}

PlatformComparison compare_platforms(const Rows& all_rows, const std::string& reference) {
  const Rows rows = select_rows(whole_solves(with_platform_names(all_rows)),
                                [](const Row& row) { return row.status == "ok" && row.seconds > 0; });
  PlatformComparison comparison;
  std::vector<PlatformRuns> runs;
  std::map<std::string, Row> methods;
  for (const Rows& platform : platforms_to_compare(rows, reference)) {
    comparison.platforms.push_back(platform[0]);
    runs.emplace_back(platform);
    for (const Row& row : platform) methods.try_emplace(name_of_code(row), row);
  }
  for (const auto& method : methods)
    comparison.methods.push_back(MethodComparer(method.second, comparison.platforms, runs).result());
  std::stable_sort(comparison.methods.begin(), comparison.methods.end(),
                   [](const auto& a, const auto& b) { return greatest_speed_up(a) > greatest_speed_up(b); });
  return comparison;
}

}  // namespace ella::detail
