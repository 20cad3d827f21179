// Jones and Plassmann (1993): each node draws a weight, and takes the lowest free colour once its heavier
// neighbours have theirs. A count of those that it still waits for makes the work linear.
#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/schedules/state_solver.hpp"
#include "ella/baselines/catalogue.hpp"

namespace ella::detail {

class JonesPlassmann : public StateSolver<ColourRules> {
 public:
  JonesPlassmann(const Instance& instance, const SolverOptions& options)
      : StateSolver(instance, options),
        shades_("ella::jp::shades", nodes()),
        awaited_("ella::jp::awaited", nodes()),
        ready_("ella::jp::ready", launcher_.words()),
        next_("ella::jp::next", launcher_.words()) {}

  Outcome run(const Limits& limits) override {
    Budget budget(limits);
    shades_.clear();
    next_.clear();
    count_heavier_neighbours();
    return budget.until_silent([&] { return colour_ready_nodes(); });
  }

  void count_heavier_neighbours() {
    const Adjacency graph = launcher_.graph();
    const Word key = mix(options_.seed, 0);
    const NodeBits next{next_.data()};
    Node* awaited = awaited_.data();
    launcher_.over_all_nodes(
        "ella::jp::count", KOKKOS_LAMBDA(Node i, Lanes lanes) {
          lanes.write([&] {
            const Word own = mix(key + i);
            Node heavier = 0;
            for (const Node j : graph.neighbours(i)) heavier += mix(key + j) > own ? 1 : 0;
            awaited[i] = heavier;
            if (heavier == 0) next.insert(i);
          });
          return Count{0};
        });
  }

  Count colour_ready_nodes() {
    const Adjacency graph = launcher_.graph();
    const Palette palette{states_.data(), shades_.data()};
    const NodeBits next{next_.data()};
    Node* awaited = awaited_.data();
    const Count ready = launcher_.take(next.words, ready_.data());
    // Ready nodes are never adjacent, so the neighbours without a colour are exactly the lighter ones.
    return launcher_.over_nodes(
        "ella::jp::colour", NodeBits{ready_.data()}, ready, KOKKOS_LAMBDA(Node i, Lanes lanes) {
          const Neighbours row = graph.neighbours(i);
          for (Node k = 0; k < smaller<Node>(row.size(), 64); ++k) prefetch(&awaited[row[k]]);
          const Value colour = first_free(row, palette, lanes);
          lanes.write([&] { palette.set(i, colour); });
          lanes.each(row, [&](Node j) {
            if (palette.shade(j) == 0 && fetch_add(&awaited[j], ~Node{0}) == 1) next.insert(j);
          });
          return Count{1};
        });
  }

 private:
  Array<std::uint8_t> shades_;
  Array<Node> awaited_;
  Array<Word> ready_;
  Array<Word> next_;
};

Algorithm jones_plassmann_algorithm() {
  return clean_start_algorithm("jones-plassmann-colouring", "Jones and Plassmann 1993, with random weights",
                               Problem::colouring, Schedule::lockstep, construct<JonesPlassmann>);
}

}  // namespace ella::detail
