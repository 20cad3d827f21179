#include "ella/inputs/base/text/line_reader.hpp"

#include <algorithm>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/memory.hpp"

namespace ella::detail {

std::string_view cut_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

LineReader::LineReader(ByteSource& source) : source_(source), decoder_(source) {}

bool LineReader::next(std::string_view& line) {
  if (block().empty()) return false;
  line = cut_line(unread_);
  ++line_number_;
  return true;
}

std::string_view LineReader::block() {
  if (unread_.empty() && !ended_) refill();
  return unread_;
}

void LineReader::skip_block(std::uint64_t lines) {
  unread_ = {};
  line_number_ += lines;
}

std::string LineReader::rest(std::size_t limit) {
  std::string text;
  for (std::string_view line; next(line);) {
    if (text.size() + line.size() > limit) fail("the file is over the limit of " + std::to_string(limit) + " bytes");
    text.append(line) += '\n';
  }
  return text;
}

void LineReader::fail(const std::string& cause) const {
  throw InputError(name(), std::max<std::uint64_t>(line_number_, 1), cause);
}

// The buffer doubles as it grows, and a reader may copy the line's fields twice.
void LineReader::require_room_for_long_line() const {
  try {
    require_memory("a line this long", 5 * static_cast<double>(buffer_.size()));
  } catch (const InputError& error) {
    throw InputError(name(), line_number_ + 1, error.what());
  }
}

void LineReader::refill() {
  constexpr std::size_t block_bytes = std::size_t{8} << 20;
  buffer_.erase(0, whole_lines_end_);
  whole_lines_end_ = 0;
  while (!ended_ && (whole_lines_end_ == 0 || buffer_.size() < block_bytes)) {
    const std::size_t from = buffer_.size();
    // The steps grow, so that a small file costs little.
    ended_ = !decoder_.append_to(buffer_, std::clamp<std::size_t>(buffer_.capacity(), 4096, block_bytes / 8));
    if (const auto feed = std::string_view(buffer_).substr(from).rfind('\n'); feed != std::string_view::npos) {
      whole_lines_end_ = from + feed + 1;
    } else if (buffer_.size() - whole_lines_end_ > max_line_bytes) {
      throw InputError(name(), line_number_ + 1, "the line is over the limit of 256 MiB");
    } else if (buffer_.size() > block_bytes) {
      require_room_for_long_line();
    }
  }
  if (!decoder_.fault().empty()) {
    const auto lines = static_cast<std::uint64_t>(std::count(buffer_.begin(), buffer_.end(), '\n'));
    throw InputError(name(), line_number_ + lines + 1, decoder_.fault());
  }
  if (ended_) whole_lines_end_ = buffer_.size();
  unread_ = std::string_view(buffer_).substr(0, whole_lines_end_);
}

}  // namespace ella::detail
