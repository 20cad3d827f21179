// The tuned async kernel of MIS. First IN nodes leave, each for a higher IN neighbour that stays; then the
// uncovered nodes join, highest first. From the empty start the result is the greedy set.
#include "ella/algorithms/engine/dynamic/repairing_solver.hpp"
#include "ella/algorithms/engine/dynamic/wide_repair.hpp"
#include "ella/algorithms/engine/passes/cover.hpp"
#include "ella/algorithms/mis/catalogue.hpp"
#include "ella/algorithms/mis/repair.hpp"

namespace ella::detail {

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

  Moves repair_around(Neighbours changed, const Budget& budget) override {
    if (launcher_.shape().wide)
      return wide_repair_.run("ella::mis::repair", changed, MisRepairRule{launcher_.graph(), states_.data()}, budget);
    return SerialMisRepair{launcher_.graph(), states_.data(), worklist_.empty(), limit_}.run(changed);
  }

 private:
  OrderedSchedule schedule_;
  WideRepair wide_repair_;
  CoveredStorage covered_;
  /// At the start.
  Array<Word> members_;
  Array<Word> others_;
};

Engines ordered_mis_engines() { return {{"ordered-mis", construct<OrderedMis>, false}, dynamic_mis_engine()}; }

}  // namespace ella::detail
