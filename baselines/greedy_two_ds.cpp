// Sequential local search: from the greedy independent set, replace two members by one until none can be.
#include "ella/algorithms/two_ds/swaps.hpp"
#include "ella/baselines/sequential.hpp"

namespace ella::detail {
namespace {

ELLA_INLINE void add_dominator(const KernelGraph& graph, Word* tallies, Node i) {
  tallies[i] += tally_of(i);
  each_in_row(graph.neighbours(i), [=](Node v) { tallies[v] += tally_of(i); });
}

class GreedyTwoDs : public SequentialSolver<std::uint8_t> {
 public:
  using SequentialSolver::SequentialSolver;

 private:
  Moves solve(Deadline deadline) override {
    const Count entered = greedy_independent_set(graph_, members_.data(), states_.data());
    for (std::size_t word = 0; word < members_.size(); ++word) members_[word] = pack_bytes(states_.data(), word);
    std::fill(tallies_.begin(), tallies_.end(), 0);
    std::fill(private_counts_.begin(), private_counts_.end(), 0);
    const SwapRules<KeptTallies<false>> swaps{
        graph_, states_.data(), {tallies_.data(), private_counts_.data()}, deadline};
    visit_descending(graph_, NodeBits{members_.data()}, most_batch_words, [swaps](Node i) {
      swaps.kept.prefetch_tallies(swaps.graph.neighbours(i));
      add_dominator(swaps.graph, swaps.kept.tallies, i);
    });
    for (const Word tally : tallies_) {
      if (dominator_count(tally) == 1) ++private_counts_[sole_dominator(tally)];
    }
    Worklist work(ring_.data(), queued_.data(), graph_.nodes);
    work.take(members_.data());
    const Moves swapped = swaps.drain(work);
    return {entered + swapped.count, swapped.is_cut_short};
  }

  Buffer<Word> members_ = host_array<Word>(words_for(graph_.nodes));
  Buffer<Word> tallies_ = host_array<Word>(graph_.nodes);
  Buffer<Node> private_counts_ = host_array<Node>(graph_.nodes);
  Buffer<Node> ring_ = host_array<Node>(graph_.nodes);
  Buffer<Word> queued_ = host_array<Word>(words_for(graph_.nodes));
};

}  // namespace

Algorithm greedy_two_ds_algorithm() {
  return clean_start_algorithm("greedy-2ds", "sequential local search from the greedy independent set", two_ds_problem,
                               Schedule::sequential, construct<GreedyTwoDs>);
}

}  // namespace ella::detail
