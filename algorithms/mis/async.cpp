// The tuned async kernel of MIS. First IN nodes leave, each for a higher IN neighbour that stays; then the
// uncovered nodes join, highest first. From the empty start the result is the greedy set.
#include "ella/algorithms/engine/dynamic/repairing_solver.hpp"
#include "ella/algorithms/engine/dynamic/wide_repair.hpp"
#include "ella/algorithms/engine/passes/cover.hpp"
#include "ella/algorithms/mis/catalogue.hpp"

namespace ella::detail {

/// Repairs an independent set. A changed node yields to an unchanged one, so the damage never spreads.
struct SerialMisRepair {
  KernelGraph graph;
  std::uint8_t* states;
  Worklist suspects;
  WorkLimit limit;
  Count moves = 0;

  template <class Test>
  ELLA_INLINE bool any_neighbour(Node i, const Test& test) {
    return Lanes().any(limit.allow(graph.neighbours(i)), [&](Node j) { return limit.spend(1), test(j); });
  }
  ELLA_INLINE bool has_in_neighbour(Node i) {
    return any_neighbour(i, [&](Node j) { return states[j] != 0; });
  }

  ELLA_INLINE bool join_if_addable(Node i) {
    if (states[i] != 0 || has_in_neighbour(i) || limit.is_spent()) return false;
    states[i] = 1;
    suspects.insert(i);
    ++moves;
    return true;
  }

  ELLA_INLINE Count mend(Neighbours changed) {
    for (const Node i : changed) suspects.insert(i);
    visit_scattered(graph, states, changed, [&](Node i) {
      if (states[i] != 0 && has_in_neighbour(i)) states[i] = 0, ++moves;
    });
    for (const Node i : changed) {
      // Beside an unchanged IN node it was OUT before too, and nobody relied on it.
      const auto was_in = [&](Node j) { return states[j] != 0 && !suspects.contains(j); };
      if (states[i] != 0 || any_neighbour(i, was_in) || join_if_addable(i)) continue;
      visit_scattered(graph, states, limit.allow(graph.neighbours(i)), [&](Node j) { join_if_addable(j); });
    }
    suspects.clear();
    return moves + (limit.is_spent() ? gave_up : 0);
  }
};

/// For the wide shape: a node is IN exactly if no neighbour is.
struct MisRepairRule {
  KernelGraph graph;
  std::uint8_t* states;

  ELLA_INLINE bool is_wrong(Node i, Lanes lanes) const {
    return (states[i] != 0) == lanes.any(graph.neighbours(i), [&](Node j) { return states[j] != 0; });
  }
  template <class Suspect>
  ELLA_INLINE void correct(Node i, Lanes lanes, const Suspect& suspect) const {
    const bool has_left = lanes.once([&] { return Word{(states[i] ^= 1) == 0}; }) != 0;
    if (has_left) lanes.each(graph.neighbours(i), suspect);
  }
};

class OrderedMis : public RepairingSolver<SetRules> {
 public:
  OrderedMis(const Instance& instance, const SolverOptions& options)
      : RepairingSolver(instance, options, RepairCost()),
        schedule_(launcher_),
        wide_repair_(launcher_, schedule_.loop()),
        covered_(launcher_, schedule_.workers()),
        members_("ella::mis::members", launcher_.words()),
        others_("ella::mis::others", launcher_.words()) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    covered_.cleared();
    if (read_start() > 0 && !keep_independent_members(budget)) return budget.outcome();
    if (let_uncovered_join(budget)) budget.add_moves(write_set());
    return budget.outcome();
  }

  /// Returns the number of members.
  Count read_start() {
    const Node n = nodes();
    const std::uint8_t* states = states_.data();
    Word* members = members_.data();
    Word* others = others_.data();
    return launcher_.over_words(
        "ella::mis::read", KOKKOS_LAMBDA(std::size_t word) {
          members[word] = pack_bytes(states, word);
          others[word] = existing_nodes(word, n) & ~members[word];
          return Count(count_bits(members[word]));
        });
  }

  bool keep_independent_members(Budget& budget) {
    return schedule_.run("ella::mis::leave", CoverPass{launcher_.graph(), members_.data(), covered_.covered(), true},
                         budget);
  }

  bool let_uncovered_join(Budget& budget) {
    return schedule_.run("ella::mis::join", CoverPass{launcher_.graph(), others_.data(), covered_.covered(), false},
                         budget);
  }

  /// The set is all that nobody has covered. Returns how many nodes that changes.
  Count write_set() {
    const Node n = nodes();
    const Covered covered = covered_.covered();
    const Word* members = members_.data();
    std::uint8_t* states = states_.data();
    return launcher_.over_words(
        "ella::mis::write", KOKKOS_LAMBDA(std::size_t word) {
          const Word chosen = existing_nodes(word, n) & ~covered.word(word);
          unpack_bits(chosen, states, word);
          return Count(count_bits(chosen ^ members[word]));
        });
  }

  Count mend(Neighbours changed, Deadline /*deadline*/) override {
    return SerialMisRepair{launcher_.graph(), states_.data(), worklist_.empty(), limit_}.mend(changed);
  }

  bool has_wide_mender() const override { return true; }
  Count mend_wide(Neighbours changed, const Budget& budget) override {
    return wide_repair_.mend("ella::mis::repair", changed, MisRepairRule{launcher_.graph(), states_.data()}, budget);
  }

 private:
  OrderedSchedule schedule_;
  WideRepair wide_repair_;
  CoveredStorage covered_;
  /// At the start.
  Array<Word> members_;
  Array<Word> others_;
};

HandTuned ordered_mis_kernel() { return {"ordered-mis", construct<OrderedMis>, false, mis_upkeep}; }

}  // namespace ella::detail
