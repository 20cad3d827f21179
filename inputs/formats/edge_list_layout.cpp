#include "ella/inputs/formats/edge_list_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t sampled_rows = 1000;
constexpr std::size_t most_title_rows = 20;

void read_declaration(std::string_view comment, EdgeListLayout& layout, bool& is_konect) {
  const std::string_view mark = cut_word(comment);
  if (mark == "#" && starts_with(comment, " Node: ")) {
    if (Names label; split_fields(comment.substr(7), ' ', label) && label.size() == 1)
      layout.declared_labels.push_back(label[0]);
    if (layout.declared_labels.size() % 4096 == 0)
      Labels::require_room(layout.declared_labels.size(), layout.declared_labels.size() * comment.size());
    return;
  }
  Names words = {lower(mark.substr(std::min<std::size_t>(1, mark.size())))};
  if (words[0].empty()) words.clear();
  while (words.size() < 5 && !is_blank(comment)) words.push_back(lower(cut_word(comment)));
  words.resize(5);
  if (words[0] == "nodes:" && words[2] == "edges:") {
    layout.declared_nodes = parse_unsigned(words[1]);
    layout.declared_edges = parse_unsigned(words[3]);
  } else if (words[0] == "nodes:" && words[2].empty()) {
    layout.declared_nodes = parse_unsigned(words[1]);
  } else if (mark == "%" && (words[0] == "sym" || words[0] == "asym" || words[0] == "bip")) {
    is_konect = true;
    layout.is_bipartite = words[0] == "bip";
  } else if (const auto left = parse_unsigned(words[1]), right = parse_unsigned(words[2]); is_konect && left && right) {
    layout.declared_edges = parse_unsigned(words[0]);
    layout.declared_left = std::min<std::uint64_t>(*left, max_edges);
    layout.declared_nodes = layout.is_bipartite ? layout.declared_left + std::min<std::uint64_t>(*right, max_edges)
                                                : std::max(*left, *right);
  }
}

// Judged on the last rows of the sample, since titles come first.
char find_separator(const std::vector<std::string_view>& rows) {
  const auto judged = rows.end() - static_cast<std::ptrdiff_t>(std::max<std::size_t>(rows.size() / 2, 1));
  std::string_view last = trim(rows.back());
  if (std::uint64_t number = 0; cut_digits(last, number) && starts_with(last, " ") &&
                                cut_digits(last = trim(last), number) && (last.empty() || last[0] == ' ')) {
    return ' ';  // A later comma belongs to a weight.
  }
  Names fields;
  for (const char separator : {'\t', ';', ',', '|'}) {
    const auto splits = [&](std::string_view row) { return split_fields(row, separator, fields) && fields.size() > 1; };
    if (2 * std::count_if(judged, rows.end(), splits) > rows.end() - judged) return separator;
  }
  // The judged rows may be broken ones, and the error should name them.
  for (const char separator : {';', ','}) {
    if (!split_fields(rows.back(), ' ', fields) || fields.size() > 1) break;
    if (rows.front().find(separator) != std::string_view::npos) return separator;
  }
  return ' ';
}

// The columns of the two ends, if the row has a usual pair of names for them.
std::optional<std::array<std::size_t, 2>> find_named_ends(const Names& row) {
  constexpr std::array<std::array<std::string_view, 2>, 19> pairs = {{{"source", "target"},
                                                                      {"from", "to"},
                                                                      {"src", "dst"},
                                                                      {"src", "dest"},
                                                                      {"src", "trg"},
                                                                      {"source", "destination"},
                                                                      {"origin", "destination"},
                                                                      {"node1", "node2"},
                                                                      {"id1", "id2"},
                                                                      {"nodea", "nodeb"},
                                                                      {"fromnodeid", "tonodeid"},
                                                                      {"fromnode", "tonode"},
                                                                      {"fromid", "toid"},
                                                                      {"sourceid", "targetid"},
                                                                      {"startid", "endid"},
                                                                      {"vertex1", "vertex2"},
                                                                      {"protein1", "protein2"},
                                                                      {"user1", "user2"},
                                                                      {"sender", "receiver"}}};
  Names names;
  for (const std::string& field : row) {
    std::string& name = names.emplace_back(lower(field));
    name.erase(
        std::remove_if(name.begin(), name.end(), [](char c) { return c == '_' || c == ' ' || c == ':' || c == '.'; }),
        name.end());
  }
  for (const auto& [from, to] : pairs) {
    const auto first = static_cast<std::size_t>(std::find(names.begin(), names.end(), from) - names.begin());
    const auto second = static_cast<std::size_t>(std::find(names.begin(), names.end(), to) - names.begin());
    if (std::max(first, second) < names.size()) return std::array{first, second};
  }
  return std::nullopt;
}

bool has_numeric_ends(const Names& row) { return row.size() >= 2 && parse_real(row[0]) && parse_real(row[1]); }

