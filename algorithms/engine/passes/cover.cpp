#include "ella/algorithms/engine/passes/cover.hpp"
#include "ella/inputs/base/profiling.hpp"

namespace ella::detail {

namespace {

struct UncoveredCandidates {
  const Word* candidates;
  const Word* covered;
  Node nodes;

  Word word(std::size_t index) const {
    return (candidates != nullptr ? candidates[index] : existing_nodes(index, nodes)) & ~covered[index];
  }
};

ELLA_INLINE void cover_row(Neighbours row, Node limit, Word* covered) {
  each_at_least_below(row, limit, [covered](Node j) { covered[j / 64] |= bit_of(j); });
}

}  // namespace

void cover_alone(const KernelGraph& graph, const Word* candidates, Word* covered, bool covers_higher) {
  const Node beyond = covers_higher ? no_node : 0;
  const auto choose = [graph, covered, beyond](Node i) {
    if ((covered[i / 64] & bit_of(i)) == 0) cover_row(graph.neighbours(i), i | beyond, covered);
  };
  visit_descending(graph, UncoveredCandidates{candidates, covered, graph.nodes}, batch_words_for(graph.nodes), choose,
                   has_many_isolated(graph));
}

bool run_cover_pass(const OrderedSchedule& schedule, const char* label, const CoverPass& pass, Budget& budget) {
  if (pass.covered.has_bytes()) return schedule.run_wide(label, WideCoverPass{pass, {}}, budget);
  if (schedule.workers() > 1) return schedule.run_chunked(label, pass, budget);
  budget.add_pass();
  const LoneKernel kernel(label);
  cover_alone(pass.graph, pass.candidates, pass.covered.planes, pass.covers_higher);
  return true;
}

}  // namespace ella::detail
