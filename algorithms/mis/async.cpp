// The tuned async kernel of MIS. First IN nodes leave, each for a higher IN neighbour that stays; then the
// uncovered nodes join, highest first. From the empty start the result is the greedy set.
#include "ella/algorithms/engine/dynamic/repairing_solver.hpp"
#include "ella/algorithms/engine/dynamic/wide_repair.hpp"
#include "ella/algorithms/engine/passes/cover.hpp"
#include "ella/algorithms/mis/catalogue.hpp"
#include "ella/algorithms/mis/repair.hpp"

namespace ella::detail {

/// In the wide shape a node moves as it is settled, which spares the pass that writes the set, and a wait for it.
struct WideMisPass : WideCoverPass {
  std::uint8_t* states;

  /// A member that is covered already has its move to make.
  ELLA_INLINE bool contains(Node i) const { return is_candidate(i); }

  ELLA_INLINE Count move(Node i, Lanes lanes) const {
    const bool is_member = covers_higher;
    const bool is_chosen = lanes.agree_on(&covered.bytes()[i]) == 0;
    if (is_chosen == is_member) return 0;
    lanes.write([&] { states[i] = is_chosen ? 1 : 0; });
    return 1;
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
    if (read_start() > 0 && !keep_independent_members(budget)) return budget.outcome();
    if (let_uncovered_join(budget) && !launcher_.shape().wide) budget.add_moves(write_set());
    return budget.outcome();
  }

  /// It clears the cover too. Returns the number of members.
  Count read_start() {
    const Node n = nodes();
    const std::uint8_t* states = states_.data();
    Word* members = members_.data();
    Word* others = others_.data();
    const Covered covered = covered_.cleared_but_for_bytes();
    return launcher_.over_words(
        "ella::mis::read", KOKKOS_LAMBDA(std::size_t word) {
          covered.clear_bytes(word);
          members[word] = pack_bytes(states, word);
          others[word] = existing_nodes(word, n) & ~members[word];
          return Count(count_bits(members[word]));
        });
  }

  bool keep_independent_members(Budget& budget) {
    return cover("ella::mis::leave", {launcher_.graph(), members_.data(), covered_.covered(), true}, budget);
  }

  bool let_uncovered_join(Budget& budget) {
    return cover("ella::mis::join", {launcher_.graph(), others_.data(), covered_.covered(), false}, budget);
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
  bool cover(const char* label, const CoverPass& pass, Budget& budget) const {
    if (launcher_.shape().wide) return schedule_.run_wide(label, WideMisPass{{pass, {}}, states_.data()}, budget);
    return run_cover_pass(schedule_, label, pass, budget);
  }

  OrderedSchedule schedule_;
  WideRepair wide_repair_;
  CoveredStorage covered_;
  /// At the start.
  Array<Word> members_;
  Array<Word> others_;
};

Engines ordered_mis_engines() { return {{"ordered-mis", construct<OrderedMis>, false}, dynamic_mis_engine()}; }

}  // namespace ella::detail
