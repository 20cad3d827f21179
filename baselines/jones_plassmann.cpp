// Jones and Plassmann (1993): each node draws a weight, and takes the lowest free colour once its heavier
// neighbours have theirs. These are the waves of lockstep colouring, with weights in the place of ids.
#include "ella/algorithms/colouring/colour_rules.hpp"
#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/engine/generic/state_solver.hpp"
#include "ella/algorithms/engine/passes/waves.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

struct HeaviestFirstRule {
  static constexpr Node window = 64;

  KernelGraph graph;
  Palette palette;
  Word key;
  /// For each node, the heavier neighbours that were open at its last look, as places in one window of its row.
  Word* awaited;

  ELLA_INLINE Word weight(Node i) const { return mix(key + i); }

  /// The lightest of the heavier open neighbours in the first window that has any. It tends to be the last to close.
  template <class Open>
  ELLA_INLINE Node blocker(Node i, bool is_first_look, const Node& last_blocker, Open open, Lanes lanes) const {
    Neighbours rest = graph.neighbours(i);
    const Word own = weight(i);
    if (lanes.is_team())
      return lanes.find(is_first_look ? rest : rest.above(last_blocker),
                        [&](Node j) { return open.contains(j) && weight(j) > own; });
    if (!is_first_look && rest.size() > window) rest.first += rest.below(last_blocker).size() / window * window;
    Word places = is_first_look ? heavier(rest, own) : still_open(rest, awaited[i], open);
    while (places == 0 && rest.size() > window) {
      rest.first += window;
      places = still_open(rest, heavier(rest, own), open);
    }
    awaited[i] = places;
    return lightest(rest, places);
  }

  ELLA_INLINE Word heavier(Neighbours row, Word own) const {
    Word places = 0;
    for (Word place = 0; place < smaller(row.size(), Node{window}); ++place)
      places |= Word{weight(row.first[place]) > own} << place;
    return places;
  }

  template <class Open>
  ELLA_INLINE static Word still_open(Neighbours row, Word places, Open open) {
    Word kept = 0;
    for (; places != 0; places &= places - 1) kept |= open.bit(row.first[lowest_bit(places)]) << lowest_bit(places);
    return kept;
  }

  /// no_node if there are no places.
  ELLA_INLINE Node lightest(Neighbours row, Word places) const {
    Word least = ~Word{0};
    Node found = no_node;
    for (; places != 0; places &= places - 1) {
      const Node j = row.first[lowest_bit(places)];
      found = weight(j) <= least ? j : found;
      least = smaller(least, weight(j));
    }
    return found;
  }

  ELLA_INLINE static bool has_acted(Node /*i*/) { return true; }

  template <class AnyCloser>
  ELLA_INLINE Count act(Node i, const AnyCloser& closer) const {
    const Value colour = first_free(graph.neighbours(i), palette, closer.lanes);
    closer.lanes.write([&] { palette.set(i, colour); });
    closer.close(i);
    return 1;
  }
};

class JonesPlassmann : public StateSolver<Value> {
 public:
  JonesPlassmann(const Instance& instance, const SolverOptions& options)
      : StateSolver(instance, options, codec_of<BasicColourRules>),
        waves_(launcher_, Closes::itself),
        shades_("ella::jp::shades", padded(nodes())),
        awaited_("ella::jp::awaited", nodes()) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    shades_.clear();
    waves_.clear();
    insert_all(launcher_, waves_.open());
    waves_.begin();
    const HeaviestFirstRule rule{
        launcher_.graph(), {states_.data(), shades_.data()}, mix(options_.seed, 0), awaited_.data()};
    waves_.play_out("ella::jp::colour", rule, budget);
    return budget.outcome();
  }

 private:
  Waves waves_;
  Array<std::uint8_t> shades_;
  Array<Word> awaited_;
};

Algorithm jones_plassmann_algorithm() {
  return clean_start_algorithm("jones-plassmann-colouring", "Jones and Plassmann 1993, with random weights",
                               colouring_problem, Schedule::lockstep, construct<JonesPlassmann>);
}

}  // namespace ella::detail
