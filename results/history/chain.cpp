#include "ella/results/history/chain.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <optional>
#include <tuple>

#include "ella/results/statistics.hpp"

namespace ella::detail {
namespace {

/// All in logarithms.
struct Ratio {
  CommitId other;
  /// The other commit's time over this one's.
  double value;
  double error;
};

struct ChainNode {
  Timing timing;
  std::vector<Ratio> ratios;
  /// From its readings that were not taken in turns.
  std::optional<Level> alone;
  std::optional<double> calibration;
  /// The ratios between it and the first commit.
  std::optional<std::size_t> depth;
};
using ChainNodes = std::map<CommitId, ChainNode>;
using ReadingIterator = std::vector<TimeReading>::const_iterator;

// These all have the same commit, and the same baseline.
void add_readings(ChainNodes& nodes, ReadingIterator first, ReadingIterator last) {
  Sample seconds;
  Sample yardsticks;
  Sample logarithms;
  const bool is_paired = first->baseline != no_commit;
  for (auto reading = first; reading != last; ++reading) {
    seconds.push_back(reading->seconds);
    yardsticks.push_back(reading->yardstick);
    logarithms.push_back(std::log(seconds.back() / (is_paired ? yardsticks.back() : 1)));
  }
  ChainNode& node = nodes[first->commit];
  node.timing.seconds = median(seconds);
  const Level level{median(logarithms), median_error(logarithms)};
  const double yardstick = median(yardsticks);
  if (!is_paired) {
    node.alone = level;
    if (yardstick > 0) node.calibration = std::log(yardstick);
    return;
  }
  ChainNode& baseline = nodes[first->baseline];
  if (baseline.timing.seconds == 0) baseline.timing.seconds = yardstick;
  if (first->baseline == first->commit) return;
  node.ratios.push_back({first->baseline, -level.value, level.error});
  baseline.ratios.push_back({first->commit, level.value, level.error});
}

// For a commit that no ratio joins to an earlier one. Times taken alone can be set only against their like.
void place_after(ChainNode& node, const ChainNode& previous) {
  node.timing.level = previous.timing.level;
  node.timing.host_level = previous.timing.host_level;
  node.depth = previous.depth;
  if (!node.alone || !previous.alone) {
    node.timing.follows_gap = true;
    return;
  }
  node.timing.level.value += node.alone->value - previous.alone->value;
  node.timing.level.error = node.alone->error;
  if (node.calibration && previous.calibration) node.timing.host_level += *node.calibration - *previous.calibration;
}

// Breadth first, so that each commit is reached through as few ratios as can be.
void spread_from(CommitId root, ChainNodes& nodes) {
  for (std::deque<CommitId> queue = {root}; !queue.empty(); queue.pop_front()) {
    const ChainNode& node = nodes.at(queue.front());
    const std::size_t depth = node.depth.value_or(0);
    for (const Ratio& ratio : node.ratios) {
      ChainNode& other = nodes.at(ratio.other);
      if (other.depth) continue;
      other.depth = depth + 1;
      other.timing.level = {node.timing.level.value + ratio.value, ratio.error, depth};
      other.timing.host_level = node.timing.host_level;
      queue.push_back(ratio.other);
    }
  }
}

}  // namespace

std::vector<Timing> chain_readings(std::vector<TimeReading> readings) {
  const auto is_before = [](const TimeReading& a, const TimeReading& b) {
    return std::tie(a.commit, a.baseline) < std::tie(b.commit, b.baseline);
  };
  std::sort(readings.begin(), readings.end(), is_before);
  ChainNodes nodes;
  for (auto first = readings.cbegin(); first != readings.cend();) {
    const auto last = std::upper_bound(first, readings.cend(), *first, is_before);
    add_readings(nodes, first, last);
    first = last;
  }

  std::vector<Timing> timings;
  timings.reserve(nodes.size());
  const ChainNode* previous = nullptr;
  for (auto& [commit, node] : nodes) {
    if (!node.depth) {
      node.depth = 0;
      if (node.alone) node.timing.level.error = node.alone->error;
      if (previous != nullptr) place_after(node, *previous);
      spread_from(commit, nodes);
    }
    node.timing.commit = commit;
    node.timing.is_paired = !node.ratios.empty();
    timings.push_back(node.timing);
    previous = &node;
  }
  return timings;
}

}  // namespace ella::detail
