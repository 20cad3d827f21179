// A queue for one thread, for work too small to share: it costs what it holds, whatever the size of the graph.
#pragma once

#include <utility>
#include <vector>

#include "ella/algorithms/engine/backend/array.hpp"
#include "ella/algorithms/engine/backend/fetching.hpp"

namespace ella::detail {

/// First in, first out, with no node twice. Whoever uses it leaves it empty.
class Worklist {
 public:
  Worklist(Node* ring, Word* queued, Node capacity) : ring_(ring), queued_(queued), capacity_(capacity) {}

  ELLA_INLINE Node size() const { return size_; }
  ELLA_INLINE bool contains(Node i) const { return (queued_[i / 64] & bit_of(i)) != 0; }
  ELLA_INLINE Node operator[](std::size_t k) const { return ring_[wrapped(head_ + static_cast<Node>(k))]; }
  ELLA_INLINE void insert(Node i) {
    if (contains(i)) return;
    queued_[i / 64] |= bit_of(i);
    ring_[wrapped(head_ + size_++)] = i;
  }
  ELLA_INLINE Node pop() {
    const Node i = ring_[head_];
    queued_[i / 64] &= ~bit_of(i);
    head_ = wrapped(head_ + 1);
    --size_;
    return i;
  }
  ELLA_INLINE void clear() {
    while (size_ > 0) pop();
  }
  /// Pops and visits nodes until there are none, or `visit(node)` returns false. The stages count from the front.
  ELLA_EITHER_SIDE
  template <class Visit, class... Stages>
  ELLA_INLINE void drain(const Visit& visit, const Stages&... stages) {
    while (size_ > 0) {
      fetch_ahead(0, size_, stages...);
      if (!visit(pop())) return;
    }
  }
  /// Highest first. Empties `set`.
  ELLA_INLINE void take(Word* set) {
    for (std::size_t word = words_for(capacity_); word-- > 0;) {
      while (set[word] != 0) {
        const auto i = static_cast<Node>(word * 64) + static_cast<Node>(highest_bit(set[word]));
        set[word] &= ~bit_of(i);
        insert(i);
      }
    }
  }

 private:
  ELLA_INLINE Node wrapped(Node k) const { return k < capacity_ ? k : k - capacity_; }

  Node* ring_;
  Word* queued_;
  Node capacity_;
  Node head_ = 0;
  Node size_ = 0;
};

class WorklistStorage {
 public:
  explicit WorklistStorage(Node nodes)
      : ring_("ella::worklist", nodes), queued_("ella::worklist::queued", words_for(nodes)) {}

  Worklist empty() const { return {ring_.data(), queued_.data(), static_cast<Node>(ring_.size())}; }

 private:
  Array<Node> ring_;
  Array<Word> queued_;
};

/// A worklist in host memory, for a graph that gains nodes.
class GrowingWorklist {
 public:
  explicit GrowingWorklist(Node nodes = 0) { grow_to(nodes); }

  /// While it is empty it starts at the front again, so that it touches only the pages that it needs.
  Worklist& list() {
    if (list_.size() == 0) list_ = Worklist(ring_.data(), queued_.data(), static_cast<Node>(ring_.size()));
    return list_;
  }

  void grow_to(Node nodes) {
    if (nodes <= ring_.size()) return;
    const Buffer<Node> ring(nodes + nodes / 4);
    ring[0] = 0;  // So that no repair pays for the first page.
    std::vector<Word> queued(words_for(ring.size()));
    Worklist longer(ring.data(), queued.data(), static_cast<Node>(ring.size()));
    while (list_.size() > 0) longer.insert(list_.pop());
    ring_ = ring;
    queued_ = std::move(queued);
    list_ = longer;
  }

 private:
  Buffer<Node> ring_;
  std::vector<Word> queued_;
  Worklist list_{nullptr, nullptr, 0};
};

}  // namespace ella::detail
