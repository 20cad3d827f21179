#pragma once

#include <string>
#include <vector>

#include "ella/results/report/sections.hpp"

namespace ella::detail {

// In each of these, `reference` is as for `compare_platforms`.

/// The sections that the rows have something for.
std::vector<Section> report_sections(const Rows& rows, const std::string& reference = "");

/// The two opening sections for a terminal, after any runs that are not ok. Rows with no race in them get their
/// medians.
std::string answer_text(const Rows& rows, const std::string& reference = "");

/// One page that loads nothing. Where gnuplot cannot draw, it has the tables, and `warning` says why.
std::string report_html(const Rows& rows, std::string& warning, const std::string& reference = "");

/// Writes each chart to a file named `stem` and its title, and returns the paths.
Names write_figures(const Rows& rows, const std::string& stem, FigureFormat format, const std::string& reference = "");

}  // namespace ella::detail
