// Kernel launches in either shape. A kernel is written once, for a node or a range, and the shape decides the rest.
#pragma once

#include <atomic>
#include <functional>
#include <utility>

#include "ella/algorithms/engine/parallel/device_instance.hpp"
#include "ella/algorithms/engine/parallel/lanes.hpp"
#include "ella/algorithms/engine/parallel/node_bits.hpp"
#include "ella/algorithms/engine/parallel/node_order.hpp"
#include "ella/inputs/base/parallel.hpp"

namespace ella::detail {

using Count = std::uint64_t;

template <class Body>
Count sum_over_threads(const char* label, std::size_t count, const Body& body) {
  Count total = 0;
  Kokkos::parallel_reduce(
      label, Kokkos::RangePolicy<>(0, count), KOKKOS_LAMBDA(std::size_t k, Count & sum) { sum += body(k); }, total);
  return total;
}

template <class Body>
Count sum_over_teams(const char* label, std::size_t count, const Body& body) {
  Count total = 0;
  const Kokkos::TeamPolicy<> warps(static_cast<int>(count), 1, 32);
  Kokkos::parallel_reduce(
      label, warps,
      KOKKOS_LAMBDA(const TeamMember& team, Count& sum) {
        const Count result = body(static_cast<std::size_t>(team.league_rank()), Lanes(&team));
        Kokkos::single(Kokkos::PerTeam(team), [&] { sum += result; });
      },
      total);
  return total;
}

// A host back end runs the wide shape only in tests, so one instance of each launch serves all kernels.
Count sum_over_host_threads(const char* label, std::size_t count, const std::function<Count(std::size_t)>& body);
Count sum_over_host_teams(const char* label, std::size_t count, const std::function<Count(std::size_t, Lanes)>& body);

/// One word of each of two sets of nodes.
struct TwoWords {
  Word first;
  Word second;
};

/// Each launch ends before it returns, with the sum of what its kernel returned.
class Launcher {
 public:
  Launcher(const Instance& instance, const Shape& shape);

  const Shape& shape() const { return shape_; }
  const DeviceInstance& instance() const { return *instance_; }
  const Adjacency& graph() const { return instance_->graph; }
  /// In device memory, as `graph` is.
  const Network& network() const { return network_; }
  std::size_t words() const { return words_for(graph().nodes); }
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
    return shape_.chunk != 0 ? shape_.chunk / 64 : batch_words_for(graph().nodes, workers);
  }

  /// `body(begin, end)` over ranges of indices.
  template <class Body>
  Count over_ranges(const char* label, std::size_t count, Offset steps, const Body& body) const {
    if constexpr (is_host_backend) {
      if (shape_.wide) return sum_over_host_threads(label, count, [&](std::size_t k) { return body(k, k + 1); });
      const std::size_t share = divide_up(count, 16 * static_cast<std::size_t>(shape_.workers));
      return sum_over_blocks(
          label, count, smaller<std::size_t>(share, 4096), workers_for(steps),
          [&](std::size_t begin, std::size_t end, int /*worker*/) { return call_inlined(body, begin, end); });
    } else {
      return sum_over_threads(
          label, count, KOKKOS_LAMBDA(std::size_t k) { return body(k, k + 1); });
    }
  }

  /// `body(word)` for each 64 nodes.
  template <class Body>
  Count over_words(const char* label, const Body& body) const {
    return over_ranges(
        label, words(), words() / 2, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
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
  Count over_nodes(const char* label, const Set& set, Count size, const Body& body) const {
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
        return sum;
      }
    }
    return over_nodes_wide(label, set, body, NodeOrder::descending(graph().nodes));
  }

  template <class Body>
  Count over_all_nodes(const char* label, const Body& body) const {
    return over_nodes(label, AllNodes{graph().nodes}, graph().nodes, body);
  }

  /// `body()` on a single thread that can reach the arrays.
  template <class Body>
  Count alone(const char* label, const Body& body) const {
    if constexpr (is_host_backend) {
      return body();
    } else {
      return sum_over_threads(
          label, 1, KOKKOS_LAMBDA(std::size_t) { return body(); });
    }
  }

  template <class T>
  void fill(T* array, std::size_t count, T value) const {
    over_ranges(
        "ella::fill", divide_up(count, 64), count * sizeof(T) / 64, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          T* const last = array + smaller(end * 64, count);
          const T local = value;
          for (T* at = array + begin * 64; at != last; ++at) *at = local;
          return Count{0};
        });
  }

  template <class Set>
  Count count(const Set& set) const {
    return over_words(
        "ella::count", KOKKOS_LAMBDA(std::size_t word) { return Count(count_bits(set.word(word))); });
  }

  /// Makes `words` a copy of a set, and returns its size.
  template <class Set>
  Count assign(Word* bits, const Set& set) const {
    return over_words(
        "ella::assign", KOKKOS_LAMBDA(std::size_t word) { return Count(count_bits(bits[word] = set.word(word))); });
  }

  /// Moves one set into another, which leaves it empty, and returns its size.
  Count take(Word* from, Word* to) const {
    return over_words(
        "ella::take", KOKKOS_LAMBDA(std::size_t word) {
          to[word] = from[word];
          from[word] = 0;
          return Count(count_bits(to[word]));
        });
  }

  /// Thread k takes the node `order(k)`, unless that is a hub.
  template <class Set, class Body>
  Count over_nodes_wide(const char* label, const Set& set, const Body& body, const NodeOrder& order) const {
    const Adjacency rows = graph();
    const Node hub_degree = shape_.hub_degree;
    const Node* hubs = hubs_.data();
    const auto light = KOKKOS_LAMBDA(std::size_t k)->Count {
      const Node i = order(static_cast<Node>(k));
      return (set.word(i / 64) & bit_of(i)) != 0 && rows.degree(i) < hub_degree ? body(i, Lanes()) : 0;
    };
    const auto heavy = KOKKOS_LAMBDA(std::size_t k, Lanes lanes)->Count {
      const Node i = hubs[k];
      return lanes.once([&] { return set.word(i / 64) & bit_of(i); }) != 0 ? body(i, lanes) : 0;
    };
    if constexpr (is_host_backend) {
      return sum_over_host_threads(label, rows.nodes, light) +
             (hubs_.size() > 0 ? sum_over_host_teams(label, hubs_.size(), heavy) : 0);
    } else {
      return sum_over_threads(label, rows.nodes, light) +
             (hubs_.size() > 0 ? sum_over_teams(label, hubs_.size(), heavy) : 0);
    }
  }

  /// `body(begin, end, worker)` over blocks of indices, which host threads claim in ascending order.
  static Count sum_over_blocks(const char* label, std::size_t count, std::size_t grain, int workers,
                               const std::function<Count(std::size_t, std::size_t, int)>& body);

 private:
  // Left to itself the compiler inlines the guards of some rule sets and not of others, which would tilt the race.
  template <class Body>
  [[gnu::flatten]] static Count call_inlined(const Body& body, std::size_t begin, std::size_t end) {
    return body(begin, end);
  }

  std::shared_ptr<const DeviceInstance> instance_;
  Network network_;
  Shape shape_;
  Offset steps_per_node_;
  Array<Node> hubs_;
};

}  // namespace ella::detail
