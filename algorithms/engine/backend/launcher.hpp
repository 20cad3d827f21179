// Kernel launches in either shape. A kernel is written once, for a node or a range, and the shape decides the rest.
//
// A kernel in a header must be a named functor. nvcc keeps a lambda's helpers apart for each source file, and sets them
// in a function that the linker merges, so all files but one would call a null pointer.
#pragma once

#include <utility>

#include "ella/algorithms/engine/backend/batches.hpp"
#include "ella/algorithms/engine/backend/counts.hpp"
#include "ella/algorithms/engine/backend/device_instance.hpp"
#include "ella/algorithms/engine/backend/warps.hpp"
#include "ella/inputs/base/parallel.hpp"

namespace ella::detail {

/// The sum of what a launch's kernel returned. In the wide shape it lies on the device, and reading it is a fence, so
/// a caller that has no use for it just drops it. It must be read before the next launch.
class Sum {
 public:
  explicit Sum(Count known) : known_(known) {}
  explicit Sum(const SumPlace& place) : on_device_(place.own) {}

  operator Count() const {
    Count sum = known_;
    if (on_device_ != nullptr) copy_to_host(&sum, on_device_, sizeof sum);
    return sum;
  }

 private:
  Count known_ = 0;
  const Count* on_device_ = nullptr;
};

/// One word of each of two sets of nodes.
struct TwoWords {
  Word first;
  Word second;
};

/// `body(word)` over a range of words.
template <class Body>
struct EachWord {
  Body body;

  ELLA_INLINE Count operator()(std::size_t begin, std::size_t end) const {
    const Body local = body;  // Byte stores could alias a member's pointer, but not this copy.
    Count sum = 0;
    for (std::size_t word = begin; word < end; ++word) sum += local(word);
    return sum;
  }
};

/// The sizes of the two sets that `body(word)` gives.
template <class Body>
struct CountTwoSets {
  Body body;

  ELLA_INLINE Count operator()(std::size_t word) const {
    const TwoWords bits = body(word);
    return pack_counts(Count(count_bits(bits.first)), Count(count_bits(bits.second)));
  }
};

/// Launches run in the order that they are made.
class Launcher {
 public:
  Launcher(const Instance& instance, const Shape& shape);
  Launcher(const Launcher&) = delete;
  Launcher& operator=(const Launcher&) = delete;
  ~Launcher();

  const Shape& shape() const { return shape_; }
  const DeviceInstance& instance() const { return *instance_; }
  const KernelGraph& graph() const { return network_; }
  /// In device memory, as `graph` is.
  const KernelNetwork& network() const { return network_; }
  void set_dice_key(Word key) { network_.dice_key = key; }
  std::size_t words() const { return words_for(graph().nodes); }
  Offset arcs() const { return arcs_; }
  /// The steps that scanning this many rows takes, on average.
  Offset steps_for(Count nodes) const { return nodes * steps_per_node_; }
  int workers_for(Offset steps) const { return steps < shape_.serial_below ? 1 : shape_.workers; }
  /// As what number of average nodes a few with this many arcs should be shared out. Hubs miss the cache at most steps.
  Count worth_in_nodes(Offset arcs) const { return 2 * arcs / steps_per_node_; }
  /// The run's, unless a whole pass is too short to be worth the looks at the clock.
  Deadline deadline_for_pass() const {
    return steps_for(graph().nodes) * instance_->services.words > Offset{1} << 21 ? deadline_of_run() : Deadline{};
  }
  std::size_t chunk_words(int workers) const {
    return shape_.chunk != 0 ? shape_.chunk / 64 : batch_words_for(graph().nodes, workers, steps_per_node_);
  }

  /// `body(begin, end)` over ranges of indices.
  template <class Body>
  Sum over_ranges(const char* label, std::size_t count, Offset steps, const Body& body) const {
    if constexpr (is_host_backend) {
      return over_ranges_on_host(label, count, steps, AnyRangeBody::inlining(body));
    } else {
      const SumPlace place = next_sum_place();
      launch_warps(label, divide_up(count, warp_lanes), IndexKernel<Body>{body, count, place});
      return Sum(place);
    }
  }

  /// The same, but a lone worker gets all in one range, which suits a body that fetches ahead.
  template <class Body>
  Sum over_long_ranges(const char* label, std::size_t count, Offset steps, const Body& body) const {
    if constexpr (is_host_backend) {
      return over_long_ranges_on_host(label, count, steps, AnyRangeBody::inlining(body));
    } else {
      return over_ranges(label, count, steps, body);
    }
  }

