#include "ella/inputs/formats/rows/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/moments.hpp"

namespace ella::detail {
namespace {

std::optional<Ends> find_pair(const Names& names, std::string_view from, std::string_view to) {
  const auto first = static_cast<std::size_t>(std::find(names.begin(), names.end(), from) - names.begin());
  const auto second = static_cast<std::size_t>(std::find(names.begin(), names.end(), to) - names.begin());
  return std::max(first, second) < names.size() ? std::optional(Ends{first, second}) : std::nullopt;
}

// Neo4j's importer has `name:START_ID(Group)`, of which the name and the group may be missing.
std::optional<std::string> id_space_after(const std::string& cell, const std::string& role) {
  const std::size_t at = lower(cell).find(lower(role));
  return at == std::string::npos ? std::nullopt : std::optional(cell.substr(at + role.size()));
}

std::string without_last_digits(const std::string& label) {
  return label.substr(0, label.find_last_not_of("0123456789") + 1);
}

bool never_repeats(const SampledRows& rows, std::size_t first_row, std::size_t column) {
  std::set<std::string> seen;
  for (std::size_t k = first_row; k < rows.size(); ++k) {
    if (rows[k].size() <= column || !seen.insert(rows[k][column]).second) return false;
  }
  return true;
}

class HeaderSearch {
 public:
  HeaderSearch(const RowSample& sample, Ends ends)
      : rows_(sample.rows), ends_(ends), separator_(sample.dialect.separator), width_(usual_width(rows_)) {}

  HeaderFinding find() const {
    if (numbers_its_columns()) return {1};
    for (std::size_t row = 0; row < std::min(rows_.size(), most_title_rows); ++row) {
      if (is_short_header(row)) return {row + 1, true};
      if (has_empty_corner(row)) return {row + 1};
      if (find_named_ends(rows_[row].cells) && !looks_like_later_edges(row)) {
        if (!has_letters_like_its_edges(row)) return {row + 1};
        if (row > 0 && rows_[row - 1].size() == width_) return {};
        refuse_to_guess(rows_[row]);
      }
      // Whatever stands below an edge is an edge, whatever its words.
      if (has_numeric_ends(rows_[row]) ||
          (rows_[row].size() == width_ && (reappears(row, row + 1) || shares_pattern(row))))
        break;
    }
    const auto is_numeric = [&](const SampledRow& row) { return has_numeric_ends(row); };
    const auto first_numeric =
        static_cast<std::size_t>(std::find_if(rows_.begin(), rows_.end(), is_numeric) - rows_.begin());
    bool are_titles = first_numeric < std::min(rows_.size(), most_title_rows);
    for (std::size_t row = 0; row < first_numeric && are_titles; ++row)
      are_titles =
          (rows_[row].size() <= ends_[0] || !parse_real(rows_[row][ends_[0]])) && !reappears(row, first_numeric);
    return {are_titles ? first_numeric : rows_before_text_edges()};
  }

 private:
  bool has_ends(const SampledRow& row) const { return row.size() > std::max(ends_[0], ends_[1]); }
  bool has_numeric_ends(const SampledRow& row) const {
    return has_ends(row) && parse_real(row[ends_[0]]) && parse_real(row[ends_[1]]);
  }

  // pandas calls unnamed columns 0, 1 and so on. That can be told from an edge only if the labels below are far from
  // it.
  bool numbers_its_columns() const {
    const auto is_far = [](const std::string& label) { return parse_real(label).value_or(100) >= 100; };
    const auto has_far_ends = [&](const SampledRow& row) {
      return has_ends(row) && is_far(row[ends_[0]]) && is_far(row[ends_[1]]);
    };
    for (std::size_t column = 0; column < rows_[0].size(); ++column) {
      if (rows_[0][column] != std::to_string(column)) return false;
    }
    return separator_ != ' ' && rows_.size() > 2 && rows_[0].size() == width_ &&
           std::all_of(rows_.begin() + 1, rows_.end(), has_far_ends);
  }

  // pandas leaves its index without a name.
  bool has_empty_corner(std::size_t row) const {
    return rows_[row].size() >= 3 && rows_[row][0].empty() && !rows_[row][1].empty() && row + 1 < rows_.size() &&
           rows_[row + 1].size() >= 3 && !rows_[row + 1][0].empty();
  }

  // R gives its row names, which never repeat and are quoted or count up, no cell in the header.
  bool is_short_header(std::size_t row) const {
    const SampledRow& names = rows_[row];
    if (names.size() < 2 || row + 1 == rows_.size() || rows_[row + 1].size() != names.size() + 1 ||
        parse_real(names[0]))
      return false;
    if (!never_repeats(rows_, row + 1, 0) || reappears_anywhere(row)) return false;
    if (starts_with(names.text, "\"") && starts_with(rows_[row + 1].text, "\"")) return true;
    // Unquoted, this could as well be a path with weights that the header leaves out.
    bool second_counts_too = true;
    for (std::size_t k = row + 1; k < rows_.size(); ++k) {
      if (parse_unsigned(rows_[k][0]) != k - row || rows_[k].size() < 3 ||
          !parse_whole(rows_[k][2]) != !parse_whole(rows_[k][1]))
        return false;
      second_counts_too = second_counts_too && (parse_unsigned(rows_[k][1]) == k - row + 1 || k + 1 == rows_.size());
    }
    return !second_counts_too;
  }

