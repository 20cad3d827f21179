#include "ella/inputs/base/text/archive.hpp"

#include <filesystem>
#include <optional>
#include <vector>

#ifdef ELLA_HAS_LIBARCHIVE
#include <archive.h>
#include <archive_entry.h>
#endif

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/memory.hpp"
#include "ella/inputs/base/text/gunzip.hpp"

namespace ella::detail {
namespace {

enum class Wrapping { compression, archive };

struct ArchiveEntry {
  std::string path;
  /// The path in the archive that it links to, if any.
  std::string link;
};

constexpr std::size_t outside_the_archive = SIZE_MAX;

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
            archive_read_support_format_raw, archive_read_support_format_empty})
        support(handle_.get());
    }
    if (archive_read_open(handle_.get(), this, nullptr, supply, nullptr) < ARCHIVE_WARN) fail();
  }

  std::optional<ArchiveEntry> next_file() {
    for (archive_entry* entry = nullptr;;) {
      const int status = archive_read_next_header(handle_.get(), &entry);
      if (status == ARCHIVE_EOF) return std::nullopt;
      if (status < ARCHIVE_WARN || status == ARCHIVE_RETRY) fail();
      // A member's size is known before it is read, so one that is too large is refused at once.
      if (archive_entry_size_is_set(entry) != 0) count_unpacked(declared_, archive_entry_size(entry));
      const char* hard_link = archive_entry_hardlink(entry);
      const char* soft_link = archive_entry_filetype(entry) == AE_IFLNK ? archive_entry_symlink(entry) : nullptr;
      if (archive_entry_filetype(entry) != AE_IFREG && hard_link == nullptr && soft_link == nullptr) continue;
      const char* name = archive_entry_pathname(entry);
      if (name == nullptr) name = archive_entry_pathname_utf8(entry);
      const std::string path = std::string(name != nullptr ? name : "(unnamed)").substr(0, 4096);
      if (soft_link != nullptr) return {{path, (std::filesystem::path(path).parent_path() / soft_link).string()}};
      return {{path, hard_link != nullptr ? hard_link : ""}};
    }
  }

  void read_to_end() {
    while (packed_->read(buffer_.data(), buffer_.size()) > 0) {
    }
    if (!packed_->fault().empty()) fail();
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
  std::optional<ArchiveEntry> next_file() { return std::nullopt; }
  void read_to_end() {}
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

// It looks no further than it must, since a pipe may have nothing more yet.
bool comes_next(ByteSource& source, std::string_view magic) {
  return source.peek(2) == magic.substr(0, 2) && source.peek(magic.size()) == magic;
}

bool is_xz_bzip2_or_zstd(ByteSource& source) {
  using namespace std::string_view_literals;
  if (comes_next(source, "BZh")) {
    const std::string head = source.peek(10);
    return ends_with(head, "1AY&SY") || ends_with(head, "\x17\x72\x45\x38\x50\x90");
  }
  // pzstd begins with a frame that zstd skips. Those have sixteen magic numbers.
  for (char first = 'P'; first <= '_'; ++first) {
    if (comes_next(source, std::string{first} + "*M\x18")) return true;
  }
  return comes_next(source, "\xFD\x37zXZ\0"sv) || comes_next(source, "\x28\xB5\x2F\xFD");
}

OwnedSource unpacked(OwnedSource source) {
  const std::string name = source->name();
  return with_file_name(name, [&] {
    const auto unpacker = std::make_shared<Unpacker>(std::move(source), Wrapping::compression);
    return unpacker->next_file() ? source_of(name, unpacker) : std::make_unique<ByteSource>(name, std::string());
  });
}

std::string normal_path(const std::string& path) { return std::filesystem::path(path).lexically_normal().string(); }

// Of entries with one path the last counts, as when tar unpacks them.
ArchiveIndex index_entries(const std::vector<ArchiveEntry>& entries) {
  constexpr int longest_chain = 16;
  std::map<std::string, std::size_t> places;
  for (std::size_t place = 0; place < entries.size(); ++place) {
    if (entries[place].link != entries[place].path) places[normal_path(entries[place].path)] = place;
  }
  ArchiveIndex index;
  for (auto [path, place] : places) {
    const std::string& name = entries[place].path;
    for (int links = 0; place != outside_the_archive && !entries[place].link.empty(); ++links) {
      const auto target = places.find(normal_path(entries[place].link));
      place = target == places.end() || links == longest_chain ? outside_the_archive : target->second;
    }
    index[name] = place;
  }
  return index;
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
  constexpr int most_layers = 8;
  for (int layer = 0; layer < most_layers; ++layer) {
    const bool is_gzip = comes_next(*source, "\x1F\x8B\x08");
    if (!is_gzip && !is_xz_bzip2_or_zstd(*source)) break;
    source = is_gzip ? gunzipped(std::move(source)) : unpacked(std::move(source));
  }
  return source;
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

ArchiveIndex index_archive(OwnedSource archive) {
  constexpr std::size_t most_members = 100'000;
  const std::string name = archive->name();
  return with_file_name(name, [&] {
    Unpacker unpacker(std::move(archive), Wrapping::archive);
    std::vector<ArchiveEntry> entries;
    while (const std::optional<ArchiveEntry> entry = unpacker.next_file()) {
      if (entries.size() == most_members) throw InputError("it has over the limit of 100,000 files");
      entries.push_back({entry->path, entry->link.substr(0, 4096)});
    }
    unpacker.read_to_end();
    return index_entries(entries);
  });
}

OwnedSource open_member(OwnedSource archive, const ArchiveIndex& index, const std::string& member) {
  const std::string name = archive->name();
  return with_file_name(name, [&] {
    const auto unpacker = std::make_shared<Unpacker>(std::move(archive), Wrapping::archive);
    for (std::size_t place = 0; unpacker->next_file(); ++place) {
      if (place == index.at(member)) return source_of(join({name, member}, "/"), unpacker);
    }
    throw InputError(quote(member) + " is a link to a file that is not in it");
  });
}

}  // namespace ella::detail
