// Steps over a work list that stays on the device, for the wide shape. Each step visits the nodes that the step before
// pushed. The host queues several launches without knowing how long the lists are, and only then looks. A launch makes
// one step with all warps, or, if the list is short, goes on with one team for as long as it stays so.
#pragma once

#include "ella/algorithms/engine/backend/budget.hpp"
#include "ella/algorithms/engine/containers/append_list.hpp"

namespace ella::detail {

struct ListSize {
  /// Those that are no hubs.
  Node light;
  Node hubs;
  /// What the hubs are worth. It may wrap round, but only in a list that has too many nodes for one team anyway.
  Node hub_arcs;

  ELLA_INLINE Node nodes() const { return light + hubs; }
};

struct TeamCapacity {
  Node nodes;
  Node hub_arcs;

  ELLA_INLINE bool holds(const ListSize& size) const { return size.nodes() <= nodes && size.hub_arcs <= hub_arcs; }
};

/// What a hub adds to the time of one team: its own delays, and its row. A longer row gains nothing by more teams.
ELLA_INLINE Node worth_in_arcs(Node hub_degree) { return 384 + smaller<Node>(hub_degree, 2048); }

/// For one lane to push to. A step may push each node once. Hubs fill the list from its end, to get a warp each.
struct NextList {
  Node* nodes;
  ListSize* size;
  const WarpScheduler& scheduler;

  ELLA_INLINE void push(Node i) const {
    if (!scheduler.is_hub(i)) return void(nodes[fetch_add(&size->light, 1)] = i);
    fetch_add(&size->hub_arcs, worth_in_arcs(scheduler.graph.degree(i)));
    nodes[scheduler.graph.nodes - 1 - fetch_add(&size->hubs, 1)] = i;
  }
};

/// What a visit knows of its step.
struct ListStep {
  /// From 0.
  Node number;
  /// As in the loop's plan.
  Node sweeps;
  NextList next;
  bool is_one_team;
  /// Null unless a test has asked for them.
  VisitCounts* counts;

  ELLA_INLINE bool is_sweep() const { return number < sweeps; }
  ELLA_INLINE bool is_last_sweep() const { return number + 1 == sweeps; }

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
    ListSize size;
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
  ListSize size_of_first;
  Node sweeps;
  /// Steps of earlier loops, so that no two steps of any have one number.
  Node earlier_steps;
  TeamCapacity one_team;
  Deadline deadline;
  bool counts_visits;

  ELLA_INLINE Node* list_of(Node step) const { return lists + std::size_t{step % 2} * scheduler.graph.nodes; }
  ELLA_INLINE NodeItems items_of(Node step, const ListSize& size) const {
    return {NodeOrder::listed(list_of(step)), size.light, size.hubs,
            list_of(step) + (scheduler.graph.nodes - size.hubs)};
  }
};

/// `IsWideStart` is for a loop's first launch, if all teams share it. That is most of the work, and without the code of
/// the later steps it needs so many fewer registers that more warps run at once.
template <class Body, bool IsWideStart = false>
struct ListKernel {
  Body body;
  ListLaunch launch;

