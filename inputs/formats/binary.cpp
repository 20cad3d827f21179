#include "ella/inputs/formats/binary.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the binary cache is little-endian");

constexpr std::string_view binary_magic = "ELLAGRPH";
constexpr std::uint32_t binary_version = 1;
constexpr const char* damaged = "the checksum does not match: the file is damaged";

/// Labels end in a line feed, but in a zero byte for the last kind, which is written only if one holds a line feed.
enum class LabelKind : std::uint32_t { from_one, numbers, text, text_of_many_lines };

struct BinaryHeader {
  std::uint32_t version = binary_version;
  LabelKind label_kind = LabelKind::from_one;
  std::uint64_t nodes = 0;
  std::uint64_t arcs = 0;
  std::uint64_t label_bytes = 0;
};

std::uint32_t add_to_checksum(std::uint32_t checksum, const void* bytes, std::size_t count) {
  return count == 0 ? checksum : static_cast<std::uint32_t>(crc32_z(checksum, static_cast<const Bytef*>(bytes), count));
}

Labels parse_labels(const BinaryHeader& header, std::string_view text) {
  if (header.label_kind == LabelKind::from_one) return Labels::consecutive(static_cast<Node>(header.nodes), 1);
  Labels labels;
  std::vector<std::uint64_t> numbers;
  while (!text.empty()) {
    const std::string_view label =
        text.substr(0, text.find(header.label_kind == LabelKind::text_of_many_lines ? '\0' : '\n'));
    text.remove_prefix(std::min(label.size() + 1, text.size()));
    if (header.label_kind == LabelKind::text || header.label_kind == LabelKind::text_of_many_lines) {
      labels.intern(std::string(label));
    } else if (const auto number = parse_unsigned(label); number && (numbers.empty() || numbers.back() < *number)) {
      numbers.push_back(*number);
    }
  }
  if (header.label_kind == LabelKind::numbers) labels = Labels::numbers(std::move(numbers));
  if (labels.size() != header.nodes) throw InputError("the labels do not match the nodes");
  return labels;
}

LabelledGraph read_checked(ByteSource& source) {
  std::uint32_t checksum = 0;
  std::size_t position = 0;
  const auto read = [&](void* destination, std::size_t count) {
    const std::size_t got = source.read(static_cast<char*>(destination), count);
    position += got;
    if (got < count) {
      throw InputError(
          fmt::format("byte {}: {}", position, source.fault().empty() ? "the file is truncated" : source.fault()));
    }
    checksum = add_to_checksum(checksum, destination, count);
  };
  if (!is_binary_graph(source)) throw InputError("not a binary graph of ella's");
  std::string text(binary_magic);
  read(text.data(), text.size());
  BinaryHeader header;
  read(&header, sizeof header);
  if (header.version != binary_version) {
    throw InputError(
        fmt::format("binary format version {}; this ella reads version {}", header.version, binary_version));
  }
  require_graph_fits(static_cast<double>(header.nodes), static_cast<double>(header.arcs) / 2);
  require_memory("the table of labels", 4 * static_cast<double>(header.label_bytes));

  const Buffer<Offset> offsets(header.nodes + 1);
  Buffer<Node> targets(header.arcs);
  const Buffer<char> label_text(header.label_bytes);
  read(offsets.data(), offsets.size() * sizeof(Offset));
  read(targets.data(), targets.size() * sizeof(Node));
  read(label_text.data(), label_text.size());
  const std::uint32_t expected = checksum;
  std::uint32_t stored = 0;
  read(&stored, sizeof stored);
  if (stored != expected) throw InputError(damaged);
  if (!source.peek(1).empty()) throw InputError(fmt::format("byte {}: data after the checksum", position));
  if (!source.fault().empty()) throw InputError(source.fault());

  require_valid_rows(offsets, targets);
  LabelledGraph result;
  result.graph = graph_from_rows(offsets, std::move(targets));
  result.labels = parse_labels(header, {label_text.data(), label_text.size()});
  result.format = "binary";
  return result;
}

}  // namespace

bool is_binary_graph(ByteSource& source) { return source.peek(binary_magic.size()) == binary_magic; }

LabelledGraph read_binary_graph(ByteSource& source) {
  try {
    return read_checked(source);
  } catch (const InputError& error) {
    throw InputError(source.name(), error.what());
  }
}

constexpr Offset rows_position = binary_magic.size() + sizeof(BinaryHeader);

