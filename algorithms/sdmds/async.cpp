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
      start_("ella::sdmds::start", launcher_.words()),
      unjudged_("ella::sdmds::unjudged", launcher_.words()) {}

Outcome OrderedDomination::run(const Limits& limits) {
  Budget budget(limits);
  minimise(budget);
  return budget.outcome();
}

bool OrderedDomination::minimise(Budget& budget) {
  const Draft draft =
      has_one_service_ ? one_service_.draft(states_.data(), unjudged_.data(), budget) : hold_or_enter(budget);
  const bool in_budget = budget.outcome().status == Status::ok;
  return (!draft.has_unjudged || prune(draft.size, draft.secured, budget)) && in_budget;
}

// Each node holds enough members to be served, or enters. Members that nobody holds leave unread.
Draft OrderedDomination::hold_or_enter(Budget& budget) {
  const Members set = members();
  Word* start = start_.data();
  Word* unjudged = unjudged_.data();
  const Count size = launcher_.over_words(
      "ella::sdmds::read", KOKKOS_LAMBDA(std::size_t word) {
        unpack_bits(start[word] = pack_bytes(set.roles, word), set.roles, word, Role::unjudged);
        return Count(count_bits(start[word]));
      });
  budget.add_pass();
  launcher_.over_all_nodes(
      "ella::sdmds::hold", KOKKOS_LAMBDA(Node i, Lanes lanes) {
        if (size > 0) {
          set.hold_providers(i, lanes);
        } else if (!set.is_served(i, lanes)) {
          lanes.write([&] { store(&set.roles[i], std::uint8_t{Role::in}); });
        }
        return Count{0};
      });
  const auto [held, moves] = launcher_.count_two_sets(
      "ella::sdmds::unjudge", KOKKOS_LAMBDA(std::size_t word) {
        unpack_bits(unjudged[word] = pack_bytes(set.roles, word), set.roles, word, Role::unjudged);
        return TwoWords{unjudged[word], unjudged[word] ^ start[word]};
      });
  budget.add_moves(moves);
  return {true, held};
}

bool OrderedDomination::prune(Count size, const Word* secured, Budget& budget) {
  std::uint8_t* roles = states_.data();
  const bool finished = schedule_.run("ella::sdmds::prune", PrunePass{members(secured), unjudged_.data()}, budget);
  const Count kept = launcher_.over_words(
      "ella::sdmds::count", KOKKOS_LAMBDA(std::size_t word) {
        const Word left_unjudged = finished ? 0 : pack_bytes(roles, word, 1);
        const Word in = pack_bytes(roles, word) | left_unjudged;
        if (left_unjudged != 0) unpack_bits(in, roles, word);
        return Count(count_bits(in));
      });
  return budget.add_moves(size - kept);
}

Moves OrderedDomination::repair_around(Neighbours changed, const Budget& /*budget*/) {
  // In the plain problem a second member eases nothing; with services it may offer something else.
  const Node crowd = members().services.offers == nullptr ? 2 : no_node;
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
