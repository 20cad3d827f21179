// ella info and ella generate.
#include <fmt/format.h>

#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/harness/commands/commands.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/formats/writers.hpp"
#include "ella/inputs/graph/ids.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {

int info_command(const GraphArguments& arguments) {
  const BackendScope backend(arguments.parsed_threads());
  const LabelledGraph source = arguments.load();
  const HostGraph& graph = source.graph;
  Node isolated = 0;
  for (Node i = 0; i < graph.nodes(); ++i) isolated += graph.degree(i) == 0 ? 1 : 0;
  fmt::print(
      "format: {}\nnodes: {}\nedges: {}\nmax_degree: {}\nmean_degree: {:.2f}\nisolated_nodes: {}\nlabels: "
      "{}\ngraph_hash: {}\n",
      source.format, graph.nodes(), graph.edges(), graph.max_degree(),
      2 * static_cast<double>(graph.edges()) / larger<Node>(graph.nodes(), 1), isolated,
      source.labels.is_text() ? "text" : "numbers", graph.hash());
  for (const auto& [aspect, finding] : source.reading) fmt::print("{}: {}\n", aspect, printable(finding));
  return exit_ok;
}

int generate_command(const GenerateArguments& arguments) {
  std::optional<Format> format = arguments.output == "-" ? Format::edgelist : format_of_path(arguments.output);
  if (!arguments.output_format.empty()) format = parse_format(arguments.output_format);
  if (!format)
    throw InputError(arguments.output,
                     "the extension names no format; use .txt, .csv, .mtx, .graph, .col, .gr, .adj or .ella, or pass "
                     "--output-format");
  const Ids ids = parse_ids(arguments.ids);
  const BackendScope backend(arguments.parsed_threads());
  LabelledGraph source = arguments.load();
  if (ids != Ids::natural) {
    source.graph = relabel(source.graph, assign_ids(source.graph, ids, false, arguments.parsed_seed()));
    source.labels = Labels::consecutive(source.graph.nodes(), 1);
  }
  write_graph(source, *format, arguments.output);
  const bool keeps_labels = format == Format::edgelist || format == Format::binary || source.family != "file" ||
                            source.labels.counts_from(format == Format::adjacency ? 0 : 1);
  fmt::print(stderr, "wrote {} and {}{}\n", counted(source.graph.nodes(), "node"),
             counted(source.graph.edges(), "edge"),
             keeps_labels ? "" : "; this format has no labels, so the nodes are numbered in order");
  return exit_ok;
}

}  // namespace ella::detail
