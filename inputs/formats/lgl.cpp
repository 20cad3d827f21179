// The Large Graph Layout format: a line of # and a node, and then a line for each neighbour, perhaps with a weight.
#include <algorithm>
#include <set>

#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/readers.hpp"

namespace ella::detail {
namespace {

struct LglLine {
  bool begins_list = false;
  std::string name{}, weight{};
};

// Nothing for a line of another form, and no name for a blank one.
std::optional<LglLine> parse_lgl_line(std::string_view line) {
  const bool begins_list = starts_with(trim(line), "#");
  Names cells;
  if (!split_fields(trim(line).substr(begins_list ? 1 : 0), ' ', cells, 3)) return std::nullopt;
  if (begins_list ? cells.size() != 1 : cells.size() > 2 || (cells.size() == 2 && !parse_real(cells[1])))
    return std::nullopt;
  cells.resize(2);
  return LglLine{begins_list, cells[0], cells[1]};
}

}  // namespace

Likeness likeness_to_lgl(std::string_view text) {
  constexpr int enough_lines = 1000;
  std::set<std::string> owners, listed;
  std::string owner;
  bool has_numbers = true, could_be_edges = true;
  for (int lines = 0; !text.empty() && lines < enough_lines; ++lines) {
    const std::optional<LglLine> line = parse_lgl_line(cut_line(text));
    if (line && line->name.empty()) continue;
    if (!line || (!line->begins_list && (owner.empty() || line->name == owner))) return Likeness::none;
    if (line->begins_list) {
      owner = line->name;
      continue;
    }
    owners.insert(owner), listed.insert(line->name);
    has_numbers = has_numbers && parse_real(line->name);
    could_be_edges = could_be_edges && parse_whole(line->weight);
  }
  const bool lists_an_owner =
      std::any_of(owners.begin(), owners.end(), [&](const std::string& name) { return listed.count(name) != 0; });
  if (owners.size() < 2 || (has_numbers && !lists_an_owner)) return Likeness::none;
  return !could_be_edges || (lists_an_owner && !has_numbers) ? Likeness::sure : Likeness::doubtful;
}

LabelledGraph read_lgl(LineReader& lines) {
  return at_line(lines, [&] {
    NamedGraph graph;
    Node owner = no_node;
    for (std::string_view text; lines.next(text);) {
      const std::optional<LglLine> line = parse_lgl_line(text);
      if (line && line->name.empty()) continue;
      if (!line || (!line->begins_list && owner == no_node))
        throw InputError("expected '# node', or after that a neighbour and its weight, not " + quote(text));
      const Node node = graph.node(line->name);
      line->begins_list ? void(owner = node) : graph.edges.add(owner, node);
    }
    if (owner == no_node) throw InputError("the file has no nodes");
    return graph.finish_exactly("lgl");
  });
}

}  // namespace ella::detail
