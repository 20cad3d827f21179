// The launches of the wide shape. A warp is 32 vector lanes: they take a node each, or a hub together.
#pragma once

#include "ella/algorithms/engine/backend/lanes.hpp"
#include "ella/algorithms/engine/backend/node_order.hpp"
#include "ella/algorithms/engine/backend/traffic.hpp"
#include "ella/inputs/base/function_ref.hpp"

namespace ella::detail {

inline constexpr Node warp_lanes = 32;
inline constexpr int warps_per_gpu_team = 8;
/// About as many as a large GPU runs at once. Fewer nodes than fill these are spread thinly, for the sake of hubs.
inline constexpr Node resident_warps = is_host_backend ? 64 : 4096;

/// One warp, of those that share some work.
struct Warp {
  Node index;
  Node count;
  Lanes lanes;

  ELLA_INLINE static Warp of_launch(const TeamMember& team) {
    return {static_cast<Node>(team.league_rank() * team.team_size() + team.team_rank()),
            static_cast<Node>(team.league_size() * team.team_size()), Lanes(&team)};
  }
  ELLA_INLINE static Warp of_team(const TeamMember& team) {
    return {static_cast<Node>(team.team_rank()), static_cast<Node>(team.team_size()), Lanes(&team)};
  }
};

/// The nodes of a launch: `order(k)` for each k below `size`.
struct NodeItems {
  NodeOrder order;
  Node size;
  /// For a whole graph, whose hubs may lie side by side: all of them, to get a warp each.
  const Node* hubs = nullptr;
  Node hub_count = 0;
};

/// Shares nodes out among warps.
struct WarpScheduler {
  KernelGraph graph;
  Node hub_degree;
  Node most_per_warp = warp_lanes;

  ELLA_INLINE Node nodes_per_warp(Node size, Node warps) const {
    const auto even_share = static_cast<Node>(divide_up(size, smaller(warps, Node{resident_warps})));
    return smaller(larger<Node>(even_share, 1), most_per_warp);
  }
  ELLA_INLINE Node shares(const NodeItems& items, Node warps = resident_warps) const {
    return items.hub_count + static_cast<Node>(divide_up(items.size, nodes_per_warp(items.size, warps)));
  }

  /// The sum of `body(node, lanes)` over this warp's nodes.
  template <class Body>
  ELLA_INLINE Count visit(const NodeItems& items, const Warp& warp, const Body& body) const {
    const Node per_warp = nodes_per_warp(items.size, warp.count);
    const Node share_count = shares(items, warp.count);
    Count sum = 0;
    for (Node share = warp.index; share < share_count; share += warp.count) {
      const bool is_one_hub = share < items.hub_count;
      const Node first = is_one_hub ? 0 : (share - items.hub_count) * per_warp;
      const Node count = is_one_hub ? 0 : smaller(per_warp, items.size - first);
      const auto is_hub = [&](Node k) { return graph.degree(items.order(first + k)) >= hub_degree; };
      sum += warp.lanes.sum_over_indices(
          count, [&](Node k) -> Count { return is_hub(k) ? 0 : body(items.order(first + k), Lanes()); });
      Word hubs = items.hub_count > 0
                      ? Word{is_one_hub}
                      : warp.lanes.sum_over_indices(count, [&](Node k) { return Word{is_hub(k)} << k; });
      for (; hubs != 0; hubs &= hubs - 1) {
        sum +=
            body(is_one_hub ? items.hubs[share] : items.order(first + static_cast<Node>(lowest_bit(hubs))), warp.lanes);
      }
    }
    return sum;
  }
};

/// Where a launch adds up its results. It also clears the place of the next launch, so that nothing else has to.
struct SumPlace {
  Count* own;
  Count* next;

  ELLA_INLINE void add(Count sum, const Warp& warp) const {
    warp.lanes.write([&] {
      if (sum != 0) fetch_add(own, sum);
      if (warp.index == 0) *next = 0;
    });
  }
};

template <class Body>
struct IndexKernel {
  Body body;
  std::size_t count;
  SumPlace place;

  ELLA_INLINE void operator()(const TeamMember& team) const {
    const Warp warp = Warp::of_launch(team);
    Count sum = 0;
    const std::size_t stride = std::size_t{warp.count} * warp_lanes;
    for (std::size_t first = std::size_t{warp.index} * warp_lanes; first < count; first += stride) {
      const auto size = static_cast<Node>(smaller<std::size_t>(count - first, std::size_t{warp_lanes}));
      sum += warp.lanes.sum_over_indices(size, [&](Node k) -> Count { return body(first + k, first + k + 1); });
    }
    place.add(sum, warp);
  }
};

template <class Body>
struct NodeKernel {
  Body body;
  WarpScheduler scheduler;
  NodeItems items;
  SumPlace place;

  ELLA_INLINE void operator()(const TeamMember& team) const {
    const Warp warp = Warp::of_launch(team);
    place.add(scheduler.visit(items, warp, body), warp);
  }
};

/// `body(node, lanes)` for the members of a set alone.
template <class Set, class Body>
struct OnMembers {
  Set set;
  Body body;

  ELLA_INLINE Count operator()(Node i, Lanes lanes) const {
    return lanes.once([&] { return set.word(i / 64) & bit_of(i); }) != 0 ? body(i, lanes) : 0;
  }
};

/// It returns before the kernel has ended.
template <class Kernel>
void launch_warps(const char* label, std::size_t warps, const Kernel& kernel, int warps_per_team = warps_per_gpu_team) {
  count_launch();
  const auto teams = static_cast<int>(divide_up(larger<std::size_t>(warps, 1), warps_per_team));
  Kokkos::parallel_for(label, TeamLaunch(teams, warps_per_team, static_cast<int>(warp_lanes)), kernel);
}

// A host back end runs this shape for its counts and not for speed, so there one copy of each kernel serves all bodies.
using AnyRangeBody = FunctionRef<Count(std::size_t, std::size_t)>;
using AnyNodeBody = FunctionRef<Count(Node, Lanes)>;
void launch_on_host(const char* label, const Shape& shape, IndexKernel<AnyRangeBody> kernel);
void launch_on_host(const char* label, const Shape& shape, NodeKernel<AnyNodeBody> kernel);

/// On a host each warp of a team is a thread of its own.
int warps_per_host_team(const Shape& shape);

/// Puts nodes in the order of `Shape::adversary`.
void arrange_for_adversary(Node* first, Node* last, std::uint64_t adversary);

}  // namespace ella::detail
