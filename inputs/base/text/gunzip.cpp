#include "ella/inputs/base/text/gunzip.hpp"

#include <zlib.h>

#include <algorithm>
#include <vector>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

class Inflater {
 public:
  explicit Inflater(OwnedSource packed) : packed_(std::move(packed)) {
    constexpr int with_gzip_header = 16;
    if (inflateInit2(&stream_, MAX_WBITS + with_gzip_header) != Z_OK) throw std::bad_alloc();
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&stream_); }

  std::size_t read(char* destination, std::size_t count) {
    const auto room = static_cast<uInt>(std::min(count, std::size_t{1} << 20));
    stream_.next_out = reinterpret_cast<Bytef*>(destination);
    stream_.avail_out = room;
    do {
      if (is_between_members_) skip_padding();
      if (!is_between_members_) inflate_some();
    } while (stream_.avail_out == room && (stream_.avail_in > 0 || fill()));
    return room - stream_.avail_out;
  }

 private:
  // Several gzip files may be joined, and zeros may follow them.
  void skip_padding() {
    for (; stream_.avail_in > 0 && *stream_.next_in == 0; --stream_.avail_in) ++stream_.next_in;
    is_between_members_ = stream_.avail_in == 0;
    inflateReset(&stream_);
  }

  void inflate_some() {
    const int status = inflate(&stream_, Z_NO_FLUSH);
    is_between_members_ = status == Z_STREAM_END;
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR)
      throw InputError("the gzip stream is damaged");
  }

  bool fill() {
    stream_.next_in = reinterpret_cast<Bytef*>(buffer_.data());
    stream_.avail_in = static_cast<uInt>(packed_->read_arrived(buffer_.data(), buffer_.size()));
    if (stream_.avail_in > 0) return true;
    if (!packed_->fault().empty()) throw InputError(packed_->fault());
    if (!is_between_members_) throw InputError("the gzip stream is truncated");
    return false;
  }

  OwnedSource packed_;
  z_stream stream_{};
  std::vector<char> buffer_ = std::vector<char>(65536);
  bool is_between_members_ = false;
};

}  // namespace

OwnedSource gunzipped(OwnedSource packed) {
  const std::string name = packed->name();
  const auto inflater = std::make_shared<Inflater>(std::move(packed));
  return std::make_unique<ByteSource>(name, ByteSource::Pull([inflater](char* destination, std::size_t count) {
                                        return inflater->read(destination, count);
                                      }));
}

}  // namespace ella::detail
