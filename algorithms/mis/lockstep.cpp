// The tuned lockstep kernel of MIS. A node is open while it is OUT and has no IN neighbour.
#include "ella/algorithms/mis/catalogue.hpp"
#include "ella/algorithms/mis/wave_solver.hpp"

namespace ella::detail {

class LockstepMis : public WaveMisSolver {
 public:
  LockstepMis(const Instance& instance, const SolverOptions& options, Rival rival)
      : WaveMisSolver(instance, options, codec_of<SetRules>, Closes::rows), rival_(rival) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    waves_.clear();
    if (const Count members = survey(rival_); members > 0) {
      open_beside_no_member();
      const Count entered = enter_once<SetRules::favours_high_ids>();
      const Count moves = entered + settle_members(members);
      if (!budget.spend(moves) || moves == 0) return budget.outcome();
    }
    open_unclosed();
    enter_until_maximal<SetRules::favours_high_ids>(budget);
    return budget.outcome();
  }

  /// For the first round, in which a member that leaves still keeps its neighbours out.
  void open_beside_no_member() {
    const Node n = nodes();
    const Word* members = members_.data();
    const std::uint8_t* flags = flags_.data();
    Word* open = waves_.open();
    launcher_.over_words(
        "ella::mis::open_first", KOKKOS_LAMBDA(std::size_t word) {
          open[word] = existing_nodes(word, n) & ~members[word] & ~pack_bytes(flags, word, has_in_neighbour);
          return Count{0};
        });
    waves_.begin();
  }

  void open_unclosed() {
    const Node n = nodes();
    const Covered closed = waves_.closed();
    Word* open = waves_.open();
    launcher_.over_words(
        "ella::mis::open", KOKKOS_LAMBDA(std::size_t word) {
          open[word] = existing_nodes(word, n) & ~closed.word(word);
          return Count{0};
        });
    waves_.begin();
  }

 private:
  Rival rival_;
};

Engine lockstep_mis_engine(bool has_tiebreak) {
  return {has_tiebreak ? "lockstep-mis-tiebreak" : "lockstep-mis",
          [has_tiebreak](const Instance& instance, const SolverOptions& options) {
            return std::make_unique<LockstepMis>(instance, options, has_tiebreak ? Rival::higher : Rival::any);
          }};
}

}  // namespace ella::detail
