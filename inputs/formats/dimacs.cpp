// DIMACS (colouring, clique, shortest paths, flows) and PACE: a `p` line, then one edge a line.
#include <fmt/format.h>

#include "ella/inputs/formats/named_graph.hpp"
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
  const Names pace = {"tw", "td", "tdp", "ds", "vc", "cep", "tww", "ocr"};
  Names kinds = dimacs;
  kinds.insert(kinds.end(), with_arcs.begin(), with_arcs.end());
  kinds.insert(kinds.end(), pace.begin(), pace.end());
  // Some files leave the kind out.
  const std::size_t kind = starts_with_number(line) ? 0 : choose("kind of graph problem", cut_word(line), kinds);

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

// Without a `p` line, the highest id gives the nodes.
LabelledGraph read_edges_alone(LineReader& lines) {
  PairBlocks pairs =
      scan_pairs(lines, [](std::string_view text, PairBlock& block) { parse_dimacs_line(text, max_nodes, block); });
  const std::uint64_t nodes = largest_label(pairs) + 1;
  at_line(lines, [&] { require_graph_fits(static_cast<double>(nodes), static_cast<double>(count_pairs(pairs))); });
  LabelledGraph result =
      graph_of_edges("dimacs", Labels::consecutive(static_cast<Node>(nodes), 1), to_edges(std::move(pairs)));
  result.notes.emplace_back("found no 'p' line, so took the highest id for the number of nodes");
  return result;
}

// The length of the text that comes before the bits, and of the line that gives it.
std::optional<std::pair<std::size_t, std::size_t>> binary_preamble(ByteSource& source) {
  const std::string head = source.peek(10);
  const std::size_t feed = head.find('\n');
  const auto length = feed == std::string::npos ? std::nullopt : parse_unsigned(head.substr(0, feed));
  if (!length || *length > 1 << 20) return std::nullopt;
  return std::pair(static_cast<std::size_t>(*length), feed + 1);
}

std::optional<ProblemLine> find_problem_line(std::string_view text) {
  while (!text.empty()) {
    if (std::string_view line = cut_line(text); cut_word(line) == "p") return parse_problem_line(line);
  }
  return std::nullopt;
}

// Row i has a bit for each node up to i, highest bit first, in whole bytes.
LabelledGraph read_bit_rows(ByteSource& source) {
  const auto preamble = binary_preamble(source);
  std::string bytes(preamble ? preamble->first + preamble->second : 0, '\0');
  source.read(bytes.data(), bytes.size());
  const std::optional<ProblemLine> problem = find_problem_line(bytes);
  if (!problem) throw InputError("binary DIMACS begins with a length, and then that much text with a 'p' line");
  EdgeCollector edges;
  for (Node i = 0; i < problem->nodes; ++i) {
    bytes.resize(i / 8 + 1);
    if (source.read(bytes.data(), bytes.size()) < bytes.size())
      throw InputError(fmt::format("the file ends in the row of node {} of {}; {}", i + 1, problem->nodes,
                                   source.fault().empty() ? "is it truncated?" : source.fault()));
    for (Node j = 0; j <= i; ++j) {
      if ((bytes[j / 8] & 0x80 >> j % 8) != 0) edges.add(i, j);
    }
  }
  if (!source.peek(1).empty()) throw InputError("data after the last row");
  return graph_of_edges("dimacs-binary", Labels::consecutive(static_cast<Node>(problem->nodes), 1), edges.take());
}

}  // namespace

LabelledGraph read_dimacs(LineReader& lines) {
  std::string_view line;
  for (std::string word; word != "p";) {
    std::string_view ahead = lines.block();
    if (ahead.empty()) lines.fail("the file ends before its line 'p edge NODES EDGES'");
    line = cut_line(ahead);
    word = lower(cut_word(line));
    if (word == "e" && starts_with_number(line)) return read_edges_alone(lines);
    lines.next(ahead);
    if ((word == "a" || parse_unsigned(word)) && starts_with_number(line))
      lines.fail("an edge before the line 'p edge NODES EDGES'; if there is none, pass --format edgelist");
  }
  const ProblemLine problem = at_line(lines, [&] { return parse_problem_line(line); });
  PairBlocks pairs = scan_pairs(
      lines, [&](std::string_view text, PairBlock& block) { parse_dimacs_line(text, problem.nodes, block); });
  const Offset found = count_pairs(pairs);
  LabelledGraph result = graph_of_edges(problem.format, Labels::consecutive(static_cast<Node>(problem.nodes), 1),
                                        to_edges(std::move(pairs)));
  // Some files count each edge at both ends, and list it once.
  const bool counts_twice = problem.format == "dimacs" && 2 * found == problem.edges && result.graph.edges() == found;
  if (!counts_twice) require_declared_entries(lines, found, problem.edges);
  if (found != problem.edges)
    result.notes.push_back(
        fmt::format("read {}, though it declares {}", counted(found, "entry", "entries"), problem.edges));
  if (problem.format == "dimacs-sp") result.notes.emplace_back("ignored the weights");
  return result;
}

bool is_binary_dimacs(ByteSource& source) {
  const auto preamble = binary_preamble(source);
  if (!preamble) return false;
  const std::string text = source.peek(preamble->first + preamble->second).substr(preamble->second - 1);
  return text.size() == preamble->first + 1 && text.back() == '\n' && text.find("\np ") != std::string::npos &&
         text.find("\ne ") == std::string::npos && (starts_with(text, "\nc") || starts_with(text, "\np"));
}

LabelledGraph read_binary_dimacs(ByteSource& source) {
  try {
    return read_bit_rows(source);
  } catch (const InputError& error) {
    throw InputError(source.name(), error.what());
  }
}

}  // namespace ella::detail
