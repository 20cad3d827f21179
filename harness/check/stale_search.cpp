// The search under stale reads. A node's view is its own state and its copies of all the others, and a state of the
// system is all the views. A fair cycle exists exactly if some strongly connected part has every action inside it.
#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <iterator>
#include <map>
#include <utility>

#include "ella/harness/check/check.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

// Action i * n + j is a step of node i if j = i, and otherwise i refreshing its copy of j.
class StaleSystem {
 public:
  using Index = std::uint32_t;

  StaleSystem(const RuleModel& model, const SmallInstance& instance)
      : model_(model),
        network_(instance.network()),
        nodes_(instance.graph.nodes()),
        domains_(local_states(model, network_)) {
    for_each_state(domains_, [&](const GlobalState& view) { views_.push_back(view); });
    const auto view_count = static_cast<Index>(views_.size());
    Index stride = 1;
    for (Node i = 0; i < nodes_; ++i) {
      if (std::uint64_t{size_} * view_count > 1U << 25)
        throw InputError("the search is too large: one graph has more than 33 million states under stale reads");
      view_strides_.push_back(std::exchange(size_, size_ * view_count));
      digit_strides_.push_back(std::exchange(stride, stride * static_cast<Index>(domains_[i].size())));
    }
    for (Index view = 0; view < view_count; ++view) {
      for (Node i = 0; i < nodes_; ++i) {
        parts_.push_back(digit_of(i, views_[view][i]) * digit_strides_[i]);
        const auto move = model.step(network_, views_[view].data(), i);
        stepped_parts_.push_back(move.is_enabled() ? digit_of(i, move.states[0]) * digit_strides_[i] : parts_.back());
      }
    }
  }

  Index size() const { return size_; }
  Node actions() const { return nodes_ * nodes_; }

  Index apply(Index state, Node action) const {
    const Node i = action / nodes_;
    const Node j = action % nodes_;
    const Index own = view_of(state, i) * nodes_ + j;
    const Index wanted = i == j ? stepped_parts_[own] : parts_[view_of(state, j) * nodes_ + j];
    return state + (wanted - parts_[own]) * view_strides_[i];
  }

  GlobalState true_state(Index state) const {
    GlobalState result;
    for (Node i = 0; i < nodes_; ++i) result.push_back(views_[view_of(state, i)][i]);
    return result;
  }

  bool has_legitimate_states() const { return model_.is_legitimate != nullptr; }
  bool is_legitimate(Index state) const {
    return has_legitimate_states() && model_.is_legitimate(network_, true_state(state).data(), {});
  }

  std::string describe(Index state, Node action) const {
    const Node i = action / nodes_;
    const Node j = action % nodes_;
    if (i != j) return fmt::format("node {} reads {} as {}", i + 1, j + 1, model_.show(true_state(state)[j]));
    const std::string old = old_copies(state, i);
    return fmt::format("node {} moves{}", i + 1, old.empty() ? "" : ", still holding " + old);
  }

  std::string describe_start(Index state) const {
    std::string text = "start";
    for (Node i = 0; i < nodes_; ++i) {
      if (const std::string old = old_copies(state, i); !old.empty()) text += fmt::format("; {} holds {}", i + 1, old);
    }
    return text;
  }

 private:
  Index view_of(Index state, Node i) const { return state / view_strides_[i] % static_cast<Index>(views_.size()); }

  Index digit_of(Node i, RuleModel::State state) const {
    const auto found = std::find(domains_[i].begin(), domains_[i].end(), state);
    if (found == domains_[i].end()) {
      throw InputError(fmt::format(
          "the stale daemon needs a closed set of states, but node {} moves to {}, which the rules do not list", i + 1,
          model_.show(state)));
    }
    return static_cast<Index>(found - domains_[i].begin());
  }

  std::string old_copies(Index state, Node i) const {
    const GlobalState& view = views_[view_of(state, i)];
    const GlobalState truth = true_state(state);
    Names copies;
    for (Node j = 0; j < nodes_; ++j) {
      if (view[j] != truth[j]) copies.push_back(fmt::format("{} as {}", j + 1, model_.show(view[j])));
    }
    return join(copies, " and ");
  }

  const RuleModel& model_;
  Network network_;
  Node nodes_;
  std::vector<GlobalState> domains_;
  std::vector<GlobalState> views_;
  Index size_ = 1;
  std::vector<Index> view_strides_;
  std::vector<Index> digit_strides_;
  // For each view and node: what that node's state adds to the view's number, now and after its step.
  std::vector<Index> parts_;
  std::vector<Index> stepped_parts_;
};

class FairCycleSearch {
 public:
  using Index = StaleSystem::Index;

  explicit FairCycleSearch(const StaleSystem& system) : system_(system), order_(system.size()), part_(system.size()) {}

