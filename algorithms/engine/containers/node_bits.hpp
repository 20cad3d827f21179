// Sets of nodes as bits, which are the work lists of the tuned kernels: in priority order, and free of repeats.
#pragma once

#include <cstring>

#include "ella/algorithms/engine/backend/time_limit.hpp"

namespace ella::detail {

/// The nodes that exist in one word.
ELLA_INLINE Word existing_nodes(std::size_t word, Node nodes) {
  return word < nodes / 64 ? ~Word{0} : bit_of(nodes) - 1;
}

/// Byte arrays are padded to this, so that they can be read 64 nodes at a time.
inline std::size_t padded(Node nodes) { return words_for(nodes) * 64; }

/// The lowest bits of eight bytes, side by side.
ELLA_INLINE Word gather_bits(Word eight) { return (eight & 0x0101010101010101) * 0x0102040810204080 >> 56; }

/// Bit `shift` of 64 bytes, which no thread is writing.
ELLA_INLINE Word pack_bytes(const std::uint8_t* bytes, std::size_t word, int shift = 0) {
  Word bits = 0;
  for (std::size_t part = 0; part < 8; ++part) {
    Word eight = 0;
    memcpy(&eight, bytes + word * 64 + part * 8, 8);
    bits |= gather_bits(eight >> shift) << (part * 8);
  }
  return bits;
}

/// Which of 64 bytes are not 0. Threads may be writing them.
ELLA_INLINE Word nonzero_bytes(const std::uint8_t* bytes, std::size_t word) {
  constexpr Word low_seven = 0x7F7F7F7F7F7F7F7F;
  const Word* eights = reinterpret_cast<const Word*>(bytes) + word * 8;
  Word any = 0;
  for (std::size_t part = 0; part < 8; ++part) any |= load(&eights[part]);
  Word bits = 0;
  for (std::size_t part = 0; part < 8 && any != 0; ++part) {
    const Word eight = load(&eights[part]);
    bits |= gather_bits((((eight & low_seven) + low_seven) | eight) >> 7) << (part * 8);
  }
  return bits;
}

/// The same for bytes that are all 1 or 0.
ELLA_INLINE Word flags_as_bits(const std::uint8_t* flags, std::size_t word) {
  const Word* eights = reinterpret_cast<const Word*>(flags) + word * 8;
  Word bits = 0;
  for (std::size_t part = 0; part < 8; ++part) bits |= gather_bits(load(&eights[part])) << (part * 8);
  return bits;
}

/// Eight bytes, each 1 or 0, from the lowest eight bits.
ELLA_INLINE Word spread_bits(Word bits) {
  const Word spread = (bits & 0xFF) * 0x0101010101010101 & 0x8040201008040201;
  return (spread + 0x7F7F7F7F7F7F7F7F) >> 7 & 0x0101010101010101;
}

/// Writes 64 bytes: `set` where a bit is set, and 0 elsewhere.
ELLA_INLINE void unpack_bits(Word bits, std::uint8_t* bytes, std::size_t word, std::uint8_t set = 1) {
  for (std::size_t part = 0; part < 8; ++part, bits >>= 8) {
    const Word eight = spread_bits(bits) * set;
    memcpy(bytes + word * 64 + part * 8, &eight, 8);
  }
}

/// Writes 64 bytes from the sets that give their bits 0 and 1.
ELLA_INLINE void unpack_planes(Word ones, Word twos, std::uint8_t* bytes, std::size_t word) {
  for (std::size_t part = 0; part < 8; ++part, ones >>= 8, twos >>= 8) {
    const Word eight = spread_bits(ones) | spread_bits(twos) << 1;
    memcpy(bytes + word * 64 + part * 8, &eight, 8);
  }
}

struct NodeBits {
  Word* words;

  ELLA_INLINE Word word(std::size_t index) const { return load(&words[index]); }
  ELLA_INLINE bool contains(Node i) const { return (word(i / 64) & bit_of(i)) != 0; }
  /// As 1 or 0, for loops that must not branch on it.
  ELLA_INLINE Word bit(Node i) const { return word(i / 64) >> (i % 64) & 1; }
  ELLA_INLINE void insert(Node i) const {
    if (!contains(i)) fetch_or(&words[i / 64], bit_of(i));
  }
  /// True for just one of the threads that insert a new node.
  ELLA_INLINE bool claim(Node i) const {
    return !contains(i) && (fetch_or(&words[i / 64], bit_of(i)) & bit_of(i)) == 0;
  }
  ELLA_INLINE void erase(Node i) const { fetch_and(&words[i / 64], ~bit_of(i)); }
};

struct AllNodes {
  Node nodes;

