#include "ella/inputs/formats/rows/declarations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>

#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {
namespace {

constexpr std::string_view plain_node_mark = "# Node: ";
constexpr std::string_view encoded_node_mark = "# Encoded node: ";

// A spreadsheet may have padded the line with separators, and the label has none.
std::string percent_decoded(std::string_view text) {
  text = cut_word(text);
  std::string label;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned code = 0;
    const bool is_escape = text[at] == '%' && at + 2 < text.size() &&
                           std::from_chars(&text[at + 1], &text[at + 2] + 1, code, 16).ptr == &text[at + 2] + 1;
    label += is_escape ? static_cast<char>(code) : text[at];
    at += is_escape ? 2 : 0;
  }
  return label;
}

// False if it is no such comment.
bool read_node_comment(std::string_view comment, Names& labels) {
  if (starts_with(comment, encoded_node_mark)) {
    labels.push_back(percent_decoded(comment.substr(encoded_node_mark.size())));
  } else if (!starts_with(comment, plain_node_mark)) {
    return false;
  } else if (Names cells; split_fields(comment.substr(plain_node_mark.size()), ' ', cells, 2) && cells.size() == 1) {
    labels.push_back(unguard_formula(cells[0]));
  }
  if (labels.size() % 4096 == 0 || comment.size() > 4096)
    Labels::require_room(labels.size(), labels.size() * std::min<std::size_t>(comment.size(), 4096));
  return true;
}

void read_counts(std::string_view comment, Declarations& found) {
  const std::string_view mark = cut_word(comment);
  Names words = {lower(mark.substr(std::min<std::size_t>(1, mark.size())))};
  if (words[0].empty()) words.clear();
  while (words.size() < 5 && !is_blank(comment)) words.push_back(lower(cut_word(comment)));
  words.resize(5);
  if (words[0] == "nodes:" && words[2] == "edges:") {
    found.nodes = parse_unsigned(words[1]);
    found.edges = parse_unsigned(words[3]);
  } else if (words[0] == "nodes:" && words[2].empty()) {
    found.nodes = parse_unsigned(words[1]);
  } else if (starts_with(mark, "%") && (words[0] == "sym" || words[0] == "asym" || words[0] == "bip")) {
    found.is_konect = true;
    found.is_bipartite = words[0] == "bip";
    found.konect_weights = words[1];
  } else if (starts_with(mark, "#") && parse_unsigned(words[0]) && parse_unsigned(words[1]) && words[2].empty()) {
    found.has_bare_counts = true;
  } else if (const auto left = parse_unsigned(words[1]), right = parse_unsigned(words[2]);
             found.is_konect && left && right) {
    found.edges = parse_unsigned(words[0]);
    found.left = std::min<std::uint64_t>(*left, max_edges);
    found.nodes =
        found.is_bipartite ? found.left + std::min<std::uint64_t>(*right, max_edges) : std::max(*left, *right);
  }
}

}  // namespace

Names Declarations::names_in_last_comment() const {
  Names names;
  split_outside_brackets(last_comment, names, most_cells);
  return names;
}

void Declarations::read_comments(LineReader& lines, const Dialect& dialect) {
  for (std::string_view ahead; !(ahead = lines.block()).empty();) {
    std::string_view line = cut_line(ahead);
    if (!dialect.is_comment(line) && lower(line.substr(0, 4)) != "sep=") return;
    lines.next(line);
    if (is_blank(line) || at_line(lines, [&] { return read_node_comment(trim(line), labels); })) continue;
    read_counts(line, *this);
    line = trim(line).substr(0, 4096);
    last_comment = line.substr(std::min(line.find_first_not_of("#%/ \t"), line.size()));
  }
}

std::string node_comment(const std::string& label, const std::string& cell) {
  bool is_safe = label.find_first_of(",;|\t\r\n") == std::string::npos;
  for (std::size_t at = 1; at < label.size(); ++at)
    is_safe =
        is_safe && !(label[at - 1] == ' ' && std::string_view("=+-@\"").find(label[at]) != std::string_view::npos);
  if (is_safe) return std::string(plain_node_mark) + cell + '\n';
  std::string line(encoded_node_mark);
  for (const char c : label) {
    const auto code = static_cast<unsigned char>(c);
    line += std::isalnum(code) != 0 || code >= 0x80 ? std::string{c} : fmt::format("%{:02X}", code);
  }
  return line + '\n';
}

}  // namespace ella::detail
