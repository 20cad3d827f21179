#include "ella/harness/suite/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

namespace ella::detail {
namespace {

bool stderr_is_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string(kind) != "dumb");
}

}  // namespace

Progress::Progress(std::uint64_t repetitions, double weight, bool is_quiet)
    : is_terminal_(stderr_is_terminal()), is_quiet_(is_quiet), total_(repetitions), total_weight_(weight) {}

Progress::~Progress() { clear(); }

void Progress::show(const std::string& activity) {
  const double now = watch_.seconds();
  if (!is_terminal_ || now < shown_at_ + 0.1) return;
  shown_at_ = now;
  const auto left = static_cast<long>(done_weight_ > 0 ? now * (total_weight_ - done_weight_) / done_weight_ : 0);
  std::string line = fmt::format("[{}/{}] {} left  {}", done_, total_,
                                 done_ > 0 ? fmt::format("{}:{:02}", left / 60, left % 60) : "-:--", activity);
  std::replace_if(
      line.begin(), line.end(), [](unsigned char c) { return c < ' '; }, ' ');
  winsize window{};
  const std::size_t width = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
  fmt::print(stderr, "\r{}\033[K", line.substr(0, width - 1));
}

void Progress::advance(double weight) {
  ++done_;
  done_weight_ += weight;
}

void Progress::log(const std::string& line, bool is_important) {
  const bool is_due = watch_.seconds() >= logged_at_ + 60 && done_weight_ >= logged_weight_ + total_weight_ / 10;
  if (!is_important && (is_terminal_ || (is_quiet_ && !is_due))) return;
  logged_at_ = watch_.seconds();
  logged_weight_ = done_weight_;
  clear();
  fmt::print(stderr, "[{}/{}] {}\n", done_, total_, line);
}

void Progress::clear() {
  if (is_terminal_) std::fputs("\r\033[K", stderr);
  shown_at_ = -1;
}

}  // namespace ella::detail
