// How the CPU's shape walks a set of nodes. It gathers the members of some words into a batch, highest first, so that
// their rows can be fetched ahead. A set is anything that has `Word word(index)`.
#pragma once

#include <array>

#include "ella/algorithms/engine/backend/fetching.hpp"
#include "ella/algorithms/engine/backend/time_limit.hpp"

namespace ella::detail {

/// The nodes that exist in one word.
ELLA_INLINE Word existing_nodes(std::size_t word, Node nodes) {
  return word < nodes / 64 ? ~Word{0} : bit_of(nodes) - 1;
}

/// The nodes of one word that lie from `low` up to `limit`.
ELLA_INLINE Word nodes_between(std::size_t word, Node low, Node limit) {
  return existing_nodes(word, limit) & ~(word == low / 64 ? bit_of(low) - 1 : 0);
}

struct AllNodes {
  Node nodes;

  ELLA_INLINE Word word(std::size_t index) const { return existing_nodes(index, nodes); }
  ELLA_INLINE static bool contains(Node /*i*/) { return true; }
};

inline constexpr std::size_t most_batch_words = 128;
using Batch = std::array<Node, most_batch_words * 64>;

/// Returns their number.
template <class Set>
std::size_t gather_members(const Set& set, std::size_t first_word, std::size_t last_word, Node* batch) {
  Node* end = batch;
  for (std::size_t index = last_word; index-- > first_word;) {
    Word bits = set.word(index);
    end += count_bits(bits);
    // Backwards from the word's end, since clearing the lowest bit is the faster step.
    for (Node* at = end; bits != 0; bits &= bits - 1)
      *--at = static_cast<Node>(index * 64) + static_cast<Node>(lowest_bit(bits));
  }
  return static_cast<std::size_t>(end - batch);
}

/// Returns how many are left. In a skewed graph a third of the nodes are isolated, and no branch predicts which.
inline std::size_t drop_isolated(const KernelGraph graph, Node* batch, std::size_t size) {
  std::size_t kept = 0;
  for (std::size_t k = 0; k < size; ++k) {
    const Node i = batch[k];
    batch[kept] = i;
    kept += graph.degree(i) > 0 ? 1 : 0;
  }
  return kept;
}

/// By a sample: whether `drop_isolated` would save more than it costs.
inline bool has_many_isolated(const KernelGraph& graph) {
  constexpr Node samples = 64;
  constexpr Node fewest_nodes = 4096;
  Node isolated = 0;
  for (Node k = 0; k < samples && graph.nodes >= fewest_nodes; ++k)
    isolated += graph.degree(static_cast<Node>(high_product(mix(k), graph.nodes))) == 0 ? 1 : 0;
  return isolated > samples / 8;
}

/// A body may have `fetch(node)`, which fetches what its visit will need beyond the node's row.
template <class Body>
auto fetch_for(const Body& body, Node i, int /*preferred*/) -> decltype(body.fetch(i)) {
  body.fetch(i);
}
template <class Body>
void fetch_for(const Body& /*body*/, Node /*i*/, long /*otherwise*/) {}

/// A visit takes a few nanoseconds. So the caller should have all of it inlined, and visit with copies that no store
/// can alias, as the graph here is. `body` is what the visit calls.
template <class Visit, class Body>
void visit_batch(const KernelGraph graph, const Node* batch, std::size_t size, const Visit& visit, const Body& body) {
  for_each_listed(
      graph, batch, 1, 0, size, [&](std::size_t k) { visit(batch[k]); },
      ahead<3>([&](std::size_t k) { fetch_for(body, batch[k], 0); }));
}

/// On one host thread, highest first. The set is read a batch ahead of the visits.
template <class Set, class Visit>
[[gnu::flatten]] void visit_descending(const KernelGraph& graph, const Set& set, std::size_t batch_words,
                                       const Visit visit, bool skips_isolated = false) {
  Batch batch;
  for (std::size_t last = words_for(graph.nodes), batches = 1; last > 0;
       last -= smaller(last, batch_words), ++batches) {
    if (batch_words == most_batch_words || batches % 8 == 0) stop_if_late();
    const std::size_t size = gather_members(set, last - smaller(last, batch_words), last, batch.data());
    visit_batch(graph, batch.data(), skips_isolated ? drop_isolated(graph, batch.data(), size) : size, visit, visit);
  }
}

/// Small enough that what is gathered is seldom settled by its own batch, or blocked by another worker's. With many
/// workers it stays large enough to fetch rows ahead, as long as all their batches hold under one neighbour of a node.
inline std::size_t batch_words_for(Node nodes, int workers = 1, Offset mean_degree = 1) {
  constexpr std::size_t batches_alone = 64;
  constexpr std::size_t batches_per_worker = 512;
  const std::size_t fewest_batches_per_worker = larger<Offset>(mean_degree, 16);
  constexpr std::size_t words_to_fetch_ahead = 16;
  const std::size_t share = words_for(nodes) / static_cast<std::size_t>(workers);
  std::size_t words = share / (workers == 1 ? batches_alone : batches_per_worker);
  if (workers > 2) words = larger(words, smaller(share / fewest_batches_per_worker, words_to_fetch_ahead));
  return smaller(larger<std::size_t>(words, 2), most_batch_words);
}

}  // namespace ella::detail
