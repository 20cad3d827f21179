// Tells a file's format, and hands the file to its reader.
#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "ella/inputs/base/text/archive.hpp"
#include "ella/inputs/formats/binary.hpp"
#include "ella/inputs/formats/metis.hpp"
#include "ella/inputs/formats/readers.hpp"
#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {
namespace {

std::optional<Format> format_of_extension(const std::string& word) {
  static const std::map<std::string, Format> formats = {
      {"el", Format::edgelist},   {"edges", Format::edgelist},  {"edgelist", Format::edgelist},
      {"txt", Format::edgelist},  {"csv", Format::edgelist},    {"tsv", Format::edgelist},
      {"mtx", Format::mtx},       {"mm", Format::mtx},          {"dimacs", Format::dimacs},
      {"col", Format::dimacs},    {"clq", Format::dimacs},      {"mis", Format::dimacs},
      {"graph", Format::metis},   {"metis", Format::metis},     {"gr", Format::pace},
      {"adj", Format::adjacency}, {"ella", Format::binary},     {"bin", Format::binary},
      {"e", Format::edgelist},    {"b", Format::dimacs_binary}, {"graphml", Format::graphml},
      {"gml", Format::gml},       {"dot", Format::dot},         {"gv", Format::dot},
      {"net", Format::pajek},     {"paj", Format::pajek},       {"g6", Format::graph6},
      {"s6", Format::graph6},     {"d6", Format::graph6},       {"adjlist", Format::adjlist},
      {"lad", Format::lad},       {"tgf", Format::tgf},         {"lgl", Format::lgl}};
  const auto found = formats.find(word);
  return found == formats.end() ? std::nullopt : std::optional(found->second);
}

// The first line of numbers, and how the lines after it are shaped.
struct NumericShape {
  std::string_view first;
  std::uint64_t lines = 0;
  std::uint64_t filled_lines = 0;
  std::uint64_t words = 0;
  std::uint64_t largest = 0;
  /// In the first two words of a line.
  std::uint64_t largest_end = 0;
  std::set<std::uint64_t> widths;
  bool has_title = false;
  bool all_whole = true;
  bool has_zero = false;
};

NumericShape measure_shape(std::string_view text) {
  NumericShape shape;
  while (!text.empty()) {
    std::string_view line = cut_line(text);
    if (shape.first.empty()) {
      if (starts_with_number(line)) shape.first = line;
      if (shape.first.empty() && !is_comment_or_blank(line)) shape.has_title = true;
      continue;
    }
    if (!is_blank(line) && is_comment_or_blank(line)) continue;
    std::uint64_t width = 0;
    for (std::string_view word; !(word = cut_word(line)).empty(); ++width) {
      const auto number = parse_unsigned(word);
      shape.all_whole = shape.all_whole && number;
      shape.has_zero = shape.has_zero || number == 0U;
      shape.largest = std::max(shape.largest, number.value_or(0));
      if (width < 2) shape.largest_end = std::max(shape.largest_end, number.value_or(0));
    }
    ++shape.lines;
    shape.words += width;
    if (width > 0) ++shape.filled_lines, shape.widths.insert(width);
  }
  return shape;
}

bool fits_metis(const NumericShape& shape, bool is_whole_file) {
  MetisHeader header;
  try {
    header = parse_metis_header(shape.first);
  } catch (const InputError&) {
    return false;
  }
  const bool has_weights = header.has_edge_weights || header.leading_fields > 0;
  if (!shape.all_whole || shape.filled_lines > header.nodes || header.nodes == 0) return false;
  if (!has_weights && (shape.largest > header.nodes || shape.has_zero)) return false;
  // No edge list has lines of three different lengths.
  if (shape.widths.size() > 2) return true;
  const std::uint64_t arcs = (shape.words - header.nodes * header.leading_fields) / (header.has_edge_weights ? 2 : 1);
  return is_whole_file && shape.lines >= header.nodes && arcs == 2 * header.edges;
}

bool fits_bare_matrix(const NumericShape& shape, bool is_whole_file) {
  std::string_view line = shape.first;
  const auto rows = parse_unsigned(cut_word(line));
  const auto columns = parse_unsigned(cut_word(line));
  const auto entries = parse_unsigned(cut_word(line));
  if (!rows || rows != columns || !entries || !is_blank(line) || *entries == 0) return false;
  return is_whole_file ? *entries == shape.filled_lines : *entries > shape.filled_lines;
}

}  // namespace

