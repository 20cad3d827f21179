#include "ella/inputs/formats/named_graph.hpp"

#include <algorithm>

namespace ella::detail {
namespace {

std::optional<std::vector<std::uint64_t>> numbers_of(const Labels& labels) {
  std::vector<std::uint64_t> numbers;
  for (Node i = 0; i < labels.size(); ++i) {
    const std::optional<std::uint64_t> number = label_number(labels[i]);
    if (!number) return std::nullopt;
    numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace

std::optional<std::uint64_t> label_number(std::string_view label) {
  const bool is_padded = label.size() > 1 && label[0] == '0' && label[1] != '.' && label[1] != ',';
  const bool has_bare_exponent =
      label.find_first_of("eE+") != std::string_view::npos && label.find('.') == std::string_view::npos;
  return is_padded || has_bare_exponent ? std::nullopt : parse_whole(label);
}

void EdgeCollector::add(Node from, Node to) {
  if (size_++ % 65536 == 0) {
    require_memory("the file up to here", 20 * static_cast<double>(size_));
    blocks_.emplace_back();
  }
  blocks_.back().push_back({from, to});
}

bool spell_a_number_twice(const Labels& labels) {
  std::optional<std::vector<std::uint64_t>> numbers = numbers_of(labels);
  if (!numbers) return false;
  std::sort(numbers->begin(), numbers->end());
  return std::adjacent_find(numbers->begin(), numbers->end()) != numbers->end();
}

std::optional<Labels> labels_from_names(const Names& names, Node nodes) {
  Labels labels;
  for (const std::string& name : names) {
    if (!name.empty()) labels.intern(name);
  }
  if (names.size() != nodes || labels.size() != nodes || spell_a_number_twice(labels)) return std::nullopt;
  return labels;
}

LabelledGraph graph_of_named_edges(const std::string& format, Labels labels, EdgeBlocks edges) {
  if (const auto numbers = labels.is_text() ? numbers_of(labels) : std::nullopt) {
    std::vector<std::uint64_t> sorted = *numbers;
    std::sort(sorted.begin(), sorted.end());
    sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
    std::vector<Node> places(numbers->size());
    for (std::size_t i = 0; i < places.size(); ++i)
      places[i] = static_cast<Node>(std::lower_bound(sorted.begin(), sorted.end(), (*numbers)[i]) - sorted.begin());
    for (std::vector<Edge>& block : edges) {
      for (Edge& edge : block) edge = {places[edge.from], places[edge.to]};
    }
    labels = Labels::numbers(std::move(sorted));
  }
  return graph_of_edges(format, std::move(labels), std::move(edges));
}

Node NamedGraph::node(const std::string& label) {
  if (label.empty()) throw InputError("a node has an empty name");
  return labels.intern(label);
}

Node NamedGraph::node_of_any_name(const std::string& name) {
  constexpr const char* stand_in = "(unnamed)";
  if (name.empty() ? !has_empty_name_ && labels.find(stand_in) : has_empty_name_ && name == stand_in)
    throw InputError("one node has an empty name, and another has the label that it would get, " + quote(stand_in));
  has_empty_name_ = has_empty_name_ || name.empty();
  return name.empty() ? labels.intern(stand_in) : labels.intern(name);
}

LabelledGraph NamedGraph::finish_exactly(const std::string& format) {
  return spell_a_number_twice(labels) ? graph_of_edges(format, std::move(labels), edges.take()) : finish(format);
}

void NamedGraph::add_edge(const std::string& from, const std::string& to) {
  const Node first = node(from);
  edges.add(first, node(to));
}

void NamedGraph::pad_to(std::uint64_t nodes) {
  if (nodes <= labels.size()) return;
  Labels::require_room(nodes, 0);
  const std::string prefix = numbers_of(labels) ? "" : "isolated-";
  for (std::uint64_t k = 1; labels.size() < nodes; ++k) labels.intern(prefix + std::to_string(k));
}

}  // namespace ella::detail
