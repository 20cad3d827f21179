#include "ella/inputs/formats/rows/doubts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "ella/inputs/formats/rows/columns.hpp"

namespace ella::detail {
namespace {

constexpr const char* read_it_anyway = "--format edgelist reads the first two columns all the same";

bool are_symmetric_lists(const SampledRows& rows) {
  std::set<std::pair<std::string, std::string>> arcs;
  for (const SampledRow& row : rows) {
    for (std::size_t column = 1; column < row.size(); ++column) arcs.emplace(row[0], row[column]);
  }
  return std::all_of(arcs.begin(), arcs.end(), [&](const auto& arc) {
    return arc.first != arc.second && arcs.count({arc.second, arc.first}) != 0;
  });
}

// A matrix with a fault, or with a row or column of something else.
bool is_nearly_a_matrix(const SampledRows& rows) {
  const auto is_bit = [](const std::string& cell) { return parse_real(cell) == 0 || parse_real(cell) == 1; };
  const auto is_row_of_bits = [&](const SampledRow& row) {
    const auto bits = static_cast<std::size_t>(std::count_if(row.cells.begin(), row.cells.end(), is_bit));
    return row.size() >= 5 && 3 * bits >= 2 * row.size() && (is_bit(row[0]) || is_bit(row[1]));
  };
  return rows.size() >= 3 && holds_for_most(rows, is_row_of_bits);
}

// Times since 1970 beside labels that are large too: they rise, within a span that no label comes near.
bool holds_recent_times(const SampledRows& rows) {
  if (!rises(rows, 0) || !is_calendar_time(rows[0][0]) || column_holds(rows, 2, is_calendar_time)) return false;
  const Moment first = *parse_moment(rows[0][0]);
  const Moment last = *parse_moment(rows.back()[0]);
  const auto is_far = [&](const std::string& cell) {
    const Moment label = parse_moment(cell).value_or(0);
    return label < first || label > last;
  };
  return last < 1.5 * first &&
         holds_for_all(rows, [&](const SampledRow& row) { return is_far(row[1]) && is_far(row[2]); });
}

// Seconds since 1970, far above the labels beside them; or ticks of a clock, which never fall and are all round.
bool holds_times(const SampledRows& rows) {
  if (!holds_for_all(rows, [](const SampledRow& row) { return parse_unsigned(row[0]).has_value(); })) return false;
  const auto is_small = [](const std::string& cell) { return parse_unsigned(cell).value_or(0) < 10'000'000; };
  const auto number = [](const SampledRow& row) { return *parse_unsigned(row[0]); };
  return holds_for_all(rows,
                       [&](const SampledRow& row) {
                         return number(row) >= 100'000'000 && is_small(row[1]) && is_small(row[2]);
                       }) ||
         holds_recent_times(rows) ||
         (labels_in(rows, 0).size() >= 4 &&
          holds_for_all(rows, [&](const SampledRow& row) { return number(row) % 10 == 0; }) &&
          holds_for_most(rows, [](const SampledRow& row) { return !ends_with(row[1], "0"); }) &&
          std::is_sorted(rows.begin(), rows.end(),
                         [&](const SampledRow& a, const SampledRow& b) { return number(a) < number(b); }));
}

bool could_be_ends(const SampledRows& rows, std::size_t from, std::size_t to) {
  const auto kind = [](const std::string& cell) { return parse_whole(cell) ? 0 : parse_real(cell) ? 1 : 2; };
  return holds_for_all(
             rows, [&](const SampledRow& row) { return kind(row[from]) == kind(row[to]) && kind(row[from]) != 1; }) &&
         std::count_if(rows.begin(), rows.end(), [&](const SampledRow& row) { return row[from] == row[to]; }) <=
             static_cast<std::ptrdiff_t>(rows.size() / 50);
}

bool is_date(const std::string& cell) {
  std::string pattern = cell.substr(0, 10);
  std::replace_if(
      pattern.begin(), pattern.end(), [](unsigned char c) { return std::isdigit(c) != 0; }, '9');
  return pattern == "9999-99-99" || pattern == "99/99/9999" || pattern == "99.99.9999" || pattern == "9999/99/99" ||
         starts_with(pattern, "99:99");
}

// The first three columns of rows that have at least so many.
class ThreeColumns {
 public:
  ThreeColumns(const SampledRows& rows, bool is_whole) : rows_(rows), is_whole_(is_whole) {}

