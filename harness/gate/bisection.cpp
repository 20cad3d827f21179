#include "ella/harness/gate/bisection.hpp"

#include <algorithm>
#include <cmath>

namespace ella::detail {
namespace {

// A slowdown near the threshold may stay undecided. It is still followed into a half that has this share of it.
constexpr double least_share_of_one_half = 0.75;

const CaseComparison* find_case(const Comparison& comparison, const CaseComparison& wanted) {
  const auto found = std::find_if(comparison.begin(), comparison.end(), [&](const CaseComparison& pair) {
    return pair.any_row().case_name() == wanted.any_row().case_name() &&
           pair.any_row().threads == wanted.any_row().threads;
  });
  return found == comparison.end() || found->before.empty() || found->after.empty() || found->verdict == Verdict::not_ok
             ? nullptr
             : &*found;
}

class Bisection {
 public:
  explicit Bisection(const BisectionTools& tools) : tools_(tools) {}

  void search(std::size_t first, std::size_t last, const Comparison& slower) {
    if (slower.empty()) return;
    Names names;
    for (const CaseComparison& pair : slower) names.push_back(pair.any_row().case_name());
    for (const std::size_t middle : from_the_middle(first, last)) {
      if (!tools_.is_usable(middle)) continue;
      const Comparison older = tools_.compare(first, middle, names);
      const auto was_timed = [&](const CaseComparison& pair) { return find_case(older, pair) != nullptr; };
      if (!std::all_of(slower.begin(), slower.end(), was_timed)) continue;
      const Comparison newer = tools_.compare(middle, last, names);
      search(first, middle, slowed_in(older, slower));
      search(middle, last, slowed_in(newer, slower));
      return;
    }
    culprits.push_back({first, last, slower});
  }

  std::vector<Culprit> culprits;

 private:
  static std::vector<std::size_t> from_the_middle(std::size_t first, std::size_t last) {
    std::vector<std::size_t> commits;
    for (std::size_t commit = first + 1; commit < last; ++commit) commits.push_back(commit);
    const auto distance = [&](std::size_t commit) { return std::max(commit - first, last - commit); };
    std::stable_sort(commits.begin(), commits.end(),
                     [&](std::size_t a, std::size_t b) { return distance(a) < distance(b); });
    return commits;
  }

  static Comparison slowed_in(const Comparison& half, const Comparison& whole) {
    Comparison slowed;
    for (const CaseComparison& overall : whole) {
      const CaseComparison* pair = find_case(half, overall);
      if (pair == nullptr) continue;
      const bool holds_most = pair->interval.low > 1 && pair->ratio >= std::pow(overall.ratio, least_share_of_one_half);
      if (pair->verdict == Verdict::slower || holds_most) slowed.push_back(*pair);
    }
    return slowed;
  }

  const BisectionTools& tools_;
};

}  // namespace

std::vector<Culprit> find_culprits(const Comparison& slower, std::size_t last, const BisectionTools& tools) {
  Bisection bisection(tools);
  bisection.search(0, last, slower);
  return bisection.culprits;
}

}  // namespace ella::detail