  bool reappears_anywhere(std::size_t early) const {
    const Names& names = rows_[early].cells;
    return std::any_of(rows_.begin() + static_cast<std::ptrdiff_t>(early + 1), rows_.end(), [&](const SampledRow& row) {
      const auto last = row.cells.begin() + static_cast<std::ptrdiff_t>(std::min<std::size_t>(row.size(), 3));
      return row.cells != names &&
             std::find_first_of(row.cells.begin(), last, names.begin(), names.begin() + 2) != last;
    });
  }

  // Whether an end of one row is an end of a later one, which repeats it in some other way than whole.
  bool reappears(std::size_t early, std::size_t first_late) const {
    return any_later_end(early, first_late,
                         [](const std::string& own, const std::string& later) { return own == later; });
  }

  // As node1 does with node7.
  bool shares_pattern(std::size_t early) const {
    return any_later_end(early, early + 1, [](const std::string& own, const std::string& later) {
      const std::string stem = without_last_digits(own);
      return !stem.empty() && stem != own && stem != later && stem == without_last_digits(later);
    });
  }

  template <class Match>
  bool any_later_end(std::size_t early, std::size_t first_late, const Match& match) const {
    const SampledRow& own = rows_[early];
    for (std::size_t late = first_late; late < rows_.size() && has_ends(own); ++late) {
      const SampledRow& row = rows_[late];
      if (row.cells == own.cells || row.size() != own.size()) continue;
      for (const std::size_t end : ends_) {
        if (match(own[end], row[ends_[0]]) || match(own[end], row[ends_[1]])) return true;
      }
    }
    return false;
  }

  bool has_name_over_numbers(std::size_t row) const {
    for (std::size_t column = 0; row + 1 < rows_.size() && column < std::min(rows_[row].size(), rows_[row + 1].size());
         ++column) {
      if (!parse_moment(rows_[row][column]) && parse_moment(rows_[row + 1][column])) return true;
    }
    return false;
  }

  // For a row with the usual names of ends. Nodes may well be called u or user1, but seldom source.
  bool looks_like_later_edges(std::size_t row) const {
    if (has_name_over_numbers(row) && !reappears(row, row + 1)) return false;
    const bool has_short_names = std::all_of(rows_[row].cells.begin(), rows_[row].cells.end(),
                                             [](const std::string& name) { return name.size() <= 4; });
    return shares_pattern(row) ||
           (reappears(row, row + 1) && (has_short_names || separator_ == ' ') && !is_quoted_below(row));
  }

  // `i j` among other pairs of letters. That neither comes again says nothing where no letter does.
  bool has_letters_like_its_edges(std::size_t row) const {
    std::set<std::string> letters;
    for (std::size_t k = row; k < rows_.size(); ++k) {
      for (const std::size_t end : ends_) {
        if (!has_ends(rows_[k]) || rows_[k][end].size() != 1 || parse_real(rows_[k][end])) return false;
        letters.insert(rows_[k][end]);
      }
    }
    const std::size_t count = rows_.size() - row;
    const bool follows_an_edge = row > 0 && has_ends(rows_[row - 1]) && rows_[row - 1][ends_[0]].size() == 1;
    return follows_an_edge || (count > 2 && letters.size() == 2 * count && !has_name_over_numbers(row));
  }

  [[noreturn]] void refuse_to_guess(const SampledRow& row) const {
    throw InputError(fmt::format(
        "{} and {} could name columns or nodes, since neither stands in a later row; pass --header yes or --header no",
        quote(row[ends_[0]]), quote(row[ends_[1]])));
  }

  bool is_quoted_below(std::size_t row) const {
    return !starts_with(rows_[row].text, "\"") && starts_with(rows_[row + 1].text, "\"");
  }

  static bool sounds_like_a_column(const std::string& cell) {
    const std::string name = without_last_digits(plain_names({cell})[0]);
    return is_among(name,
                    {"node", "vertex", "source", "target",  "from", "to",    "src",    "dst",   "name",  "id",
                     "col",  "column", "gene",   "protein", "left", "right", "parent", "child", "first", "second"}) ||
           starts_with(name, "node") || ends_with(name, "name");
  }

  std::size_t rows_before_text_edges() const {
    std::size_t titles = 0;
    while (titles + 1 < std::min(rows_.size(), most_title_rows) && rows_[titles].size() < 2) ++titles;
    const SampledRow& first = rows_[titles];
    if (titles + 1 == rows_.size() || !has_ends(first) || reappears(titles, titles + 1) || shares_pattern(titles))
      return titles;
    if (std::any_of(first.cells.begin(), first.cells.end(),
                    [](const std::string& cell) { return parse_real(cell).has_value(); }))
      return titles;
    if (has_name_over_numbers(titles) ||
        (sounds_like_a_column(first[ends_[0]]) && sounds_like_a_column(first[ends_[1]])))
      return titles + 1;
    const Names names = plain_names(first.cells);
    if (std::count(names.begin(), names.end(), "interaction") != 0) return titles + 1;
    if (separator_ == ' ' || first.size() != rows_[titles + 1].size()) return titles;
    refuse_to_guess(first);
  }