void ReadOptions::set_columns(const std::string& text) {
  split_fields(text, ',', columns);
  if (columns.size() != 2 || columns[0] == columns[1] || columns[0].empty() || columns[1].empty())
    throw InputError("columns takes two names, or two numbers from 1, such as \"2,3\", and not " + quote(text));
}

const Names& format_names() {
  static const Names names = {
      "edgelist", "mtx", "dimacs", "metis",  "pace",    "adjacency",         "binary", "dimacs-binary", "graphml",
      "gml",      "dot", "pajek",  "graph6", "adjlist", "multiline-adjlist", "lad",    "tve",           "edge-rows",
      "matrix",   "tgf", "lgl",    "dl"};
  return names;
}

Format parse_format(const std::string& name) {
  const std::string word = keyword(name);
  if (word == "dimacs-sp") return Format::dimacs;
  if (word == "sparse6") return Format::graph6;
  if (word == "snap" || word == "konect") return Format::edgelist;
  if (const auto format = format_of_extension(word)) return *format;
  return static_cast<Format>(choose("format", name, format_names()));
}

std::optional<Format> format_of_path(const std::string& path) {
  const std::filesystem::path name = lower(without_compression(path));
  return name.has_extension() ? format_of_extension(name.extension().string().substr(1)) : std::nullopt;
}

Format detect_text_format(LineReader& lines) {
  const std::string_view text = lines.block();
  const std::optional<Format> named = format_of_path(lines.name());
  if (const auto format = at_line(lines, [&] { return format_by_signature(text, named); })) return *format;

  const NumericShape shape = measure_shape(text);
  const bool is_metis = fits_metis(shape, lines.is_last_block());
  const bool is_matrix = fits_bare_matrix(shape, lines.is_last_block());
  const bool is_table = shape.widths.size() == 1 && *shape.widths.begin() >= 2;
  if (is_metis && !is_table) return Format::metis;
  if (named == Format::metis || named == Format::mtx) return *named;
  std::string_view size = shape.first;
  const bool has_its_size = shape.largest_end <= parse_unsigned(cut_word(size));
  if (is_matrix && has_its_size && lines.is_last_block() && shape.filled_lines > 3 && !shape.has_title)
    return Format::mtx;
  if ((is_metis || is_matrix) && named != Format::edgelist && !shape.has_title) {
    const std::string other = is_metis ? "metis" : "mtx";
    lines.fail("the first line could be an edge or the counts of a " + other +
               " file; pass --format edgelist or --format " + other);
  }
  // The extensions of DIMACS and PACE also stand on plain edge lists.
  if (named && named < Format::binary && shape.has_title) return *named;
  return Format::edgelist;
}

LabelledGraph read_graph(ByteSource& source, const ReadOptions& options) {
  const auto refuse_two_modes = [&] {
    if (options.is_two_mode)
      throw InputError(source.name(), "--two-mode goes with an edge list or a matrix, and this is neither");
  };
  if (options.format ? options.format == Format::binary : is_binary_graph(source))
    return refuse_two_modes(), read_binary_graph(source);
  if (options.format ? options.format == Format::dimacs_binary : is_binary_dimacs(source))
    return refuse_two_modes(), read_binary_dimacs(source);
  LineReader lines(source);
  const Format format = options.format            ? *options.format
                        : options.columns.empty() ? detect_text_format(lines)
                                                  : Format::edgelist;
  if (format != Format::edgelist && !options.columns.empty())
    throw InputError(source.name(), "--columns goes with an edge list");
  if (format != Format::edgelist && format != Format::mtx && format != Format::matrix) refuse_two_modes();
  switch (format) {
    case Format::mtx:
      return read_matrix_market(lines, options.is_two_mode);
    case Format::dimacs:
    case Format::pace:
      return read_dimacs(lines);
    case Format::metis:
      return read_metis(lines);
    case Format::adjacency:
      return read_adjacency_graph(lines);
    case Format::graphml:
      return read_graphml(lines);
    case Format::gml:
      return read_gml(lines);
    case Format::dot:
      return read_dot(lines);
    case Format::pajek:
      return read_pajek(lines);
    case Format::graph6:
      return read_graph6(lines);
    case Format::tve:
      return read_tve(lines);
    case Format::tgf:
      return read_tgf(lines);
    case Format::lgl:
      return read_lgl(lines);
    case Format::dl:
      return read_dl(lines);
    default:
      return read_rows_of_nodes(lines, options);
  }
}

}  // namespace ella::detail
