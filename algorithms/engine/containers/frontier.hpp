// A set of nodes that costs what it holds while it is small, so that a million small rounds need not each scan the
// graph. Only the CPU's shape drains it.
#pragma once

#include "ella/algorithms/engine/containers/append_list.hpp"
#include "ella/algorithms/engine/containers/node_bits.hpp"
#include "ella/inputs/base/profiling.hpp"

namespace ella::detail {

/// Bits, and a list of the same nodes for as long as it has room.
struct Frontier {
  NodeBits bits;
  AppendList list;
  Node capacity;

  ELLA_INLINE void insert(Node i) const {
    if (!bits.claim(i) || load(list.size) > capacity) return;
    if (const Node place = fetch_add(list.size, 1); place < capacity) list.words[place] = i;
  }
};

class FrontierStorage {
 public:
  FrontierStorage(const char* label, const Launcher& launcher)
      : launcher_(&launcher),
        capacity_(static_cast<Node>(launcher.words() / 8 + 4)),
        bits_(label, launcher.words()),
        list_(label, capacity_) {}

  NodeBits bits() const { return {bits_.data()}; }
  Frontier frontier() const { return {bits(), list_.list(), capacity_}; }

  void clear() const {
    bits_.clear();
    list_.clear();
  }

  /// For whoever has written the bits without `insert`.
  void drop_list() const { list_.shorten(capacity_ + 1); }

  /// `body(node, lanes)` for each member, and then the set is empty. The body must not insert into this set.
  template <class Body>
  Count drain(const char* label, const Body& body) const {
    if constexpr (is_host_backend) {
      if (listed() <= capacity_) return drain_list(label, body);
    }
    const Count sum = launcher_->over_nodes(label, bits(), count_members(*launcher_, bits()), body);
    clear();
    return sum;
  }

  /// The same for a body that reads no row, and so is too quick to share unless the set is large.
  template <class Body>
  Count drain_without_rows(const char* label, const Body& body) const {
    if constexpr (is_host_backend) {
      if (const Node size = listed(); size <= capacity_) {
        const LoneKernel kernel(label);
        Count sum = 0;
        for (Node k = 0; k < size; ++k) sum += body(list_.data()[k], Lanes());
        clear_list();
        return sum;
      }
    }
    return drain(label, body);
  }

 private:
  /// These are for a host back end.
  Node& listed() const { return *list_.list().size; }
  void clear_list() const {
    for (Node k = 0; k < listed(); ++k) bits_.data()[list_.data()[k] / 64] = 0;
    listed() = 0;
  }

  template <class Body>
  Count drain_list(const char* label, const Body& body) const {
    const KernelGraph graph = launcher_->graph();
    const Node* list = list_.data();
    const Node size = listed();
    const auto visit = [&](std::size_t begin, std::size_t end, int worker) {
      return visit_listed(graph, list, begin, end, [&](Node i) { return body(i, Lanes::of_worker(worker)); });
    };
    Offset arcs = 0;
    for (Node k = 0; k < size && size > 1; ++k) arcs += graph.degree(list[k]);
    const int workers = launcher_->workers_for(launcher_->steps_for(launcher_->worth_in_nodes(arcs)));
    const auto alone = [&] {
      const LoneKernel kernel(label);
      return visit(0, size, 0);
    };
    const Count sum = workers == 1 ? alone() : Launcher::over_blocks(label, size, size / 32, workers, visit);
    clear_list();
    return sum;
  }

  const Launcher* launcher_;
  Node capacity_;
  Array<Word> bits_;
  AppendListStorage list_;
};

}  // namespace ella::detail
