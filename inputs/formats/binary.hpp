// ella's binary cache of a graph. docs/inputs.md gives the layout.
#pragma once

#include "ella/inputs/base/text/byte_source.hpp"
#include "ella/inputs/base/text/output_file.hpp"
#include "ella/inputs/graph/labelled_graph.hpp"

namespace ella::detail {

bool is_binary_graph(ByteSource& source);
LabelledGraph read_binary_graph(ByteSource& source);
void write_binary_graph(const LabelledGraph& source, OutputFile& file);

/// A binary graph that is read in parts. Its members throw InputError.
class BinaryGraphFile {
 public:
  /// Nothing unless it is an uncompressed file of this format version, with the size that its header says.
  static std::optional<BinaryGraphFile> open(const std::string& path);

  Node nodes() const { return nodes_; }
  /// Of so many nodes from `first`. The offsets are the file's own, and one more than the nodes.
  void read_rows(Node first, Node count, Buffer<Offset>& offsets, Buffer<Node>& targets) const;
  /// The CRC-32 of all before the offsets.
  std::uint32_t header_checksum() const;
  /// Takes that of all before the labels, and tests the file's checksum with it.
  Labels read_labels(std::uint32_t checksum) const;

 private:
  void read(Offset position, void* destination, std::size_t count) const;

  std::string path_;
  Node nodes_ = 0;
  Offset arcs_ = 0;
};

}  // namespace ella::detail
