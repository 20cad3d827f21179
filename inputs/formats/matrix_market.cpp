// Matrix Market: coordinate and array layouts, every field and symmetry, with or without the banner.
#include <fmt/format.h>

#include "ella/inputs/formats/readers.hpp"
#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {
namespace {

struct MatrixBanner {
  bool is_array = false;
  std::string field = "pattern";
  std::string symmetry = "general";
};

MatrixBanner parse_banner(std::string_view line) {
  cut_word(line);
  const auto next_among = [&](const char* what, const Names& valid) {
    const std::string_view word = cut_word(line);
    return word.empty() ? valid.front() : valid[choose(what, word, valid)];
  };
  MatrixBanner banner;
  next_among("Matrix Market object", {"matrix", "graph"});
  banner.is_array = next_among("Matrix Market layout", {"coordinate", "array"}) == "array";
  banner.field =
      next_among("Matrix Market field", {"pattern", "real", "double", "integer", "unsigned-integer", "complex"});
  banner.symmetry =
      next_among("symmetry", {"general", "symmetric", "skew-symmetric", "hermitian", "unsymmetric", "asymmetric"});
  if (banner.symmetry == "unsymmetric" || banner.symmetry == "asymmetric") banner.symmetry = "general";
  return banner;
}

// An array stores every entry, column by column, so only those that are not zero are edges.
EdgeBlocks read_array(LineReader& lines, const MatrixBanner& banner, Node nodes) {
  const bool is_full = banner.symmetry == "general";
  const Node below_diagonal = banner.symmetry == "skew-symmetric" ? 1 : 0;
  const int parts = banner.field == "complex" ? 2 : 1;
  const Offset declared =
      is_full ? Offset{nodes} * nodes : Offset{nodes} * (nodes + 1) / 2 - Offset{nodes} * below_diagonal;
  std::vector<Edge> edges;
  Edge at{below_diagonal, 0};
  Offset found = 0;
  for (std::string_view line; lines.next(line);) {
    if (is_comment_or_blank(line)) continue;
    for (std::string_view word = cut_word(line); !word.empty();) {
      if (++found > declared) lines.fail(fmt::format("more than the {} entries of the array", declared));
      bool is_edge = false;
      for (int part = 0; part < parts; ++part, word = cut_word(line)) {
        const auto value = parse_real(word);
        if (!value) lines.fail("expected a number, found " + quote(word));
        is_edge = is_edge || *value != 0;
      }
      if (is_edge) edges.push_back(at);
      if (++at.from == nodes) at = {is_full ? 0 : at.to + 1 + below_diagonal, at.to + 1};
    }
  }
  require_declared_entries(lines, found, declared);
  return {edges};
}

EdgeBlocks read_coordinates(LineReader& lines, Node nodes, Offset declared) {
  PairBlocks pairs = scan_pairs(lines, [&](std::string_view line, PairBlock& block) {
    if (is_comment_or_blank(line)) return;
    const Node row = cut_node(line, nodes);
    block.add(row, cut_node(line, nodes));
  });
  const Offset found = count_pairs(pairs);
  require_declared_entries(lines, found, declared);
  if (found > declared) lines.fail(fmt::format("the file has {} entries, but declares {}", found, declared));
  return to_edges(std::move(pairs));
}

}  // namespace

LabelledGraph read_matrix_market(LineReader& lines) {
  MatrixBanner banner;
  std::string_view line;
  do {
    if (!lines.next(line)) lines.fail("the file ends before its size line 'rows columns entries'");
    std::string_view words = line;
    if (ends_with(lower(cut_word(words)), "%matrixmarket")) banner = at_line(lines, [&] { return parse_banner(line); });
  } while (!starts_with_number(line));

  Offset entries = 0;
  const Node nodes = at_line(lines, [&] {
    const std::uint64_t rows = cut_number(line, "the number of rows");
    const std::uint64_t columns = cut_number(line, "the number of columns");
    if (!banner.is_array) entries = cut_number(line, "the number of entries");
    if (rows != columns) {
      throw InputError(
          fmt::format("the matrix is rectangular ({} by {}), and a graph needs a square one", rows, columns));
    }
    require_graph_fits(static_cast<double>(rows), static_cast<double>(entries));
    return static_cast<Node>(rows);
  });
  LabelledGraph result =
      graph_of_edges("mtx", Labels::consecutive(nodes, 1),
                     banner.is_array ? read_array(lines, banner, nodes) : read_coordinates(lines, nodes, entries));
  if (banner.field != "pattern") result.notes.emplace_back("ignored the weights");
  return result;
}

}  // namespace ella::detail
