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
/// It may use every core that this process began with, and it ends if this process does.
ProcessResult run_process(const Names& command, const std::optional<std::string>& input = std::nullopt);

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