  ELLA_INLINE void operator()(const TeamMember& team) const {
    ListControl::Stage* stages = launch.control->stages;
    ListControl::Stage& out = stages[(launch.stage + 1) % 3];
    const bool is_first = IsWideStart || launch.first.size > 0;
    const ListControl::Stage in = is_first ? ListControl::Stage{launch.size_of_first, 0} : stages[launch.stage];
    const bool is_one_team = !IsWideStart && launch.one_team.holds(in.size);
    if (is_one_team && team.league_rank() > 0) return;
    const Warp warp = is_one_team ? Warp::of_team(team) : Warp::of_launch(team);
    Node step = in.step;
    NodeItems items = is_first ? launch.first : launch.items_of(step, in.size);
    while (items.size + items.hub_count > 0) {
      // The compiler must see that step 0 is a sweep, to leave the rest out.
      const ListStep now{step,
                         larger<Node>(launch.sweeps, 1),
                         {launch.list_of(step + 1), &out.size, launch.scheduler},
                         is_one_team,
                         launch.counts_visits ? &launch.control->visits : nullptr};
      const auto visit = [&](Node i, Lanes lanes, Attempt& attempt) { return body(i, now, lanes, attempt); };
      record(launch.scheduler.visit(items, warp, visit), step, warp);
      ++step;
      if (!is_one_team) break;
      items = launch.items_of(step, take_next_list(team, warp, step, out.size));
    }
    if (warp.index != 0) return;
    warp.lanes.write([&] {
      out.step = step;
      stages[(launch.stage + 2) % 3].size = {};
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

  /// Between two steps of one team. Returns an empty one if the list is left for the next launch.
  ELLA_INLINE ListSize take_next_list(const TeamMember& team, const Warp& warp, Node step, ListSize& next_size) const {
    constexpr Node steps_per_look_at_clock = 256;
    const bool looks_at_clock = step % steps_per_look_at_clock == 0;
    if (looks_at_clock && warp.index == 0)
      warp.lanes.write([&] { store(&launch.control->is_late, Node{launch.deadline.has_passed()}); });
    team.team_barrier();  // All have pushed their nodes.
    const ListSize size{load(&next_size.light), load(&next_size.hubs), load(&next_size.hub_arcs)};
    const bool stops = !launch.one_team.holds(size) || (looks_at_clock && load(&launch.control->is_late) != 0);
    team.team_barrier();  // All have read the size, before it is cleared.
    if (stops) return {};
    if (warp.index == 0)
      warp.lanes.write([&] { store(&next_size.light, 0), store(&next_size.hubs, 0), store(&next_size.hub_arcs, 0); });
    team.team_barrier();  // It is clear, before anybody pushes again.
    return size;
  }
};

using AnyListBody = FunctionRef<Count(Node, const ListStep&, Lanes, Attempt&)>;
void launch_on_host(const char* label, const Shape& shape, std::size_t warps, ListKernel<AnyListBody> kernel);

class ListLoop {
 public:
  struct Result {
    /// False if the time ran out.
    bool has_ended = true;
    Count sum = 0;
    Count fruitful_steps = 0;
  };

  struct Plan {
    /// The host first looks after this many, and then after ever more.
    int blind_launches;
    /// For a body whose first so many steps differ from the rest. At least 1.
    Node sweeps = 1;
    /// As `WarpScheduler::patience`.
    Node patience = 1;
    /// If so, there are more sweeps for as long as the list is short and has hubs.
    bool sweeps_on_among_hubs = false;
    /// With two hops, even a short row is shared among lanes, which take a neighbour's row each.
    Reach reach = Reach::own_row;
  };

  /// It holds no memory unless the shape is wide.
  explicit ListLoop(const Launcher& launcher);

  NodeItems all_nodes(Reach reach = Reach::own_row) const {
    return launcher_.all_nodes(NodeOrder::descending(launcher_.graph().nodes), reach);
  }

  /// `body(node, step, lanes, attempt)` until a step pushes nothing.
  template <class Body>
  Result run(const char* label, const NodeItems& first, Plan plan, const Budget& budget, const Body& body) const {
    return run_launches(first, plan, budget, [&](std::size_t warps, const ListLaunch& launch) {
      if constexpr (is_host_backend) {
        launch_on_host(label, launcher_.shape(), warps, ListKernel<AnyListBody>{body, launch});
      } else if (launch.first.size > 0 && !launch.one_team.holds(launch.size_of_first)) {
        launch_warps(label, warps, ListKernel<Body, true>{body, launch});
      } else {
        launch_warps(label, warps, ListKernel<Body>{body, launch});
      }
    });
  }

 private:
  ListSize size_of(const NodeItems& first, const WarpScheduler& scheduler) const;
  Result run_launches(const NodeItems& first, Plan plan, const Budget& budget,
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
