// The formats whose rows are lists of nodes, or the rows of a matrix.
#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/rows/marked_lists.hpp"
#include "ella/inputs/formats/rows/shape.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t any_number = SIZE_MAX;

void drop_empty_tail(Names& cells) {
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

std::uint64_t count_in(const Names& cells, std::size_t column, const char* what) {
  const auto count = column < cells.size() ? parse_unsigned(cells[column]) : std::nullopt;
  if (!count) throw InputError(fmt::format("expected {}, but the row is {}", what, quote(join(cells, " "))));
  return *count;
}

bool read_marked_row(LineReader& lines, const Dialect& dialect, const MarkedLists& form, Names& cells) {
  for (std::string_view line; lines.next(line);) {
    if (dialect.is_comment(line)) continue;
    if (form.split(line, cells)) return true;
    throw InputError(fmt::format("expected a node, a {} and its neighbours, but the line is {}",
                                 form.mark == ':' ? "colon" : "tab", quote(line)));
  }
  return false;
}

void read_neighbour_lists(LineReader& lines, const RowSample& sample, NamedGraph& graph, Names& notes) {
  const auto has_colon = [](const SampledRow& row) {
    std::string_view text = row.text;
    return ends_with(cut_word(text), ":") || cut_word(text) == ":" || row.text.find(":[") != std::string::npos;
  };
  std::optional<MarkedLists> form = find_marked_lists(sample);
  if (!form && std::all_of(sample.rows.begin(), sample.rows.end(), has_colon)) form.emplace();
  if (form && form->leading_rows > 0) {
    for (std::string_view line; lines.line_number() < sample.rows[form->leading_rows - 1].last_line;) lines.next(line);
    notes.push_back("passed over the title or header " + quote(sample.rows[0].text));
  }
  for (Names cells; form ? read_marked_row(lines, sample.dialect, *form, cells)
                         : sample.dialect.read_row(lines, cells, any_number);) {
    drop_empty_tail(cells);
    if (cells.empty()) continue;
    const Node from = graph.node(cells[0]);
    for (std::size_t k = 1; k < cells.size(); ++k) graph.edges.add(from, graph.node(cells[k]));
  }
}

void read_multiline_lists(LineReader& lines, const Dialect& dialect, NamedGraph& graph) {
  for (Names cells; dialect.read_row(lines, cells);) {
    const std::uint64_t degree = count_in(cells, 1, "a node and its number of neighbours");
    const Node from = graph.node(cells[0]);
    for (std::uint64_t k = 0; k < degree; ++k) {
      if (!dialect.read_row(lines, cells) || cells.empty())
        throw InputError("the file ends inside a list of neighbours; is it truncated?");
      graph.edges.add(from, graph.node(cells[0]));
    }
  }
}

// The number of nodes, and then for each from 0 its degree and its neighbours.
LabelledGraph read_lad(LineReader& lines, const Dialect& dialect) {
  Names cells;
  dialect.read_row(lines, cells);
  const std::uint64_t nodes = count_in(cells, 0, "the number of nodes");
  require_graph_fits(static_cast<double>(nodes), 0);
  EdgeCollector edges;
  Node i = 0;
  for (; dialect.read_row(lines, cells, any_number); ++i) {
    drop_empty_tail(cells);
    if (i == nodes)
      throw InputError(fmt::format("more than the {} that the first line declares", counted(nodes, "row")));
    if (count_in(cells, 0, "a degree") + 1 != cells.size())
      throw InputError(fmt::format("the degree is {}, but {}", cells[0],
                                   counted(cells.size() - 1, "neighbour follows", "neighbours follow")));
    for (std::size_t k = 1; k < cells.size(); ++k) {
      const std::uint64_t j = count_in(cells, k, "nodes");
      if (j >= nodes)
        throw InputError(fmt::format("node {} is out of range: this file's run from 0 to {}", j, nodes - 1));
      edges.add(i, static_cast<Node>(j));
    }
  }
  require_declared_entries(lines, i, nodes);
  return graph_of_edges("lad", Labels::consecutive(static_cast<Node>(nodes), 0), edges.take());
}

void read_edge_rows(LineReader& lines, const Dialect& dialect, NamedGraph& graph) {
  Names sources;
  Names targets;
  if (!dialect.read_row(lines, sources, any_number) || !dialect.read_row(lines, targets, any_number) ||
      sources.size() != targets.size())
    throw InputError("expected a row of sources, and a row of as many targets");
  for (std::size_t k = 0; k < sources.size(); ++k) graph.add_edge(sources[k], targets[k]);
  if (dialect.read_row(lines, targets)) throw InputError("a third row, after the sources and the targets");
}

class MatrixRows {
 public:
  MatrixRows(MatrixFrame frame, bool is_two_mode)
      : frame_(std::move(frame)), is_two_mode_(is_two_mode), columns_(frame_.names) {}

  void add(Names& cells) {
    const std::size_t margin = frame_.has_row_labels ? 1 : 0;
    while (cells.size() > margin + columns_.size() && cells.back().empty()) cells.pop_back();
    for (std::size_t column = columns_.size(); rows_.empty() && frame_.names.empty() && column + margin < cells.size();
         ++column)
      columns_.push_back(std::to_string(column));
    if (cells.size() != margin + columns_.size())
      throw InputError(fmt::format("the row has {}, and the matrix {}", counted(cells.size(), "cell"),
                                   counted(margin + columns_.size(), "column")));
    const auto row = static_cast<Node>(rows_.size());
    if (row % 4096 == 0) Labels::require_room(row, 0);
    rows_.push_back(margin > 0                               ? cells[0]
                    : row < columns_.size() && !is_two_mode_ ? columns_[row]
                                                             : std::to_string(row));
    for (Node column = 0; column < columns_.size(); ++column) {
      const std::string& cell = cells[margin + column];
      const std::optional<double> value = cell.empty() || cell == "0" ? 0 : parse_real(cell);
      if (!value) throw InputError("expected a number, found " + quote(cell));
      if (*value != 0) entries_.add(row, column);
    }
  }

  LabelledGraph finish() {
    if (rows_.size() != columns_.size() && !is_two_mode_) {
      throw InputError(
          fmt::format("this is a matrix of {} and {}, and a graph needs a square one; --two-mode makes "
                      "nodes of both, and --format edgelist reads the first two columns",
                      counted(rows_.size(), "row"), counted(columns_.size(), "column")));
    }
    // Columns go by the rows' labels unless they have the same ones in some order: R renames a column 1 to X1.
    if (!is_two_mode_ && !std::is_permutation(rows_.begin(), rows_.end(), columns_.begin())) columns_ = rows_;
    NamedGraph graph;
    const auto nodes_of = [&](const Names& labels, int side) {
      std::vector<Node> nodes;
      for (const std::string& label : labels)
        nodes.push_back(graph.node(is_two_mode_ ? label_on_side(label, side) : label));
      return nodes;
    };
    const std::vector<Node> row_nodes = nodes_of(rows_, 0);
    if (graph.labels.size() != rows_.size()) throw InputError("two rows of the matrix have the same label");
    const std::vector<Node> column_nodes = nodes_of(columns_, 1);
    EdgeBlocks edges = entries_.take();
    for (std::vector<Edge>& block : edges) {
      for (Edge& edge : block) edge = {row_nodes[edge.from], column_nodes[edge.to]};
    }
    return graph_of_named_edges("matrix", std::move(graph.labels), std::move(edges));
  }

 private:
  MatrixFrame frame_;
  bool is_two_mode_;
  Names columns_;
  Names rows_;
  EdgeCollector entries_;
};

}  // namespace

