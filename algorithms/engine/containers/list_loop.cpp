#include "ella/algorithms/engine/containers/list_loop.hpp"

namespace ella::detail {
namespace {

template <class Kernel>
void launch_in_host_order(const char* label, const Shape& shape, std::size_t warps, Kernel kernel) {
  if (shape.adversary == 0) return launch_warps(label, warps, kernel, warps_per_host_team(shape));
  ListLaunch& launch = kernel.launch;
  std::vector<Node> first(launch.first.size);
  for (Node k = 0; k < first.size(); ++k) first[k] = launch.first.order(k);
  const ListControl::Stage stage = launch.control->stages[launch.stage];
  Node* list = first.empty() ? launch.list_of(stage.step) : first.data();
  arrange_for_adversary(list, list + (first.empty() ? stage.size : first.size()), shape.adversary);
  launch.first = {NodeOrder::listed(first.data()), launch.first.size};
  launch.scheduler.most_per_warp = 1;
  launch_warps(label, 1, kernel, 1);
}

// A template, so that a GPU's compiler never sees a kernel that calls through a host's pointer.
template <class Kernel>
void launch_if_on_host([[maybe_unused]] const char* label, [[maybe_unused]] const Shape& shape,
                       [[maybe_unused]] std::size_t warps, [[maybe_unused]] const Kernel& kernel) {
  if constexpr (is_host_backend) launch_in_host_order(label, shape, warps, kernel);
}

}  // namespace

void launch_on_host(const char* label, const Shape& shape, std::size_t warps, ListKernel<AnyListBody> kernel) {
  launch_if_on_host(label, shape, warps, kernel);
}

ListLoop::ListLoop(const Launcher& launcher) : launcher_(launcher) {
  if (!launcher.shape().wide) return;
  control_ = Array<ListControl>("ella::list::control", 1);
  lists_ = Array<Node>("ella::list::nodes", 2 * std::size_t{launcher.graph().nodes});
}

ListLoop::Result ListLoop::run_launches(const NodeItems& first, int blind_launches, const Budget& budget,
                                        FunctionRef<void(std::size_t, const ListLaunch&)> launch) const {
  constexpr int fewest_later_launches = 8;
  constexpr int most_later_launches = 64;
  // A launch that may find little to do should not have to start a thread for each node.
  constexpr std::size_t most_blind_warps = 4 * resident_warps;
  if (first.size == 0) return {};
  const Shape& shape = launcher_.shape();
  const WarpScheduler scheduler = launcher_.scheduler();
  const std::size_t blind_warps = smaller<std::size_t>(scheduler.shares(all_nodes()), most_blind_warps);
  const ListControl before = known_;
  ListLaunch next{
      scheduler,         control_.data(),        lists_.data(), 0, first, earlier_steps_, shape.most_for_one_team,
      budget.deadline(), shape.visits != nullptr};
  int launches = scheduler.graph.nodes <= shape.most_for_one_team ? 1 : blind_launches;
  for (int later = fewest_later_launches;; launches = later, later = smaller(2 * later, most_later_launches)) {
    for (int k = 0; k < launches; ++k, stage_ = (stage_ + 1) % 3, next.first.size = 0) {
      next.stage = stage_;
      launch(next.first.size > 0 ? scheduler.shares(first) : blind_warps, next);
    }
    copy_to_host(&known_, control_.data(), sizeof known_);
    if (known_.stages[stage_].size == 0 || budget.host_deadline().has_passed()) break;
  }
  if (VisitCounts* visits = shape.visits) {
    visits->all += known_.visits.all - before.visits.all;
    visits->by_one_team += known_.visits.by_one_team - before.visits.by_one_team;
    visits->longest_run = larger(visits->longest_run, known_.visits.longest_run);
  }
  earlier_steps_ += known_.stages[stage_].step;
  return {known_.stages[stage_].size == 0, known_.sum - before.sum, known_.fruitful_steps - before.fruitful_steps};
}

}  // namespace ella::detail
