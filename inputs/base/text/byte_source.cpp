#include "ella/inputs/base/text/byte_source.hpp"

#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {

ByteSource::ByteSource(const std::string& path) : name_(path == "-" ? "standard input" : path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) throw InputError(path, "is a folder, not a file");
  file_ = path == "-" ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path.c_str(), "rbe");
  if (file_ == nullptr) throw InputError(name_, std::string("cannot open: ") + std::strerror(errno));
  gzbuffer(file_, 1U << 17);
}

ByteSource::ByteSource(std::string name, std::string bytes) : name_(std::move(name)), held_(std::move(bytes)) {}

ByteSource::ByteSource(std::string name, Pull pull) : name_(std::move(name)), pull_(std::move(pull)) {}

ByteSource::~ByteSource() {
  if (file_ != nullptr) gzclose(file_);
}

std::string ByteSource::peek(std::size_t count) {
  const std::size_t had = held_.size();
  if (had < held_used_ + count) {
    held_.resize(held_used_ + count);
    held_.resize(had + read_file(&held_[had], held_.size() - had));
  }
  return held_.substr(held_used_, count);
}

std::size_t ByteSource::read(char* destination, std::size_t count) {
  const std::size_t copied = held_.copy(destination, count, held_used_);
  held_used_ += copied;
  return copied + read_file(destination + copied, count - copied);
}

std::size_t ByteSource::read_arrived(char* destination, std::size_t count) {
  const std::size_t held = held_.size() - held_used_;
  return held > 0 ? read(destination, std::min(count, held)) : read_file(destination, count, 1);
}

std::size_t ByteSource::read_file(char* destination, std::size_t count, std::size_t enough) {
  std::size_t total = 0;
  try {
    while (pull_ && fault_.empty() && total < std::min(count, enough)) {
      const std::size_t got = pull_(destination + total, count - total);
      if (got == 0) pull_ = nullptr;
      total += got;
    }
  } catch (const InputError& error) {
    fault_ = error.what();
  }
  while (file_ != nullptr && fault_.empty() && total < count) {
    const int got = gzread(file_, destination + total, static_cast<unsigned>(std::min(count - total, size_t{1} << 20)));
    if (got > 0) {
      total += static_cast<std::size_t>(got);
      continue;
    }
    int code = Z_OK;
    gzerror(file_, &code);
    if (code == Z_OK) break;
    if (code == Z_ERRNO) {
      fault_ = std::string("cannot read: ") + std::strerror(errno);
    } else {
      fault_ = code == Z_BUF_ERROR ? "the gzip stream is truncated" : "the gzip stream is damaged";
    }
  }
  return total;
}

}  // namespace ella::detail
