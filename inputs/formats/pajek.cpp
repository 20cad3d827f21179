// Pajek: *Vertices, and then sections of edges, of lists of neighbours, or of a matrix.
#include <fmt/format.h>

#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/readers.hpp"

namespace ella::detail {
namespace {

class PajekParser {
 public:
  void read_line(std::string_view line) {
    if (is_comment_or_blank(line)) return;
    if (trim(line)[0] == '*') return begin_section(line);
    if (section_ == Section::vertices) read_vertex(line);
    if (section_ == Section::matrix) read_matrix_row(line);
    if (section_ != Section::edges && section_ != Section::lists) return;
    const Node from = cut_node(line, *nodes_);
    if (section_ == Section::edges) edges_.add(from, cut_node(line, *nodes_));
    while (section_ == Section::lists && !is_blank(line)) edges_.add(from, cut_node(line, *nodes_));
  }

  LabelledGraph finish() {
    if (!nodes_) throw InputError("the file ends before its line '*Vertices N'");
    end_section();
    std::optional<Labels> labels = labels_from_names(names_, *nodes_);
    return graph_of_named_edges("pajek", labels ? std::move(*labels) : Labels::consecutive(*nodes_, 1), edges_.take());
  }

 private:
  enum class Section { other, vertices, edges, lists, matrix };

  void begin_section(std::string_view line) {
    end_section();
    const std::string word = lower(cut_word(line));
    if (word == "*network" && nodes_) throw InputError("a second network; keep each in a file of its own");
    section_ = word == "*edges" || word == "*arcs"           ? Section::edges
               : word == "*edgeslist" || word == "*arcslist" ? Section::lists
               : word == "*matrix"                           ? Section::matrix
                                                             : Section::other;
    if (section_ != Section::other && !nodes_) throw InputError("edges before the line '*Vertices N'");
    // A partition or a vector has a *Vertices line too.
    if (word != "*vertices" || nodes_) return;
    const std::uint64_t nodes = cut_number(line, "the number of vertices");
    require_graph_fits(static_cast<double>(nodes), 0);
    nodes_ = static_cast<Node>(nodes);
    first_mode_ = static_cast<Node>(smaller(parse_unsigned(cut_word(line)).value_or(0), nodes));
    section_ = Section::vertices;
  }

  void end_section() {
    if (section_ == Section::matrix && entries_ != matrix_rows() * matrix_columns())
      throw InputError(fmt::format("the matrix has {} of its {} entries; is it truncated?", entries_,
                                   matrix_rows() * matrix_columns()));
    entries_ = 0;
  }

  void read_vertex(std::string_view line) {
    const Node i = cut_node(line, *nodes_);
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

  Section section_ = Section::other;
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