  std::optional<std::string> doubt() const {
    if (const char* fault = could_be_ends(rows_, 1, 2) ? fault_of_first() : nullptr)
      return fmt::format(
          "the first column {}, and the next two look like the ends; pass --columns 2,3, or --columns 1,2", fault);
    if (!has_relation_between()) return std::nullopt;
    return fmt::format(
        "the second column holds a few words such as {}, and the first and third look like the ends; pass --columns "
        "1,3, or --columns 1,2",
        quote(rows_[0][1]));
  }

 private:
  bool is_first_of_another_kind() const {
    return parse_real(rows_[0][0]).has_value() != parse_real(rows_[0][1]).has_value();
  }
  bool do_later_two_meet() const { return overlap(second_, third_) >= 0.3; }

  const char* fault_of_first() const {
    const bool is_recent = parse_unsigned(rows_[0][0]) > 900'000'000 && parse_unsigned(rows_[0][0]) < 2'200'000'000;
    if ((do_later_two_meet() || !is_whole_ || is_recent) && holds_times(rows_)) return "holds times";
    if (third_.size() <= 2) return nullptr;
    if (is_first_an_index()) return "counts up";
    if (!is_first_of_another_kind()) return nullptr;
    if (first_.size() == 1 && (do_later_two_meet() || !is_whole_)) return "is the same in every row";
    return first_.size() == rows_.size() && do_later_two_meet() ? "never repeats" : nullptr;
  }

  // In a path or a tree with weights the first column counts up too.
  bool is_first_an_index() const {
    if (rows_.size() < 4 || !counts_up(rows_, 0)) return false;
    if (is_first_of_another_kind()) return true;
    if (holds_for_most(rows_, [](const SampledRow& row) { return parse_real(row[1]) == *parse_real(row[0]) + 1; }))
      return false;
    if (is_tree_of_parents()) return false;
    if (count_edges(rows_, 1, 2) > count_edges(rows_, 0, 1)) return true;
    if (do_later_two_meet() && overlap(first_, second_) < 0.5) return true;
    if (!is_whole_) return third_.size() > rows_.size() / 4;
    const bool is_dense = second_.size() + third_.size() < 3 * rows_.size() / 2;
    return overlap(second_, third_) >= 0.5 &&
           (is_dense || (rows_.size() >= 20 && overlap(first_, third_) >= 0.9 && third_.size() > rows_.size() / 2));
  }

  // Each node names an earlier one. So does an index beside sorted edges, but those have no weight that repeats.
  bool is_tree_of_parents() const {
    return rows_.size() >= 8 && !never_falls(rows_, 2) &&
           holds_for_all(rows_, [](const SampledRow& row) { return parse_real(row[1]) < parse_real(row[0]); }) &&
           (!never_falls(rows_, 1) || 2 * third_.size() <= second_.size());
  }

  // As in `gene activates gene`.
  bool has_relation_between() const {
    if (parse_real(rows_[0][1]) || 3 * second_.size() > rows_.size() || overlap(second_, first_) > 0 ||
        overlap(second_, third_) > 0 || !could_be_ends(rows_, 0, 2))
      return false;
    const bool is_third_a_time = is_date(rows_[0][2]) || parse_unsigned(rows_[0][2]) >= 100'000'000;
    return overlap(first_, third_) > 0 || (!is_third_a_time && third_.size() > second_.size() &&
                                           4 * count_edges(rows_, 0, 1) < 3 * count_edges(rows_, 0, 2));
  }

