// Finding the end of an async run, by Mattern's four counters (1987), in waves up and down a tree of the ranks.
//
// A rank reports when it is idle and has its children's reports: how many messages they have all sent and received. The
// run is over if one wave's receipts equal the next wave's sends. Then nothing was on its way between the two waves,
// and nobody was at work. One wave would not do, since a receipt may wake a rank that has reported already.
#pragma once

#include "ella/algorithms/engine/distributed/halo_exchange.hpp"

namespace ella::detail {

class Termination {
 public:
  Termination(HaloExchange& halo, std::uint64_t move_budget);

  /// For a message that holds no updates.
  void take(const HaloExchange::Message& message);
  /// For a rank with no work and no unsent updates.
  void report_idle(std::uint64_t moves, std::uint64_t flags);

  bool has_ended() const { return has_ended_; }
  /// Those that any rank has raised, as far as this one knows. At the end, all ranks have the same.
  std::uint64_t flags() const { return flags_; }
  std::uint64_t waves() const { return waves_; }

 private:
  void judge(const RunCounters& all);
  void pass_down(HaloExchange::Kind kind, std::uint64_t flags);

  HaloExchange& halo_;
  std::uint64_t move_budget_;
  int first_child_;
  int children_;

  RunCounters from_children_;
  int reports_ = 0;
  bool has_reported_ = false;
  bool has_ended_ = false;
  std::uint64_t flags_ = 0;
  std::uint64_t waves_ = 0;
  /// On the root: the receipts of the wave before.
  std::optional<std::uint64_t> received_before_;
};

}  // namespace ella::detail