  // Tarjan's algorithm, without recursion.
  std::optional<Counterexample> run() {
    struct Frame {
      Index state;
      Index low;
      Node action;
    };
    std::vector<Frame> path;
    std::vector<Index> open;
    Index visits = 0;
    const auto enter = [&](Index state) {
      path.push_back({state, order_[state] = ++visits, 0});
      open.push_back(state);
    };
    for (Index root = 0; root < system_.size(); ++root) {
      if (order_[root] == 0) enter(root);
      while (!path.empty()) {
        Frame& frame = path.back();
        if (frame.action < system_.actions()) {
          const Index next = system_.apply(frame.state, frame.action++);
          if (order_[next] != 0 && part_[next] == 0) frame.low = std::min(frame.low, order_[next]);
          if (order_[next] == 0) enter(next);
          continue;
        }
        const Frame done = frame;
        path.pop_back();
        if (!path.empty()) path.back().low = std::min(path.back().low, done.low);
        if (done.low != order_[done.state]) continue;
        const auto first = std::find(open.rbegin(), open.rend(), done.state).base() - 1;
        for (auto member = first; member != open.end(); ++member) part_[*member] = done.low;
        if (open.end() - first > 1 && is_fair({first, open.end()})) {
          std::vector<Index> starts;
          std::copy_if(first, open.end(), std::back_inserter(starts),
                       [&](Index state) { return !system_.is_legitimate(state); });
          if (!starts.empty()) return shortest_fair_cycle(starts, static_cast<std::size_t>(open.end() - first));
        }
        open.erase(first, open.end());
      }
    }
    return std::nullopt;
  }

 private:
  using Walk = std::vector<Node>;

  Word all_actions() const { return bit_of(system_.actions()) - 1; }
  bool stays_inside(Index state, Node action) const { return part_[system_.apply(state, action)] == part_[state]; }

  Word idle_actions(Index state) const {
    Word idle = 0;
    for (Node action = 0; action < system_.actions(); ++action)
      idle |= system_.apply(state, action) == state ? bit_of(action) : 0;
    return idle;
  }

  bool is_fair(const std::vector<Index>& members) const {
    Word inside = 0;
    for (const Index state : members) {
      for (Node action = 0; action < system_.actions(); ++action)
        inside |= stays_inside(state, action) ? bit_of(action) : 0;
    }
    return inside == all_actions();
  }

  // The fewest actions inside the part, the last of which passes `is_goal(action, state after it)`.
  template <class Goal>
  Walk nearest(Index start, const Goal& is_goal) const {
    std::map<Index, std::pair<Index, Node>> came_from;
    for (std::deque<Index> queue{start};; queue.pop_front()) {
      for (Node action = 0; action < system_.actions(); ++action) {
        const Index next = system_.apply(queue.front(), action);
        if (next == queue.front() || part_[next] != part_[start]) continue;
        if (is_goal(action, next)) {
          Walk walk{action};
          for (Index state = queue.front(); state != start; state = came_from[state].first)
            walk.push_back(came_from[state].second);
          return {walk.rbegin(), walk.rend()};
        }
        if (next != start && came_from.emplace(next, std::pair(queue.front(), action)).second) queue.push_back(next);
      }
    }
  }

  // An action that changes nothing somewhere on the walk has had its turn there.
  Walk fair_cycle_from(Index start) const {
    Walk cycle;
    Index state = start;
    for (Word done = idle_actions(start); done != all_actions() || state != start;) {
      const auto is_goal = [&](Node action, Index next) {
        return done == all_actions() ? next == start : ((bit_of(action) | idle_actions(next)) & ~done) != 0;
      };
      for (const Node action : nearest(state, is_goal)) {
        state = system_.apply(state, action);
        done |= bit_of(action) | idle_actions(state);
        cycle.push_back(action);
      }
    }
    return cycle;
  }

  Counterexample shortest_fair_cycle(const std::vector<Index>& members, std::size_t part_size) const {
    Index start = 0;
    Walk best;
    const std::size_t tries = std::max<std::size_t>(1, 4096 / part_size);
    for (std::size_t k = 0; k < std::min(members.size(), tries); ++k) {
      const Walk cycle = fair_cycle_from(members[k]);
      if (best.empty() || cycle.size() < best.size()) best = cycle, start = members[k];
    }
    Counterexample failure{system_.has_legitimate_states() ? Property::becomes_legitimate : Property::ends,
                           "the last state is the first again, copies included. The cycle is fair: each step and "
                           "refresh is shown, or changes nothing at some point of it",
                           {{system_.describe_start(start), system_.true_state(start)}}};
    for (const Node action : best) {
      const std::string what = system_.describe(start, action);
      start = system_.apply(start, action);
      failure.trace.push_back({what, system_.true_state(start)});
    }
    return failure;
  }

  const StaleSystem& system_;
  std::vector<Index> order_;
  std::vector<Index> part_;
};

}  // namespace

std::optional<Counterexample> find_fair_cycle(const RuleModel& model, const SmallInstance& instance,
                                              std::uint64_t& states) {
  const StaleSystem system(model, instance);
  states = system.size();
  return FairCycleSearch(system).run();
}

}  // namespace ella::detail
