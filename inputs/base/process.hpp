// Child processes, started without a shell.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

inline constexpr int command_not_found = 127;

class ScratchFile;

struct ProcessResult {
  /// The exit status, or 128 plus the signal.
  int status = 0;
  std::string output;
  std::string errors;
};

/// With `input`, the child reads that and its output is kept. Without, it shares this process's streams.
/// It may use every core that this process began with, and it ends if this process does. Under a `GentleEnding`, a
/// signal ends the child, and this then throws Interrupted.
ProcessResult run_process(const Names& command, const std::optional<std::string>& input = std::nullopt);

struct LauncherOptions {
  /// Otherwise its standard input is empty, since a launcher reads all that it can.
  bool takes_input = false;
  /// As `confine_to_loopback` does it.
  bool has_only_loopback = false;
};

/// For a child that has children of its own to tidy up after, and that would lose a failed write in silence. So its
/// standard output passes through this process, which throws InputError if that fails. On Ctrl-C or `kill` it gets one
/// SIGTERM and time to end, and this throws Interrupted. Returns the exit status.
int run_launcher(const Names& command, const LauncherOptions& options);

/// A child that answers lines with lines. It goes with this object.
class Dialogue {
 public:
  explicit Dialogue(const Names& command);
  Dialogue(const Dialogue&) = delete;
  Dialogue& operator=(const Dialogue&) = delete;
  ~Dialogue();

  void say(const std::string& line) const;
  /// Without its line end. Nothing if the child has ended, or says nothing for that long.
  std::optional<std::string> hear(double seconds);
  /// What it has written to standard error.
  std::string errors() const;

  /// Stops all its threads, and returns once they have stopped.
  void pause();
  void resume() const;

 private:
  std::unique_ptr<ScratchFile> errors_;
  int socket_ = -1;
  int child_ = -1;
  std::string heard_;
};

}  // namespace ella::detail
