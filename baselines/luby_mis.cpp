// Luby (1986): in each round, an undecided node joins if it draws a higher number than its undecided neighbours.
#include "ella/algorithms/schedules/state_solver.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

class LubyMis : public StateSolver<SetRules> {
 public:
  LubyMis(const Instance& instance, const SolverOptions& options)
      : StateSolver(instance, options),
        undecided_("ella::luby::undecided", launcher_.words()),
        winners_("ella::luby::winners", launcher_.words()) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    states_.clear();
    for (Count left = launcher_.assign(undecided_.data(), AllNodes{nodes()}); left > 0;) {
      const Count winners = draw(left, mix(options_.seed, budget.outcome().rounds));
      if (!budget.spend(winners)) break;
      left = retire(winners);
    }
    return budget.outcome();
  }

  Count draw(Count left, Word round_key) {
    const Adjacency graph = launcher_.graph();
    const NodeBits undecided{undecided_.data()};
    std::uint8_t* states = states_.data();
    return launcher_.over_nodes(
        "ella::luby::draw", undecided, left, KOKKOS_LAMBDA(Node i, Lanes lanes)->Count {
          const Word own = mix(round_key + i);
          if (lanes.any(graph.neighbours(i),
                        [&](Node j) { return (undecided.contains(j) ? mix(round_key + j) : 0) > own; }))
            return 0;
          lanes.write([&] { states[i] = 1; });
          return 1;
        });
  }

  /// Returns how many nodes are still undecided.
  Count retire(Count winner_count) {
    const Adjacency graph = launcher_.graph();
    const NodeBits undecided{undecided_.data()};
    const NodeBits winners{winners_.data()};
    const std::uint8_t* states = states_.data();
    launcher_.over_words(
        "ella::luby::winners", KOKKOS_LAMBDA(std::size_t word) {
          winners.words[word] = undecided.words[word] == 0 ? 0 : undecided.words[word] & pack_bytes(states, word);
          undecided.words[word] &= ~winners.words[word];
          return Count{0};
        });
    launcher_.over_nodes(
        "ella::luby::cover", winners, winner_count, KOKKOS_LAMBDA(Node i, Lanes lanes) {
          lanes.each(graph.neighbours(i), [&](Node j) {
            if (undecided.contains(j)) undecided.erase(j);
          });
          return Count{0};
        });
    return launcher_.assign(winners.words, undecided);
  }

 private:
  Array<Word> undecided_;
  Array<Word> winners_;
};

Algorithm luby_mis_algorithm() {
  return clean_start_algorithm("luby-mis", "Luby 1986, with fresh random numbers each round", Problem::mis,
                               Schedule::lockstep, construct<LubyMis>);
}

}  // namespace ella::detail
