// The AdjacencyGraph text of PBBS and GBBS: n, the number of arcs, n offsets, then the targets, counted from 0.
#include <fmt/format.h>

#include "ella/inputs/formats/readers.hpp"
#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {

LabelledGraph read_adjacency_graph(LineReader& lines) {
  std::string_view line;
  std::string banner;
  while (!ends_with(banner, "adjacencygraph")) {
    if (!lines.next(line) || starts_with_number(line)) lines.fail("expected the word AdjacencyGraph");
    banner = lower(cut_word(line));
  }
  const auto has_more = [&] {
    while (is_blank(line)) {
      if (!lines.next(line)) return false;
    }
    return true;
  };
  const auto next_number = [&](const char* what, std::uint64_t low, std::uint64_t high) {
    if (!has_more()) lines.fail(fmt::format("the file ends where {} should stand; is it truncated?", what));
    const std::uint64_t value = at_line(lines, [&] { return cut_number(line, what); });
    if (value < low || value > high)
      lines.fail(fmt::format("{} is out of range for {}: {} to {}", value, what, low, high));
    return value;
  };

  const std::uint64_t nodes = next_number("the number of nodes", 0, UINT64_MAX);
  const Offset arcs = next_number("the number of arcs", 0, nodes == 0 ? 0 : UINT64_MAX);
  at_line(lines, [&] { require_graph_fits(static_cast<double>(nodes), static_cast<double>(arcs) / 2); });
  const Buffer<Offset> offsets(nodes + 1);
  for (std::size_t i = 0; i < nodes; ++i)
    offsets[i] = next_number("an offset", i == 0 ? 0 : offsets[i - 1], i == 0 ? 0 : arcs);
  offsets[nodes] = arcs;
  Buffer<Node> targets(arcs);
  for (Node& target : targets) target = static_cast<Node>(next_number("a node id", 0, nodes - 1));

  LabelledGraph result;
  if (starts_with(banner, "weighted")) {
    Offset weights = 0;
    for (; weights < arcs && has_more(); ++weights) cut_word(line);
    require_declared_entries(lines, weights, arcs);
    result.notes.emplace_back("ignored the weights");
  }
  if (has_more()) lines.fail(fmt::format("more than the {} that the file declares", counted(arcs, "arc")));
  Cleanup cleanup;
  result.graph = graph_from_rows(offsets, std::move(targets), &cleanup);
  result.labels = Labels::consecutive(result.graph.nodes(), 0);
  result.format = "adjacency";
  note_cleanup(result, cleanup);
  return result;
}

}  // namespace ella::detail
