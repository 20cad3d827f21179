// Edge lists as SNAP, KONECT and spreadsheets write them. Numbers are read in parallel. At the first line that is more
// than that, the rest is read in order, and if a label is no number, all labels become text.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/numeric_labels.hpp"
#include "ella/inputs/formats/rows/layout.hpp"
#include "ella/inputs/formats/rows/shape.hpp"

namespace ella::detail {
namespace {

bool has_both_ends(const Names& cells, Ends ends) {
  return cells.size() > std::max(ends[0], ends[1]) && !cells[ends[0]].empty() && !cells[ends[1]].empty();
}

// As ella writes a graph whose names were strings.
bool declares_a_number_twice(const Declarations& declared) {
  if (declared.labels.empty() || !declared.edges) return false;
  if (std::all_of(declared.labels.begin(), declared.labels.end(), parse_unsigned)) return false;
  Labels labels;
  for (const std::string& label : declared.labels) {
    if (!label_number(label)) return false;
    labels.intern(label);
  }
  return spell_a_number_twice(labels);
}

bool cut_plain_label(std::string_view& text, char separator, std::uint64_t& value) {
  const bool is_zero = !text.empty() && text[0] == '0';
  const std::size_t before = text.size();
  if (!cut_digits(text, value) || (is_zero && before - text.size() > 1)) return false;
  if (text.empty()) return true;
  if (text[0] != separator) return false;
  text.remove_prefix(1);
  return true;
}

void parse_numeric_row(std::string_view line, const EdgeListLayout& layout, PairBlock& block) {
  std::string_view rest = line;
  std::uint64_t from = 0;
  std::uint64_t to = 0;
  const char separator = layout.dialect.separator;
  // A quote in a later cell may hold a line break.
  if (layout.ends[0] == 0 && layout.ends[1] == 1 && cut_plain_label(rest, separator, from) &&
      cut_plain_label(rest, separator, to) && (rest.empty() || rest.find('"') == std::string_view::npos)) {
    return block.add(from, to);
  }
  if (layout.dialect.is_comment(line)) return;
  thread_local Names cells;
  if (!layout.dialect.split(line, cells) || !has_both_ends(cells, layout.ends)) throw InputError(quote(line));
  const auto first = label_number(cells[layout.ends[0]]);
  const auto second = label_number(cells[layout.ends[1]]);
  if (first && second) return block.add(*first, *second);
  if (cells != layout.header)
    throw InputError(quote(cells[layout.ends[first ? 1 : 0]]));  // Joined files repeat theirs.
}

// A lone number before the edges is of nodes if it fits their labels, unless it is the number of edges.
void settle_lone_count(const LineReader& lines, EdgeListLayout& layout, std::uint64_t nodes, std::uint64_t largest,
                       Offset entries) {
  if (!layout.lone_count) return;
  const std::uint64_t count = *layout.lone_count;
  const bool is_of_nodes = count != entries && count >= std::max(nodes, largest) && count <= 4 * (largest + 1);
  if (!is_of_nodes && count != entries) {
    throw InputError(lines.name(), 1,
                     fmt::format("the lone number {} fits neither the {} nor the {}; is the file "
                                 "truncated? --header yes passes over it",
                                 count, counted(nodes, "node"), counted(entries, "edge")));
  }
  if (is_of_nodes || count == largest || count == largest + 1) layout.declared.nodes = std::max(count, nodes);
  layout.notes.push_back(fmt::format("took {} for the number of {}", count, is_of_nodes ? "nodes" : "edges"));
}

class RowsInOrder {
 public:
  RowsInOrder(LineReader& lines, EdgeListLayout& layout, bool is_two_mode)
      : lines_(lines), layout_(layout), is_two_mode_(is_two_mode) {}