std::optional<BinaryGraphFile> BinaryGraphFile::open(const std::string& path) {
  std::error_code failed;
  const std::uintmax_t size = std::filesystem::file_size(path, failed);
  if (path == "-" || failed) return std::nullopt;
  std::ifstream stream(path, std::ios::binary);
  std::string magic(binary_magic);
  BinaryHeader header;
  stream.read(magic.data(), static_cast<std::streamsize>(magic.size()))
      .read(reinterpret_cast<char*>(&header), sizeof header);
  if (!stream || magic != binary_magic || header.version != binary_version || header.nodes > max_nodes ||
      header.arcs > 2 * max_edges || header.label_bytes > size ||
      size != rows_position + (header.nodes + 1) * sizeof(Offset) + header.arcs * sizeof(Node) + header.label_bytes + 4)
    return std::nullopt;
  BinaryGraphFile file;
  file.path_ = path, file.nodes_ = static_cast<Node>(header.nodes), file.arcs_ = header.arcs;
  return file;
}

void BinaryGraphFile::read(Offset position, void* destination, std::size_t count) const {
  std::ifstream stream(path_, std::ios::binary);
  stream.seekg(static_cast<std::streamoff>(position))
      .read(static_cast<char*>(destination), static_cast<std::streamsize>(count));
  if (!stream) throw InputError(path_, fmt::format("byte {}: cannot read", position));
}

void BinaryGraphFile::read_rows(Node first, Node count, Buffer<Offset>& offsets, Buffer<Node>& targets) const {
  offsets = Buffer<Offset>(count + std::size_t{1});
  read(rows_position + first * sizeof(Offset), offsets.data(), offsets.size() * sizeof(Offset));
  if (!std::is_sorted(offsets.begin(), offsets.end()) || offsets[count] > arcs_ || (first == 0 && offsets[0] != 0) ||
      (first + count == nodes_ && offsets[count] != arcs_))
    throw InputError(path_, fmt::format("the row offsets must ascend from 0 to {}: the file is damaged", arcs_));
  const Offset arcs = offsets[count] - offsets[0];
  require_memory("a rank's share of " + path_, 10 * static_cast<double>(arcs) + 32.0 * count);
  targets = Buffer<Node>(arcs);
  read(rows_position + (nodes_ + Offset{1}) * sizeof(Offset) + offsets[0] * sizeof(Node), targets.data(),
       arcs * sizeof(Node));
}

std::uint32_t BinaryGraphFile::header_checksum() const {
  std::string bytes(rows_position, '\0');
  read(0, bytes.data(), bytes.size());
  return add_to_checksum(0, bytes.data(), bytes.size());
}

Labels BinaryGraphFile::read_labels(std::uint32_t checksum) const {
  BinaryHeader header;
  read(binary_magic.size(), &header, sizeof header);
  require_memory("the table of labels", 4 * static_cast<double>(header.label_bytes));
  const Offset position = rows_position + (nodes_ + Offset{1}) * sizeof(Offset) + arcs_ * sizeof(Node);
  std::string text(header.label_bytes, '\0');
  std::uint32_t stored = 0;
  read(position, text.data(), text.size());
  read(position + text.size(), &stored, sizeof stored);
  try {
    if (stored != add_to_checksum(checksum, text.data(), text.size())) throw InputError(damaged);
    return parse_labels(header, text);
  } catch (const InputError& error) {
    throw InputError(path_, error.what());
  }
}

void write_binary_graph(const LabelledGraph& source, OutputFile& file) {
  const Adjacency rows = source.graph.adjacency();
  BinaryHeader header;
  std::string label_text;
  if (!source.labels.counts_from(1)) {
    header.label_kind = source.labels.ascends() ? LabelKind::numbers : LabelKind::text;
    for (Node i = 0; i < rows.nodes; ++i) label_text += source.labels[i] + '\0';
    if (label_text.find('\n') != std::string::npos) {
      header.label_kind = LabelKind::text_of_many_lines;
    } else {
      std::replace(label_text.begin(), label_text.end(), '\0', '\n');
    }
  }
  header.nodes = rows.nodes;
  header.arcs = rows.offsets[rows.nodes];
  header.label_bytes = label_text.size();

  std::uint32_t checksum = 0;
  const auto write = [&](const void* bytes, std::size_t count) {
    file.write({static_cast<const char*>(bytes), count});
    checksum = add_to_checksum(checksum, bytes, count);
  };
  write(binary_magic.data(), binary_magic.size());
  write(&header, sizeof header);
  write(rows.offsets, (header.nodes + 1) * sizeof(Offset));
  write(rows.targets, header.arcs * sizeof(Node));
  write(label_text.data(), label_text.size());
  write(&checksum, sizeof checksum);
}

}  // namespace ella::detail
