// Pajek: *Vertices, and then sections of edges, of lists of neighbours, or of a matrix. A project also has
// partitions, vectors and the like, and Infomap has names of its own for some sections.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/readers.hpp"

namespace ella::detail {
namespace {

class PajekParser {
 public:
  void read_line(std::string_view line) {
    if (is_comment_or_blank(line)) return;
    if (trim(line)[0] == '*') return begin_section(line);
    has_just_begun_aside_ = false;
    if (section_ == Section::vertices) read_vertex(line);
    if (section_ == Section::matrix) read_matrix_row(line);
    if (section_ == Section::ended) throw InputError("a line after *End");
    if (section_ == Section::title && nodes_ && starts_with_number(line))
      throw InputError("this line of numbers stands in no section");
    if (section_ != Section::edges && section_ != Section::lists) return;
    // The number of a relation may come first, as in `2: 1 3`.
    if (const std::size_t colon = line.find(':'); colon < 12 && parse_unsigned(trim(line.substr(0, colon))))
      line.remove_prefix(colon + 1);
    const Node from = cut_end(line);
    if (section_ == Section::edges) edges_.add(from, cut_end(line));
    while (section_ == Section::lists && !is_blank(line)) edges_.add(from, cut_end(line));
  }

  LabelledGraph finish() {
    if (!nodes_) throw InputError("the file ends before its line '*Vertices N'");
    if (has_second_title_ && has_other_vertices_) refuse_second_network();
    end_section();
    std::optional<Labels> labels = labels_from_names(names_, *nodes_);
    return graph_of_named_edges("pajek", labels ? std::move(*labels) : Labels::consecutive(*nodes_, 1), edges_.take());
  }

 private:
  /// In `aside` stands what says nothing of the edges.
  enum class Section { title, aside, vertices, edges, lists, matrix, ended };

  static Section section_named(const std::string& name) {
    if (name == "network") return Section::title;
    if (is_among(name, {"vertices", "nodes"})) return Section::vertices;
    if (is_among(name, {"edges", "arcs", "links", "bipartite"})) return Section::edges;
    if (is_among(name, {"edgeslist", "arcslist", "edgelist", "arclist"})) return Section::lists;
    if (name == "matrix") return Section::matrix;
    if (is_among(name, {"partition", "vector", "permutation", "cluster", "hierarchy", "description"}))
      return Section::aside;
    if (name == "end") return Section::ended;
    throw InputError("ella does not know the section " + quote("*" + name) +
                     "; it reads *Vertices, *Edges, *Arcs, *Links, *Bipartite, *Edgeslist, *Arcslist and *Matrix");
  }

  void begin_section(std::string_view line) {
    line = trim(trim(line).substr(1));
    if (line.find_first_not_of('*') == std::string_view::npos) return;  // A rule of stars.
    end_section();
    const auto letters = std::find_if(line.begin(), line.end(), [](unsigned char c) { return std::isalpha(c) == 0; });
    const std::string name = lower(line.substr(0, static_cast<std::size_t>(letters - line.begin())));
    line.remove_prefix(name.size());
    // A partition or a vector has a *Vertices line of its own.
    const bool is_heading_of_aside = std::exchange(has_just_begun_aside_, false);
    section_ = section_named(name);
    has_second_title_ = has_second_title_ || (section_ == Section::title && nodes_);
    has_just_begun_aside_ = section_ == Section::aside && name != "description";
    if (section_ == Section::vertices)
      return is_heading_of_aside ? void(section_ = Section::aside) : begin_vertices(line);
    if (section_ != Section::edges && section_ != Section::lists && section_ != Section::matrix) return;
    if (!nodes_) throw InputError("edges before the line '*Vertices N'");
    if (has_other_vertices_) refuse_second_network();
    if (const std::string_view first = cut_word(line); parse_unsigned(first) && starts_with_number(line))
      throw InputError("an edge stands in the line that begins its section; give it a line of its own");
  }

  [[noreturn]] static void refuse_second_network() {
    throw InputError("a second network; keep each in a file of its own");
  }

  void begin_vertices(std::string_view line) {
    // Without edges after them, these are the values of a partition that has no heading.
    if (nodes_) return has_other_vertices_ = true, void(section_ = Section::aside);
    is_counted_ = !is_blank(line);
    const std::uint64_t nodes = is_counted_ ? cut_number(line, "the number of vertices") : 0;
    require_graph_fits(static_cast<double>(nodes), 0);
    nodes_ = static_cast<Node>(nodes);
    first_mode_ = static_cast<Node>(smaller(parse_unsigned(cut_word(line)).value_or(0), nodes));
  }

  // Where *Vertices has no number, the highest id gives it.
  Node cut_vertex(std::string_view& line) {
    const Node i = cut_node(line, is_counted_ ? *nodes_ : max_nodes);
    if (i >= *nodes_) require_graph_fits(*(nodes_ = i + 1), 0);
    return i;
  }

  // In a list, a minus sign gives the edge a negative value.
  Node cut_end(std::string_view& line) {
    if (section_ == Section::lists && starts_with(trim(line), "-")) line = trim(line).substr(1);
    return cut_vertex(line);
  }

  void end_section() {
    if (section_ == Section::matrix && entries_ != matrix_rows() * matrix_columns())
      throw InputError(fmt::format("the matrix has {} of its {}; is it truncated?", entries_,
                                   counted(matrix_rows() * matrix_columns(), "entry", "entries")));
    entries_ = 0;
  }

  void read_vertex(std::string_view line) {
    const Node i = cut_vertex(line);
    Names fields;
    if (!split_fields(line, ' ', fields, 1)) throw InputError("a quote is never closed");
    if (fields.empty()) return;
    if (names_.empty() || (name_bytes_ += fields[0].size()) % 64 == 0) Labels::require_room(*nodes_, 2 * name_bytes_);
    names_.resize(*nodes_);
    names_[i] = fields[0];
  }

  // With two modes, the rows are the first and the columns the second.
  Offset matrix_rows() const { return first_mode_ > 0 ? first_mode_ : *nodes_; }
  Offset matrix_columns() const { return *nodes_ - first_mode_; }

  void read_matrix_row(std::string_view line) {
    for (std::string_view word; !(word = cut_word(line)).empty(); ++entries_) {
      const std::optional<double> value = parse_real(word);
      if (!value) throw InputError("expected a number, found " + quote(word));
      if (entries_ == matrix_rows() * matrix_columns()) throw InputError("more entries than the matrix has");
      if (*value != 0)
        edges_.add(static_cast<Node>(entries_ / matrix_columns()),
                   static_cast<Node>(first_mode_ + entries_ % matrix_columns()));
    }
  }

  Section section_ = Section::title;
  bool has_just_begun_aside_ = false;
  /// Signs of a second network.
  bool has_second_title_ = false, has_other_vertices_ = false;
  bool is_counted_ = true;
  std::optional<Node> nodes_;
  Node first_mode_ = 0;
  Offset entries_ = 0;
  Names names_;
  std::uint64_t name_bytes_ = 0;
  EdgeCollector edges_;
};

}  // namespace

LabelledGraph read_pajek(LineReader& lines) {
  return at_line(lines, [&] {
    PajekParser parser;
    for (std::string_view line; lines.next(line);) parser.read_line(line);
    return parser.finish();
  });
}

}  // namespace ella::detail