  /// `blocks` are the edges that have been read as numbers.
  LabelledGraph read(PairBlocks blocks) {
    Labels::require_room(layout_.declared.nodes.value_or(0), 0);
    for (const std::string& label : layout_.declared.labels) graph_.node(label);
    for (PairBlock& block : blocks) {
      for (std::size_t k = 0; k < block.lows.size(); ++k)
        add_edge(std::to_string(block.from(k)), std::to_string(block.to(k)));
      block = {};
    }
    for (std::string_view line; lines_.next(line);) read_line(line);
    settle_repeated_headers();
    if (marked_rows_ > 0)
      layout_.notes.push_back(fmt::format("took {} for comments that could be edges; --comments none reads them",
                                          counted(marked_rows_, "line")));
    require_declared_entries(lines_, graph_.edges.size(), layout_.declared.edges.value_or(0));
    settle_lone_count(lines_, layout_, graph_.labels.size(), graph_.labels.size(), graph_.edges.size());
    graph_.pad_to(layout_.declared.nodes.value_or(0));
    if (graph_.labels.size() == 0) lines_.fail("the file has no edges and declares no nodes");
    return declares_a_number_twice(layout_.declared) ? graph_.finish_exactly("edgelist") : graph_.finish("edgelist");
  }

 private:
  void add_edge(const std::string& from, const std::string& to) {
    if (graph_.edges.size() == 0) layout_.reading.emplace_back("first_edge", from + " -- " + to);
    is_two_mode_ ? graph_.add_edge(label_on_side(from, 0), label_on_side(to, 1)) : graph_.add_edge(from, to);
  }

  void read_line(std::string_view line) {
    const Dialect& dialect = layout_.dialect;
    const Ends ends = layout_.ends;
    if (dialect.is_comment(line)) {
      const bool could_be_edge = dialect.split(line, cells_) && has_both_ends(cells_, ends) && cells_[0].size() > 1 &&
                                 cells_[0].find(' ') == std::string::npos && cells_[0] != "//";
      marked_rows_ += could_be_edge ? 1 : 0;
      return;
    }
    if (!dialect.split(line, cells_)) dialect.complete_row(lines_, std::string(line), cells_);
    if (cells_ == layout_.header) {
      ++repeated_headers_;
    } else if (layout_.interaction_column) {
      add_interaction();
    } else if (has_both_ends(cells_, ends)) {
      add_edge(unguard_formula(cells_[ends[0]]), unguard_formula(cells_[ends[1]]));
    } else if (layout_.node_column && *layout_.node_column < cells_.size()) {
      graph_.node(cells_[*layout_.node_column]);
    } else {
      throw InputError("an edge needs two nodes, but the line is " +
                       quote(join(cells_, std::string{dialect.separator})) +
                       "; if each row is a node and its neighbours, pass --format adjlist");
    }
  }

  void add_interaction() {
    const bool has_cells = cells_.size() > std::max(layout_.ends[0], *layout_.interaction_column);
    const std::string middle = has_cells ? " (" + cells_[*layout_.interaction_column] + ") " : "";
    const std::size_t at = has_cells ? cells_[layout_.ends[0]].find(middle) : std::string::npos;
    if (at == std::string::npos) throw InputError("expected a name of the form 'from (interaction) to'");
    add_edge(cells_[layout_.ends[0]].substr(0, at), cells_[layout_.ends[0]].substr(at + middle.size()));
  }

  // Files that were joined repeat their header. It is an edge only if its words are nodes.
  void settle_repeated_headers() {
    if (repeated_headers_ == 0 || !has_both_ends(layout_.header, layout_.ends)) return;
    const std::string& from = layout_.header[layout_.ends[0]];
    const std::string& to = layout_.header[layout_.ends[1]];
    if (graph_.labels.find(from) || graph_.labels.find(to)) return add_edge(from, to);
    layout_.notes.push_back(fmt::format("passed over {} of the header", counted(repeated_headers_, "repeat")));
  }

