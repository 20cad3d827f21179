// Turau (2007): a maximal independent set under a distributed daemon. A node waits before it enters.
#include "ella/algorithms/engine/from_rules.hpp"
#include "ella/algorithms/mis/wave_solver.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

struct TurauMisRules : SetRules {
  static constexpr auto problem = mis_problem;
  static constexpr bool has_status = true;
  static constexpr bool starts_without_graph = true;
  static constexpr int rest_radius = 1;
  static constexpr bool favours_high_ids = false;
  static constexpr State wait = 2;

  ELLA_INLINE static bool is_counted(State state) { return state == in; }

  template <class G>
  ELLA_INLINE static bool has_lower(const G& g, Node i, State wanted) {
    return g.any_lower(i, [&](Node j) { return g.state(j) == wanted; });
  }

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const State state = g.state(i);
    if (G::keeps_counts && state == in && !has_in_neighbour(g, i)) return stay();
    if (state == in) return has_lower(g, i, in) ? become(i, out) : stay();
    if (has_in_neighbour(g, i)) return state == wait ? become(i, out) : stay();
    if (state == out) return become(i, wait);
    return has_lower(g, i, wait) ? stay() : become(i, in);
  }

  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return g.state(i) == wait || (g.state(i) == in) == has_in_neighbour(g, i);
  }

  static State scrambled(const Adjacency& /*graph*/, const Fault& fault) {
    return static_cast<State>(fault.value != 0 ? 1 : fault.noise % 2 * wait);
  }
  static std::vector<State> states(const Adjacency& /*graph*/, Node /*i*/) {
    return {State{out}, State{in}, State{wait}};
  }
  static std::string show(State state) { return state == wait ? "WAIT" : SetRules::show(state); }
};

/// The tuned lockstep kernel. A node is open while it waits. One that gets an IN neighbour stops waiting only in the
/// next round, so it lingers. No node begins to wait after the second round.
class LockstepTurauMis : public WaveMisSolver {
 public:
  LockstepTurauMis(const Instance& instance, const SolverOptions& options)
      : WaveMisSolver(instance, options, codec_of<TurauMisRules>, Closes::rows_that_linger) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    waves_.clear();
    Count members = survey(Rival::lower);
    for (;; members = 0) {
      const auto [waiting, stopping] = open_waiters(members > 0);
      const Count beginning = begin_waiting(members > 0);
      if (beginning == 0 && members == 0) break;
      const Count entered = waiting > 0 ? enter_once<TurauMisRules::favours_high_ids>() : 0;
      const Count moves = stopping + beginning + entered + (members > 0 ? settle_members(members) : 0);
      if (!budget.spend(moves) || moves == 0) return budget.outcome();
    }
    enter_until_maximal<TurauMisRules::favours_high_ids>(budget);
    keep_open_nodes_waiting();
    return budget.outcome();
  }

  /// Returns their number, and how many of them stop waiting in this round.
  std::pair<Count, Count> open_waiters(bool is_surveyed) {
    const std::uint8_t* states = states_.data();
    const BesideMembers beside = beside_members(is_surveyed);
    Word* open = waves_.open();
    Word* lingering = waves_.lingering();
    waves_.begin();
    return launcher_.count_two_sets(
        "ella::turau::open", KOKKOS_LAMBDA(std::size_t word) {
          open[word] = pack_bytes(states, word, 1);
          lingering[word] = open[word] & beside.word(word);
          return TwoWords{open[word], lingering[word]};
        });
  }

  /// Afterwards exactly the non-members with no IN neighbour wait. Returns how many did not before.
  Count begin_waiting(bool is_surveyed) {
    const Node n = nodes();
    const BesideMembers beside = beside_members(is_surveyed);
    const Word* open = waves_.open();
    std::uint8_t* states = states_.data();
    return launcher_.over_words(
        "ella::turau::wait", KOKKOS_LAMBDA(std::size_t word) {
          const Word members = pack_bytes(states, word);
          const Word waiting = existing_nodes(word, n) & ~members & ~beside.word(word);
          unpack_planes(members, waiting, states, word);
          return Count(count_bits(waiting & ~open[word]));
        });
  }

  void keep_open_nodes_waiting() {
    const Word* open = waves_.open();
    std::uint8_t* states = states_.data();
    launcher_.over_words(
        "ella::turau::write", KOKKOS_LAMBDA(std::size_t word) {
          const Word members = pack_bytes(states, word);
          unpack_planes(members, open[word] & ~members, states, word);
          return Count{0};
        });
  }

  /// The non-members with an IN neighbour: by the survey in the first round, and after it those that are closed.
  struct BesideMembers {
    const std::uint8_t* flags;
    Covered closed;

    ELLA_INLINE Word word(std::size_t index) const {
      return flags != nullptr ? pack_bytes(flags, index, has_in_neighbour) : closed.word(index);
    }
  };

 private:
  BesideMembers beside_members(bool is_surveyed) const {
    return {is_surveyed ? flags_.data() : nullptr, waves_.closed()};
  }
};

Algorithm turau_mis_algorithm() {
  const Bound bound{"max(3n-5,2n)", [](double n, double) { return larger(3 * n - 5, 2 * n); }};
  return algorithm_of<TurauMisRules>({"turau-mis", "Turau 2007", {Schedule::lockstep, Schedule::exclusive}, bound})
      .tune(Schedule::lockstep, {{"lockstep-turau-mis", construct<LockstepTurauMis>}});
}

}  // namespace ella::detail
