// When a tuned kernel sweeps its waiting nodes again.
//
// While many updates come, a sweep in the order of the ids is far cheaper than waking each node from its blocker: it
// reads memory in order, and meets a node only after all that it waits for. Along a chain, though, every sweep would
// free just one node. So once sweeps have wasted enough, the nodes join wait lists, and the work stays linear.
#pragma once

#include "ella/algorithms/engine/distributed/device_part.hpp"

namespace ella::detail {

struct Stretch {
  int sweep;
  std::size_t first_word;
  std::size_t last_word;
  /// Whether to visit all open nodes, since none has a blocker yet.
  bool is_first;
};

class SweepPlan {
 public:
  SweepPlan() = default;
  SweepPlan(const DevicePart& part, int first_sweep, int sweeps);

  bool is_done() const { return cursor_ == end_ && !is_stirred(); }
  bool has_wait_lists() const { return has_wait_lists_; }
  bool expects_blockers() const { return expects_blockers_; }
  /// For about so many visits. It must not be done.
  Stretch next_stretch(Count visits);

  void note_updates(std::size_t entries) { received_ += entries; }
  void note_work(Count passed_over, Count blocked, Count settled);

 private:
  /// Whether a waiting node may have become free. One thread meets each after its blocker, but several may not.
  bool is_stirred() const {
    return !has_wait_lists_ && waiting_ > 0 && (received_ > 0 || (has_races_ && settled_ > 0));
  }
  void start_again();

  std::size_t words_ = 0;
  Count nodes_ = 0, owned_ = 0;
  bool has_races_ = false;

  /// In words, from the top of the first sweep. All nodes before `begin_` have settled, and none from the frontier on
  /// has been visited.
  std::size_t begin_ = 0, end_ = 0, cursor_ = 0, frontier_ = 0;
  /// Since the pass began.
  Count waiting_ = 0, settled_ = 0, received_ = 0;
  bool is_sparse_ = false;
  bool expects_blockers_ = false;
  Count waste_ = 0;
  bool has_wait_lists_ = false;
};

}  // namespace ella::detail