  LineReader& lines_;
  EdgeListLayout& layout_;
  bool is_two_mode_;
  NamedGraph graph_;
  Names cells_;
  std::uint64_t repeated_headers_ = 0;
  std::uint64_t marked_rows_ = 0;
};

// Numbers the second side after the first, and returns by how much.
std::uint64_t separate_sides(const LineReader& lines, PairBlocks& blocks, std::uint64_t left) {
  for (const PairBlock& block : blocks) {
    for (std::size_t k = 0; k < block.lows.size(); ++k) {
      if (block.from(k) > max_nodes || block.to(k) > max_nodes || block.to(k) == 0) {
        lines.fail(fmt::format("a bipartite KONECT file numbers each side from 1, but has the edge {} {}",
                               block.from(k), block.to(k)));
      }
      left = std::max(left, block.from(k));
    }
  }
  for (PairBlock& block : blocks) {
    for (Edge& pair : block.lows) pair.to += static_cast<Node>(left);
  }
  return left;
}

// Declared nodes that no edge names take the lowest unused labels.
void add_isolated_labels(std::vector<std::uint64_t>& labels, std::uint64_t nodes) {
  const std::size_t named = labels.size();
  std::size_t next_named = named > 0 && labels[0] == 0 ? 1 : 0;
  for (std::uint64_t label = 1; labels.size() < nodes; ++label) {
    if (next_named < named && labels[next_named] == label) {
      ++next_named;
    } else {
      labels.push_back(label);
    }
  }
  std::inplace_merge(labels.begin(), labels.begin() + static_cast<std::ptrdiff_t>(named), labels.end());
}

PairBlock& first_filled(PairBlocks& blocks) {
  return *std::find_if(blocks.begin(), blocks.end(), [](const PairBlock& block) { return !block.lows.empty(); });
}

// Takes the first pair out of the edges if the rest of the file shows it to be the numbers of nodes and edges.
void settle_first_pair(const LineReader& lines, EdgeListLayout& layout, PairBlocks& blocks) {
  if (!layout.first_pair || count_pairs(blocks) == 0) return;
  const auto [nodes, edges, line, is_narrower] = *layout.first_pair;
  const Offset rest = count_pairs(blocks) - 1;
  if (rest != edges && !(is_narrower && rest < edges && edges > nodes)) return;
  PairBlock& block = first_filled(blocks);
  if (!block.highs.empty()) return;
  const Edge pair = std::exchange(block.lows[0], {0, 0});
  const bool fits = largest_label(blocks) <= nodes;
  block.lows[0] = pair;
  if (!fits || (!is_narrower && edges <= nodes && edges < 2)) return;
  const auto is_same_edge = [&](const Edge& other) {
    return std::minmax(other.from, other.to) == std::minmax(pair.from, pair.to);
  };
  const bool adds_no_edge = nodes == edges || std::any_of(block.lows.begin() + 1, block.lows.end(), is_same_edge);
  if (!is_narrower && edges <= nodes && !adds_no_edge) {
    throw InputError(lines.name(), line,
                     fmt::format("'{} {}' could be an edge or the numbers of nodes and edges; pass --header no for an "
                                 "edge, or --header yes for the numbers",
                                 nodes, edges));
  }
  block.lows.erase(block.lows.begin());
  layout.declared.nodes = nodes;
  layout.declared.edges = edges;
  layout.notes.emplace_back("took the first row for the numbers of nodes and edges");
}

LabelledGraph finish_numeric_labels(const LineReader& lines, EdgeListLayout& layout, PairBlocks blocks) {
  settle_first_pair(lines, layout, blocks);
  Declarations& declared = layout.declared;
  const Offset entries = count_pairs(blocks);
  require_declared_entries(lines, entries, declared.edges.value_or(0));
  if (entries > 0)
    layout.reading.emplace_back("first_edge",
                                fmt::format("{} -- {}", first_filled(blocks).from(0), first_filled(blocks).to(0)));
  if (declared.is_bipartite)
    layout.notes.push_back(
        fmt::format("added {} to the ids of the second side", separate_sides(lines, blocks, declared.left)));
  std::vector<std::uint64_t> labels = distinct_labels(blocks);
  for (const std::string& label : declared.labels) labels.push_back(*label_number(label));
  if (!declared.labels.empty()) {
    std::sort(labels.begin(), labels.end());
    labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
  }
  settle_lone_count(lines, layout, labels.size(), labels.empty() ? 0 : labels.back(), entries);
  if (labels.empty() && !declared.nodes) lines.fail("the file has no edges and declares no nodes");
  require_graph_fits(static_cast<double>(std::max<std::uint64_t>(labels.size(), declared.nodes.value_or(0))),
                     static_cast<double>(entries));
  add_isolated_labels(labels, declared.nodes.value_or(0));
  EdgeBlocks edges = number_pairs(std::move(blocks), labels);
  Labels named = Labels::numbers(std::exchange(labels, {}));
  return graph_of_edges("edgelist", std::move(named), std::move(edges));
}

LabelledGraph read_edges(LineReader& lines, EdgeListLayout layout, bool is_two_mode) {
  const Declarations& declared = layout.declared;
  require_graph_fits(static_cast<double>(declared.nodes.value_or(0)), static_cast<double>(declared.edges.value_or(0)));
  is_two_mode = is_two_mode && !declared.is_bipartite;
  const bool may_be_numbers = !is_two_mode &&
                              std::all_of(declared.labels.begin(), declared.labels.end(), label_number) &&
                              !declares_a_number_twice(declared);
  PairBlocks blocks;
  const auto parse = [&](std::string_view line, PairBlock& block) { parse_numeric_row(line, layout, block); };
  const std::optional<LineFault> fault = may_be_numbers ? try_scan_pairs(lines, blocks, parse) : std::nullopt;
  const bool had_numbers = layout.has_numbers || !blocks.empty();
  LabelledGraph result = may_be_numbers && !fault ? finish_numeric_labels(lines, layout, std::move(blocks))
                                                  : RowsInOrder(lines, layout, is_two_mode).read(std::move(blocks));
  if (fault && had_numbers && result.labels.is_text())
    layout.notes.push_back(fmt::format("read all labels as text, since line {} has {}", fault->line, fault->cause));
  if (result.graph.nodes() > declared.nodes.value_or(no_node))
    layout.notes.push_back(
        fmt::format("found {}, though it declares {}", counted(result.graph.nodes(), "node"), *declared.nodes));
  result.notes.insert(result.notes.end(), layout.notes.begin(), layout.notes.end());
  result.reading = layout.reading;
  return result;
}

}  // namespace

LabelledGraph read_rows_of_nodes(LineReader& lines, const ReadOptions& options) {
  Declarations declared;
  RowSample sample = sample_after_comments(lines, options, declared);

  const bool is_open = !options.format && options.columns.empty() && !declared.nodes;
  const Format format =
      (is_open ? format_by_shape(sample, format_of_path(lines.name())) : options.format).value_or(Format::edgelist);
  if (format == Format::matrix) return read_adjacency_matrix(lines, sample, options.is_two_mode);
  if (format != Format::edgelist && options.is_two_mode)
    lines.fail("--two-mode goes with an edge list or a matrix, and this is neither");
  if (format != Format::edgelist) return read_lists_of_nodes(lines, sample, format);
  EdgeListLayout layout = read_edge_list_layout(lines, std::move(sample), std::move(declared), options);
  layout.declared.labels.insert(layout.declared.labels.end(), options.listed_nodes.begin(), options.listed_nodes.end());
  if (!options.listed_nodes.empty())
    layout.notes.push_back(
        fmt::format("took {} from the .v file beside it", counted(options.listed_nodes.size(), "node")));
  return at_line(lines, [&] { return read_edges(lines, std::move(layout), options.is_two_mode); });
}

}  // namespace ella::detail
