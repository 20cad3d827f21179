#include "ella/algorithms/sdmds/async.hpp"

namespace ella::detail {
namespace {

// With several services, or with swaps, a scan is slow too, so that a longer repair is worth its while.
RepairCost cost_of_repair(const Instance& instance, bool swaps_too) {
  RepairCost cost;
  cost.nodes_scanned = 512;
  cost.entries_scanned = swaps_too || instance.services().count() > 1 ? 8 : 64;
  cost.has_wide_repair = false;
  return cost;
}

}  // namespace

OrderedDomination::OrderedDomination(const Instance& instance, const SolverOptions& options, bool swaps_too)
    : RepairingSolver(instance, options, cost_of_repair(instance, swaps_too)),
      woken_(launcher_.shape().wide ? 0 : nodes()),
      has_one_service_(instance.services().count() == 1),
      schedule_(launcher_),
      one_service_(launcher_, schedule_),
      several_services_(launcher_, schedule_, !has_one_service_),
      unjudged_("ella::sdmds::unjudged", launcher_.words()) {}

Outcome OrderedDomination::run(const Limits& limits) {
  Budget budget(limits);
  minimise(budget);
  return budget.outcome();
}

bool OrderedDomination::minimise(Budget& budget) {
  const Draft draft = has_one_service_ ? one_service_.draft(states_.data(), unjudged_.data(), budget)
                                       : several_services_.draft(states_.data(), unjudged_.data(), budget);
  const bool in_budget = budget.outcome().status == Status::ok;
  return (!draft.has_unjudged || prune(draft, budget)) && in_budget;
}

bool OrderedDomination::prune(const Draft& draft, Budget& budget) {
  std::uint8_t* roles = states_.data();
  Members judges = members();
  judges.secured = draft.secured;
  if (draft.open_demands != nullptr) judges.services = judges.services.demanding(draft.open_demands);
  ListLoop::Plan plan = OrderedSchedule::usual_plan;
  plan.reach = Reach::two_hops;
  const bool finished = schedule_.run("ella::sdmds::prune", PrunePass{{}, judges, unjudged_.data()}, budget, plan);
  const Count kept = launcher_.over_words(
      "ella::sdmds::count", KOKKOS_LAMBDA(std::size_t word) {
        const Word left_unjudged = finished ? 0 : pack_bytes(roles, word, 1);
        const Word in = pack_bytes(roles, word) | left_unjudged;
        if (left_unjudged != 0) unpack_bits(in, roles, word);
        return Count(count_bits(in));
      });
  return budget.add_moves(draft.size - kept);
}

Moves OrderedDomination::repair_around(Neighbours changed, const Budget& /*budget*/) {
  // In the plain problem a second member eases nothing; with services it may offer something else.
  const Node crowd = members().services.is_plain() ? 2 : no_node;
  WorkLimit limit = limit_;
  DominationRepair local(members(), worklist_.empty(), limit);
  Worklist woken = woken_.empty();
  local.restore_domination(changed);
  local.wake_around_suspects(crowd, woken);
  while (woken.size() > 0) local.leave_if_removable(woken.pop());
  local.suspects.clear();
  return {local.moves, limit.is_spent()};
}

}  // namespace ella::detail
