// One question of a report: its finding, and the tables and figures behind it.
#pragma once

#include <string>
#include <vector>

#include "ella/results/report/chart.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {

struct Section {
  std::string title;
  /// How to read it.
  std::string explanation;
  /// What it opens with. Empty if the rows have nothing for it.
  std::string finding{};
  std::vector<Table> tables{};
  std::vector<Chart> charts{};
  /// Under the tables.
  Names notes{};
  /// The points of the charts that had a single x.
  Table lone_points{{"figure", "series", "at", "value", "note"}, {}, "These have a single x, and so no figure."};
  /// Says which figures `keep_figures` took away.
  std::string left_out{};

  /// Drops a chart without points, and splits one with too much to tell apart. One with a single category is turned, so
  /// that its series become the categories; if that leaves a single x, its points go to `lone_points`.
  void add(Chart chart);
  void keep_figures(std::size_t most);
  bool is_empty() const { return finding.empty(); }
};

/// Gives each method one colour and each series one marker, throughout a report. No two in a figure look alike.
void assign_styles(std::vector<Section>& sections);

}  // namespace ella::detail
