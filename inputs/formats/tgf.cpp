// The Trivial Graph Format: a line for each node with its id and its name, a line with #, and then the edges.
#include <set>

#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/readers.hpp"

namespace ella::detail {
namespace {

bool parts_nodes_from_edges(std::string_view line) { return cut_word(line) == "#" && is_blank(line); }

Node cut_declared_node(std::string_view& line, const Labels& ids) {
  const std::string id(cut_word(line));
  if (const std::optional<Node> node = ids.find(id)) return *node;
  throw InputError(id.empty() ? "an edge needs two nodes" : "no line before the # has the id " + quote(id));
}

}  // namespace

Likeness likeness_to_tgf(std::string_view text) {
  std::set<std::string_view> ids;
  bool could_be_edges = true;
  for (std::string_view line; !parts_nodes_from_edges(line = cut_line(text));) {
    const std::string_view id = cut_word(line);
    if (text.empty() || starts_with(id, "#") || (!id.empty() && !ids.insert(id).second)) return Likeness::none;
    const std::string_view name = cut_word(line);
    if (!id.empty() && (name.empty() || name == id || !parse_real(name) != !parse_real(id))) could_be_edges = false;
  }
  int edges = 0;
  constexpr int enough_edges = 1000;
  while (!text.empty() && edges < enough_edges) {
    std::string_view line = cut_line(text);
    if (is_blank(line)) continue;
    const std::string_view from = cut_word(line);
    if (ids.count(from) == 0 || ids.count(cut_word(line)) == 0) return Likeness::none;
    ++edges;
  }
  return edges == 0 ? Likeness::none : could_be_edges ? Likeness::doubtful : Likeness::sure;
}

LabelledGraph read_tgf(LineReader& lines) {
  return at_line(lines, [&] {
    NamedGraph graph;
    Names names;
    std::string_view line;
    while (lines.next(line) && !parts_nodes_from_edges(line)) {
      const std::string id(cut_word(line));
      if (id.empty()) continue;
      if (graph.node(id) != names.size())
        throw InputError("two nodes have the id " + quote(id) + "; is the line with # missing?");
      names.emplace_back(trim(line));
    }
    if (names.empty()) throw InputError("the file has no nodes");
    while (lines.next(line)) {
      if (is_blank(line)) continue;
      const Node from = cut_declared_node(line, graph.labels);
      graph.edges.add(from, cut_declared_node(line, graph.labels));
    }
    if (std::optional<Labels> named = labels_from_names(names, graph.labels.size())) graph.labels = std::move(*named);
    return graph.finish_exactly("tgf");
  });
}

}  // namespace ella::detail
