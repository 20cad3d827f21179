// Edge lists as SNAP, KONECT and spreadsheets write them. Numbers are read in parallel; at the first label that is
// not one, all labels become text.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "ella/inputs/formats/edge_list_layout.hpp"
#include "ella/inputs/formats/numeric_labels.hpp"
#include "ella/inputs/formats/readers.hpp"

namespace ella::detail {
namespace {

// 007 and 2E4 are names, though 7.0 and 2.0e+04 are numbers.
std::optional<std::uint64_t> label_number(std::string_view label) {
  const bool is_padded = label.size() > 1 && label[0] == '0' && label[1] != '.' && label[1] != ',';
  const bool has_bare_exponent =
      label.find_first_of("eE+") != std::string_view::npos && label.find('.') == std::string_view::npos;
  return is_padded || has_bare_exponent ? std::nullopt : parse_whole(label);
}

// False for a line without an edge.
bool split_edge_row(std::string_view line, const EdgeListLayout& layout, Names& fields) {
  if (is_edge_list_comment(line)) return false;
  if (!split_fields(line, layout.separator, fields)) throw InputError("a quote is never closed");
  if (fields.size() == 1 && layout.separator == '\t') split_fields(line, ' ', fields);
  if (fields == layout.header) return false;
  if (fields.size() <= std::max(layout.from_column, layout.to_column) || fields[layout.from_column].empty() ||
      fields[layout.to_column].empty()) {
    throw InputError("an edge needs two nodes, but the line is " + quote(line));
  }
  return true;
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
  if (layout.from_column == 0 && layout.to_column == 1 && cut_plain_label(rest, layout.separator, from) &&
      cut_plain_label(rest, layout.separator, to)) {
    return block.add(from, to);
  }
  thread_local Names fields;
  if (!split_edge_row(line, layout, fields)) return;
  const auto first = label_number(fields[layout.from_column]);
  const auto second = label_number(fields[layout.to_column]);
  if (!first || !second) throw InputError(quote(fields[first ? layout.to_column : layout.from_column]));
  block.add(*first, *second);
}

LabelledGraph read_text_labels(LineReader& lines, const EdgeListLayout& layout, PairBlocks blocks) {
  Labels labels;
  const auto intern = [&](const std::string& label) { return at_line(lines, [&] { return labels.intern(label); }); };
  at_line(lines, [&] { Labels::require_room(layout.declared_nodes.value_or(0), 0); });
  for (const std::string& label : layout.declared_labels) intern(unguard_formula(label));
  for (PairBlock& block : blocks) {
    for (std::size_t k = 0; k < block.lows.size(); ++k)
      block.lows[k] = {intern(std::to_string(block.from(k))), intern(std::to_string(block.to(k)))};
  }
  Names fields;
  const auto node_in = [&](std::size_t column) { return intern(unguard_formula(fields[column])); };
  for (std::string_view line; lines.next(line);) {
    if (!at_line(lines, [&] { return split_edge_row(line, layout, fields); })) continue;
    if (blocks.empty() || blocks.back().lows.size() >= 65536) {
      at_line(lines, [&] { require_memory("the file up to here", 20 * static_cast<double>(count_pairs(blocks))); });
      blocks.emplace_back();
    }
    blocks.back().lows.push_back({node_in(layout.from_column), node_in(layout.to_column)});
  }
  require_declared_entries(lines, count_pairs(blocks), layout.declared_edges.value_or(0));
  for (std::uint64_t k = 1; labels.size() < layout.declared_nodes.value_or(0); ++k)
    intern("isolated-" + std::to_string(k));
  return graph_of_edges("edgelist", std::move(labels), to_edges(std::move(blocks)));
}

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
void add_isolated_labels(std::vector<std::uint64_t>& labels, const EdgeListLayout& layout) {
  for (const std::string& label : layout.declared_labels) labels.push_back(*label_number(label));
  if (!layout.declared_labels.empty()) {
    std::sort(labels.begin(), labels.end());
    labels.erase(std::unique(labels.begin(), labels.end()), labels.end());
  }
  const std::size_t named = labels.size();
  std::size_t next_named = named > 0 && labels[0] == 0 ? 1 : 0;
  for (std::uint64_t label = 1; labels.size() < layout.declared_nodes.value_or(0); ++label) {
    if (next_named < named && labels[next_named] == label) {
      ++next_named;
    } else {
      labels.push_back(label);
    }
  }
  std::inplace_merge(labels.begin(), labels.begin() + static_cast<std::ptrdiff_t>(named), labels.end());
}

LabelledGraph finish_numeric_labels(const LineReader& lines, EdgeListLayout& layout, PairBlocks blocks) {
  require_declared_entries(lines, count_pairs(blocks), layout.declared_edges.value_or(0));
  if (layout.is_bipartite) {
    layout.notes.push_back(
        fmt::format("added {} to the ids of the second side", separate_sides(lines, blocks, layout.declared_left)));
  }
  std::vector<std::uint64_t> labels = distinct_labels(blocks);
  add_isolated_labels(labels, layout);
  if (labels.empty() && !layout.declared_nodes) lines.fail("the file has no edges and declares no nodes");
  at_line(lines,
          [&] { require_graph_fits(static_cast<double>(labels.size()), static_cast<double>(count_pairs(blocks))); });
  EdgeBlocks edges = number_pairs(std::move(blocks), labels);
  Labels named = Labels::numbers(std::exchange(labels, {}));
  return graph_of_edges("edgelist", std::move(named), std::move(edges));
}

}  // namespace

LabelledGraph read_edge_list(LineReader& lines, std::optional<bool> header) {
  EdgeListLayout layout = read_edge_list_layout(lines, header);
  at_line(lines, [&] {
    require_graph_fits(static_cast<double>(layout.declared_nodes.value_or(0)),
                       static_cast<double>(layout.declared_edges.value_or(0)));
  });
  PairBlocks blocks;
  bool is_text = !std::all_of(layout.declared_labels.begin(), layout.declared_labels.end(), label_number);
  if (!is_text) {
    const auto fault = try_scan_pairs(
        lines, blocks, [&](std::string_view line, PairBlock& block) { parse_numeric_row(line, layout, block); });
    is_text = fault.has_value();
    if (fault && (layout.has_numbers || !blocks.empty())) {
      layout.notes.push_back(fmt::format("read all labels as text, since line {} has {}", fault->line, fault->cause));
    }
  }
  LabelledGraph result = is_text ? read_text_labels(lines, layout, std::move(blocks))
                                 : finish_numeric_labels(lines, layout, std::move(blocks));
  if (layout.has_more_columns) layout.notes.emplace_back("ignored the other columns");
  if (result.graph.nodes() > layout.declared_nodes.value_or(no_node)) {
    layout.notes.push_back(
        fmt::format("found {} nodes, though it declares {}", result.graph.nodes(), *layout.declared_nodes));
  }
  result.notes.insert(result.notes.end(), layout.notes.begin(), layout.notes.end());
  return result;
}

}  // namespace ella::detail
