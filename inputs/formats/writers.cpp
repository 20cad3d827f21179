#include "ella/inputs/formats/writers.hpp"

#include <fmt/format.h>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/archive.hpp"
#include "ella/inputs/base/text/fields.hpp"
#include "ella/inputs/formats/binary.hpp"
#include "ella/inputs/formats/rows/declarations.hpp"

namespace ella::detail {
namespace {

void write_number(OutputFile& file, std::uint64_t number, char after) {
  const fmt::format_int digits(number);
  file.write({digits.data(), digits.size()});
  file.write({&after, 1});
}

// One line an edge, counted from 1. Matrix Market wants the lower triangle.
void write_numbered_edges(const HostGraph& graph, OutputFile& file, std::string_view prefix, bool lower_triangle) {
  for (Node i = 0; i < graph.nodes(); ++i) {
    for (const Node j : lower_triangle ? graph.neighbours(i).below(i) : graph.neighbours(i).above(i)) {
      file.write(prefix);
      write_number(file, i + 1, ' ');
      write_number(file, j + 1, '\n');
    }
  }
}

void write_edge_list(const LabelledGraph& source, OutputFile& file, const std::string& path) {
  const HostGraph& graph = source.graph;
  const Labels& labels = source.labels;
  const std::string name = lower(without_compression(path));
  const bool is_csv = ends_with(name, ".csv");
  const std::string separator = is_csv ? "," : ends_with(name, ".tsv") ? "\t" : " ";
  const auto cell = [&](Node i) {
    return labels.is_text() ? '"' + replace_all(guard_formula(labels[i]), "\"", "\"\"") + '"' : labels[i];
  };
  file.write(fmt::format("# Nodes: {} Edges: {}\n", graph.nodes(), graph.edges()));
  for (Node i = 0; i < graph.nodes(); ++i) {
    if (labels.is_text() || (graph.degree(i) == 0 && !labels.counts_from(1)))
      file.write(node_comment(labels[i], cell(i)));
  }
  if (is_csv || labels.is_text()) file.write("source" + separator + "target\n");
  for (Node i = 0; i < graph.nodes(); ++i) {
    const std::string from = cell(i) + separator;
    for (const Node j : graph.neighbours(i).above(i)) {
      file.write(from);
      file.write(cell(j) + '\n');
    }
  }
}

void write_metis(const HostGraph& graph, OutputFile& file) {
  file.write(fmt::format("{} {}\n", graph.nodes(), graph.edges()));
  for (Node i = 0; i < graph.nodes(); ++i) {
    const Neighbours row = graph.neighbours(i);
    for (Node k = 0; k < row.size(); ++k) write_number(file, row[k] + 1, k + 1 < row.size() ? ' ' : '\n');
    if (row.size() == 0) file.write("\n");
  }
}

void write_adjacency_graph(const HostGraph& graph, OutputFile& file) {
  const Adjacency rows = graph.adjacency();
  file.write(fmt::format("AdjacencyGraph\n{}\n{}\n", graph.nodes(), 2 * graph.edges()));
  for (Node i = 0; i < rows.nodes; ++i) write_number(file, rows.offsets[i], '\n');
  for (Offset k = 0; k < 2 * graph.edges(); ++k) write_number(file, rows.targets[k], '\n');
}

}  // namespace

void write_graph(const LabelledGraph& source, Format format, const std::string& path) {
  const HostGraph& graph = source.graph;
  if (format > Format::binary)
    throw InputError(path,
                     "ella reads " + format_names()[static_cast<std::size_t>(format)] + ", but does not write it");
  if (without_compression(path) != path && !ends_with(lower(path), ".gz"))
    throw InputError(path, "of the compressions, ella writes only .gz");
  OutputFile file(path);
  switch (format) {
    case Format::edgelist:
      write_edge_list(source, file, path);
      break;
    case Format::mtx:
      file.write(fmt::format("%%MatrixMarket matrix coordinate pattern symmetric\n{0} {0} {1}\n", graph.nodes(),
                             graph.edges()));
      write_numbered_edges(graph, file, "", true);
      break;
    case Format::dimacs:
    case Format::pace:
      file.write(fmt::format("p {} {} {}\n", format == Format::pace ? "tw" : "edge", graph.nodes(), graph.edges()));
      write_numbered_edges(graph, file, format == Format::pace ? "" : "e ", false);
      break;
    case Format::metis:
      write_metis(graph, file);
      break;
    case Format::adjacency:
      write_adjacency_graph(graph, file);
      break;
    default:
      write_binary_graph(source, file);
      break;
  }
  file.commit();
}

}  // namespace ella::detail
