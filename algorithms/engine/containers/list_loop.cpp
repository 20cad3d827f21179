#include "ella/algorithms/engine/containers/list_loop.hpp"

namespace ella::detail {
namespace {

// A template, so that a GPU's compiler never sees a kernel that calls through a host's pointer.
template <class Kernel>
void launch_in_host_order([[maybe_unused]] const char* label, [[maybe_unused]] const Shape& shape,
                          [[maybe_unused]] std::size_t warps, [[maybe_unused]] Kernel& kernel) {
  if constexpr (is_host_backend) {
    if (shape.adversary == 0) return launch_warps(label, warps, kernel, warps_per_host_team(shape));
    ListLaunch& launch = kernel.launch;
    std::vector<Node> first(launch.first.size);
    for (Node k = 0; k < first.size(); ++k) first[k] = launch.first.order(k);
    const ListControl::Stage stage = launch.control->stages[launch.stage];
    const auto arrange = [&](Node* nodes, std::size_t size) {
      arrange_for_adversary(nodes, nodes + size, shape.adversary);
    };
    arrange(first.data(), first.size());
    arrange(launch.list_of(stage.step), stage.size.light);
    arrange(launch.list_of(stage.step) + (launch.scheduler.graph.nodes - stage.size.hubs), stage.size.hubs);
    launch.first = {NodeOrder::listed(first.data()), launch.first.size};
    // No other thread runs meanwhile, so a second attempt would find what the first did.
    launch.scheduler.most_per_warp = launch.scheduler.patience = 1;
    launch_warps(label, 1, kernel, 1);
  }
}

// Sweeps cost their list at each step, so they must end however long a chain of hubs is.
bool may_sweep_on(const ListControl::Stage& stage, int launches, Node nodes) {
  constexpr Node most_sweeps = 1024;
  constexpr Offset most_visits_per_node = 4;
  return stage.size.hubs > 0 && stage.step < most_sweeps &&
         Offset{stage.size.nodes()} * static_cast<Offset>(launches) <= most_visits_per_node * nodes;
}

}  // namespace

void launch_on_host(const char* label, const Shape& shape, std::size_t warps, ListKernel<AnyListBody> kernel) {
  launch_in_host_order(label, shape, warps, kernel);
}

ListLoop::ListLoop(const Launcher& launcher) : launcher_(launcher) {
  if (!launcher.shape().wide) return;
  control_ = Array<ListControl>("ella::list::control", 1);
  lists_ = Array<Node>("ella::list::nodes", 2 * std::size_t{launcher.graph().nodes});
}

// Only for a whole graph does the host know of hubs, and then it guesses high.
ListSize ListLoop::size_of(const NodeItems& first, const WarpScheduler& scheduler) const {
  if (first.size < scheduler.graph.nodes || !scheduler.has_hubs()) return {first.size, 0, 0};
  const Offset hubs = smaller<Offset>(first.size, launcher_.arcs() / scheduler.hub_degree);
  return {first.size, 0, static_cast<Node>(smaller<Offset>(hubs * worth_in_arcs(0) + launcher_.arcs(), no_node))};
}

ListLoop::Result ListLoop::run_launches(const NodeItems& first, Plan plan, const Budget& budget,
                                        FunctionRef<void(std::size_t, const ListLaunch&)> launch) const {
  constexpr int fewest_later_launches = 6;
  constexpr int most_later_launches = 64;
  constexpr Node least_shared_degree = 6;

  if (first.size == 0) return {};
  const Shape& shape = launcher_.shape();
  WarpScheduler scheduler = launcher_.scheduler(plan.reach);
  if (plan.reach == Reach::two_hops) scheduler.hub_degree = smaller(shape.hub_degree, least_shared_degree);
  scheduler.patience = plan.patience;
  const Node nodes = scheduler.graph.nodes;
  // A launch that may find little to do should not have to start a thread for each node.
  const std::size_t blind_warps =
      smaller(divide_up(nodes, scheduler.most_per_warp) + launcher_.hub_count(), launcher_.resident_warps());
  const TeamCapacity in_last_launch{shape.most_for_one_team, shape.most_hub_arcs_for_one_team};
  // While more launches are queued anyway, one team takes only what it can do in one go.
  const TeamCapacity in_earlier_launch{smaller<Node>(in_last_launch.nodes, warps_per_gpu_team * warp_lanes),
                                       in_last_launch.hub_arcs / 4};
  const ListControl before = known_;
  ListLaunch next{scheduler,
                  control_.data(),
                  lists_.data(),
                  0,
                  first,
                  size_of(first, scheduler),
                  plan.sweeps,
                  earlier_steps_,
                  {},
                  budget.deadline(),
                  shape.visits != nullptr};
  int launches = first.size == nodes && in_last_launch.holds(next.size_of_first) ? 1 : plan.blind_launches;
  for (int later = fewest_later_launches;; later = smaller(2 * later, most_later_launches)) {
    for (int k = 0; k < launches; ++k, stage_ = (stage_ + 1) % 3, next.first.size = 0) {
      next.stage = stage_;
      next.one_team = k + 1 < launches ? in_earlier_launch : in_last_launch;
      launch(next.first.size > 0 ? scheduler.share_count(first) : blind_warps, next);
    }
    copy_to_host(&known_, control_.data(), sizeof known_);
    const ListControl::Stage& reached = known_.stages[stage_];
    if (reached.size.nodes() == 0 || budget.host_deadline().has_passed()) break;
    launches = later;
    if (plan.sweeps_on_among_hubs && reached.step < next.sweeps && may_sweep_on(reached, launches, nodes))
      next.sweeps = larger(next.sweeps, reached.step + static_cast<Node>(launches) + 1);
  }
  if (VisitCounts* visits = shape.visits) {
    visits->all += known_.visits.all - before.visits.all;
    visits->by_one_team += known_.visits.by_one_team - before.visits.by_one_team;
    visits->longest_run = larger(visits->longest_run, known_.visits.longest_run);
  }
  earlier_steps_ += known_.stages[stage_].step;
  return {known_.stages[stage_].size.nodes() == 0, known_.sum - before.sum,
          known_.fruitful_steps - before.fruitful_steps};
}

}  // namespace ella::detail
