// Luby (1986): in each round, an undecided node joins if it draws a higher number than its undecided neighbours.
#include "ella/algorithms/engine/containers/covered.hpp"
#include "ella/algorithms/engine/containers/list_loop.hpp"
#include "ella/algorithms/engine/containers/open_rounds.hpp"
#include "ella/algorithms/engine/distributed/rank_solver.hpp"
#include "ella/algorithms/engine/generic/state_solver.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

/// In the wide shape the rounds are steps over a list on the device, so that the host need not wait for each.
struct LubyStep {
  KernelGraph graph;
  std::uint8_t* states;
  std::uint32_t* ends;
  Word seed;

  ELLA_INLINE Count operator()(Node i, const ListStep& step, Lanes lanes, Attempt& /*attempt*/) const {
    step.note_visits(1, lanes);
    const OpenRounds undecided{ends, step.number};
    if (undecided.end_of(i, lanes) != OpenRounds::no_end) return 0;
    const Neighbours row = graph.neighbours(i);
    const Word round_key = mix(seed, step.number);
    const Word own = mix(round_key + i);
    if (lanes.any(row,
                  [&](Node j) { return mix(round_key + j) > own && (step.number == 0 || undecided.contains(j)); })) {
      lanes.write([&] { step.next.push(i); });
      return 0;
    }
    lanes.write([&] { states[i] = 1, undecided.close(i); });
    lanes.each(row, [&](Node j) { undecided.close(j); });
    return 1;
  }
};

class LubyMis : public StateSolver<std::uint8_t> {
 public:
  LubyMis(const Instance& instance, const SolverOptions& options)
      : StateSolver(instance, options, codec_of<SetRules>),
        undecided_("ella::luby::undecided", launcher_.words()),
        decided_(launcher_, launcher_.shape().workers),
        loop_(launcher_),
        ends_("ella::luby::ends", launcher_.shape().wide ? nodes() : 0) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    states_.clear();
    if (launcher_.shape().wide) return run_wide(budget);
    const Covered decided = decided_.cleared();
    for (Count left = insert_all(launcher_, undecided_.data()); left > 0; left = retire(decided)) {
      if (!budget.spend(draw(left, mix(options_.seed, budget.outcome().rounds), decided))) break;
    }
    return budget.outcome();
  }

  Outcome run_wide(Budget& budget) {
    constexpr ListLoop::Plan plan{/*blind_launches=*/7};
    ends_.clear();
    const LubyStep step{launcher_.graph(), states_.data(), ends_.data(), options_.seed};
    const ListLoop::Result result = loop_.run("ella::luby::draw", loop_.all_nodes(), plan, budget, step);
    budget.add_rounds(result.fruitful_steps);
    budget.add_moves(Moves{result.sum, !result.has_ended});
    return budget.outcome();
  }

  /// Whether a node of the row draws more than `own`, when all are undecided. Four at a time miss few branches.
  ELLA_INLINE static bool is_outdrawn_by_any(Neighbours row, Word round_key, Word own) {
    const Node* j = row.first;
    for (; row.last - j >= 4; j += 4) {
      const Word most = larger(larger(mix(round_key + j[0]), mix(round_key + j[1])),
                               larger(mix(round_key + j[2]), mix(round_key + j[3])));
      if (most > own) return true;
    }
    Word most = 0;
    for (; j != row.last; ++j) most = larger(most, mix(round_key + *j));
    return most > own;
  }

  /// In later rounds few neighbours are undecided. They are picked out eight at a time, and only they draw.
  ELLA_INLINE static bool is_outdrawn(Neighbours row, NodeBits undecided, Word round_key, Word own) {
    for (; row.first != row.last; row.first += smaller<Node>(row.size(), 8)) {
      Word rivals = 0;
      for (Node k = 0; k < smaller<Node>(row.size(), 8); ++k) rivals |= undecided.bit(row[k]) << k;
      for (; rivals != 0; rivals &= rivals - 1) {
        if (mix(round_key + row[static_cast<Node>(lowest_bit(rivals))]) > own) return true;
      }
    }
    return false;
  }

  /// In the CPU's shape. A winner covers its row while that is in cache. Nobody reads the cover before the round is
  /// over.
  Count draw(Count left, Word round_key, const Covered& decided) {
    const KernelGraph graph = launcher_.graph();
    const NodeBits undecided{undecided_.data()};
    std::uint8_t* states = states_.data();
    return launcher_.over_nodes(
        "ella::luby::draw", undecided, left, KOKKOS_LAMBDA(Node i, Lanes lanes)->Count {
          const Neighbours row = graph.neighbours(i);
          const Word own = mix(round_key + i);
          const bool loses = left == graph.nodes ? is_outdrawn_by_any(row, round_key, own)
                                                 : is_outdrawn(row, undecided, round_key, own);
          if (loses) return 0;
          states[i] = 1;
          decided.cover(i, lanes);
          decided.cover(row, no_node, lanes);
          return 1;
        });
  }

  /// Returns how many nodes are still undecided.
  Count retire(const Covered& decided) {
    Word* undecided = undecided_.data();
    return launcher_.over_words(
        "ella::luby::retire",
        KOKKOS_LAMBDA(std::size_t word) { return Count(count_bits(undecided[word] &= ~decided.word(word))); });
  }

 private:
  Array<Word> undecided_;
  CoveredStorage decided_;
  ListLoop loop_;
  /// For `OpenRounds`.
  Array<std::uint32_t> ends_;
};

Algorithm luby_mis_algorithm() {
  Algorithm luby = clean_start_algorithm("luby-mis", "Luby 1986, with fresh random numbers each round", mis_problem,
                                         Schedule::lockstep, construct<LubyMis>);
  return luby.tune(Schedule::lockstep, {{"luby-mis-ranks", construct_luby_on_ranks}});
}

}  // namespace ella::detail
