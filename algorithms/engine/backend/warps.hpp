// The launches of the wide shape. A warp is 32 vector lanes, or 64 on an AMD GPU: they take a node each, or a hub
// together.
#pragma once

#include "ella/algorithms/engine/backend/lanes.hpp"
#include "ella/algorithms/engine/backend/node_order.hpp"
#include "ella/algorithms/engine/backend/traffic.hpp"
#include "ella/inputs/base/function_ref.hpp"

namespace ella::detail {

inline constexpr int warps_per_gpu_team = 8;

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

/// The nodes of a launch: `order(k)` for each k below `size`, and perhaps hubs that get a warp each.
struct NodeItems {
  static constexpr Word hub_mark = Word{1} << 32;

  NodeOrder order;
  Node size;
  Node hub_count = 0;
  /// For a list: its hubs, of which `order` then has none.
  const Node* hubs = nullptr;
  /// For a whole graph: each warp's share, which is one marked hub or else the first of a position for each lane. So a
  /// hub comes up when the nodes around it do, by which time it may need no visit.
  const Word* shares = nullptr;
  /// With `shares`: the least degree of a hub that has its own.
  Node own_share_degree = no_node;
};

/// Lets a visit ask for another in the same launch.
struct Attempt {
  /// What the one before passed to `repeat`, or 0.
  Node note;
  /// If so, `repeat` is not allowed.
  bool is_last;
  bool is_repeated = false;

  ELLA_INLINE void repeat(Node next_note) { note = next_note, is_repeated = true; }
};

/// Whether a visit reads its neighbours' rows too. Such visits part ways at once, and a warp makes them one by one.
enum class Reach { own_row, two_hops };

/// Shares nodes out among warps.
struct WarpScheduler {
  KernelGraph graph;
  /// no_node if the graph has no hub.
  Node hub_degree;
  Node most_per_warp = warp_lanes;
  /// A warp makes this many attempts in a row in which none of its nodes is done, and then gives up.
  Node patience = 1;

  ELLA_INLINE bool has_hubs() const { return hub_degree != no_node; }
  ELLA_INLINE bool is_hub(Node i) const { return has_hubs() && graph.degree(i) >= hub_degree; }

  ELLA_INLINE std::size_t share_count(const NodeItems& items) const {
    return items.hub_count + divide_up(items.size, most_per_warp);
  }

  /// The sum of `body(node, lanes, attempt)` over this warp's nodes.
  template <class Body>
  ELLA_INLINE Count visit(const NodeItems& items, const Warp& warp, const Body& body) const {
    const std::size_t end = items.size + std::size_t{items.hub_count} * most_per_warp;
    Share share;
    for (Node index = warp.index; std::size_t{index} * most_per_warp < end; index += warp.count) {
      take(items, index, share);
      for (Node fruitless = 0; (share.light | share.hubs) != 0;) {
        const LaneMask before = share.light | share.hubs;
        attempt_all(share, warp.lanes, fruitless + 1 >= patience, body);
        fruitless = (share.light | share.hubs) == before ? fruitless + 1 : 0;
      }
    }
    return sum_of_lanes(share.sums);
  }

 private:
  /// A node in each lane. The masks say which are still to be visited: by that lane, or by all together.
  struct Share {
    PerLane<Node> nodes;
    PerLane<Node> notes;
    PerLane<Count> sums;
    LaneMask light = 0;
    LaneMask hubs = 0;
  };

  ELLA_INLINE void take(const NodeItems& items, Node index, Share& share) const {
    const Word entry = items.shares != nullptr   ? items.shares[index]
                       : index < items.hub_count ? NodeItems::hub_mark | items.hubs[index]
                                                 : (index - items.hub_count) * most_per_warp;
    const auto first = static_cast<Node>(entry);
    if (entry >= NodeItems::hub_mark) {
      share.nodes.set(0, first), share.notes.set(0, 0);
      share.hubs = lane_bit(0);
      return;
    }
    share.light = first_lanes(smaller(most_per_warp, items.size - first));
    on_lanes(share.light, [&](Node lane) { share.nodes[lane] = items.order(first + lane), share.notes[lane] = 0; });
    if (!has_hubs() || items.hubs != nullptr) return;
    const LaneMask hubs = lanes_that(share.light, [&](Node lane) { return is_hub(share.nodes[lane]); });
    share.light &= ~hubs;
    share.hubs = lanes_that(hubs, [&](Node lane) { return graph.degree(share.nodes[lane]) < items.own_share_degree; });
  }

  template <class Body>
  ELLA_INLINE static void attempt_all(Share& share, Lanes all_lanes, bool is_last, const Body& body) {
    share.light = lanes_that(share.light, [&](Node lane) {
      Attempt attempt{share.notes[lane], is_last};
      share.sums[lane] += body(share.nodes[lane], Lanes(), attempt);
      share.notes[lane] = attempt.note;
      return attempt.is_repeated;
    });
    for (LaneMask left = share.hubs; left != 0; left &= left - 1) {
      const auto lane = static_cast<Node>(lowest_bit(left));
      Attempt attempt{share.notes.of(lane), is_last};
      const Count sum = body(share.nodes.of(lane), all_lanes, attempt);
      share.sums.set(lane, share.sums[lane] + sum);
      share.notes.set(lane, attempt.note);
      if (!attempt.is_repeated) share.hubs &= ~lane_bit(lane);
    }
  }
};

/// Where a launch adds up its results. It also clears the place of the next launch, so that nothing else has to.
struct SumPlace {
  Count* own;
  Count* next;

  ELLA_INLINE void add(Count sum, const Warp& warp) const {
    if (sum == 0 && warp.index != 0) return;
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
    PerLane<Count> sums;
    const std::size_t stride = std::size_t{warp.count} * warp_lanes;
    for (std::size_t first = std::size_t{warp.index} * warp_lanes; first < count; first += stride) {
      const auto size = static_cast<Node>(smaller<std::size_t>(count - first, std::size_t{warp_lanes}));
      on_lanes(first_lanes(size), [&](Node lane) { sums[lane] += body(first + lane, first + lane + 1); });
    }
    place.add(sum_of_lanes(sums), warp);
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
    const auto visit_once = [&](Node i, Lanes lanes, Attempt& /*attempt*/) -> Count { return body(i, lanes); };
    place.add(scheduler.visit(items, warp, visit_once), warp);
  }
};

/// A set may have `contains`, which spares a thread the other 63 nodes of its word.
template <class Set>
ELLA_INLINE auto is_in(const Set& set, Node i, int /*preferred*/) -> decltype(set.contains(i)) {
  return set.contains(i);
}
template <class Set>
ELLA_INLINE bool is_in(const Set& set, Node i, long /*otherwise*/) {
  return (set.word(i / 64) & bit_of(i)) != 0;
}

/// `body(node, lanes)` for the members of a set alone.
template <class Set, class Body>
struct OnMembers {
  Set set;
  Body body;

  ELLA_INLINE Count operator()(Node i, Lanes lanes) const {
    return lanes.once([&] { return Word{is_in(set, i, 0)}; }) != 0 ? body(i, lanes) : 0;
  }
};

/// It returns before the kernel has ended.
template <class Kernel>
void launch_warps(const char* label, std::size_t warps, const Kernel& kernel, int warps_per_team = warps_per_gpu_team) {
  count_launch();
  const auto teams = static_cast<int>(divide_up(larger<std::size_t>(warps, 1), warps_per_team));
  note_device_workers(static_cast<std::size_t>(teams) * static_cast<std::size_t>(warps_per_team) *
                      (is_host_backend ? 1 : warp_lanes));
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
