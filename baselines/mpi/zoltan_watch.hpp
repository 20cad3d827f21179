// Times Zoltan's colouring apart from its set-up, as ella's own kernels are timed.
//
// Zoltan's one call builds a graph, draws a key for each node, colours the inner nodes, lists the readers of each
// boundary node, colours those, and hands the colours out. The tables have counterparts that ella makes before its
// clock starts. So this watches some of Zoltan's own functions go by, and counts the two colouring phases alone.
#pragma once

#include <cstddef>
#include <optional>

namespace ella::detail {

/// It watches the calls that are made while it lives, on every rank.
class ZoltanWatch {
 public:
  enum class Sign { table_of_neighbours, key, allocation, message_type, directory };

  /// With the ghosts.
  explicit ZoltanWatch(std::size_t local_nodes);
  ZoltanWatch(const ZoltanWatch&) = delete;
  ZoltanWatch& operator=(const ZoltanWatch&) = delete;
  ~ZoltanWatch();

  void note(Sign sign);
  /// Nothing if the signs did not come as they do in the versions that this knows.
  std::optional<double> colouring_seconds() const;

 private:
  enum class Phase { graph, keys, inner_nodes, readers, boundary_nodes, tidying, done };

  void enter(Phase phase);

  std::size_t keys_left_;
  Phase phase_ = Phase::graph;
  double phase_began_ = 0;
  double seconds_ = 0;
  bool has_seen_all_ = false;
};

}  // namespace ella::detail
