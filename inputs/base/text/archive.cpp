#include "ella/inputs/base/text/archive.hpp"

#include <optional>
#include <vector>

#ifdef ELLA_HAS_LIBARCHIVE
#include <archive.h>
#include <archive_entry.h>
#endif

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/memory.hpp"

namespace ella::detail {
namespace {

enum class Wrapping { compression, archive };

#ifdef ELLA_HAS_LIBARCHIVE

// Its errors have the cause alone.
class Unpacker {
 public:
  Unpacker(OwnedSource packed, Wrapping wrapping) : packed_(std::move(packed)) {
    if (wrapping == Wrapping::archive) {
      archive_read_support_format_tar(handle_.get());
      archive_read_support_format_zip_streamable(handle_.get());
    } else {
      for (const auto support :
           {archive_read_support_filter_xz, archive_read_support_filter_bzip2, archive_read_support_filter_zstd,
            archive_read_support_filter_gzip, archive_read_support_format_raw, archive_read_support_format_empty})
        support(handle_.get());
    }
    if (archive_read_open(handle_.get(), this, nullptr, supply, nullptr) < ARCHIVE_WARN) fail();
  }

  std::optional<std::string> next_file() {
    for (archive_entry* entry = nullptr;;) {
      const int status = archive_read_next_header(handle_.get(), &entry);
      if (status == ARCHIVE_EOF) return std::nullopt;
      if (status < ARCHIVE_WARN || status == ARCHIVE_RETRY) fail();
      // A member's size is known before it is read, so one that is too large is refused at once.
      if (archive_entry_size_is_set(entry) != 0) count_unpacked(declared_, archive_entry_size(entry));
      if (archive_entry_filetype(entry) != AE_IFREG) continue;
      const char* path = archive_entry_pathname(entry);
      if (path == nullptr) path = archive_entry_pathname_utf8(entry);
      return path != nullptr ? path : "(unnamed)";
    }
  }

  std::size_t read(char* destination, std::size_t count) {
    const la_ssize_t got = archive_read_data(handle_.get(), destination, count);
    if (got < 0) fail();
    count_unpacked(delivered_, got);
    return static_cast<std::size_t>(got);
  }

 private:
  static la_ssize_t supply(archive* /*handle*/, void* self, const void** bytes) {
    auto& unpacker = *static_cast<Unpacker*>(self);
    *bytes = unpacker.buffer_.data();
    const std::size_t got = unpacker.packed_->read(unpacker.buffer_.data(), unpacker.buffer_.size());
    return got == 0 && !unpacker.packed_->fault().empty() ? -1 : static_cast<la_ssize_t>(got);
  }

  static void count_unpacked(double& total, std::int64_t bytes) {
    require_memory("unpacked, its content", total += static_cast<double>(bytes));
  }

  [[noreturn]] void fail() const {
    if (!packed_->fault().empty()) throw InputError(packed_->fault());
    const char* cause = archive_error_string(handle_.get());
    throw InputError(std::string("it is damaged or truncated") +
                     (cause != nullptr ? " (" + std::string(trim(replace_all(cause, "\n", " "))) + ")" : ""));
  }

  OwnedSource packed_;
  std::vector<char> buffer_ = std::vector<char>(65536);
  std::unique_ptr<archive, int (*)(archive*)> handle_{archive_read_new(), archive_read_free};
  double declared_ = 0;
  double delivered_ = 0;
};

#else

class Unpacker {
 public:
  Unpacker(OwnedSource /*packed*/, Wrapping /*wrapping*/) {
    throw InputError(
        "this ella was built without libarchive; unpack the file, or install libarchive-dev and build again");
  }
  std::optional<std::string> next_file() { return std::nullopt; }
  std::size_t read(char* /*destination*/, std::size_t /*count*/) { return 0; }
};

#endif

template <class Work>
auto with_file_name(const std::string& name, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(name, error.what());
  }
}

OwnedSource source_of(const std::string& name, const std::shared_ptr<Unpacker>& unpacker) {
  return std::make_unique<ByteSource>(name, ByteSource::Pull([unpacker](char* destination, std::size_t count) {
                                        return unpacker->read(destination, count);
                                      }));
}

bool is_compressed(ByteSource& source) {
  using namespace std::string_view_literals;
  const std::string head = source.peek(10);
  const bool is_bzip2 =
      starts_with(head, "BZh") && (ends_with(head, "1AY&SY") || ends_with(head, "\x17\x72\x45\x38\x50\x90"));
  return is_bzip2 ||
         starts_with(head,
                     "\xFD"
                     "7zXZ\0"sv) ||
         starts_with(head, "\x28\xB5\x2F\xFD") || starts_with(head, "\x1F\x8B\x08");
}

}  // namespace

bool has_archive_support() {
#ifdef ELLA_HAS_LIBARCHIVE
  return true;
#else
  return false;
#endif
}

OwnedSource decompressed(OwnedSource source) {
  if (!is_compressed(*source)) return source;
  const std::string name = source->name();
  return with_file_name(name, [&] {
    const auto unpacker = std::make_shared<Unpacker>(std::move(source), Wrapping::compression);
    return unpacker->next_file() ? source_of(name, unpacker) : std::make_unique<ByteSource>(name, std::string());
  });
}

const Names& compression_endings() {
  static const Names endings = {".zst", ".gz", ".xz", ".bz2"};
  return endings;
}

std::string without_compression(const std::string& name) {
  for (const std::string& ending : compression_endings()) {
    if (ends_with(lower(name), ending)) return name.substr(0, name.size() - ending.size());
  }
  return name;
}

bool is_archive(ByteSource& source) {
  const std::string head = source.peek(262);
  const bool is_tar = head.size() == 262 && ends_with(head, "ustar") && head.find('\0') != std::string::npos;
  return is_tar || starts_with(head, "PK\x03\x04");
}

Names list_members(OwnedSource archive) {
  constexpr std::size_t most_members = 100'000;
  const std::string name = archive->name();
  return with_file_name(name, [&] {
    Unpacker unpacker(std::move(archive), Wrapping::archive);
    Names members;
    while (const std::optional<std::string> member = unpacker.next_file()) {
      if (members.size() == most_members) throw InputError("it has over the limit of 100,000 files");
      members.push_back(member->substr(0, 4096));
    }
    return members;
  });
}

OwnedSource open_member(OwnedSource archive, const std::string& member) {
  const std::string name = archive->name();
  return with_file_name(name, [&] {
    const auto unpacker = std::make_shared<Unpacker>(std::move(archive), Wrapping::archive);
    while (const std::optional<std::string> next = unpacker->next_file()) {
      if (*next == member) return source_of(join({name, member}, "/"), unpacker);
    }
    throw InputError("it has no file " + quote(member));
  });
}

}  // namespace ella::detail
