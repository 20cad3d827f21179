// The formats that announce themselves, and the files that announce that they are something else.
#include <algorithm>

#include "ella/inputs/formats/readers.hpp"
#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t signature_bytes = 65536;

std::string_view skip_white(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of(" \t\n"), text.size()));
}

std::string_view skip_comments(std::string_view text) {
  for (;;) {
    text = skip_white(text);
    if (starts_with(text, "/*")) {
      text.remove_prefix(std::min(text.find("*/"), text.size() - 2) + 2);
    } else if (starts_with(text, "#") || starts_with(text, "%") || starts_with(text, "//")) {
      cut_line(text);
    } else {
      return text;
    }
  }
}

// `head` is in lower case, here and below.
void refuse_what_is_no_graph(std::string_view head) {
  const std::string_view start = skip_white(head);
  const auto has = [&](const char* part) { return head.find(part) != std::string_view::npos; };
  if (starts_with(start, "version https://git-lfs"))
    throw InputError("this is a Git LFS pointer, and not the graph; git lfs pull fetches that");
  const bool is_markup = starts_with(start, "<");
  if (is_markup && (has("<!doctype html") || has("<html")))
    throw InputError("this is a web page, and not a graph; download the raw file");
  if (is_markup && has("<gexf"))
    throw InputError(
        "this is GEXF; export it as GraphML, or in Python: nx.write_graphml(nx.read_gexf(FILE), 'graph.graphml')");
  if (starts_with(start, "<?xml")) throw InputError("this is XML, but not GraphML");
  const std::string_view inside = skip_white(start.substr(std::min<std::size_t>(1, start.size())));
  if ((starts_with(start, "{") && starts_with(inside, "\"")) || (starts_with(start, "[") && starts_with(inside, "{"))) {
    throw InputError(
        "this is JSON; convert it to GraphML. For networkx's own, in Python: "
        "nx.write_graphml(nx.node_link_graph(json.load(open(FILE))), 'graph.graphml')");
  }
  if (starts_with(start, "[") && (starts_with(inside, "[") || starts_with(inside, "(")))
    throw InputError("this is one list of lists; write one edge a line");
  std::string_view rest = start;
  const std::string_view line = cut_line(rest);
  for (const char* message : {"not found", "access denied", "bad gateway", "bad request", "too many requests",
                              "server error", "service unavailable", "403 forbidden", "401 unauthorized"}) {
    if (skip_white(rest).empty() && line.find(message) != std::string_view::npos)
      throw InputError("this is the error message " + quote(line) + ", and not a graph; did the download fail?");
  }
}

bool is_dot(std::string_view text, bool is_named_dot) {
  if (starts_with(text, "strict ")) text = skip_white(text.substr(7));
  if (starts_with(text, "di")) text.remove_prefix(2);
  if (!starts_with(text, "graph") || text.size() == 5 ||
      std::string_view(" \t\n{\"").find(text[5]) == std::string_view::npos)
    return false;
  text = skip_comments(text.substr(5));
  const std::size_t name_end = starts_with(text, "\"") ? text.find('"', 1) + 1 : text.find_first_of(" \t\n{");
  text = skip_comments(text.substr(std::min(name_end, text.size())));
  // networkx writes an edge from a node called graph as: graph other {'weight': 1}
  return starts_with(text, "{") && (is_named_dot || !(starts_with(text, "{}") || starts_with(text, "{'")));
}

bool is_gml(std::string_view text) {
  for (int lines = 0; lines < 20 && !text.empty(); ++lines, cut_line(text)) {
    text = skip_comments(text);
    if (starts_with(text, "graph") && starts_with(skip_white(text.substr(5)), "[")) return true;
  }
  return false;
}

// Whether each line, but for DIMACS comments, is one of these letters and then a number. The last may be cut short.
bool are_all_lettered(std::string_view text, std::string_view letters, bool may_be_cut) {
  bool has_edge = false;
  while (!text.empty()) {
    std::string_view line = cut_line(text);
    const std::string_view word = cut_word(line);
    if (word.empty() || word == "c" || word[0] == '#' || (may_be_cut && text.empty())) continue;
    if (word.size() != 1 || letters.find(word[0]) == std::string_view::npos) return false;
    if (word == "t") continue;
    if (!parse_unsigned(cut_word(line)) || (word == "e" && !starts_with_number(line))) return false;
    has_edge = has_edge || word == "e";
  }
  return has_edge || may_be_cut;
}

