#include "ella/algorithms/engine/distributed/termination.hpp"

#include <algorithm>

namespace ella::detail {
namespace {

// A wave costs a latency for each level, up and down, so the tree is wide.
constexpr int fan_out = 8;

}  // namespace

Termination::Termination(HaloExchange& halo, std::uint64_t move_budget)
    : halo_(halo),
      move_budget_(move_budget),
      first_child_(halo.communicator().rank() * fan_out + 1),
      children_(std::clamp(halo.communicator().size() - first_child_, 0, fan_out)) {}

void Termination::take(const HaloExchange::Message& message) {
  if (message.kind != HaloExchange::Kind::report) return pass_down(message.kind, message.counters.flags);
  from_children_.add(message.counters);
  ++reports_;
}

void Termination::report_idle(std::uint64_t moves, std::uint64_t flags) {
  // A root without children goes through both of its waves here.
  while (!has_ended_ && !has_reported_ && reports_ == children_) {
    RunCounters all = from_children_;
    all.add({moves, halo_.sent(), halo_.received(), flags | flags_});
    has_reported_ = true;
    halo_.communicator().is_root()
        ? judge(all)
        : halo_.send((halo_.communicator().rank() - 1) / fan_out, HaloExchange::Kind::report, all);
  }
}

void Termination::judge(const RunCounters& all) {
  const bool is_over = received_before_ == all.sent;
  received_before_ = all.received;
  pass_down(is_over ? HaloExchange::Kind::end : HaloExchange::Kind::next_wave,
            all.flags | (all.moves > move_budget_ ? RunCounters::is_over_budget : 0));
}

void Termination::pass_down(HaloExchange::Kind kind, std::uint64_t flags) {
  for (int child = first_child_; child < first_child_ + children_; ++child) halo_.send(child, kind, {0, 0, 0, flags});
  flags_ = flags;
  has_ended_ = kind == HaloExchange::Kind::end;
  from_children_ = {};
  reports_ = 0;
  has_reported_ = false;
  ++waves_;
}

}  // namespace ella::detail
