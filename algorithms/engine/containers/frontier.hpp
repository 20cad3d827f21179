// A set of nodes that costs what it holds while it is small, so that a million small rounds need not each scan the
// graph. Only the CPU's shape drains it.
#pragma once

#include "ella/algorithms/engine/backend/launcher.hpp"

namespace ella::detail {

/// Bits, and a list of the same nodes for as long as it has room.
struct Frontier {
  Word* bits;
  Node* list;
  Node* size;
  Node capacity;

  ELLA_INLINE Word word(std::size_t index) const { return load(&bits[index]); }
  ELLA_INLINE bool contains(Node i) const { return (word(i / 64) & bit_of(i)) != 0; }
  ELLA_INLINE void insert(Node i) const {
    if (!NodeBits{bits}.claim(i) || load(size) > capacity) return;
    if (const Node place = fetch_add(size, 1); place < capacity) list[place] = i;
  }
};

class FrontierStorage {
 public:
  FrontierStorage(const char* label, const Launcher& launcher)
      : launcher_(&launcher), bits_(label, launcher.words()), list_(label, launcher.words() / 8 + 4), size_(label, 1) {}

  Frontier frontier() const { return {bits_.data(), list_.data(), size_.data(), static_cast<Node>(list_.size())}; }

  void clear() const {
    bits_.clear();
    size_.clear();
  }

  /// For whoever has written the bits without `insert`.
  void drop_list() const {
    const Node too_many = frontier().capacity + 1;
    size_.upload(&too_many, 1);
  }

  /// `body(node, lanes)` for each member, and then the set is empty. The body must not insert into this set.
  template <class Body>
  Count drain(const char* label, const Body& body) const {
    const Frontier set = frontier();
    if constexpr (is_host_backend) {
      if (*set.size <= set.capacity) return drain_list(label, body);
    }
    const Count sum = launcher_->over_nodes(label, set, launcher_->count(NodeBits{set.bits}), body);
    clear();
    return sum;
  }

  /// The same for a body that reads no row, and so is too quick to share unless the set is large.
  template <class Body>
  Count drain_without_rows(const char* label, const Body& body) const {
    if constexpr (is_host_backend) {
      if (const Frontier set = frontier(); *set.size <= set.capacity) {
        Count sum = 0;
        for (Node k = 0; k < *set.size; ++k) sum += body(set.list[k], Lanes());
        clear_list();
        return sum;
      }
    }
    return drain(label, body);
  }

 private:
  void clear_list() const {
    const Frontier set = frontier();
    for (Node k = 0; k < *set.size; ++k) set.bits[set.list[k] / 64] = 0;
    *set.size = 0;
  }

  template <class Body>
  Count drain_list(const char* label, const Body& body) const {
    const Frontier set = frontier();
    const KernelGraph graph = launcher_->graph();
    const Node size = *set.size;
    const auto visit = [&](std::size_t begin, std::size_t end, int worker) {
      Count sum = 0;
      for (std::size_t k = begin; k < end; ++k) {
        if (k + 4 < end) prefetch_row(graph, set.list[k + 4]);
        sum += body(set.list[k], Lanes::of_worker(worker));
      }
      return sum;
    };
    Offset arcs = 0;
    for (Node k = 0; k < size && size > 1; ++k) arcs += graph.degree(set.list[k]);
    const int workers = launcher_->workers_for(launcher_->steps_for(launcher_->worth_in_nodes(arcs)));
    const Count sum =
        workers == 1 ? visit(0, size, 0) : Launcher::sum_over_blocks(label, size, size / 32, workers, visit);
    clear_list();
    return sum;
  }

  const Launcher* launcher_;
  Array<Word> bits_;
  Array<Node> list_;
  Array<Node> size_;
};

}  // namespace ella::detail
