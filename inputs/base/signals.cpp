#include "ella/inputs/base/signals.hpp"

#include <atomic>

namespace ella::detail {
namespace {

constexpr std::array<int, 4> watched_signals = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};

std::atomic<int> noted_signal{0};
std::atomic<int> child_to_end{0};
int gentle_endings = 0;

// Just once, since a launcher takes a second signal as an order to skip its tidying.
void end_child() {
  if (const int child = child_to_end.exchange(0); child != 0) kill(child, SIGTERM);
}

// Unlike SIG_IGN, a handler that lets SIGPIPE pass is not handed down to children.
void note_signal(int number) {
  if (number == SIGPIPE) return;
  noted_signal = number;
  end_child();
}

}  // namespace

GentleEnding::GentleEnding(Repeat repeat) {
  ++gentle_endings;
  for (std::size_t k = 0; k < watched_signals.size(); ++k) {
    struct sigaction action {};
    action.sa_handler = note_signal;
    action.sa_flags = SA_RESTART;
    if (repeat == Repeat::ends_at_once && watched_signals[k] != SIGPIPE) action.sa_flags |= SA_RESETHAND;
    sigaction(watched_signals[k], nullptr, &before_[k]);
    if (before_[k].sa_handler != SIG_IGN) sigaction(watched_signals[k], &action, nullptr);
  }
}

GentleEnding::~GentleEnding() {
  for (std::size_t k = 0; k < watched_signals.size(); ++k) sigaction(watched_signals[k], &before_[k], nullptr);
  if (--gentle_endings == 0) noted_signal = 0;
}

int ending_signal() { return noted_signal; }

void throw_if_interrupted() {
  if (noted_signal != 0) throw Interrupted{noted_signal};
}

void pass_ending_on_to(int child) {
  child_to_end = child;
  if (noted_signal != 0) end_child();
}

}  // namespace ella::detail
