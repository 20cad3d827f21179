#include "ella/algorithms/engine/distributed/termination.hpp"

#include <algorithm>

namespace ella::detail {
namespace {

// A wave costs a latency for each level, up and down, so the tree is wide.
constexpr int fan_out = 8;

}  // namespace

Termination::Termination(Post& post, std::uint64_t move_budget)
    : post_(post),
      move_budget_(move_budget),
      first_child_(post.team().rank() * fan_out + 1),
      children_(std::clamp(post.team().size() - first_child_, 0, fan_out)) {}

void Termination::take(const Post::Letter& letter) {
  if (letter.kind != Post::Kind::report) return pass_down(letter.kind, letter.tally.flags);
  from_children_.add(letter.tally);
  ++reports_;
}

void Termination::report_idle(std::uint64_t moves, std::uint64_t flags) {
  // A root without children goes through both of its waves here.
  while (!has_ended_ && !has_reported_ && reports_ == children_) {
    Tally all = from_children_;
    all.add({moves, post_.sent(), post_.received(), flags | flags_});
    has_reported_ = true;
    post_.team().is_root() ? judge(all) : post_.send((post_.team().rank() - 1) / fan_out, Post::Kind::report, all);
  }
}

void Termination::judge(const Tally& all) {
  const bool is_over = received_before_ == all.sent;
  received_before_ = all.received;
  pass_down(is_over ? Post::Kind::end : Post::Kind::next_wave,
            all.flags | (all.moves > move_budget_ ? Tally::is_over_budget : 0));
}

void Termination::pass_down(Post::Kind kind, std::uint64_t flags) {
  for (int child = first_child_; child < first_child_ + children_; ++child) post_.send(child, kind, {0, 0, 0, flags});
  flags_ = flags;
  has_ended_ = kind == Post::Kind::end;
  from_children_ = {};
  reports_ = 0;
  has_reported_ = false;
  ++waves_;
}

}  // namespace ella::detail
