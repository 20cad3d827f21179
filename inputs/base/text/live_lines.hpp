#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "ella/inputs/base/text/decoder.hpp"

namespace ella::detail {

/// Decoded lines of a file or a pipe. Unlike `LineReader`, it hands over each line as soon as that has arrived, and
/// reports a fault only after the good lines before it.
class LiveLines {
 public:
  /// While a pipe waits it asks `should_stop`, and ends early if told to.
  static OwnedSource open_pipe(const std::string& path, const std::function<bool()>& should_stop);
  /// As "-" is.
  static bool is_pipe(const std::string& path);

  LiveLines(OwnedSource source, std::function<bool()> should_stop);

  /// `line` stays valid until the next call.
  bool next(std::string_view& line);
  /// The whole lines that have arrived after the one last read.
  std::string_view arrived() const;
  /// Waits until more has arrived. False if nothing more will.
  bool wait_for_more();
  /// Whether `arrived` is all that is left.
  bool has_ended() const { return has_ended_; }
  bool should_stop() const { return should_stop_(); }

  const std::string& name() const { return source_->name(); }
  std::uint64_t line_number() const { return line_number_; }
  /// Throws InputError at the line last read.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  std::function<bool()> should_stop_;
  OwnedSource source_;
  std::optional<Decoder> decoder_;
  std::string text_;
  std::size_t used_ = 0;
  std::uint64_t line_number_ = 0;
  bool has_ended_ = false;
};

}  // namespace ella::detail
