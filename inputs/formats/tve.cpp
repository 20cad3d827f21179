// The form that subgraph matching and mining use: a line `t`, lines `v NODE ...`, and lines `e NODE NODE ...`.
#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/readers.hpp"

namespace ella::detail {

LabelledGraph read_tve(LineReader& lines) {
  return at_line(lines, [&] {
    NamedGraph graph;
    Offset declared = 0;
    for (std::string_view line; lines.next(line);) {
      if (is_comment_or_blank(line)) continue;
      const std::string kind = lower(cut_word(line));
      const std::string first(cut_word(line));
      const std::string second(cut_word(line));
      if (kind == "v") {
        graph.node(first);
      } else if (kind == "e") {
        graph.add_edge(first, second);
      } else if (kind != "t") {
        throw InputError("a line of unknown type " + quote(kind));
      } else if (second != "-1") {  // gSpan ends its files with t # -1.
        if (graph.labels.size() > 0) throw InputError("a second graph; keep each in a file of its own");
        // Other tools write the graph's number and its nodes here, so only a count above the nodes is surely of edges.
        if (parse_unsigned(first).value_or(0) > 1) declared = parse_unsigned(second).value_or(0);
      }
    }
    if (declared > graph.labels.size()) require_declared_entries(lines, graph.edges.size(), declared);
    return graph.finish("tve");
  });
}

}  // namespace ella::detail