LabelledGraph read_adjacency_matrix(LineReader& lines, const RowSample& sample, bool is_two_mode) {
  return at_line(lines, [&] {
    const MatrixFrame frame = find_matrix_frame(sample.rows);
    MatrixRows matrix(frame, is_two_mode);
    Names cells;
    for (std::size_t row = 0; sample.dialect.read_row(lines, cells, any_number); ++row) {
      if (row >= frame.first_row) matrix.add(cells);
    }
    return matrix.finish();
  });
}

LabelledGraph read_lists_of_nodes(LineReader& lines, const RowSample& sample, Format format) {
  return at_line(lines, [&] {
    if (format == Format::lad) return read_lad(lines, sample.dialect);
    NamedGraph graph;
    Names notes;
    if (format == Format::adjlist) read_neighbour_lists(lines, sample, graph, notes);
    if (format == Format::multiline_adjlist) read_multiline_lists(lines, sample.dialect, graph);
    if (format == Format::edge_rows) read_edge_rows(lines, sample.dialect, graph);
    if (graph.labels.size() == 0) throw InputError("the file has no nodes");
    LabelledGraph result = graph.finish(format_names()[static_cast<std::size_t>(format)]);
    result.notes.insert(result.notes.end(), notes.begin(), notes.end());
    return result;
  });
}

}  // namespace ella::detail
