#include "ella/inputs/base/text/output_file.hpp"

#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <utility>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {
constexpr std::size_t output_block = std::size_t{1} << 20;
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  namespace fs = std::filesystem;
  const char* mode = ends_with(lower(path_), ".gz") ? "wb1e" : "wbTe";
  std::error_code ignored;
  if (path_ == "-") {
    std::fflush(stdout);
    file_ = gzdopen(dup(STDOUT_FILENO), mode);
  } else if (const auto status = fs::symlink_status(path_, ignored); fs::exists(status) && !is_regular_file(status)) {
    file_ = gzopen(path_.c_str(), mode);  // Renaming would replace the device, pipe or link itself.
  } else {
    temporary_ = path_ + ".partial" + std::to_string(getpid());
    file_ = gzopen(temporary_.c_str(), mode);
  }
  if (file_ == nullptr) fail();
}

OutputFile::~OutputFile() {
  if (file_ != nullptr) gzclose(file_);
  if (!temporary_.empty()) std::remove(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::string_view part = bytes.substr(0, output_block);
    pending_ += part;
    bytes.remove_prefix(part.size());
    if (pending_.size() >= output_block) flush();
  }
}

void OutputFile::commit() {
  flush();
  if (gzclose(std::exchange(file_, nullptr)) != Z_OK) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), path_.c_str()) != 0) fail();
  temporary_.clear();
}

void OutputFile::flush() {
  if (gzfwrite(pending_.data(), 1, pending_.size(), file_) != pending_.size()) fail();
  pending_.clear();
}

void OutputFile::fail() const {
  throw InputError(path_ == "-" ? "standard output" : path_, std::string("cannot write: ") + std::strerror(errno));
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace ella::detail
