#include "ella/algorithms/engine/distributed/sweep_plan.hpp"

namespace ella::detail {

SweepPlan::SweepPlan(const DevicePart& part, int first_sweep, int sweeps)
    : words_(words_for(part.nodes())), nodes_(part.nodes()), owned_(part.owned_count()), has_races_(part.has_races()) {
  if (owned_ == 0) return;
  begin_ = cursor_ = frontier_ = words_ * static_cast<std::size_t>(first_sweep);
  end_ = words_ * static_cast<std::size_t>(sweeps);
}

void SweepPlan::note_work(Count passed_over, Count blocked, Count settled) {
  waiting_ += passed_over + blocked;
  settled_ += settled;
  if (waiting_ == 0) begin_ = cursor_;
  expects_blockers_ = 2 * blocked > settled;
}

void SweepPlan::start_again() {
  // Waking one node from its blocker costs about as much as passing over this many.
  constexpr Count worth_of_a_node = 64;
  const Count cost = waiting_ + (frontier_ - begin_);
  waste_ += cost - smaller(cost, worth_of_a_node * settled_);
  is_sparse_ = waiting_ < (frontier_ - begin_);
  if (waste_ > 2 * owned_) has_wait_lists_ = true, frontier_ = begin_;
  cursor_ = begin_;
  waiting_ = settled_ = received_ = 0;
}

// With new nodes still ahead, going back pays once there are updates for a fair share of those that wait.
Stretch SweepPlan::next_stretch(Count visits) {
  constexpr Count waiting_for_an_entry = 4;
  constexpr std::size_t slices_if_sparse = 16;
  if (cursor_ == frontier_ && is_stirred() &&
      (cursor_ == end_ || waiting_for_an_entry * received_ >= waiting_ + (frontier_ - begin_)))
    start_again();
  const std::size_t slice_words = words_for(visits * nodes_ / owned_);
  const bool is_first = cursor_ == frontier_;
  const std::size_t top = words_ - cursor_ % words_;
  const std::size_t length = smaller(
      top, is_first ? slice_words : smaller(slice_words * (is_sparse_ ? slices_if_sparse : 1), frontier_ - cursor_));
  const Stretch stretch{static_cast<int>(cursor_ / words_), top - length, top, is_first};
  frontier_ = larger(frontier_, cursor_ += length);
  return stretch;
}

}  // namespace ella::detail
