#include "ella/harness/check/cycles.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <unordered_set>

namespace ella::detail {
namespace {

using StateSet = std::unordered_set<Packed>;

// One outcome of a choice of movers whose outcomes all lie in the set.
std::optional<Transition> step_within(const StateSet& states, std::vector<Transition> steps) {
  std::stable_sort(steps.begin(), steps.end(), [](Transition a, Transition b) { return a.movers < b.movers; });
  for (auto first = steps.begin(); first != steps.end();) {
    const auto last = std::find_if(first, steps.end(), [&](Transition step) { return step.movers != first->movers; });
    if (std::all_of(first, last, [&](Transition step) { return states.count(step.to) != 0; })) return *first;
    first = last;
  }
  return std::nullopt;
}

}  // namespace

Path shortest_cycle(Packed start, Transitions& transitions) {
  std::map<Packed, Transition> came_from;
  for (std::deque<Packed> queue{start}; came_from.count(start) == 0; queue.pop_front()) {
    if (queue.empty()) refuse_nondeterminism("a cycle could not be repeated");
    for (const Transition step : transitions.successors(queue.front())) {
      if (transitions.is_legitimate(step.to)) continue;
      if (came_from.emplace(step.to, Transition{queue.front(), step.movers}).second) queue.push_back(step.to);
    }
  }
  Path cycle;
  for (Packed state = start; cycle.empty() || state != start; state = came_from[state].to)
    cycle.push_back({state, came_from[state].movers});
  cycle.push_back({start, 0});
  std::reverse(cycle.begin(), cycle.end());
  return cycle;
}

// States that cannot stay are taken out, until none is left or all can.
Path find_trap(Transitions& transitions, const VisitedTable& visited) {
  StateSet trap;
  visited.for_each([&](const Visited& state) {
    if (state.enabled != 0) trap.insert(state.state);
  });
  for (std::size_t before = 0; before != trap.size();) {
    before = trap.size();
    for (auto state = trap.begin(); state != trap.end();)
      state = step_within(trap, transitions.successors(*state)) ? std::next(state) : trap.erase(state);
  }
  if (trap.empty()) return {};
  Path path = {{*std::min_element(trap.begin(), trap.end()), 0}};
  for (StateSet seen; seen.insert(path.back().to).second;) {
    const std::optional<Transition> step = step_within(trap, transitions.successors(path.back().to));
    if (!step) refuse_nondeterminism("a cycle could not be repeated");
    path.push_back(*step);
  }
  path.erase(path.begin(),
             std::find_if(path.begin(), path.end(), [&](Transition step) { return step.to == path.back().to; }));
  path[0].movers = 0;
  return path;
}

}  // namespace ella::detail
