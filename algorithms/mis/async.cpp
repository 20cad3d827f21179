// The tuned async kernel of MIS. First IN nodes leave, each for a higher IN neighbour that stays; then the
// uncovered nodes join, highest first. From the empty start the result is the greedy set.
#include "ella/algorithms/engine/schedules/cover.hpp"
#include "ella/algorithms/engine/schedules/repairing_solver.hpp"
#include "ella/algorithms/mis/catalogue.hpp"

namespace ella::detail {

/// Mends an independent set. A changed node yields to an unchanged one, so the damage never spreads.
struct MisMender {
  Adjacency graph;
  std::uint8_t* states;
  Worklist suspects;
  Fuel fuel;
  Count moves = 0;

  template <class Test>
  ELLA_INLINE bool any_neighbour(Node i, const Test& test) {
    return Lanes().any(fuel.allow(graph.neighbours(i)), [&](Node j) { return fuel.spend(1), test(j); });
  }
  ELLA_INLINE bool has_in_neighbour(Node i) {
    return any_neighbour(i, [&](Node j) { return states[j] != 0; });
  }

  ELLA_INLINE bool join_if_addable(Node i) {
    if (states[i] != 0 || has_in_neighbour(i) || fuel.is_spent()) return false;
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
      visit_scattered(graph, states, fuel.allow(graph.neighbours(i)), [&](Node j) { join_if_addable(j); });
    }
    suspects.clear();
    return moves + (fuel.is_spent() ? gave_up : 0);
  }
};

class OrderedMis : public RepairingSolver<SetRules> {
 public:
  OrderedMis(const Instance& instance, const SolverOptions& options)
      : RepairingSolver(instance, options, {64, 64}),
        schedule_(launcher_),
        covered_(launcher_, schedule_.workers()),
        candidates_("ella::mis::candidates", launcher_.words()) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    const Adjacency graph = launcher_.graph();
    const Covered covered = covered_.cleared();
    std::uint8_t* states = states_.data();
    Word* candidates = candidates_.data();

    const Count members = launcher_.over_words(
        "ella::mis::read",
        KOKKOS_LAMBDA(std::size_t word) { return Count(count_bits(candidates[word] = pack_bytes(states, word))); });
    if (members > 0 && !schedule_.run("ella::mis::leave", CoverPass{graph, candidates, covered, true}, budget))
      return budget.outcome();
    launcher_.over_words(
        "ella::mis::invert", KOKKOS_LAMBDA(std::size_t word) {
          candidates[word] ^= existing_nodes(word, graph.nodes);
          return Count{0};
        });
    if (!schedule_.run("ella::mis::join", CoverPass{graph, candidates, covered, false}, budget))
      return budget.outcome();
    budget.add_moves(launcher_.over_words(
        "ella::mis::write", KOKKOS_LAMBDA(std::size_t word) {
          const Word existing = existing_nodes(word, graph.nodes);
          const Word chosen = existing & ~covered.word(word);
          unpack_bits(chosen, states, word);
          return Count(count_bits(chosen ^ existing ^ candidates[word]));
        }));
    return budget.outcome();
  }

  Count mend(Neighbours changed, Deadline /*deadline*/) override {
    const MisMender mender{launcher_.graph(), states_.data(), worklist_.empty(), fuel_};
    return launcher_.alone(
        "ella::mis::repair", KOKKOS_LAMBDA() { return MisMender(mender).mend(changed); });
  }

 private:
  OrderedSchedule schedule_;
  CoveredStorage covered_;
  Array<Word> candidates_;
};

HandTuned ordered_mis_kernel() { return {"ordered-mis", construct<OrderedMis>, false}; }

}  // namespace ella::detail
