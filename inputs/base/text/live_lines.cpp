#include "ella/inputs/base/text/live_lines.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/archive.hpp"

namespace ella::detail {

// zlib would wait until its buffer is full.
OwnedSource LiveLines::open_pipe(const std::string& path, const std::function<bool()>& should_stop) {
  // Without O_NONBLOCK, opening a named pipe would wait for its writer, deaf to `should_stop`.
  const int opened = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (opened < 0) throw InputError(path, std::string("cannot open: ") + std::strerror(errno));
  const std::shared_ptr<void> closer(nullptr, [opened](void*) { close(opened); });
  const auto pull = [opened, closer, should_stop](char* destination, std::size_t count) -> std::size_t {
    constexpr int milliseconds_between_looks = 100;
    while (!should_stop()) {
      if (pollfd wanted{opened, POLLIN, 0}; poll(&wanted, 1, milliseconds_between_looks) <= 0) continue;
      if (const ssize_t got = read(opened, destination, count); got >= 0) return static_cast<std::size_t>(got);
      if (errno != EINTR && errno != EAGAIN) throw InputError(std::string("cannot read: ") + std::strerror(errno));
    }
    return 0;
  };
  return std::make_unique<ByteSource>(path == "-" ? "standard input" : path, pull);
}

bool LiveLines::is_pipe(const std::string& path) {
  std::error_code ignored;
  return path == "-" || std::filesystem::is_other(path, ignored);
}

LiveLines::LiveLines(OwnedSource source, std::function<bool()> should_stop)
    : should_stop_(std::move(should_stop)), source_(std::move(source)) {}

std::string_view LiveLines::arrived() const {
  const std::string_view text = std::string_view(text_).substr(used_);
  return has_ended_ && decoder_->fault().empty() ? text : text.substr(0, text.rfind('\n') + 1);
}

bool LiveLines::wait_for_more() {
  constexpr std::size_t longest_line = std::size_t{1} << 20;
  if (has_ended_) return false;
  // Not before the first line is asked for, since looking for a compression may have to wait.
  if (!decoder_) decoder_.emplace(*(source_ = decompressed(std::move(source_))));
  text_.erase(0, std::exchange(used_, 0));
  if (const std::string_view whole = arrived(); text_.size() - whole.size() > longest_line) {
    const auto lines = static_cast<std::uint64_t>(std::count(whole.begin(), whole.end(), '\n'));
    throw InputError(name(), line_number_ + lines + 1, "the line is over the limit of 1 MiB");
  }
  has_ended_ = !decoder_->append_arrived(text_);
  return true;
}

bool LiveLines::next(std::string_view& line) {
  std::size_t end = 0;
  while ((end = text_.find('\n', used_)) == std::string::npos && wait_for_more()) {
  }
  if (should_stop_()) return false;
  if (end == std::string::npos) {
    if (!decoder_->fault().empty()) throw InputError(name(), line_number_ + 1, decoder_->fault());
    if (used_ == text_.size()) return false;
    end = text_.size();
  }
  line = std::string_view(text_).substr(used_, end - used_);
  used_ = std::min(end + 1, text_.size());
  ++line_number_;
  return true;
}

void LiveLines::fail(const std::string& cause) const { throw InputError(name(), line_number_, cause); }

}  // namespace ella::detail