  const SampledRows& rows_;
  Ends ends_;
  char separator_;
  std::size_t width_;
};

}  // namespace

Names plain_names(const Names& header) {
  Names names;
  for (const std::string& cell : header) {
    std::string& name = names.emplace_back(lower(cell));
    name.erase(
        std::remove_if(name.begin(), name.end(), [](unsigned char c) { return std::ispunct(c) != 0 || c == ' '; }),
        name.end());
  }
  return names;
}

std::optional<std::size_t> column_named(const Names& header, const std::string& name) {
  auto found = std::find(header.begin(), header.end(), name);
  if (found != header.end()) return static_cast<std::size_t>(found - header.begin());
  const Names names = plain_names(header);
  const auto place =
      static_cast<std::size_t>(std::find(names.begin(), names.end(), plain_names({name})[0]) - names.begin());
  return place < names.size() ? std::optional(place) : std::nullopt;
}

bool names_operations(const std::string& name) {
  return is_among(name, {"op", "operation", "change", "action", "optype", "changetype", "operationtype", "update"});
}

bool names_times(const std::string& name) {
  return is_among(name, {"time", "t", "ts", "unixts", "unixtime", "date", "datetime", "createdat", "timems"}) ||
         starts_with(name, "timestamp");
}

bool names_values(const std::string& name) {
  return is_among(name, {"weight", "w", "value", "score", "rating", "vote", "trust", "sentiment", "linksentiment",
                         "polarity", "statelabel"});
}

bool names_an_index(const std::string& name) {
  return is_among(name, {"", "unnamed0", "index", "idx", "edge", "edgeid", "suid"});
}

std::optional<Ends> find_named_ends(const Names& row) {
  constexpr std::array<std::array<std::string_view, 2>, 26> pairs = {{{"source", "target"},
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
                                                                      {"sender", "receiver"},
                                                                      {"sender", "recipient"},
                                                                      {"u", "v"},
                                                                      {"i", "j"},
                                                                      {"head", "tail"},
                                                                      {"sourcenode", "targetnode"},
                                                                      {"startnode", "endnode"},
                                                                      {"row", "col"}}};
  // Neo4j's. Without their underscores these would as often be times.
  if (const auto ends = find_pair(row, "_start", "_end")) return ends;
  Names names = plain_names(row);
  for (std::size_t column = 0; column < row.size(); ++column) {
    if (id_space_after(row[column], ":START_ID")) names[column] = "startid";
    if (id_space_after(row[column], ":END_ID")) names[column] = "endid";
  }
  for (const auto& [from, to] : pairs) {
    if (const auto ends = find_pair(names, from, to)) return ends;
  }
  return std::nullopt;
}

Ends ends_under_header(const Names& header, const SampledRows& edges) {
  if (const auto ends = find_named_ends(header)) return *ends;
  const Names names = plain_names(header);
  for (const char* from : {"source", "src", "from", "u"}) {
    for (const char* to : {"target", "dst", "destination", "to", "v", "i"}) {
      if (const auto ends = find_pair(names, from, to)) return *ends;
    }
  }
  std::vector<std::size_t> possible;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const bool is_other = names_an_index(names[column]) || names_values(names[column]) || names_times(names[column]) ||
                          is_among(names[column], {"year", "type", "interaction", "relation", "predicate"});
    const bool is_key = column == 0 && is_among(names[0], {"id", "key", "x", "no"}) && never_repeats(edges, 0, 0);
    if (!is_other && !is_key) possible.push_back(column);
  }
  return possible.size() >= 2 ? Ends{possible[0], possible[1]} : Ends{0, 1};
}

bool names_two_modes(const std::string& first, const std::string& second) {
  const auto start_group = id_space_after(first, ":START_ID");
  const auto end_group = id_space_after(second, ":END_ID");
  if (start_group && end_group) return start_group != end_group;
  const auto kind = [](const std::string& cell) {
    const std::string name = plain_names({cell})[0];
    const std::string noun = ends_with(name, "id") ? name.substr(0, name.size() - 2) : name;
    if (is_among(noun, {"user", "customer", "author", "actor", "person", "member", "student", "reviewer", "editor",
                        "patient"}))
      return 1;
    return is_among(noun, {"item", "movie", "film", "product", "book", "song", "track", "artist", "tag", "group",
                           "page", "paper", "article", "business", "event", "course", "question", "game"})
               ? 2
               : 0;
  };
  return kind(first) + kind(second) == 3;
}

HeaderFinding find_header(const RowSample& sample, Ends ends) { return HeaderSearch(sample, ends).find(); }

}  // namespace ella::detail
