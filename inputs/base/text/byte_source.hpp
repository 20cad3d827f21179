#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>

struct gzFile_s;  // NOLINT(readability-identifier-naming): the name is zlib's.

namespace ella::detail {

/// The bytes of a file, or of standard input for "-", unzipped if they are gzipped.
class ByteSource {
 public:
  explicit ByteSource(const std::string& path);
  /// Bytes already in memory.
  ByteSource(std::string name, std::string bytes);
  /// Gives up to `count` bytes, and none at the end. It throws InputError with the cause alone.
  using Pull = std::function<std::size_t(char* destination, std::size_t count)>;
  ByteSource(std::string name, Pull pull);
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  ~ByteSource();

  const std::string& name() const { return name_; }
  /// The next bytes, which stay unread.
  std::string peek(std::size_t count);
  /// Reads fewer than `count` only at the end, or where `fault` says why.
  std::size_t read(char* destination, std::size_t count);
  /// The same, but it waits only for the first byte. None come only at the end.
  std::size_t read_arrived(char* destination, std::size_t count);
  /// Why the bytes stopped early, if they did. The reader adds the place.
  const std::string& fault() const { return fault_; }

 private:
  std::size_t read_file(char* destination, std::size_t count, std::size_t enough = SIZE_MAX);

  std::string name_;
  std::string held_;
  std::size_t held_used_ = 0;
  std::string fault_;
  gzFile_s* file_ = nullptr;
  Pull pull_;
};

using OwnedSource = std::unique_ptr<ByteSource>;

}  // namespace ella::detail
