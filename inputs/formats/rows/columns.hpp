// Measures of sampled rows and their columns.
#pragma once

#include <algorithm>
#include <set>

#include "ella/inputs/base/text/moments.hpp"
#include "ella/inputs/formats/rows/sample.hpp"

namespace ella::detail {

using LabelSet = std::set<std::string>;

template <class Test>
bool holds_for_all(const SampledRows& rows, const Test& test) {
  return std::all_of(rows.begin(), rows.end(), test);
}

template <class Test>
bool holds_for_most(const SampledRows& rows, const Test& test) {
  return 2 * static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), test)) > rows.size();
}

inline bool are_all_whole(const SampledRow& row) {
  return std::all_of(row.cells.begin(), row.cells.end(),
                     [](const std::string& cell) { return parse_whole(cell).has_value(); });
}

inline LabelSet labels_in(const SampledRows& rows, std::size_t column) {
  LabelSet labels;
  for (const SampledRow& row : rows) {
    if (row.size() > column) labels.insert(row[column]);
  }
  return labels;
}

/// The share of the smaller set that the larger has too.
inline double overlap(const LabelSet& a, const LabelSet& b) {
  const auto shared = std::count_if(a.begin(), a.end(), [&](const std::string& label) { return b.count(label) != 0; });
  return static_cast<double>(shared) / static_cast<double>(std::max<std::size_t>(std::min(a.size(), b.size()), 1));
}

/// How many distinct edges, other than loops, two columns would give.
inline std::size_t count_edges(const SampledRows& rows, std::size_t from, std::size_t to) {
  std::set<std::pair<std::string, std::string>> edges;
  for (const SampledRow& row : rows) {
    if (row.size() > std::max(from, to) && row[from] != row[to]) edges.insert(std::minmax(row[from], row[to]));
  }
  return edges.size();
}

/// Whether most rows have the column, and their cells there pass the test.
template <class Test>
bool column_holds(const SampledRows& rows, std::size_t column, const Test& test) {
  return holds_for_most(rows, [&](const SampledRow& row) { return row.size() > column && test(row[column]); });
}

/// Whether a column holds numbers or dates, which never fall.
inline bool never_falls(const SampledRows& rows, std::size_t column) {
  std::optional<Moment> before;
  for (const SampledRow& row : rows) {
    const std::optional<Moment> value = row.size() > column ? parse_grouped_moment(row[column]) : std::nullopt;
    if (value && value < before) return false;
    if (value) before = value;
  }
  return before.has_value();
}

/// By one from row to row. There must be a row.
inline bool counts_up(const SampledRows& rows, std::size_t column) {
  const auto number = [&](std::size_t k) {
    return rows[k].size() > column ? parse_unsigned(rows[k][column]) : std::nullopt;
  };
  for (std::size_t k = 0; k < rows.size(); ++k) {
    if (!number(k) || number(k) != *number(0) + k) return false;
  }
  return true;
}

/// As the times of rows in their order do.
inline bool rises(const SampledRows& rows, std::size_t column) {
  return never_falls(rows, column) && labels_in(rows, column).size() > 1;
}

/// 0 for text.
inline Moment largest_in(const SampledRows& rows, std::size_t column) {
  Moment largest = 0;
  for (const SampledRow& row : rows) {
    if (row.size() > column) largest = std::max(largest, parse_moment(row[column]).value_or(0));
  }
  return largest;
}

/// Whether two columns both hold numbers, or both text.
inline bool are_of_one_kind(const SampledRows& rows, std::size_t first, std::size_t second) {
  return holds_for_most(rows, [&](const SampledRow& row) {
    return row.size() > std::max(first, second) && !parse_moment(row[first]) == !parse_moment(row[second]);
  });
}

inline std::set<std::size_t> widths_of(const SampledRows& rows) {
  std::set<std::size_t> widths;
  for (const SampledRow& row : rows) widths.insert(row.size());
  return widths;
}

/// Each row has a node of its own, then distinct other nodes, which if all rows are here mostly have rows too.
inline bool could_be_neighbour_lists(const SampledRows& rows, bool is_whole) {
  LabelSet known = labels_in(rows, 0);
  if (known.size() != rows.size() || *widths_of(rows).rbegin() < 3) return false;
  const LabelSet second = labels_in(rows, 1);
  known.insert(second.begin(), second.end());
  std::size_t later = 0;
  std::size_t later_known = 0;
  for (const SampledRow& row : rows) {
    if (row.size() > 1 && LabelSet(row.cells.begin() + 1, row.cells.end()).size() + 1 != row.size()) return false;
    for (std::size_t column = 2; column < row.size(); ++column) {
      ++later;
      later_known += known.count(row[column]) != 0 || (!is_whole && parse_unsigned(row[column]).has_value() ==
                                                                        parse_unsigned(row[0]).has_value())
                         ? 1
                         : 0;
    }
  }
  return 3 * later_known >= 2 * later;
}

}  // namespace ella::detail
