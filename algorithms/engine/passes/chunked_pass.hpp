// The ordered pass in the CPU's shape.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "ella/algorithms/engine/backend/budget.hpp"
#include "ella/algorithms/engine/passes/visit_context.hpp"

namespace ella::detail {

/// Workers claim chunks from the top. One that finds a node blocked sets it aside and goes on. If it is still
/// blocked a few chunks later, the worker does the unfinished chunks above it itself, so a thread that has lost its
/// core holds nobody up.
template <class Pass>
class ChunkedPass {  // NOLINT(clang-analyzer-optin.performance.Padding): the counters get cache lines of their own
 public:
  ChunkedPass(const KernelGraph& graph, const Pass& pass, std::size_t chunk_words, int workers, Deadline deadline = {})
      : graph_(graph),
        pass_(pass),
        chunk_words_(chunk_words),
        deadline_(deadline),
        skips_isolated_(Pass::skips_isolated && has_many_isolated(graph)),
        is_done_(divide_up(words_for(graph.nodes), chunk_words)),
        active_(static_cast<std::uint32_t>(workers)) {}

  void work(int worker) {
    Batch batch;
    std::vector<Owed> owed;
    int futility = 0;
    for (std::size_t chunk = 0; (chunk = claim()) < is_done_.size();) {
      const auto [tried, blocked] = sweep(chunk, batch, worker);
      const bool was_futile = 2 * blocked > tried && tried >= fewest_nodes_to_judge;
      if (blocked > 0) owed.push_back({chunk, {batch.begin(), batch.begin() + blocked}});
      retry(owed, worker);
      while (!owed.empty() && (was_futile || owed.size() > patience)) help(owed, batch, worker);
      // Long chains leave nothing to share, and a second worker would only be in the way.
      futility = was_futile ? futility + 2 : larger(futility - 1, 0);
      if (futility >= futility_to_retire && retire()) break;
    }
    // Also after retiring: others redo only the chunks that block them, so nobody else need ever finish these.
    while (!owed.empty()) help(owed, batch, worker);
  }

 private:
  /// A worker helps out once it owes more chunks than this.
  static constexpr std::size_t patience = 4;
  /// A sweep is futile if most of at least this many nodes are blocked. It adds 2 to the futility, and another takes 1.
  static constexpr std::size_t fewest_nodes_to_judge = 32;
  static constexpr int futility_to_retire = 6;
  static constexpr std::size_t chunks_per_look_at_clock = 4;
  static constexpr std::size_t chunks_per_hint = 32;

  struct Owed {
    std::size_t chunk;
    std::vector<Node> blocked;
  };

  std::size_t top_word(std::size_t chunk) const {
    const std::size_t words = words_for(graph_.nodes);
    return words - smaller(words, chunk * chunk_words_);
  }

  // Past the deadline there are no more. Those claimed so far are still finished, so nobody is left blocked.
  std::size_t claim() {
    before_scheduling_step();
    const std::size_t chunk = fetch_add(&next_, 1);
    if (chunk % chunks_per_look_at_clock == 0 && deadline_.has_passed()) store(&next_, is_done_.size());
    before_scheduling_step();
    return chunk;
  }

  void mark_done(std::size_t chunk) {
    before_scheduling_step();
    // A visit may have found its node settled by another worker. What that one wrote is handed on too.
    acquire_fence();
    store_release(&is_done_[chunk], 1);
  }

  std::size_t first_unfinished() {
    before_scheduling_step();
    const std::size_t known = load_acquire(&finished_);
    std::size_t chunk = known;
    while (chunk < is_done_.size() && load_acquire(&is_done_[chunk]) != 0) ++chunk;
    before_scheduling_step();
    // A late store may set the hint back, which costs a longer scan and no more.
    if (chunk > known + chunks_per_hint) store_release(&finished_, chunk);
    return chunk;
  }

  VisitContext context_for(std::size_t chunk, int worker) {
    const std::size_t unfinished = first_unfinished();
    return {static_cast<Node>(top_word(unfinished) * 64), unfinished >= chunk, Lanes::of_worker(worker)};
  }

  bool retire() {
    const std::uint32_t active = load(&active_);
    before_scheduling_step();
    return active > 1 && compare_exchange(&active_, active, active - 1);
  }

  // Returns how many nodes it tried, and how many of them were blocked. Those are left at the front of `batch`.
  std::pair<std::size_t, std::size_t> sweep(std::size_t chunk, Batch& batch, int worker) {
    const VisitContext context = context_for(chunk, worker);
    std::size_t size = gather_members(pass_, top_word(chunk + 1), top_word(chunk), batch.data());
    if (skips_isolated_) size = drop_isolated(graph_, batch.data(), size);
    before_scheduling_step();
    // Two loops, so that the leader's has no trace of the checks.
    const std::size_t blocked = context.is_leading ? keep_blocked<true>(batch.data(), size, context.horizon, worker)
                                                   : keep_blocked<false>(batch.data(), size, context.horizon, worker);
    if (blocked == 0) mark_done(chunk);
    return {size, blocked};
  }

  template <bool IsLeading>
  [[gnu::flatten]] std::size_t keep_blocked(Node* batch, std::size_t size, Node horizon, int worker) const {
    const Pass pass = pass_;
    std::size_t blocked = 0;
    visit_batch(
        graph_, batch, size,
        [&](Node i) {
          if (pass.visit(i, VisitContext{horizon, IsLeading, Lanes::of_worker(worker)}) != unblocked)
            batch[blocked++] = i;
        },
        pass);
    return blocked;
  }

  void retry(std::vector<Owed>& owed, int worker) {
    const Pass pass = pass_;
    for (Owed& each : owed) {
      const VisitContext context = context_for(each.chunk, worker);
      std::size_t kept = 0;
      for (const Node i : each.blocked) {
        if (pass.contains(i) && pass.visit(i, context) != unblocked) each.blocked[kept++] = i;
      }
      each.blocked.resize(kept);
      if (kept == 0) mark_done(each.chunk);
    }
    owed.erase(std::remove_if(owed.begin(), owed.end(), [](const Owed& each) { return each.blocked.empty(); }),
               owed.end());
  }

  // The first unfinished chunk cannot be blocked, so this always gets somewhere.
  void help(std::vector<Owed>& owed, Batch& batch, int worker) {
    if (const std::size_t chunk = first_unfinished(); chunk < owed.front().chunk) sweep(chunk, batch, worker);
    retry(owed, worker);
  }

  const KernelGraph graph_;
  const Pass pass_;
  const std::size_t chunk_words_;
  const Deadline deadline_;
  const bool skips_isolated_;
  std::vector<std::uint8_t> is_done_;
  alignas(64) std::size_t next_ = 0;
  alignas(64) std::size_t finished_ = 0;
  std::uint32_t active_;
};

}  // namespace ella::detail
