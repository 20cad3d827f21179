// Kernel launches in either shape. A kernel is written once, for a node or a range, and the shape decides the rest.
#pragma once

#include <atomic>
#include <functional>
#include <utility>

#include "ella/algorithms/engine/parallel/device_instance.hpp"
#include "ella/algorithms/engine/parallel/node_bits.hpp"
#include "ella/algorithms/engine/parallel/warps.hpp"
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

/// Launches run in the order that they are made.
class Launcher {
 public:
  Launcher(const Instance& instance, const Shape& shape);

  const Shape& shape() const { return shape_; }
  const DeviceInstance& instance() const { return *instance_; }
  const KernelGraph& graph() const { return instance_->graph; }
  /// In device memory, as `graph` is.
  const KernelNetwork& network() const { return network_; }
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
      if (shape_.wide) {
        const SumPlace place = next_sum_place();
        launch_on_host(label, shape_, IndexKernel<AnyRangeBody>{std::cref(body), count, place});
        return Sum(place);
      }
      const std::size_t share = divide_up(count, 16 * static_cast<std::size_t>(shape_.workers));
      return Sum(sum_over_blocks(
          label, count, smaller<std::size_t>(share, 4096), workers_for(steps),
          [&](std::size_t begin, std::size_t end, int /*worker*/) { return call_inlined(body, begin, end); }));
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
      // One copy of the body serves both ways, which halves the time to compile it.
      const AnyRangeBody inlined = [&](std::size_t begin, std::size_t end) { return call_inlined(body, begin, end); };
      return !shape_.wide && workers_for(steps) == 1 ? Sum(inlined(0, count))
                                                     : over_ranges(label, count, steps, inlined);
    } else {
      return over_ranges(label, count, steps, body);
    }
  }

  /// `body(word)` for each 64 nodes.
  template <class Body>
  Sum over_words(const char* label, const Body& body) const {
    return over_ranges(
        label, words(), words() * steps_per_word, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          const Body local = body;  // Byte stores could alias a captured pointer, but not this copy.
          Count sum = 0;
          for (std::size_t word = begin; word < end; ++word) sum += local(word);
          return sum;
        });
  }

  /// `body(word)` gives `TwoWords`. Returns the sizes of the two sets, which share one sum.
  template <class Body>
  std::pair<Count, Count> count_two_sets(const char* label, const Body& body) const {
    const Count both = over_words(
        label, KOKKOS_LAMBDA(std::size_t word) {
          const TwoWords bits = body(word);
          return Count(count_bits(bits.first)) << 32 | Count(count_bits(bits.second));
        });
    return {both >> 32, both & UINT32_MAX};
  }

  /// `body(node, lanes)` for each member of a set of about `size` nodes; workers take the highest first.
  template <class Set, class Body>
  Sum over_nodes(const char* label, const Set& set, Count size, const Body& body) const {
    if constexpr (is_host_backend) {
      if (!shape_.wide) {
        const int workers = workers_for(steps_for(size));
        const std::size_t grain = size < graph().nodes / 64 ? NodeBatch::most_words : chunk_words(1);
        const Deadline deadline = deadline_for_pass();
        const auto visit_block = [&](std::size_t begin, std::size_t end, int worker) {
          const Body local = body;
          NodeBatch batch;
          batch.gather(set, words() - end, words() - begin);
          Count sum = 0;
          if (batch.size() == 0 || deadline.has_passed()) return sum;
          const auto visit = [&](Node i) {
            sum += local(i, Lanes::of_worker(worker));
            return true;
          };
          batch.drain(graph(), visit);
          return sum;
        };
        const Count sum = sum_over_blocks(label, words(), grain, workers, visit_block);
        if (deadline.has_passed()) stop_if_late();
        return Sum(sum);
      }
    }
    return over_nodes_wide(label, set, body, NodeOrder::descending(graph().nodes));
  }

  template <class Body>
  Sum over_all_nodes(const char* label, const Body& body) const {
    return over_nodes(label, AllNodes{graph().nodes}, graph().nodes, body);
  }

  template <class T>
  void fill(T* array, std::size_t count, T value) const {
    const std::size_t run = is_host_backend ? 64 : 1;  // On a GPU, neighbouring threads should store side by side.
    over_ranges(
        "ella::fill", divide_up(count, run), count * sizeof(T) / 64, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          T* const last = array + smaller(end * run, count);
          const T local = value;
          for (T* at = array + begin * run; at != last; ++at) *at = local;
          return Count{0};
        });
  }

  template <class Set>
  Sum count(const Set& set) const {
    return over_words(
        "ella::count", KOKKOS_LAMBDA(std::size_t word) { return Count(count_bits(set.word(word))); });
  }

  /// Makes `words` a copy of a set, and returns its size.
  template <class Set>
  Sum assign(Word* bits, const Set& set) const {
    return over_words(
        "ella::assign", KOKKOS_LAMBDA(std::size_t word) { return Count(count_bits(bits[word] = set.word(word))); });
  }

  /// Moves one set into another, which leaves it empty, and returns its size.
  Sum take(Word* from, Word* to) const {
    return over_words(
        "ella::take", KOKKOS_LAMBDA(std::size_t word) {
          to[word] = from[word];
          from[word] = 0;
          return Count(count_bits(to[word]));
        });
  }

  /// Thread k takes the node `order(k)`, unless that is a hub.
  template <class Set, class Body>
  Sum over_nodes_wide(const char* label, const Set& set, const Body& body, const NodeOrder& order) const {
    const OnMembers<Set, Body> visit{set, body};
    const NodeItems items = all_nodes(order);
    const SumPlace place = next_sum_place();
    if constexpr (is_host_backend) {
      launch_on_host(label, shape_, NodeKernel<AnyNodeBody>{std::cref(visit), dealer(), items, place});
    } else {
      launch_warps(label, dealer().shares(items), NodeKernel<OnMembers<Set, Body>>{visit, dealer(), items, place});
    }
    return Sum(place);
  }

  Dealer dealer() const { return {graph(), shape_.hub_degree}; }
  NodeItems all_nodes(const NodeOrder& order) const {
    return {order, graph().nodes, hubs_.data(), static_cast<Node>(hubs_.size())};
  }

  /// `body(begin, end, worker)` over blocks of indices, which host threads claim in ascending order.
  static Count sum_over_blocks(const char* label, std::size_t count, std::size_t grain, int workers,
                               const std::function<Count(std::size_t, std::size_t, int)>& body);

 private:
  /// What a pass over the bytes or bits of 64 nodes is worth.
  static constexpr Offset steps_per_word = 8;

  SumPlace next_sum_place() const {
    ++launches_;
    return {sums_.data() + launches_ % 2, sums_.data() + (launches_ + 1) % 2};
  }

  // Left to itself the compiler inlines the guards of some rule sets and not of others, which would tilt the race.
  template <class Body>
  [[gnu::flatten]] static Count call_inlined(const Body& body, std::size_t begin, std::size_t end) {
    return body(begin, end);
  }

  std::shared_ptr<const DeviceInstance> instance_;
  KernelNetwork network_;
  Shape shape_;
  Offset arcs_;
  Offset steps_per_node_;
  Array<Node> hubs_;
  Array<Count> sums_;
  mutable Count launches_ = 0;
};

}  // namespace ella::detail
