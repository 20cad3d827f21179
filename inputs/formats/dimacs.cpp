// DIMACS (colouring, clique, shortest paths, flows) and PACE: a `p` line, then one edge a line.
#include <fmt/format.h>

#include "ella/inputs/formats/readers.hpp"
#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {
namespace {

struct ProblemLine {
  std::string format;
  std::uint64_t nodes = 0;
  Offset edges = 0;
};

ProblemLine parse_problem_line(std::string_view line) {
  const Names dimacs = {"edge", "edges", "col", "clq", "band", "graph"};
  const Names with_arcs = {"sp", "max", "min", "asn"};
  const Names pace = {"tw", "td", "ds", "vc", "cep", "tww", "ocr"};
  Names kinds = dimacs;
  kinds.insert(kinds.end(), with_arcs.begin(), with_arcs.end());
  kinds.insert(kinds.end(), pace.begin(), pace.end());
  const std::size_t kind = choose("kind of graph problem", cut_word(line), kinds);

  ProblemLine problem;
  problem.format = kind < dimacs.size() ? "dimacs" : kind < dimacs.size() + with_arcs.size() ? "dimacs-sp" : "pace";
  problem.nodes = cut_number(line, "the number of nodes");
  const std::uint64_t second_side = kinds[kind] == "ocr" ? cut_number(line, "the size of the second side") : 0;
  problem.edges = cut_number(line, "the number of edges");
  require_graph_fits(static_cast<double>(problem.nodes) + static_cast<double>(second_side),
                     static_cast<double>(problem.edges));
  problem.nodes += second_side;
  return problem;
}

void parse_dimacs_line(std::string_view line, std::uint64_t nodes, PairBlock& block) {
  std::string_view rest = line;
  const std::string_view word = cut_word(rest);
  if (word.empty()) return;
  const char letter = static_cast<char>(word[0] | 0x20);
  if (word.size() == 1 && (letter == 'e' || letter == 'a')) {
    line = rest;
  } else if (word[0] < '0' || word[0] > '9') {
    // Node weights, geometry, parameters and fixed colours say nothing about edges.
    const bool is_aside = word.size() == 1 && std::string_view("ndvxf").find(letter) != std::string_view::npos;
    if (is_aside || letter == 'c' || is_comment_or_blank(line)) return;
    throw InputError(letter == 'p' ? "a second 'p' line" : "a line of unknown type " + quote(word));
  }
  const Node from = cut_node(line, nodes);
  block.add(from, cut_node(line, nodes));
}

}  // namespace

LabelledGraph read_dimacs(LineReader& lines) {
  std::string_view line;
  for (std::string word; word != "p";) {
    if (!lines.next(line)) lines.fail("the file ends before its line 'p edge NODES EDGES'");
    word = lower(cut_word(line));
    if (((word == "e" || word == "a") || parse_unsigned(word)) && starts_with_number(line)) {
      lines.fail("an edge before the line 'p edge NODES EDGES'");
    }
  }
  const ProblemLine problem = at_line(lines, [&] { return parse_problem_line(line); });
  PairBlocks pairs = scan_pairs(
      lines, [&](std::string_view text, PairBlock& block) { parse_dimacs_line(text, problem.nodes, block); });
  const Offset found = count_pairs(pairs);
  require_declared_entries(lines, found, problem.edges);
  LabelledGraph result = graph_of_edges(problem.format, Labels::consecutive(static_cast<Node>(problem.nodes), 1),
                                        to_edges(std::move(pairs)));
  if (found > problem.edges)
    result.notes.push_back(fmt::format("read {} entries, though it declares {}", found, problem.edges));
  if (problem.format == "dimacs-sp") result.notes.emplace_back("ignored the weights");
  return result;
}

}  // namespace ella::detail
