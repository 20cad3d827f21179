// What the graph readers share: parallel scans of lines, and checked numbers.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/fields.hpp"
#include "ella/inputs/base/text/line_reader.hpp"
#include "ella/inputs/graph/labelled_graph.hpp"

namespace ella::detail {

/// Pairs of 64-bit labels. The upper halves take memory only once one is not zero.
struct PairBlock {
  std::vector<Edge> lows;
  std::vector<Edge> highs;

  void add(std::uint64_t from, std::uint64_t to) {
    if ((from | to) >> 32 != 0 || !highs.empty()) {
      highs.resize(lows.size());
      highs.push_back({static_cast<Node>(from >> 32), static_cast<Node>(to >> 32)});
    }
    lows.push_back({static_cast<Node>(from), static_cast<Node>(to)});
  }
  std::uint64_t from(std::size_t k) const { return (highs.empty() ? 0 : Word{highs[k].from} << 32) | lows[k].from; }
  std::uint64_t to(std::size_t k) const { return (highs.empty() ? 0 : Word{highs[k].to} << 32) | lows[k].to; }
};
using PairBlocks = std::vector<PairBlock>;

Offset count_pairs(const PairBlocks& blocks);
std::uint64_t largest_label(const PairBlocks& blocks);
/// For pairs that are nodes already.
EdgeBlocks to_edges(PairBlocks blocks);

/// Adds a line's pair, if it has one. Throws InputError with the cause alone.
using LineParser = std::function<void(std::string_view, PairBlock&)>;

struct LineFault {
  std::uint64_t line;
  std::string cause;
};

/// Parses the remaining lines in parallel. At a fault it stops, and leaves that block of lines unread.
std::optional<LineFault> try_scan_pairs(LineReader& lines, PairBlocks& blocks, const LineParser& parse);
PairBlocks scan_pairs(LineReader& lines, const LineParser& parse);

/// Cuts off the digits that start `text`, at most 19 so that they cannot overflow. False if there are none.
inline bool cut_digits(std::string_view& text, std::uint64_t& value) {
  std::size_t length = 0;
  value = 0;
  for (; length < text.size() && length < 19 && static_cast<unsigned char>(text[length] - '0') < 10; ++length) {
    value = value * 10 + static_cast<unsigned char>(text[length] - '0');
  }
  text.remove_prefix(length);
  return length > 0;
}

/// The next word as a whole number. Throws InputError that names `what`.
std::uint64_t cut_number(std::string_view& line, const char* what);
/// The next word as a node of a file that counts from 1.
Node cut_node(std::string_view& line, std::uint64_t nodes);

inline bool is_comment_or_blank(std::string_view line) {
  const std::string_view word = cut_word(line);
  return word.empty() || word[0] == '%' || word[0] == '#';
}
inline bool starts_with_number(std::string_view line) { return parse_unsigned(cut_word(line)).has_value(); }

/// Runs `read`, and gives an InputError from it the reader's file and line, unless it has them.
template <class Read>
auto at_line(const LineReader& lines, const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    if (starts_with(error.what(), lines.name() + ":")) throw;
    lines.fail(error.what());
  }
}

void require_declared_entries(const LineReader& lines, Offset found, Offset declared);
void note_cleanup(LabelledGraph& result, const Cleanup& cleanup);
LabelledGraph graph_of_edges(const std::string& format, Labels labels, EdgeBlocks edges);

}  // namespace ella::detail
