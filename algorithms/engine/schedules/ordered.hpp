// The schedule of the tuned async kernels: one pass over a set of nodes, in place and in priority order, with no
// barrier and no waiting.
//
// A pass has
//   Word word(index)              the nodes that it may still have to visit
//   bool visit(node, Turn)        false if a higher node must be settled first
// Two workers may visit one node, so a visit must write the same whoever makes it, and however late.
#pragma once

#include <algorithm>
#include <atomic>
#include <vector>

#include "ella/algorithms/engine/parallel/budget.hpp"

namespace ella::detail {

template <class Term>
ELLA_INLINE Node least_of_eight(const Term& term) {
  Node least = no_node;
#if !defined(__CUDACC__) && !defined(__clang__)  // Clang warns wherever it declines, as under a sanitizer.
#pragma omp simd reduction(min : least)
#endif
  for (std::size_t k = 0; k < 8; ++k) least = smaller(least, term(k));
  return least;
}

struct Turn {
  /// All nodes from here up are settled.
  Node horizon;
  /// All nodes above this one are settled, by this worker or before the horizon.
  bool is_leading;
  Lanes lanes;

  /// False only if no neighbour lies between i and the horizon. For a short row that takes a few vector comparisons,
  /// where a search would miss a branch. They may run on into the next row, which only errs towards true.
  ELLA_INLINE bool may_be_blocked(const Adjacency& graph, Neighbours row, Node i) const {
    if (row.size() == 0) return false;
    if (is_device_code || row.size() > 32 || graph.targets + graph.offsets[graph.nodes] - row.first < 8) return true;
    if (row.size() <= 8) return least_of_eight([=](std::size_t k) { return row.first[k] - i; }) < horizon - i;
    const Node* second = row.first + smaller<Node>(8, row.size() - 8);
    const Node* third = row.first + smaller<Node>(16, row.size() - 8);
    const Node* fourth = row.last - 8;
    const Node nearest = least_of_eight([=](std::size_t k) {
      return smaller(smaller(row.first[k] - i, second[k] - i), smaller(third[k] - i, fourth[k] - i));
    });
    return nearest < horizon - i;
  }

  /// Those of a node's higher neighbours that lie below the horizon. Usually there are none.
  ELLA_INLINE Neighbours undecided(Neighbours higher) const {
    if (higher.size() == 0 || higher[0] >= horizon) return {higher.first, higher.first};
    return higher.below(horizon);
  }
};

/// Workers claim chunks from the top. One that finds a node blocked sets it aside and goes on. If it is still
/// blocked a few chunks later, the worker does the unfinished chunks above it itself, so a thread that has lost its
/// core holds nobody up.
template <class Pass>
class ChunkedPass {  // NOLINT(clang-analyzer-optin.performance.Padding): the counters get cache lines of their own
 public:
  ChunkedPass(const Adjacency& graph, const Pass& pass, std::size_t chunk_words, int workers, Deadline deadline = {})
      : graph_(graph),
        pass_(pass),
        chunk_words_(chunk_words),
        deadline_(deadline),
        is_done_(divide_up(words_for(graph.nodes), chunk_words)),
        active_(workers) {}

