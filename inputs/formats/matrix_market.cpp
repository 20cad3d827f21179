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

struct MatrixSize {
  std::uint64_t rows = 0;
  std::uint64_t columns = 0;
  Offset entries = 0;
};

MatrixSize parse_size(std::string_view line, bool is_array) {
  MatrixSize size;
  size.rows = cut_number(line, "the number of rows");
  size.columns = cut_number(line, "the number of columns");
  if (!is_array) size.entries = cut_number(line, "the number of entries");
  return size;
}

// Network Repository puts a % before the size line, and sometimes the entries first.
std::optional<MatrixSize> square_size_in(std::string_view line) {
  line.remove_prefix(std::min(line.find_first_not_of("% "), line.size()));
  const auto first = parse_unsigned(cut_word(line));
  const auto second = parse_unsigned(cut_word(line));
  const auto third = parse_unsigned(cut_word(line));
  if (!first || !second || !third || !is_blank(line)) return std::nullopt;
  if (first == second) return MatrixSize{*first, *second, *third};
  return second == third ? std::optional(MatrixSize{*second, *third, *first}) : std::nullopt;
}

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
      if (++found > declared)
        lines.fail(fmt::format("more than the {} of the array", counted(declared, "entry", "entries")));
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

EdgeBlocks read_coordinates(LineReader& lines, const MatrixSize& size, Node first_column) {
  PairBlocks pairs = scan_pairs(lines, [&](std::string_view line, PairBlock& block) {
    if (is_comment_or_blank(line)) return;
    const Node row = cut_node(line, size.rows);
    block.add(row, first_column + cut_node(line, size.columns));
  });
  const Offset found = count_pairs(pairs);
  const Offset declared = size.entries;
  require_declared_entries(lines, found, declared);
  if (found > declared)
    lines.fail(fmt::format("the file has {}, but declares {}", counted(found, "entry", "entries"), declared));
  return to_edges(std::move(pairs));
}

}  // namespace

LabelledGraph read_matrix_market(LineReader& lines, bool is_two_mode) {
  MatrixBanner banner;
  std::optional<MatrixSize> commented;
  std::string_view line;
  for (std::string_view ahead;; lines.next(line)) {
    if ((ahead = lines.block()).empty()) lines.fail("the file ends before its size line 'rows columns entries'");
    if (starts_with_number(line = cut_line(ahead))) break;
    if (std::string_view words = line; ends_with(lower(cut_word(words)), "%matrixmarket")) {
      try {
        banner = parse_banner(line);
      } catch (const InputError& error) {
        throw InputError(lines.name(), lines.line_number() + 1, error.what());
      }
    }
    if (const auto size = square_size_in(line)) commented = size;
  }
  // The first line of numbers is an entry only if it cannot be the size of that same matrix.
  const std::optional<MatrixSize> own = square_size_in(line);
  std::string_view words = line;
  const bool is_size = !commented || banner.is_array || parse_unsigned(cut_word(words)) > commented->rows ||
                       (own && own->rows == commented->rows && own->entries == commented->entries);
  if (is_size) lines.next(line);
  const MatrixSize size = is_size ? at_line(lines, [&] { return parse_size(line, banner.is_array); }) : *commented;
  if (is_two_mode && (banner.is_array || banner.symmetry != "general"))
    lines.fail("--two-mode takes a general matrix in coordinate layout");
  if (size.rows != size.columns && !is_two_mode) {
    lines.fail(
        fmt::format("the matrix is rectangular ({} by {}), and a graph needs a square one; --two-mode makes nodes of "
                    "both rows and columns",
                    size.rows, size.columns));
  }
  const double all_nodes = static_cast<double>(size.rows) + (is_two_mode ? static_cast<double>(size.columns) : 0);
  at_line(lines, [&] { require_graph_fits(all_nodes, static_cast<double>(size.entries)); });
  const auto nodes = static_cast<Node>(all_nodes);
  LabelledGraph result =
      graph_of_edges("mtx", Labels::consecutive(nodes, 1),
                     banner.is_array ? read_array(lines, banner, nodes)
                                     : read_coordinates(lines, size, is_two_mode ? static_cast<Node>(size.rows) : 0));
  if (is_two_mode) result.notes.push_back(fmt::format("added {} to the ids of the columns", size.rows));
  if (banner.field != "pattern") result.notes.emplace_back("ignored the weights");
  return result;
}

}  // namespace ella::detail
