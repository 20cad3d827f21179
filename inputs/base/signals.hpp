// Ending in good order on Ctrl-C or `kill`.
#pragma once

#include <array>
#include <csignal>

namespace ella::detail {

/// It is no std::exception, so that only the command line catches it, and then ends by the same signal.
struct Interrupted {
  int signal;
};

/// While it lives, Ctrl-C, `kill` and a hang-up are only noted, and a closed pipe fails a write. A signal that was
/// ignored stays so.
class GentleEnding {
 public:
  enum class Repeat { is_noted, ends_at_once };

  explicit GentleEnding(Repeat repeat = Repeat::is_noted);
  GentleEnding(const GentleEnding&) = delete;
  GentleEnding& operator=(const GentleEnding&) = delete;
  ~GentleEnding();

 private:
  std::array<struct sigaction, 4> before_{};
};

/// The one that has been noted, or 0.
int ending_signal();
void throw_if_interrupted();
/// That signal also sends one SIGTERM to this process, or to this group if it is negative; 0 is for neither.
void pass_ending_on_to(int child);

}  // namespace ella::detail
