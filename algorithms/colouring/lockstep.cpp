// The tuned lockstep kernel of colouring. A node that is not at its mex is open, and takes its mex in the round after
// its last higher open neighbour. Giving up a colour may open neighbours for the next series of waves.
#include "ella/algorithms/colouring/catalogue.hpp"
#include "ella/algorithms/colouring/colour_rules.hpp"
#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/engine/generic/state_solver.hpp"
#include "ella/algorithms/engine/passes/waves.hpp"

namespace ella::detail {

struct HighestFirstRule {
  KernelGraph graph;
  Palette palette;
  NodeBits woken;
  /// Nobody wants a colour above this, so giving one up wakes nobody.
  Value highest_mex;
  /// Whether all colours began above it, as from the empty start. Lower neighbours then need no reading.
  bool is_clean;

  /// The lowest of the higher open neighbours, which tends to be the last to close.
  template <class Open>
  ELLA_INLINE Node blocker(Node i, bool is_first_look, const Node& last_blocker, Open open, Lanes lanes) const {
    const Neighbours row = graph.neighbours(i);
    const Node passed = is_first_look || row.size() < 2 * long_blocked_row ? i : last_blocker;
    return lanes.find(row.above(passed), [&](Node j) { return open.contains(j); });
  }

  ELLA_INLINE static bool has_acted(Node /*i*/) { return true; }

  /// Nodes that act in one round are never adjacent, so writing in place is the same as writing the next round's.
  template <class AnyCloser>
  ELLA_INLINE Count act(Node i, const AnyCloser& closer) const {
    const Lanes lanes = closer.lanes;
    const Neighbours row = graph.neighbours(i);
    const auto old = is_clean ? no_node : static_cast<Value>(lanes.once([&] { return Word{palette.colours[i]}; }));
    const Value colour = first_free(is_clean ? row.above(i) : row, palette, lanes);
    lanes.write([&] { palette.set(i, colour); });
    closer.close(i);
    if (colour != old && old <= highest_mex) {
      const Value old_shade = smaller(old, Palette::deepest_shade - 1);
      lanes.each_that(
          row, [&](Node j) { return Word{palette.shade(j) > old_shade} > closer.open.bit(j); },
          [&](Node j) {
            if (palette.colour(j) > old) woken.insert(j);
          });
    }
    return Count{colour != old};
  }
};

class LockstepColouring : public StateSolver<Value> {
 public:
  LockstepColouring(const Instance& instance, const SolverOptions& options)
      : StateSolver(instance, options, codec_of<BasicColourRules>),
        highest_mex_(instance.graph().max_degree() + 1),
        waves_(launcher_, Closes::itself),
        shades_("ella::colouring::shades", padded(nodes())),
        doubtful_("ella::colouring::doubtful", launcher_.words()),
        woken_("ella::colouring::woken", launcher_.words()) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    HighestFirstRule rule{launcher_.graph(), palette(), {woken_.data()}, highest_mex_, shade() == 0};
    rule.is_clean ? void(insert_all(launcher_, woken_.data())) : wake_those_off_their_mex();
    for (; move_members(launcher_, woken_.data(), waves_.open()) > 0; rule.is_clean = false) {
      waves_.clear();
      waves_.begin();
      if (!waves_.play_out("ella::colouring::move", rule, budget)) break;
    }
    return budget.outcome();
  }

  /// Fills the one-byte copies. Returns how many colours could be some node's mex.
  Count shade() {
    const Palette colours = palette();
    const Value highest_mex = highest_mex_;
    const Node n = nodes();
    return launcher_.over_ranges(
        "ella::colouring::shade", n, n / 8, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const Palette local = colours;
          const Value most = highest_mex;
          Node low = 0;
          for (std::size_t i = begin; i < end; ++i) {
            low += local.colours[i] <= most ? 1 : 0;
            local.shades[i] = static_cast<std::uint8_t>(smaller(local.colours[i], Value{Palette::deepest_shade}));
          }
          return Count{low};
        });
  }

  void wake_those_off_their_mex() {
    const KernelGraph graph = launcher_.graph();
    const Palette colours = palette();
    const NodeBits woken{woken_.data()};
    Word* doubtful = doubtful_.data();
    const Count doubts = launcher_.over_ranges(
        "ella::colouring::too_high", launcher_.words(), graph.nodes, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          Count size = 0;
          for (std::size_t word = begin; word < end; ++word) {
            Word too_high = 0;
            for (auto i = static_cast<Node>(word * 64); i < smaller<std::size_t>(word * 64 + 64, graph.nodes); ++i)
              too_high |= Word{colours.colours[i] > graph.degree(i) + 1} << (i % 64);
            woken.words[word] = too_high;
            size += Count(count_bits(doubtful[word] = existing_nodes(word, graph.nodes) & ~too_high));
          }
          return size;
        });
    launcher_.over_nodes(
        "ella::colouring::examine", NodeBits{doubtful}, doubts, KOKKOS_LAMBDA(Node i, Lanes lanes) {
          if (first_free(graph.neighbours(i), colours, lanes) != colours.colours[i])
            lanes.write([&] { woken.insert(i); });
          return Count{0};
        });
  }

 private:
  Palette palette() const { return {states_.data(), shades_.data()}; }

  Value highest_mex_;
  Waves waves_;
  Array<std::uint8_t> shades_;
  Array<Word> doubtful_;
  Array<Word> woken_;
};

Engine lockstep_colouring_engine() { return {"lockstep-colouring", construct<LockstepColouring>, false}; }

}  // namespace ella::detail
