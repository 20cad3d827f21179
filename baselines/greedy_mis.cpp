// Sequential greedy: from the highest id down, a node joins unless a neighbour has.
#include "ella/baselines/sequential.hpp"

namespace ella::detail {
namespace {

struct UncoveredNodes {
  const Word* covered;
  Node nodes;

  Word word(std::size_t index) const { return existing_nodes(index, nodes) & ~covered[index]; }
};

ELLA_INLINE void cover_lower_neighbours(const KernelGraph& graph, Node i, Word* covered) {
  each_at_least_below(graph.neighbours(i), i, [covered](Node j) { covered[j / 64] |= bit_of(j); });
}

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
  const UncoveredNodes uncovered{covered, graph.nodes};
  const auto join = [graph, covered](Node i) {
    if ((covered[i / 64] & bit_of(i)) == 0) cover_lower_neighbours(graph, i, covered);
  };
  visit_descending(graph, uncovered, batch_words_for(graph.nodes), join, has_many_isolated(graph));
  Count size = 0;
  for (std::size_t word = 0; word < words; ++word) {
    const Word chosen = uncovered.word(word);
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
