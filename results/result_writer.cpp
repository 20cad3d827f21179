#include "ella/results/result_writer.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iterator>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/output_file.hpp"

namespace ella::detail {
namespace {

// A file may be rewritten more than once, and each original is kept.
std::string unused_backup_path(const std::string& path) {
  std::string backup = path + ".before-resume";
  for (int number = 2; std::filesystem::exists(backup); ++number)
    backup = path + ".before-resume-" + std::to_string(number);
  return backup;
}

}  // namespace

ResultWriter::ResultWriter(std::string path, IfExists if_exists) : path_(std::move(path)) {
  std::error_code ignored;
  const bool has_content = path_ != "-" && std::filesystem::is_regular_file(path_, ignored) &&
                           std::filesystem::file_size(path_, ignored) > 0;
  if (has_content && if_exists == IfExists::refuse) {
    throw InputError(path_, "exists already; pass --resume to complete it, or --overwrite to replace it");
  }
  const bool has_header = has_content && if_exists == IfExists::resume && take_earlier_rows();
  file_ = path_ == "-"
              ? dup(STDOUT_FILENO)
              : open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | (has_header ? 0 : O_TRUNC), 0666);
  if (file_ < 0) throw InputError(path_, std::string("cannot write: ") + std::strerror(errno));
  if (!has_header) append(header_line());
}

ResultWriter::~ResultWriter() { close(file_); }

// False if the file has not even a whole header.
bool ResultWriter::take_earlier_rows() {
  std::ifstream stream(path_, std::ios::binary);
  const std::string bytes(std::istreambuf_iterator<char>(stream), {});
  const std::string header = header_line();
  if (bytes.size() < header.size() && starts_with(header, bytes)) return false;
  // Only a power cut leaves half a row, and that repetition is run again.
  const bool is_as_written = starts_with(bytes, header);
  ByteSource source(path_, is_as_written ? bytes.substr(0, bytes.rfind('\n') + 1) : bytes);
  earlier_ = read_rows(source);
  if (is_as_written) {
    std::filesystem::resize_file(path_, bytes.rfind('\n') + 1);
    return true;
  }
  // Saved in another form: the original is kept beside it, since it may have columns of its owner's.
  std::string rewritten = header;
  for (const Row& row : earlier_) rewritten += format_row(row);
  std::filesystem::copy_file(path_, unused_backup_path(path_));
  write_file(path_, rewritten);
  return true;
}

void ResultWriter::append(const std::string& line) {
  for (std::size_t written = 0; written < line.size();) {
    const ssize_t count = ::write(file_, line.data() + written, line.size() - written);
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) {
      const std::string cause = std::strerror(errno);
      const bool is_whole =
          written == 0 || ftruncate(file_, lseek(file_, 0, SEEK_END) - static_cast<off_t>(written)) == 0;
      throw InputError(path_, "cannot write: " + cause +
                                  (is_whole ? "; the rows so far are whole, and --resume runs the rest" : ""));
    }
    written += static_cast<std::size_t>(count);
  }
}

}  // namespace ella::detail