  ELLA_INLINE Word word(std::size_t index) const { return existing_nodes(index, nodes); }
};

template <class Graph>
ELLA_INLINE void prefetch_row(const Graph& graph, Node i) {
  const Neighbours row = graph.neighbours(i);
  prefetch(row.first);
  prefetch(row.first + smaller<Node>(row.size(), 16));
  prefetch(row.first + smaller<Node>(row.size(), 32));
}

/// The rows of a row's nodes, or of its first 64.
template <class Graph>
ELLA_INLINE void prefetch_rows(const Graph& graph, Neighbours nodes) {
  if (is_device_code) return;
  nodes.last = nodes.first + smaller<Node>(nodes.size(), 64);
  for (const Node j : nodes) prefetch(graph.offset_address(j));
  for (const Node j : nodes) prefetch_row(graph, j);
}

/// By a sample: whether `NodeBatch::drop_isolated` would save more than it costs.
inline bool has_many_isolated(const KernelGraph& graph) {
  constexpr Node samples = 64;
  constexpr Node fewest_nodes = 4096;
  Node isolated = 0;
  for (Node k = 0; k < samples && graph.nodes >= fewest_nodes; ++k)
    isolated += graph.degree(static_cast<Node>(high_product(mix(k), graph.nodes))) == 0 ? 1 : 0;
  return isolated > samples / 8;
}

/// The members of a set in a range of words, highest first, visited with their rows fetched ahead.
class NodeBatch {
 public:
  static constexpr std::size_t most_words = 128;

  template <class Set>
  void gather(const Set& set, std::size_t first_word, std::size_t last_word) {
    Node* end = nodes_;
    for (std::size_t index = last_word; index-- > first_word;) {
      Word bits = set.word(index);
      end += count_bits(bits);
      // Backwards from the word's end, since clearing the lowest bit is the faster step.
      for (Node* at = end; bits != 0; bits &= bits - 1)
        *--at = static_cast<Node>(index * 64) + static_cast<Node>(lowest_bit(bits));
    }
    size_ = static_cast<std::size_t>(end - nodes_);
  }

  /// Without a branch: in a skewed graph a third of the nodes are isolated, and no branch predicts which.
  void drop_isolated(const KernelGraph graph) {
    std::size_t kept = 0;
    for (std::size_t k = 0; k < size_; ++k) {
      const Node i = nodes_[k];
      nodes_[kept] = i;
      kept += graph.degree(i) > 0 ? 1 : 0;
    }
    size_ = kept;
  }

  /// Keeps the nodes for which `visit` returns false. A visit takes a few nanoseconds, so all of it is inlined.
  template <class Visit>
  [[gnu::flatten]] void drain(const KernelGraph graph, const Visit& visit) {
    constexpr std::size_t ahead = 12;
    const std::size_t size = size_;
    for (std::size_t k = 0; k < smaller(size, 3 * ahead); ++k) prefetch(graph.offset_address(nodes_[k]));
    for (std::size_t k = 0; k < smaller(size, ahead); ++k) prefetch_row(graph, nodes_[k]);
    std::size_t kept = 0;
    for (std::size_t k = 0; k < size; ++k) {
      if (k + 3 * ahead < size) prefetch(graph.offset_address(nodes_[k + 3 * ahead]));
      if (k + ahead < size) prefetch_row(graph, nodes_[k + ahead]);
      if (const Node i = nodes_[k]; !visit(i)) nodes_[kept++] = i;
    }
    size_ = kept;
  }

  std::size_t size() const { return size_; }
  const Node* begin() const { return nodes_; }
  const Node* end() const { return nodes_ + size_; }

 private:
  Node nodes_[most_words * 64];  // NOLINT(modernize-avoid-c-arrays)
  std::size_t size_ = 0;
};

/// On one host thread, highest first. The set is read a batch ahead of the visits.
template <class Set, class Visit>
void visit_descending(const KernelGraph& graph, const Set& set, std::size_t batch_words, const Visit& visit,
                      bool skips_isolated = false) {
  NodeBatch batch;
  for (std::size_t last = words_for(graph.nodes), batches = 1; last > 0;
       last -= smaller(last, batch_words), ++batches) {
    if (batch_words == NodeBatch::most_words || batches % 8 == 0) stop_if_late();
    batch.gather(set, last - smaller(last, batch_words), last);
    if (skips_isolated) batch.drop_isolated(graph);
    batch.drain(graph, [&](Node i) {
      visit(i);
      return true;
    });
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
  return smaller(larger<std::size_t>(words, 2), NodeBatch::most_words);
}

}  // namespace ella::detail
