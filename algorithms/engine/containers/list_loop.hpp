// Steps over a work list that stays on the device, for the wide shape. Each step visits the nodes that the step before
// pushed. The host queues several launches without knowing how long the lists are, and only then looks. A launch makes
// one step with all warps, or, if the list is short, goes on with one team for as long as it stays so.
#pragma once

#include "ella/algorithms/engine/backend/budget.hpp"
#include "ella/algorithms/engine/containers/append_list.hpp"

namespace ella::detail {

/// What a visit knows of its step.
struct ListStep {
  /// From 0.
  Node number;
  /// For one lane to push to. A step may push each node once.
  AppendList next;
  bool is_one_team;
  /// Null unless a test has asked for them.
  VisitCounts* counts;

  /// Tells the tests that a thread made this many visits in a row.
  ELLA_INLINE void note_visits(Node visits, Lanes lanes) const {
    if (counts == nullptr) return;
    lanes.write([&] {
      fetch_add(&counts->all, visits);
      if (is_one_team) fetch_add(&counts->by_one_team, visits);
      fetch_max(&counts->longest_run, visits);
    });
  }
};

/// In device memory.
struct ListControl {
  struct Stage {
    Node size;
    Node step;
  };
  /// A launch reads one of these, fills the next, and clears the third.
  Stage stages[3];  // NOLINT(modernize-avoid-c-arrays)
  /// These two only grow: all that visits returned, and the steps in which that was not 0.
  Count sum;
  Count fruitful_steps;
  Node last_fruitful_step;
  /// So that a whole team stops at once.
  Node is_late;
  VisitCounts visits;
};

struct ListLaunch {
  WarpScheduler scheduler;
  ListControl* control;
  /// Two lists of a node each, used in turn.
  Node* lists;
  Node stage;
  /// If this has any nodes, the launch begins a loop with them.
  NodeItems first;
  /// Steps of earlier loops, so that no two steps of any have one number.
  Node earlier_steps;
  Node most_for_one_team;
  Deadline deadline;
  bool counts_visits;

  ELLA_INLINE Node* list_of(Node step) const { return lists + std::size_t{step % 2} * scheduler.graph.nodes; }
};

template <class Body>
struct ListKernel {
  Body body;
  ListLaunch launch;

  ELLA_INLINE void operator()(const TeamMember& team) const {
    ListControl::Stage* stages = launch.control->stages;
    ListControl::Stage& out = stages[(launch.stage + 1) % 3];
    Node step = launch.first.size > 0 ? 0 : stages[launch.stage].step;
    NodeItems items = launch.first;
    if (items.size == 0) items = {NodeOrder::listed(launch.list_of(step)), stages[launch.stage].size};
    const bool is_one_team = items.size <= launch.most_for_one_team;
    if (is_one_team && team.league_rank() > 0) return;
    const Warp warp = is_one_team ? Warp::of_team(team) : Warp::of_launch(team);
    while (items.size > 0) {
      const ListStep now{step,
                         {launch.list_of(step + 1), &out.size},
                         is_one_team,
                         launch.counts_visits ? &launch.control->visits : nullptr};
      record(launch.scheduler.visit(items, warp, [&](Node i, Lanes lanes) { return body(i, now, lanes); }), step, warp);
      ++step;
      if (!is_one_team) break;
      items = {NodeOrder::listed(launch.list_of(step)), take_next_list(team, warp, step, out.size)};
    }
    if (warp.index != 0) return;
    warp.lanes.write([&] {
      out.step = step;
      stages[(launch.stage + 2) % 3].size = 0;
    });
  }

  ELLA_INLINE void record(Count sum, Node step, const Warp& warp) const {
    if (sum == 0) return;
    warp.lanes.write([&] {
      ListControl& control = *launch.control;
      const Node mark = launch.earlier_steps + step + 1;
      fetch_add(&control.sum, sum);
      if (load(&control.last_fruitful_step) != mark && exchange(&control.last_fruitful_step, mark) != mark)
        fetch_add(&control.fruitful_steps, 1);
    });
  }

  /// Between two steps of one team. Returns 0 if the list is left for the next launch.
  ELLA_INLINE Node take_next_list(const TeamMember& team, const Warp& warp, Node step, Node& next_size) const {
    constexpr Node steps_per_look_at_clock = 256;
    if (warp.index == 0) {
      warp.lanes.write([&] {
        store(&launch.control->is_late, Node{step % steps_per_look_at_clock == 0 && launch.deadline.has_passed()});
      });
    }
    team.team_barrier();  // All have pushed their nodes.
    const Node size = load(&next_size);
    const bool stops = size > launch.most_for_one_team || load(&launch.control->is_late) != 0;
    team.team_barrier();  // All have read the size, before it is cleared.
    if (stops) return 0;
    if (warp.index == 0) warp.lanes.write([&] { store(&next_size, 0); });
    team.team_barrier();  // It is clear, before anybody pushes again.
    return size;
  }
};

using AnyListBody = FunctionRef<Count(Node, const ListStep&, Lanes)>;
void launch_on_host(const char* label, const Shape& shape, std::size_t warps, ListKernel<AnyListBody> kernel);

class ListLoop {
 public:
  struct Result {
    /// False if the time ran out.
    bool has_ended = true;
    Count sum = 0;
    Count fruitful_steps = 0;
  };

  /// It holds no memory unless the shape is wide.
  explicit ListLoop(const Launcher& launcher);

  NodeItems all_nodes() const { return launcher_.all_nodes(NodeOrder::descending(launcher_.graph().nodes)); }

  /// `body(node, step, lanes)` until a step pushes nothing. The host first looks after `blind_launches`, and then after
  /// ever more.
  template <class Body>
  Result run(const char* label, const NodeItems& first, int blind_launches, const Budget& budget,
             const Body& body) const {
    return run_launches(first, blind_launches, budget, [&](std::size_t warps, const ListLaunch& launch) {
      if constexpr (is_host_backend) {
        launch_on_host(label, launcher_.shape(), warps, ListKernel<AnyListBody>{body, launch});
      } else {
        launch_warps(label, warps, ListKernel<Body>{body, launch});
      }
    });
  }

 private:
  Result run_launches(const NodeItems& first, int blind_launches, const Budget& budget,
                      FunctionRef<void(std::size_t, const ListLaunch&)> launch) const;

  const Launcher& launcher_;
  Array<ListControl> control_;
  Array<Node> lists_;
  /// As the host last saw it.
  mutable ListControl known_{};
  mutable Node stage_ = 0;
  mutable Node earlier_steps_ = 0;
};

}  // namespace ella::detail
