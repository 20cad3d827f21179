// One reader a format. Each throws InputError with the file, the line and the cause.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "ella/inputs/base/text/line_reader.hpp"
#include "ella/inputs/graph/labelled_graph.hpp"

namespace ella::detail {

/// Those up to `binary` can be written too.
enum class Format {
  edgelist,
  mtx,
  dimacs,
  metis,
  pace,
  adjacency,
  binary,
  dimacs_binary,
  graphml,
  gml,
  dot,
  pajek,
  graph6,
  adjlist,
  multiline_adjlist,
  lad,
  tve,
  edge_rows,
  matrix,
  tgf,
  lgl,
  dl
};

const Names& format_names();
/// Takes the usual aliases too.
Format parse_format(const std::string& name);
/// By the extension, with or without that of a compression.
std::optional<Format> format_of_path(const std::string& path);
/// By the content, then the extension. `edgelist` stands for any file of rows. Reads nothing away.
Format detect_text_format(LineReader& lines);
/// For the formats that announce themselves in their first lines. Throws InputError, with the cause alone, for what
/// announces that it is no graph, or none that ella reads.
std::optional<Format> format_by_signature(std::string_view text, std::optional<Format> named);

struct ReadOptions {
  std::optional<Format> format;
  /// Whether an edge list's first row names its columns.
  std::optional<bool> header;
  /// The columns of an edge list's two ends, by name or by number from 1. Empty to find them.
  Names columns{};
  /// Whether the two ends are nodes of different kinds, even where their labels are the same.
  bool is_two_mode = false;
  /// The characters that start a comment in a file of rows.
  std::optional<std::string> comment_marks{};
  /// The file to take from an archive.
  std::string member{};
  /// Nodes of an edge list that a file beside it names.
  Names listed_nodes{};

  /// From `A,B`.
  void set_columns(const std::string& text);
  /// From some characters, or `none`.
  void set_comment_marks(const std::string& text) { comment_marks = keyword(text) == "none" ? "" : text; }
};

/// The content of a regular file; or if that is an archive, of the member that is named or that looks like a graph.
OwnedSource open_file_or_member(const std::string& path, const std::string& member);
/// A path, or "-" for standard input.
LabelledGraph read_graph_file(const std::string& path, ReadOptions options = {});
/// `open` gives the archive from its start each time.
LabelledGraph read_archived_graph(const std::function<std::unique_ptr<ByteSource>()>& open, ReadOptions options = {});
LabelledGraph read_graph(ByteSource& source, const ReadOptions& options = {});

/// An edge list, or another file of rows if its shape or `options.format` says so.
LabelledGraph read_rows_of_nodes(LineReader& lines, const ReadOptions& options);
LabelledGraph read_matrix_market(LineReader& lines, bool is_two_mode);
/// DIMACS and PACE, which differ only in the letter before an edge.
LabelledGraph read_dimacs(LineReader& lines);
bool is_binary_dimacs(ByteSource& source);
LabelledGraph read_binary_dimacs(ByteSource& source);
LabelledGraph read_metis(LineReader& lines);
LabelledGraph read_adjacency_graph(LineReader& lines);
bool has_graphml_support();
LabelledGraph read_graphml(LineReader& lines);
LabelledGraph read_gml(LineReader& lines);
LabelledGraph read_dot(LineReader& lines);
LabelledGraph read_pajek(LineReader& lines);
/// Whether a line has just the characters and the length of graph6, digraph6 or sparse6.
bool fits_graph6(std::string_view line);
LabelledGraph read_graph6(LineReader& lines);
LabelledGraph read_tve(LineReader& lines);

/// For a format that an edge list with comments can resemble.
enum class Likeness { none, doubtful, sure };
Likeness likeness_to_tgf(std::string_view text);
LabelledGraph read_tgf(LineReader& lines);
Likeness likeness_to_lgl(std::string_view text);
LabelledGraph read_lgl(LineReader& lines);
/// UCINET's.
LabelledGraph read_dl(LineReader& lines);

}  // namespace ella::detail
