// nauty's graph6, digraph6 and sparse6: one line, with six bits in each character. Nodes count from 0.
#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/readers.hpp"

namespace ella::detail {
namespace {

class SixBitLine {
 public:
  explicit SixBitLine(std::string_view line) {
    if (const std::size_t banner = line.find("6<<"); starts_with(line, ">>") && banner != std::string_view::npos)
      line.remove_prefix(banner + 3);
    is_sparse = starts_with(line, ":");
    is_directed = starts_with(line, "&");
    text_ = line.substr(is_sparse || is_directed ? 1 : 0);
    const int marks = starts_with(text_, "~~") ? 2 : starts_with(text_, "~") ? 1 : 0;
    const int size_bits = marks == 0 ? 6 : 18 * marks;
    is_valid = std::all_of(text_.begin(), text_.end(), [](char c) { return c >= '?' && c <= '~'; }) &&
               bits_left() >= 6 * Offset(marks) + Offset(size_bits);
    if (!is_valid) return;
    take(6 * marks);
    nodes = take(size_bits);
  }

  Offset bits_left() const { return 6 * text_.size() - used_; }
  std::uint64_t take(int bits) {
    std::uint64_t value = 0;
    for (; bits > 0; --bits, ++used_)
      value = value << 1 | (static_cast<unsigned>(text_[used_ / 6] - '?') >> (5 - used_ % 6) & 1);
    return value;
  }
  /// Whether the rest is just a dense graph's bits, padded to a whole character.
  bool has_dense_length() const {
    return nodes <= max_nodes && bits_left() == 6 * divide_up(is_directed ? nodes * nodes : nodes * (nodes - 1) / 2, 6);
  }

  bool is_valid = false;
  bool is_sparse = false;
  bool is_directed = false;
  std::uint64_t nodes = 0;

 private:
  std::string_view text_;
  Offset used_ = 0;
};

// Each entry is a bit that steps on to the next node, and a number: a later node to jump to, or else a neighbour.
void read_sparse_edges(SixBitLine& line, EdgeCollector& edges) {
  int width = 1;
  while (line.nodes > std::uint64_t{1} << width) ++width;
  for (std::uint64_t current = 0; line.bits_left() > static_cast<Offset>(width);) {
    current += line.take(1);
    const std::uint64_t other = line.take(width);
    if (current >= line.nodes || other >= line.nodes) return;
    other > current ? void(current = other) : edges.add(static_cast<Node>(other), static_cast<Node>(current));
  }
}

LabelledGraph parse_graph6(std::string_view text) {
  SixBitLine line(text);
  if (!line.is_valid)
    throw InputError("graph6 and sparse6 have a size and then only the characters from ? to ~, but the line is " +
                     quote(text));
  require_graph_fits(static_cast<double>(line.nodes), 0);
  const auto nodes = static_cast<Node>(line.nodes);
  EdgeCollector edges;
  if (line.is_sparse) {
    read_sparse_edges(line, edges);
  } else if (!line.has_dense_length()) {
    throw InputError(fmt::format("the line has the wrong length for {}; is it truncated?", counted(nodes, "node")));
  }
  for (Node i = 0; i < nodes && !line.is_sparse; ++i) {
    for (Node j = 0; j < (line.is_directed ? nodes : i); ++j) {
      if (line.take(1) != 0) edges.add(i, j);
    }
  }
  return graph_of_edges(line.is_sparse ? "sparse6" : "graph6", Labels::consecutive(nodes, 0), edges.take());
}

}  // namespace

// A word such as Cx is a graph too, so the smallest need their extension or their banner.
bool fits_graph6(std::string_view text) {
  const SixBitLine line(text);
  return line.is_valid && (line.is_sparse || (line.nodes > 4 && line.has_dense_length()));
}

LabelledGraph read_graph6(LineReader& lines) {
  std::optional<LabelledGraph> result;
  for (std::string_view line; lines.next(line);) {
    if (is_comment_or_blank(line)) continue;
    if (result) lines.fail("a second graph; pick one, as with: sed -n 2p FILE | ella info - --format graph6");
    result = at_line(lines, [&] { return parse_graph6(trim(line)); });
  }
  if (!result) lines.fail("the file has no graph");
  return std::move(*result);
}

}  // namespace ella::detail