  /// `body(word)` for each 64 nodes.
  template <class Body>
  Sum over_words(const char* label, const Body& body) const {
    return over_ranges(label, words(), words() * steps_per_word, EachWord<Body>{body});
  }

  /// `body(word)` gives `TwoWords`. Returns the sizes of the two sets.
  template <class Body>
  std::pair<Count, Count> count_two_sets(const char* label, const Body& body) const {
    const Count both = over_words(label, CountTwoSets<Body>{body});
    return {packed_field<2>(both, 0), packed_field<2>(both, 1)};
  }

  /// `body(node, lanes)` for each member of a set of about `size` nodes; workers take the highest first.
  template <class Set, class Body>
  Sum over_nodes(const char* label, const Set& set, Count size, const Body& body, Reach reach = Reach::own_row) const {
    if constexpr (is_host_backend) {
      const auto visit = [&](const Node* batch, std::size_t count, int worker) {
        const Body local = body;
        Count sum = 0;
        visit_batch(
            graph(), batch, count, [&](Node i) { sum += local(i, Lanes::of_worker(worker)); }, local);
        return sum;
      };
      if (!shape_.wide) return over_batches(label, size, GatherFrom<Set>{set}, AnyBatchBody::inlining(visit));
    }
    return over_nodes_wide(label, set, body, NodeOrder::descending(graph().nodes), reach);
  }

  template <class Body>
  Sum over_all_nodes(const char* label, const Body& body) const {
    return over_nodes(label, AllNodes{graph().nodes}, graph().nodes, body);
  }

  /// Thread k takes the node `order(k)`, unless that is a hub.
  template <class Set, class Body>
  Sum over_nodes_wide(const char* label, const Set& set, const Body& body, const NodeOrder& order,
                      Reach reach = Reach::own_row) const {
    const OnMembers<Set, Body> visit{set, body};
    if constexpr (is_host_backend) {
      return over_nodes_wide_on_host(label, visit, order, reach);
    } else {
      const NodeItems items = all_nodes(order, reach);
      const SumPlace place = next_sum_place();
      launch_warps(label, scheduler(reach).share_count(items),
                   NodeKernel<OnMembers<Set, Body>>{visit, scheduler(reach), items, place});
      return Sum(place);
    }
  }

  void fill(std::uint8_t* array, std::size_t count, std::uint8_t value) const;
  void fill(Node* array, std::size_t count, Node value) const;

  /// For visits of two hops, a graph that does not fill the device is spread thinly over its warps.
  WarpScheduler scheduler(Reach reach) const;
  NodeItems all_nodes(const NodeOrder& order, Reach reach) const;
  Node hub_count() const { return hub_count_; }
  /// As many as the device runs at once.
  std::size_t resident_warps() const { return resident_warps_; }

  /// `sum_over_blocks`, counted as a run's traffic.
  static Count over_blocks(const char* label, std::size_t count, std::size_t grain, int workers,
                           FunctionRef<Count(std::size_t, std::size_t, int)> body);

 private:
  using AnyBatchBody = FunctionRef<Count(const Node*, std::size_t, int)>;

  template <class Set>
  struct GatherFrom {
    const Set& set;

    std::size_t operator()(std::size_t first_word, std::size_t last_word, Node* batch) const {
      return gather_members(set, first_word, last_word, batch);
    }
  };

  /// What a pass over the bytes or bits of 64 nodes is worth.
  static constexpr Offset steps_per_word = 8;

  void share_out_hubs(const HostGraph& graph);

  SumPlace next_sum_place() const {
    ++launches_;
    return {sums_.data() + launches_ % 2, sums_.data() + (launches_ + 1) % 2};
  }

  // A host back end shares all of a launch but its body, so that a kernel costs little to compile.
  Sum over_ranges_on_host(const char* label, std::size_t count, Offset steps, AnyRangeBody body) const;
  Sum over_long_ranges_on_host(const char* label, std::size_t count, Offset steps, AnyRangeBody body) const;
  Sum over_nodes_wide_on_host(const char* label, AnyNodeBody body, const NodeOrder& order, Reach reach) const;
  Sum over_batches(const char* label, Count size, FunctionRef<std::size_t(std::size_t, std::size_t, Node*)> gather,
                   AnyBatchBody visit) const;

  std::shared_ptr<const DeviceInstance> instance_;
  KernelNetwork network_;
  Shape shape_;
  Offset arcs_;
  Offset steps_per_node_;
  std::size_t resident_warps_ = 1;
  Node hub_count_ = 0;
  /// These two are as in `NodeItems`.
  Array<Word> shares_;
  Node own_share_degree_ = no_node;

  Array<Count> sums_;
  mutable Count launches_ = 0;
};

}  // namespace ella::detail
