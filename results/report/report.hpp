#pragma once

#include <string>
#include <vector>

#include "ella/results/history/result_log.hpp"
#include "ella/results/report/sections.hpp"

namespace ella::detail {

struct ReportOptions {
  /// As for `compare_platforms`.
  std::string reference{};
  /// Otherwise each section keeps a few.
  bool has_all_figures = false;
};

/// The sections that the rows have something for.
std::vector<Section> report_sections(const ResultLog& log, const ReportOptions& options = {});

/// The answers on async and on back ends for a terminal, after any runs that are not ok. Rows with no race in them get
/// their medians.
std::string answer_text(const ResultLog& log, const std::string& reference = "");

/// One page that loads nothing. Where gnuplot cannot draw, it has the tables, and `warning` says why.
std::string report_html(const std::vector<Section>& sections, std::string& warning);

/// Writes each chart to a file named `stem` and its title, and returns the paths.
Names write_figures(const std::vector<Section>& sections, const std::string& stem, FigureFormat format);

}  // namespace ella::detail