// `*Vertices`, and perhaps the numbers of nodes and of those in the first mode.
bool is_pajeks_line_of_vertices(std::string_view line) {
  if (!starts_with(trim(line), "*")) return false;
  const std::string text = lower(trim(trim(line).substr(1)));
  if (!starts_with(text, "vertices")) return false;
  std::string_view words = std::string_view(text).substr(8);
  if (is_blank(words)) return true;
  if (!parse_unsigned(cut_word(words))) return false;
  cut_word(words);
  return !starts_with_number(words);
}

bool is_ucinet_dl(std::string_view head) {
  std::string_view rest = head;
  std::string_view line = cut_line(rest);
  return cut_word(line) == "dl" && head.find('=') < head.find("data:") &&
         (head.find("data:") != std::string_view::npos || starts_with(cut_word(line), "n="));
}

// These two look like edge lists with comments.
std::optional<Format> format_by_likeness(std::string_view text, std::optional<Format> named) {
  if (named == Format::tgf || (named == Format::lgl && starts_with(skip_white(text), "#"))) return named;
  if (text.find('#') == std::string_view::npos) return std::nullopt;
  const Likeness as_tgf = likeness_to_tgf(text);
  const Likeness likeness = std::max(as_tgf, likeness_to_lgl(text));
  if (likeness == Likeness::none) return std::nullopt;
  const Format found = likeness == as_tgf ? Format::tgf : Format::lgl;
  if (likeness == Likeness::sure) return found;
  const std::string& name = format_names()[static_cast<std::size_t>(found)];
  throw InputError("the lines that begin with # could be comments, or those of the format " + name +
                   "; pass --format " + name + " or --format edgelist");
}

// A banner or a `p` line, which comes before any line of numbers.
std::optional<Format> format_by_banner(std::string_view text) {
  for (int other_lines = 0; !text.empty() && other_lines < 50;) {
    std::string_view line = cut_line(text);
    if (starts_with_number(line)) break;
    const bool is_comment = is_comment_or_blank(line);
    if (is_pajeks_line_of_vertices(line)) return Format::pajek;
    const std::string word = lower(cut_word(line));
    if (ends_with(word, "%matrixmarket")) return Format::mtx;
    if (word == "adjacencygraph" || word == "weightedadjacencygraph") return Format::adjacency;
    if (word == "p" && !parse_unsigned(cut_word(line)) && parse_unsigned(cut_word(line)) && starts_with_number(line)) {
      return Format::dimacs;
    }
    if (!is_comment && word != "c") ++other_lines;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Format> format_by_signature(std::string_view text, std::optional<Format> named) {
  if (std::string_view rest = text; starts_with(cut_line(rest), "# Nodes: ") &&
                                    (starts_with(rest, "# Node: ") || starts_with(rest, "# Encoded node: ")))
    return Format::edgelist;
  const std::string head = lower(text.substr(0, signature_bytes));
  if (starts_with(skip_white(head), "<") &&
      (head.find("<graphml") != std::string::npos || head.find(":graphml") != std::string::npos) &&
      head.find("<html") == std::string::npos)
    return Format::graphml;
  refuse_what_is_no_graph(head);
  const std::string_view start = skip_comments(head);
  if (is_dot(start, named == Format::dot)) return Format::dot;
  if (is_gml(start)) return Format::gml;
  if (is_ucinet_dl(start)) return Format::dl;
  if (named == Format::pajek && starts_with(start, "*") && head.find("*vertices") != std::string::npos) return named;
  if (const auto format = format_by_banner(text)) return format;
  std::string_view rest = skip_white(text);
  if (named == Format::graph6 || (starts_with(rest, ">>") && rest.find("6<<") < 12) ||
      fits_graph6(trim(cut_line(rest))))
    return Format::graph6;
  const bool is_cut = text.size() > head.size();
  if (starts_with(start, "t ") && are_all_lettered(start, "tve", is_cut)) return Format::tve;
  if (start.find("\ne") != std::string_view::npos && are_all_lettered(start, "pne", is_cut)) return Format::dimacs;
  return format_by_likeness(text, named);
}

}  // namespace ella::detail
