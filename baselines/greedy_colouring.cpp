// Sequential first fit: from the highest id down, each node takes the lowest colour that no neighbour has.
#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/baselines/sequential.hpp"

namespace ella::detail {
namespace {

class GreedyColouring : public SequentialSolver<Value> {
 public:
  using SequentialSolver::SequentialSolver;

 private:
  Moves solve(Deadline /*deadline*/) override {
    const KernelGraph graph = graph_;
    const Palette palette{states_.data(), shades_.data()};
    visit_descending(graph, AllNodes{graph.nodes}, most_batch_words,
                     [=](Node i) { palette.set(i, first_free(graph.neighbours(i).above(i), palette)); });
    return {graph.nodes};
  }

  Buffer<std::uint8_t> shades_ = host_array<std::uint8_t>(graph_.nodes);
};

}  // namespace

Algorithm greedy_colouring_algorithm() {
  return clean_start_algorithm("greedy-colouring", "sequential first fit in descending id order", colouring_problem,
                               Schedule::sequential, construct<GreedyColouring>);
}

}  // namespace ella::detail
