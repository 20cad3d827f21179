// Jones and Plassmann (1993): each node draws a weight, and takes the lowest free colour once its heavier
// neighbours have theirs. A count of those that it still waits for makes the work linear.
#include "ella/algorithms/colouring/colour_rules.hpp"
#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/engine/parallel/covered.hpp"
#include "ella/algorithms/engine/schedules/state_solver.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

/// Until a node has a colour, its entry holds this flag and its count. One read then tells either.
struct ColoursOrCounts {
  static constexpr Value uncoloured = Value{1} << 31;
  Value* entries;

  ELLA_INLINE Value shade(Node j) const { return load(&entries[j]); }
  ELLA_INLINE Value colour(Node j) const { return load(&entries[j]); }
};

class JonesPlassmann : public StateSolver<BasicColourRules> {
 public:
  JonesPlassmann(const Instance& instance, const SolverOptions& options)
      : StateSolver(instance, without_contention(instance, options)),
        ready_("ella::jp::ready", launcher_.words()),
        unready_("ella::jp::unready", launcher_.words()),
        freed_(launcher_, launcher_.shape().workers) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    launcher_.assign(unready_.data(), AllNodes{nodes()});
    count_heavier_neighbours();
    return converge(budget, [&] { return colour_ready_nodes(take_freed_nodes()); });
  }

  void count_heavier_neighbours() {
    const Adjacency graph = launcher_.graph();
    const Word key = mix(options_.seed, 0);
    const Covered freed = freed_.cleared();
    Value* entries = states_.data();
    launcher_.over_all_nodes(
        "ella::jp::count", KOKKOS_LAMBDA(Node i, Lanes lanes) {
          lanes.write([&] {
            const Word own = mix(key + i);
            Node heavier = 0;
            for (const Node j : graph.neighbours(i)) heavier += mix(key + j) > own ? 1 : 0;
            entries[i] = ColoursOrCounts::uncoloured | heavier;
            if (heavier == 0) freed.cover(i, lanes);
          });
          return Count{0};
        });
  }

  /// Returns their arcs, since the late waves are a few hubs each.
  Offset take_freed_nodes() {
    const Adjacency graph = launcher_.graph();
    const Covered freed = freed_.covered();
    Word* ready = ready_.data();
    Word* unready = unready_.data();
    return launcher_.over_words(
        "ella::jp::ready", KOKKOS_LAMBDA(std::size_t word) {
          ready[word] = unready[word] == 0 ? 0 : unready[word] & freed.word(word);
          unready[word] &= ~ready[word];
          Offset arcs = 0;
          for (Word left = ready[word]; left != 0; left &= left - 1)
            arcs += 1 + graph.degree(static_cast<Node>(word * 64) + static_cast<Node>(lowest_bit(left)));
          return arcs;
        });
  }

  /// Ready nodes are never adjacent, so the neighbours without a colour are exactly the lighter ones.
  Count colour_ready_nodes(Offset arcs) {
    const Adjacency graph = launcher_.graph();
    const ColoursOrCounts table{states_.data()};
    const Covered freed = freed_.covered();
    const auto colour = KOKKOS_LAMBDA(Node i, Lanes lanes) {
      const Neighbours row = graph.neighbours(i);
      const Value free = first_free(row, table, lanes);
      lanes.write([&] { store(&table.entries[i], free); });
      lanes.each_that(
          row, [&](Node j) { return table.colour(j) >= ColoursOrCounts::uncoloured; },
          [&](Node j) {
            if (fetch_add(&table.entries[j], ~Value{0}) == ColoursOrCounts::uncoloured + 1) freed.cover(j, lanes);
          });
      return Count{1};
    };
    return launcher_.over_nodes("ella::jp::colour", NodeBits{ready_.data()}, launcher_.worth_in_nodes(arcs), colour,
                                FetchNeighbours<Value>{graph, table.entries});
  }

 private:
  Array<Word> ready_;
  Array<Word> unready_;
  CoveredStorage freed_;
};

Algorithm jones_plassmann_algorithm() {
  return clean_start_algorithm("jones-plassmann-colouring", "Jones and Plassmann 1993, with random weights",
                               colouring_problem, Schedule::lockstep, construct<JonesPlassmann>);
}

}  // namespace ella::detail
