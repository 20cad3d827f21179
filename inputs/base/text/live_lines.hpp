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
  /// A path, or "-". While it waits it asks `should_stop`, and ends early if told to.
  LiveLines(const std::string& path, std::function<bool()> should_stop);

  /// `line` stays valid until the next call.
  bool next(std::string_view& line);
  /// What has arrived after the line last read.
  std::string_view arrived() const { return std::string_view(text_).substr(used_); }

  bool can_be_read_twice() const { return is_regular_; }
  const std::string& name() const { return source_->name(); }
  std::uint64_t line_number() const { return line_number_; }
  /// Throws InputError at the line last read.
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  void start_decoding();

  std::function<bool()> should_stop_;
  bool is_regular_;
  std::unique_ptr<ByteSource> source_;
  std::optional<Decoder> decoder_;
  std::string text_;
  std::size_t used_ = 0;
  std::uint64_t line_number_ = 0;
  bool has_ended_ = false;
};

}  // namespace ella::detail