  void work(int worker) {
    NodeBatch batch;
    std::vector<Owed> owed;
    int futility = 0;
    for (std::size_t chunk = 0; (chunk = claim()) < is_done_.size();) {
      const std::size_t gathered = sweep(chunk, batch, worker);
      const bool was_futile = 2 * batch.size() > gathered && gathered >= fewest_nodes_to_judge;
      if (batch.size() > 0) owed.push_back({chunk, {batch.begin(), batch.end()}});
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
    const std::size_t chunk = next_.fetch_add(1, std::memory_order_relaxed);
    if (chunk % chunks_per_look_at_clock == 0 && deadline_.has_passed())
      next_.store(is_done_.size(), std::memory_order_relaxed);
    before_scheduling_step();
    return chunk;
  }

  void mark_done(std::size_t chunk) {
    before_scheduling_step();
    is_done_[chunk].store(true, std::memory_order_release);
  }

  std::size_t first_unfinished() {
    before_scheduling_step();
    const std::size_t known = finished_.load(std::memory_order_acquire);
    std::size_t chunk = known;
    while (chunk < is_done_.size() && is_done_[chunk].load(std::memory_order_acquire)) ++chunk;
    before_scheduling_step();
    // A late store may set the hint back, which costs a longer scan and no more.
    if (chunk > known + chunks_per_hint) finished_.store(chunk, std::memory_order_release);
    return chunk;
  }

  Turn turn_for(std::size_t chunk, int worker) {
    const std::size_t unfinished = first_unfinished();
    return {static_cast<Node>(top_word(unfinished) * 64), unfinished >= chunk, Lanes::of_worker(worker)};
  }

  bool retire() {
    int active = active_.load(std::memory_order_relaxed);
    before_scheduling_step();
    return active > 1 && active_.compare_exchange_strong(active, active - 1, std::memory_order_relaxed);
  }

  // Leaves the blocked nodes in `batch`, and returns how many it tried.
  std::size_t sweep(std::size_t chunk, NodeBatch& batch, int worker) {
    const Turn turn = turn_for(chunk, worker);
    const Pass pass = pass_;
    batch.gather(pass, top_word(chunk + 1), top_word(chunk));
    acquire_fence();
    before_scheduling_step();
    const std::size_t gathered = batch.size();
    // Two loops, so that the leader's has no trace of the checks.
    if (turn.is_leading) {
      batch.drain(graph_, [&](Node i) { return pass.visit(i, Turn{turn.horizon, true, Lanes::of_worker(worker)}); });
    } else {
      batch.drain(graph_, [&](Node i) { return pass.visit(i, Turn{turn.horizon, false, Lanes::of_worker(worker)}); });
    }
    if (batch.size() == 0) mark_done(chunk);
    return gathered;
  }

  void retry(std::vector<Owed>& owed, int worker) {
    const Pass pass = pass_;
    for (Owed& each : owed) {
      const Turn turn = turn_for(each.chunk, worker);
      std::size_t kept = 0;
      for (const Node i : each.blocked) {
        if ((pass.word(i / 64) & bit_of(i)) != 0 && !pass.visit(i, turn)) each.blocked[kept++] = i;
      }
      each.blocked.resize(kept);
      acquire_fence();
      if (kept == 0) mark_done(each.chunk);
    }
    owed.erase(std::remove_if(owed.begin(), owed.end(), [](const Owed& each) { return each.blocked.empty(); }),
               owed.end());
  }

  // The first unfinished chunk cannot be blocked, so this always gets somewhere.
  void help(std::vector<Owed>& owed, NodeBatch& batch, int worker) {
    if (const std::size_t chunk = first_unfinished(); chunk < owed.front().chunk) sweep(chunk, batch, worker);
    retry(owed, worker);
  }

  const Adjacency graph_;
  const Pass pass_;
  const std::size_t chunk_words_;
  const Deadline deadline_;
  std::vector<std::atomic<bool>> is_done_;
  alignas(64) std::atomic<std::size_t> next_{0};
  alignas(64) std::atomic<std::size_t> finished_{0};
  std::atomic<int> active_;
};

class OrderedSchedule {
 public:
  explicit OrderedSchedule(const Launcher& launcher)
      : launcher_(launcher),
        workers_(useful_workers(launcher)),
        unsettled_("ella::ordered::unsettled", launcher.shape().wide ? launcher.words() : 0) {}

  int workers() const { return workers_; }

  /// False if the time ran out.
  template <class Pass>
  bool run(const char* label, const Pass& pass, Budget& budget) const {
    if constexpr (is_host_backend) {
      if (!launcher_.shape().wide) {
        budget.add_pass();
        const Deadline deadline = launcher_.deadline_for_pass();
        ChunkedPass<Pass> chunked(launcher_.graph(), pass, launcher_.chunk_words(workers_), workers_, deadline);
        run_workers(label, workers_, [&](int worker) { chunked.work(worker); });
        if (deadline.has_passed()) stop_if_late();
        return true;
      }
    }
    return run_wide(label, pass, budget);
  }

  /// A blocked thread ends, and the next launch tries its node again.
  template <class Pass>
  bool run_wide(const char* label, const Pass& pass, Budget& budget) const {
    const NodeBits unsettled{unsettled_.data()};
    const Node nodes = launcher_.graph().nodes;
    for (Count left = launcher_.assign(unsettled.words, pass); left > 0;) {
      if (!budget.add_moves(0)) return false;
      budget.add_pass();
      left = launcher_.over_nodes_wide(
          label, unsettled,
          KOKKOS_LAMBDA(Node i, Lanes lanes)->Count {
            if (!pass.visit(i, Turn{nodes, false, lanes})) return 1;
            lanes.write([&] { unsettled.erase(i); });
            return 0;
          },
          NodeOrder::descending(nodes));
    }
    return true;
  }

 private:
  // One, if the graph is so small that workers would trade the same few cache lines, or if most of a sample of its
  // nodes have a neighbour in the next chunks up: then the chunks form a chain.
  static int useful_workers(const Launcher& launcher) {
    const Adjacency& graph = launcher.graph();
    const int workers = launcher.workers_for(graph.nodes / 2);
    if (workers == 1 || launcher.shape().wide || launcher.shape().chunk != 0) return workers;
    constexpr Node samples = 64;
    const std::size_t two_chunks = 128 * launcher.chunk_words(workers);
    Node chained = 0;
    for (Node k = 0; k < samples; ++k) {
      const auto i = static_cast<Node>(mix(k) % graph.nodes);
      const Neighbours higher = graph.neighbours(i).above(i);
      chained += higher.size() > 0 && higher[0] - i < two_chunks ? 1 : 0;
    }
    return chained > samples * 3 / 4 ? 1 : workers;
  }

  const Launcher& launcher_;
  int workers_;
  Array<Word> unsettled_;
};

}  // namespace ella::detail
