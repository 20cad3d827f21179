#include "ella/inputs/states/solution_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/archive.hpp"
#include "ella/inputs/base/text/output_file.hpp"
#include "ella/inputs/states/node_table.hpp"

namespace ella::detail {
namespace {

using Values = std::vector<Value>;

const Names node_names = {"node", "vertex", "node_id", "vertex_id", "nodeid", "id", "name", "label"};

// No node is written as an empty cell. Other tools fill that with a word, which serves unless it is a label.
std::optional<Value> parse_node(std::string_view cell, const Labels& labels) {
  if (const std::optional<Node> node = labels.find(std::string(cell))) return node;
  const Names words = {"", "-", "-1", "none", "null", "na", "nan"};
  return std::count(words.begin(), words.end(), lower(cell)) != 0 ? std::optional(no_node) : std::nullopt;
}

std::optional<Value> parse_value(std::string_view cell, const Labels& labels, ValueKind kind) {
  if (kind == ValueKind::node) return parse_node(cell, labels);
  const bool is_set = kind == ValueKind::membership;
  if (const auto flag = parse_flag(cell); flag && is_set) return *flag ? 1 : 0;
  const auto number = parse_whole(cell);
  if (!number || *number > (is_set ? 1 : UINT32_MAX)) return std::nullopt;
  return static_cast<Value>(*number);
}

std::string bad_value(std::string_view cell, ValueKind kind) {
  const char* wanted = kind == ValueKind::membership ? "1 or 0"
                       : kind == ValueKind::colour   ? "a colour from 1 or 0"
                       : kind == ValueKind::number   ? "a whole number from 0 to 4294967295"
                                                     : "a node of the graph, or empty for none";
  return fmt::format("the value must be {}, not {}", wanted, quote(cell));
}

bool has_extension(const std::string& path, std::string_view extension) {
  return ends_with(lower(without_compression(path)), extension);
}

std::string_view first_word(std::string_view line) { return cut_word(line); }

bool has_one_word(std::string_view line) { return !cut_word(line).empty() && is_blank(line); }

bool is_list_comment(std::string_view line) {
  const std::string_view word = first_word(line);
  return word.empty() || lower(word) == "c" || word[0] == '#' || word[0] == '%';
}

// PACE's `s vc NODES MEMBERS`.
bool is_solution_line(std::string_view line) {
  return lower(cut_word(line)) == "s" && !parse_real(cut_word(line)) && parse_unsigned(cut_word(line)) &&
         parse_unsigned(cut_word(line));
}

// Reads nothing away.
Names first_lines(LineReader& lines) {
  Names first;
  for (std::string_view ahead = lines.block(); !ahead.empty() && first.size() < 60;) {
    if (const std::string_view line = cut_line(ahead); !is_list_comment(line)) first.emplace_back(line.substr(0, 4096));
  }
  return first;
}

bool next_entry(LineReader& lines, std::string_view& entry) {
  for (std::string_view line; lines.next(line);) {
    if (is_list_comment(line)) continue;
    if (!has_one_word(line)) lines.fail("expected one entry a line, found " + quote(line));
    entry = first_word(line);
    return true;
  }
  return false;
}

// Reads away the lines up to the first that passes `test`, which must be there, and returns that one.
template <class Test>
std::string_view skip_to(LineReader& lines, const Test& test) {
  std::string_view line;
  while (lines.next(line) && !test(line)) continue;
  return line;
}

Values read_members(LineReader& lines, const Labels& labels, std::uint64_t declared) {
  Values values(labels.size());
  std::uint64_t found = 0;
  for (std::string_view label; next_entry(lines, label); ++found) {
    const std::optional<Node> node = labels.find(std::string(label));
    if (!node) lines.fail("the graph has no node " + quote(label));
    if (values[*node] != 0) lines.fail("node " + quote(label) + " is listed twice");
    values[*node] = 1;
  }
  if (found != declared)
    lines.fail(fmt::format("the file lists {}, but its first number declares {}", counted(found, "node"), declared));
  return values;
}

Values read_pace_cover(LineReader& lines, const Labels& labels) {
  std::string_view line = skip_to(lines, is_solution_line);
  cut_word(line);
  cut_word(line);
  if (const std::string_view nodes = cut_word(line); parse_unsigned(nodes) != labels.size())
    lines.fail(fmt::format("this is a solution for {}, and the graph has {}", counted(*parse_unsigned(nodes), "node"),
                           labels.size()));
  return read_members(lines, labels, *parse_unsigned(cut_word(line)));
}

Values read_value_column(LineReader& lines, const Labels& labels, ValueKind kind, std::string_view entry) {
  Values values;
  do {
    const std::optional<Value> value = parse_value(entry, labels, kind);
    if (!value) lines.fail(bad_value(entry, kind));
    if (values.size() == labels.size())
      lines.fail(fmt::format("more values than the graph's {}", counted(labels.size(), "node")));
    values.push_back(*value);
  } while (next_entry(lines, entry));
  if (values.size() < labels.size())
    lines.fail(fmt::format("the file ends after {}, and the graph has {}", counted(values.size(), "value"),
                           counted(labels.size(), "node")));
  return values;
}

bool is_entry(std::string_view line) {
  return has_one_word(line) && (parse_real(first_word(line)) || parse_flag(first_word(line)));
}

// A table of nodes that has lost its values does not count.
bool has_one_entry_a_line(const Names& first) {
  return !first.empty() && is_entry(first.back()) &&
         std::count(node_names.begin(), node_names.end(), lower(first_word(first[0]))) == 0 &&
         2 * static_cast<std::size_t>(std::count_if(first.begin(), first.end(), has_one_word)) > first.size();
}

// A value for each node, or PACE's count and then that many members.
Values read_entries(LineReader& lines, const Names& first, const Labels& labels, ValueKind kind) {
  const auto entries = static_cast<std::uint64_t>(first.end() - std::find_if(first.begin(), first.end(), is_entry));
  const std::string_view entry = first_word(skip_to(lines, is_entry));
  const std::optional<std::uint64_t> count = kind == ValueKind::membership ? parse_whole(entry) : std::nullopt;
  // 1 and 1 on a graph of two nodes fit both forms, and only there does the extension decide.
  const bool is_count =
      count &&
      (*count > 1 || (*count + 1 == entries && (entries != labels.size() || has_extension(lines.name(), ".sol"))));
  return is_count ? read_members(lines, labels, *count) : read_value_column(lines, labels, kind, entry);
}

// What the file calls its columns of nodes and of values.
Names find_solution_columns(const Names& first, const Labels& labels, ValueKind kind) {
  const Names value_names = {"value", "colour", "color", "state", "member", "in_set", "in_cover", "selected", "class"};
  std::optional<Names> unknown_pair;
  bool is_before_rows = true;
  for (const std::string& line : first) {
    for (const Names& header : TableReader::possible_headers(line)) {
      const auto node = std::find_first_of(node_names.begin(), node_names.end(), header.begin(), header.end());
      const auto value = std::find_first_of(value_names.begin(), value_names.end(), header.begin(), header.end());
      if (node != node_names.end() && value != value_names.end()) return {*node, *value};
      if (header.size() != 2 || header[0] == header[1] || header[1].empty() || !is_before_rows) continue;
      // pandas and R leave the column of the nodes without a name.
      const bool is_row = !header[0].empty() && (parse_value(header[1], labels, kind) || labels.find(header[0]));
      is_before_rows = !is_row;
      if (!is_row) unknown_pair = header;
      break;
    }
  }
  return unknown_pair.value_or(Names{"node", "value"});
}

Values read_value_table(LineReader& lines, const Names& columns, const Labels& labels, ValueKind kind) {
  NodeTable table(lines, labels, columns);
  Values values(labels.size());
  while (table.next()) {
    const std::string cell = table.cell(columns[1]);
    const std::optional<Value> value = parse_value(cell, labels, kind);
    if (!value) table.fail(bad_value(cell, kind));
    values[table.node()] = *value;
  }
  if (const Node missing = table.count_missing(); missing > 0) {
    table.fail(fmt::format("the file ends with no row for node {} ({} none)", quote(labels[table.first_missing()]),
                           counted(missing, "node has", "nodes have")));
  }
  return values;
}

void count_colours_from_one(const LineReader& lines, Values& colours) {
  if (std::find(colours.begin(), colours.end(), 0) == colours.end()) return;
  if (*std::max_element(colours.begin(), colours.end()) == UINT32_MAX)
    lines.fail("colours that count from 0 must be below 4294967295");
  for (Value& colour : colours) ++colour;
  fmt::print(stderr, "{}: its colours count from 0, so 1 was added to each\n", lines.name());
}

constexpr std::string_view ids_mark = "ella ids ";

// As "# ella ids random 7". A spreadsheet may have put empty cells after it.
IdChoice read_id_note(LineReader& lines) {
  std::string_view ahead = lines.block();
  std::string_view line = cut_line(ahead);
  const std::size_t mark = line.find(ids_mark);
  if (mark == std::string_view::npos || !is_list_comment(line)) return {};
  line.remove_prefix(mark + ids_mark.size());
  const auto ids = std::find(ids_names().begin(), ids_names().end(), keyword(cut_word(line)));
  const std::optional<std::uint64_t> seed = parse_unsigned(cut_word(line));
  if (ids == ids_names().end() || !seed)
    throw InputError(lines.name(), 1, "expected ids and their seed, as in: # ella ids random 7");
  return {static_cast<Ids>(ids - ids_names().begin()), *seed};
}

void write_members(OutputFile& file, const Labels& labels, const Values& values, bool is_cover) {
  const auto members = std::count(values.begin(), values.end(), 1);
  file.write(is_cover ? fmt::format("s vc {} {}\n", labels.size(), members) : fmt::format("{}\n", members));
  for (Node i = 0; i < labels.size(); ++i) {
    if (values[i] == 1) file.write(labels[i] + '\n');
  }
}

}  // namespace

std::string value_cell(Value value, const Labels& labels, ValueKind kind) {
  if (kind != ValueKind::node) return std::to_string(value);
  return value == no_node ? "" : csv_cell(labels[value]);
}

Values read_solution(ByteSource& source, const Labels& labels, ValueKind kind, IdChoice* noted) {
  LineReader lines(source);
  if (noted != nullptr) *noted = read_id_note(lines);
  const Names first = first_lines(lines);
  if (std::any_of(first.begin(), first.end(), is_solution_line)) {
    if (kind != ValueKind::membership) {
      throw InputError(lines.name(), std::string("this lists the members of a set, and has no ") +
                                         (kind == ValueKind::colour ? "colours" : "values"));
    }
    return read_pace_cover(lines, labels);
  }
  // The row of a node that points at none has one word too.
  const auto has_cells = [](const std::string& line) { return line.find_first_of(",;\t") != std::string::npos; };
  const bool has_empty_cells = kind == ValueKind::node && std::any_of(first.begin(), first.end(), has_cells);
  Values values = has_one_entry_a_line(first) && !has_empty_cells
                      ? read_entries(lines, first, labels, kind)
                      : read_value_table(lines, find_solution_columns(first, labels, kind), labels, kind);
  if (kind == ValueKind::colour) count_colours_from_one(lines, values);
  return values;
}

void write_solution(const std::string& path, const Labels& labels, const Values& values, ValueKind kind,
                    const std::optional<IdChoice>& ids) {
  OutputFile file(path);
  const bool is_named_pace = has_extension(path, ".vc") || has_extension(path, ".sol");
  const bool is_pace = is_named_pace && kind == ValueKind::membership && !labels.is_text();
  if (ids)
    file.write(fmt::format("{} {}{} {}\n", is_pace ? 'c' : '#', ids_mark,
                           ids_names()[static_cast<std::size_t>(ids->ids)], ids->seed));
  if (is_pace) {
    write_members(file, labels, values, has_extension(path, ".vc"));
  } else {
    if (is_named_pace)
      fmt::print(stderr, "{}: written as CSV, since PACE's forms hold only sets of numbered nodes\n", path);
    file.write("node,value\n");
    for (Node i = 0; i < labels.size(); ++i)
      file.write(csv_cell(labels[i]) + ',' + value_cell(values[i], labels, kind) + '\n');
  }
  file.commit();
}

}  // namespace ella::detail