  const SampledRows& rows_;
  bool is_whole_;
  LabelSet first_ = labels_in(rows_, 0);
  LabelSet second_ = labels_in(rows_, 1);
  LabelSet third_ = labels_in(rows_, 2);
};

bool is_fraction(const std::string& cell) {
  return parse_real(cell) && !parse_whole(starts_with(cell, "-") ? cell.substr(1) : cell);
}

bool has_several_numbers(const std::string& cell) {
  std::string_view rest = cell;
  return cell.find(' ') != std::string::npos && parse_real(cut_word(rest)) && parse_real(cut_word(rest));
}

bool has_stray_marks(const SampledRow& row, std::size_t column) {
  const std::string& cell = row[column];
  if (cell.empty() || row.text.find('"' + cell.substr(0, cell.find('"'))) != std::string::npos) return false;
  const auto times = [&](char c) { return std::count(cell.begin(), cell.end(), c); };
  return times('(') != times(')') || times('[') != times(']') || times('{') != times('}') || cell.back() == ':' ||
         cell.back() == ';' || cell.back() == ',' || cell == "=" || cell.find("->") != std::string::npos;
}

}  // namespace

std::optional<std::string> doubt_about_shape(const SampledRows& rows, const Dialect& dialect, bool is_whole) {
  if (rows.empty()) return std::nullopt;
  const std::set<std::size_t> widths = widths_of(rows);
  const std::size_t widest = *widths.rbegin();
  if (widest < 3) return std::nullopt;
  if (dialect.has_attributes && dialect.separator == ' ' && !dialect.has_bracketed_labels) {
    return "more than two words stand before the attributes, so labels must hold spaces; write the file with tabs, as "
           "nx.write_edgelist(G, FILE, delimiter='\\t') does, or as GraphML";
  }
  if (rows.size() == 2 && is_whole && widths.size() == 1 && widest >= 5 && holds_for_all(rows, are_all_whole))
    return fmt::format(
        "there are two rows of {} numbers, like a row of sources over a row of targets; pass --format edge-rows. {}",
        widest, read_it_anyway);
  if (rows.size() >= 3 && could_be_neighbour_lists(rows, is_whole) &&
      (widths.size() > 1 || (is_whole && are_symmetric_lists(rows))))
    return fmt::format(
        "each row has a node of its own and then others, like a list of neighbours; pass --format adjlist. {}",
        read_it_anyway);
  const auto has_words_after_words = [](const SampledRow& row) {
    return row.size() > 2 && !parse_real(row[1]) && !parse_real(row[2]) && row[2][0] != '#';
  };
  const bool is_prose = dialect.separator == ' ' && std::any_of(rows.begin(), rows.end(), has_words_after_words) &&
                        (widths.size() > 1 || (is_whole && overlap(labels_in(rows, 0), labels_in(rows, 1)) == 0 &&
                                               labels_in(rows, 0).size() == rows.size()));
  if (is_prose)
    return fmt::format(
        "the rows are words in no regular shape, so this is prose, or its labels hold spaces and need quotes or tabs. "
        "{}",
        read_it_anyway);
  if (widths.size() > 3 && holds_for_all(rows, are_all_whole))
    return fmt::format(
        "the rows have from {} to {} numbers; if each is a node and its neighbours, pass --format adjlist. {}",
        *widths.begin(), widest, read_it_anyway);
  return doubt_about_first_columns(rows, is_whole);
}

std::optional<std::string> doubt_about_first_columns(const SampledRows& rows, bool is_whole) {
  return rows.size() >= 3 && *widths_of(rows).begin() >= 3 ? ThreeColumns(rows, is_whole).doubt() : std::nullopt;
}

std::optional<std::string> doubt_about_labels(const SampledRows& rows, Ends ends) {
  if (is_nearly_a_matrix(rows))
    return fmt::format(
        "the cells are mostly 0 and 1, but make no regular matrix; pass --format matrix to find the fault. {}",
        read_it_anyway);
  const bool are_ends_unrelated = overlap(labels_in(rows, ends[0]), labels_in(rows, ends[1])) == 0;
  for (const std::size_t column : ends) {
    const char* fault =
        column_holds(rows, column, is_date) && are_ends_unrelated       ? "dates or times"
        : column_holds(rows, column, is_fraction) && are_ends_unrelated ? "fractions"
        : column_holds(rows, column, has_several_numbers) && are_ends_unrelated &&
                column_holds(rows, ends[0] + ends[1] - column, parse_unsigned)
            ? "several numbers in a cell"
        : holds_for_most(rows,
                         [&](const SampledRow& row) { return row.size() > column && has_stray_marks(row, column); })
            ? "loose brackets, arrows or punctuation"
            : nullptr;
    if (fault == nullptr) continue;
    const auto example =
        std::find_if(rows.begin(), rows.end(), [&](const SampledRow& row) { return row.size() > column; });
    return fmt::format(
        "column {} holds {}, such as {}, which are unlikely nodes; name the two ends with --columns, as in --columns "
        "2,3, or write one edge a line as two labels",
        column + 1, fault, quote((*example)[column]));
  }
  return std::nullopt;
}

}  // namespace ella::detail
