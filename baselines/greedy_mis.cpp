// Sequential greedy: from the highest id down, a node joins unless a neighbour has.
#include "ella/algorithms/engine/passes/cover.hpp"
#include "ella/baselines/sequential.hpp"

namespace ella::detail {
namespace {

class GreedyMis : public SequentialSolver<std::uint8_t> {
 public:
  using SequentialSolver::SequentialSolver;

 private:
  Moves solve(Deadline /*deadline*/) override {
    return {greedy_independent_set(graph_, covered_.data(), states_.data())};
  }

  Buffer<Word> covered_ = host_array<Word>(words_for(graph_.nodes));
};

}  // namespace

Count greedy_independent_set(const KernelGraph& graph, Word* covered, std::uint8_t* states) {
  const std::size_t words = words_for(graph.nodes);
  std::fill_n(covered, words, 0);
  cover_alone(graph, nullptr, covered, false);
  Count size = 0;
  for (std::size_t word = 0; word < words; ++word) {
    const Word chosen = existing_nodes(word, graph.nodes) & ~covered[word];
    unpack_bits(chosen, states, word);
    size += Count(count_bits(chosen));
  }
  return size;
}

Algorithm greedy_mis_algorithm() {
  return clean_start_algorithm("greedy-mis", "sequential greedy in descending id order", mis_problem,
                               Schedule::sequential, construct<GreedyMis>);
}

}  // namespace ella::detail
