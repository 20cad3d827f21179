#include "ella/inputs/formats/scanning.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/base/parallel.hpp"

namespace ella::detail {
namespace {

struct Piece {
  std::string_view text;
  PairBlock pairs{};
  std::uint64_t lines = 0;
  std::optional<std::string> fault{};
};

std::vector<Piece> cut_into_pieces(std::string_view block) {
  constexpr std::size_t piece_bytes = std::size_t{512} << 10;
  std::vector<Piece> pieces;
  while (!block.empty()) {
    const std::size_t feed = block.find('\n', piece_bytes);
    pieces.push_back({block.substr(0, feed == std::string_view::npos ? feed : feed + 1)});
    block.remove_prefix(pieces.back().text.size());
  }
  return pieces;
}

// Works on a copy, as neighbouring pieces share cache lines.
Piece parse_piece(Piece piece, const LineParser& parse) {
  piece.pairs.lows.reserve(static_cast<std::size_t>(std::count(piece.text.begin(), piece.text.end(), '\n')) + 1);
  try {
    while (!piece.text.empty()) {
      ++piece.lines;
      parse(cut_line(piece.text), piece.pairs);
    }
  } catch (const InputError& error) {
    piece.fault = error.what();
  }
  return piece;
}

}  // namespace

Offset count_pairs(const PairBlocks& blocks) {
  Offset total = 0;
  for (const PairBlock& block : blocks) total += block.lows.size();
  return total;
}

std::uint64_t largest_label(const PairBlocks& blocks) {
  std::uint64_t largest = 0;
  for (const PairBlock& block : blocks) {
    for (std::size_t k = 0; k < block.lows.size(); ++k) largest = std::max({largest, block.from(k), block.to(k)});
  }
  return largest;
}

EdgeBlocks to_edges(PairBlocks blocks) {
  EdgeBlocks edges;
  for (PairBlock& block : blocks) edges.push_back(std::move(block.lows));
  return edges;
}

std::optional<LineFault> try_scan_pairs(LineReader& lines, PairBlocks& blocks, const LineParser& parse) {
  while (!lines.block().empty()) {
    std::vector<Piece> pieces = cut_into_pieces(lines.block());
    for_blocks("ella::read::parse", pieces.size(), 1,
               [&](std::size_t k, std::size_t) { pieces[k] = parse_piece(pieces[k], parse); });
    std::uint64_t line_count = 0;
    for (const Piece& piece : pieces) {
      line_count += piece.lines;
      if (piece.fault) return LineFault{lines.line_number() + line_count, *piece.fault};
    }
    for (Piece& piece : pieces) blocks.push_back(std::move(piece.pairs));
    lines.skip_block(line_count);
    at_line(lines, [&] { require_memory("the file up to here", 20 * static_cast<double>(count_pairs(blocks))); });
  }
  return std::nullopt;
}

PairBlocks scan_pairs(LineReader& lines, const LineParser& parse) {
  PairBlocks blocks;
  if (const auto fault = try_scan_pairs(lines, blocks, parse))
    throw InputError(lines.name(), fault->line, fault->cause);
  return blocks;
}

std::uint64_t cut_number(std::string_view& line, const char* what) {
  while (!line.empty() && is_separator(line[0])) line.remove_prefix(1);
  std::string_view rest = line;
  if (std::uint64_t value = 0; cut_digits(rest, value) && (rest.empty() || is_separator(rest[0]))) {
    line = rest;
    return value;
  }
  const std::string_view word = cut_word(line);
  if (const auto value = parse_unsigned(word)) return *value;
  throw InputError(word.empty() ? fmt::format("the line ends where {} should stand", what)
                                : fmt::format("expected {}, found {}", what, quote(word)));
}

Node cut_node(std::string_view& line, std::uint64_t nodes) {
  const std::uint64_t id = cut_number(line, "a node id");
  if (id == 0 || id > nodes) {
    throw InputError(fmt::format("node id {} is out of range: this file's ids run from 1 to {}", id, nodes));
  }
  return static_cast<Node>(id - 1);
}

void require_declared_entries(const LineReader& lines, Offset found, Offset declared) {
  if (found < declared) {
    lines.fail(fmt::format("the file ends after {} of the {} that it declares; is it truncated?", found,
                           counted(declared, "entry", "entries")));
  }
}

void note_cleanup(LabelledGraph& result, const Cleanup& cleanup) {
  result.self_loops = cleanup.self_loops;
  if (cleanup.self_loops > 0)
    result.notes.push_back(fmt::format("dropped {}", counted(cleanup.self_loops, "self-loop")));
  if (cleanup.repeats > 0)
    result.notes.push_back(fmt::format("merged {}", counted(cleanup.repeats, "duplicate or reverse arc")));
  if (cleanup.one_sided > 0) {
    result.notes.push_back(fmt::format("completed {} listed at one end only", counted(cleanup.one_sided, "edge")));
  }
}

LabelledGraph graph_of_edges(const std::string& format, Labels labels, EdgeBlocks edges) {
  LabelledGraph result;
  Cleanup cleanup;
  result.graph = build_graph(labels.size(), std::move(edges), &cleanup);
  result.labels = std::move(labels);
  result.format = format;
  note_cleanup(result, cleanup);
  return result;
}

}  // namespace ella::detail
