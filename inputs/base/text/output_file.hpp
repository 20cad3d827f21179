#pragma once

#include <string>
#include <string_view>

struct gzFile_s;

namespace ella::detail {

/// A file that appears whole or not at all: it takes its name on `commit`. "-" is standard output, and a name
/// that ends in .gz is gzipped.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();

 private:
  void flush();
  [[noreturn]] void fail() const;

  std::string path_;
  std::string temporary_;
  std::string pending_;
  gzFile_s* file_ = nullptr;
};

void write_file(const std::string& path, std::string_view bytes);

}  // namespace ella::detail