class HeaderSearch {
 public:
  HeaderSearch(const std::vector<Names>& rows, char separator) : rows_(rows), separator_(separator) {}

  /// How many rows stand before the first edge. Throws InputError where that cannot be told.
  std::size_t rows_before_edges() const {
    for (std::size_t row = 0; row < std::min(rows_.size(), most_title_rows); ++row) {
      if (find_named_ends(rows_[row])) return row + 1;
      if (has_numeric_ends(rows_[row])) break;
    }
    const auto first_numeric =
        static_cast<std::size_t>(std::find_if(rows_.begin(), rows_.end(), has_numeric_ends) - rows_.begin());
    if (first_numeric == 0) return 0;
    if (first_numeric < std::min(rows_.size(), most_title_rows) && !any_reappears(first_numeric) &&
        std::all_of(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(first_numeric), is_wordy)) {
      return first_numeric;
    }
    return rows_before_text_edges();
  }

 private:
  static bool is_wordy(const Names& row) { return row.empty() || !parse_real(row[0]); }

  std::size_t rows_before_text_edges() const {
    std::size_t titles = 0;
    while (titles + 1 < std::min(rows_.size(), most_title_rows) && rows_[titles].size() < 2) ++titles;
    const Names& first = rows_[titles];
    if (titles + 1 == rows_.size() || any_reappears(titles + 1)) return titles;
    const Names& second = rows_[titles + 1];
    for (std::size_t column = 0; column < std::min(first.size(), second.size()); ++column) {
      if (parse_real(first[column])) return titles;
      if (column >= 2 && parse_real(second[column])) return titles + 1;
    }
    if (separator_ == ' ' || first.size() < 2) return titles;
    throw InputError(fmt::format(
        "{} and {} could name columns or nodes, since neither stands in a later row; pass --header yes or --header no",
        quote(first[0]), quote(first[1])));
  }

  // Whether a word at the ends of the first `count` rows is a label further down.
  bool any_reappears(std::size_t count) const {
    for (std::size_t early = 0; early < count; ++early) {
      for (std::size_t late = count; late < rows_.size() && rows_[early].size() >= 2; ++late) {
        const Names& row = rows_[late];
        if (row.size() >= 2 && row != rows_[early] &&
            std::find_first_of(row.begin(), row.begin() + 2, rows_[early].begin(), rows_[early].begin() + 2) !=
                row.begin() + 2 &&
            row.size() == rows_[early].size()) {
          return true;
        }
      }
    }
    return false;
  }

  const std::vector<Names>& rows_;
  char separator_;
};

}  // namespace

bool is_edge_list_comment(std::string_view line) {
  line = trim(line);
  return is_blank(line) || line[0] == '#' || line[0] == '%' || starts_with(line, "//");
}

EdgeListLayout read_edge_list_layout(LineReader& lines, std::optional<bool> has_header) {
  EdgeListLayout layout;
  bool is_konect = false;
  std::string_view line;
  const auto skip_comments = [&] {
    for (std::string_view ahead; !(ahead = lines.block()).empty(); lines.next(line)) {
      line = cut_line(ahead);
      if (!is_edge_list_comment(line) && !starts_with(lower(line.substr(0, 4)), "sep=")) return;
      at_line(lines, [&] { read_declaration(line, layout, is_konect); });
    }
  };
  skip_comments();

  std::vector<std::string_view> sample;
  for (std::string_view ahead = lines.block(); !ahead.empty() && sample.size() < sampled_rows;) {
    if (line = cut_line(ahead); !is_edge_list_comment(line)) sample.push_back(line);
  }
  if (sample.empty()) return layout;
  layout.separator = find_separator(sample);
  std::vector<Names> rows(sample.size());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    split_fields(sample[row], layout.separator, rows[row], row <= most_title_rows ? most_cells : 256);
    while (!rows[row].empty() && rows[row].back().empty()) rows[row].pop_back();
  }
  layout.has_more_columns = rows.back().size() > 2;
  layout.has_numbers = std::any_of(rows.begin(), rows.end(), has_numeric_ends);

  std::size_t skipped = has_header.value_or(false) ? 1 : 0;
  try {
    if (has_header != false) skipped = std::max(skipped, HeaderSearch(rows, layout.separator).rows_before_edges());
  } catch (const InputError& error) {
    if (!has_header) throw InputError(lines.name(), lines.line_number() + 1, error.what());
  }
  if (skipped == 0) return layout;
  layout.header = rows[skipped - 1];
  if (const auto ends = find_named_ends(layout.header)) {
    layout.from_column = (*ends)[0];
    layout.to_column = (*ends)[1];
  } else {
    layout.notes.push_back("took " + quote(sample[skipped - 1]) + " for a header");
  }
  for (; skipped > 0; --skipped) {
    lines.next(line);
    skip_comments();
  }
  return layout;
}

}  // namespace ella::detail
