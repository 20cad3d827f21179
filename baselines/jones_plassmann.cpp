// Jones and Plassmann (1993): each node draws a weight, and takes the lowest free colour once its heavier
// neighbours have theirs. These are the waves of lockstep colouring, with weights in the place of ids.
#include "ella/algorithms/colouring/colour_rules.hpp"
#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/engine/schedules/state_solver.hpp"
#include "ella/algorithms/engine/schedules/waves.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

struct HeaviestFirstRule {
  Adjacency graph;
  Palette palette;
  Word key;

  ELLA_INLINE Word weight(Node i) const { return mix(key + i); }

  /// In a short row, the lightest of the heavier open neighbours, which tends to be the last to close.
  ELLA_INLINE Node blocker(Node i, bool is_first_look, const Node& watched, NodeBits open) const {
    const Neighbours row = graph.neighbours(i);
    const Word own = weight(i);
    if (row.size() >= 2 * long_watched_row) {
      for (const Node j : is_first_look ? row : row.above(watched)) {
        if (open.contains(j) && weight(j) > own) return j;
      }
      return no_node;
    }
    // Less `own`, a lighter weight wraps round to above every heavier one.
    Word least_excess = ~own;
    Node lightest = no_node;
    const auto weigh = [&](Node j) {
      const Word excess = weight(j) - own - 1;
      lightest = excess < least_excess ? j : lightest;
      least_excess = smaller(excess, least_excess);
    };
    if (is_first_look) {
      for (const Node j : row) weigh(j);
    } else {
      each_in_row_that(
          row, [&](Node j) { return open.bit(j); }, weigh);
    }
    return lightest;
  }

  ELLA_INLINE Count act(Node i, const Closer& closer) const {
    const Value colour = first_free(graph.neighbours(i), palette, closer.lanes);
    closer.lanes.write([&] { palette.set(i, colour); });
    closer.close(i);
    return 1;
  }
};

class JonesPlassmann : public StateSolver<BasicColourRules> {
 public:
  JonesPlassmann(const Instance& instance, const SolverOptions& options)
      : StateSolver(instance, options), waves_(launcher_), shades_("ella::jp::shades", padded(nodes())) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    shades_.clear();
    waves_.clear();
    launcher_.assign(waves_.open(), AllNodes{nodes()});
    waves_.begin();
    const HeaviestFirstRule rule{launcher_.graph(), {states_.data(), shades_.data()}, mix(options_.seed, 0)};
    waves_.play_out("ella::jp::colour", rule, budget);
    return budget.outcome();
  }

 private:
  Waves waves_;
  Array<std::uint8_t> shades_;
};

Algorithm jones_plassmann_algorithm() {
  return clean_start_algorithm("jones-plassmann-colouring", "Jones and Plassmann 1993, with random weights",
                               colouring_problem, Schedule::lockstep, construct<JonesPlassmann>);
}

}  // namespace ella::detail
