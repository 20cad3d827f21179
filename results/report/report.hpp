#pragma once

#include <string>
#include <vector>

#include "ella/results/report/sections.hpp"

namespace ella::detail {

/// The sections that the rows have something for.
std::vector<Section> report_sections(const Rows& rows);

/// The opening section for a terminal, after any runs that are not ok. Rows with no race in them get their medians.
std::string answer_text(const Rows& rows);

/// One page that loads nothing. Where gnuplot cannot draw, it has the tables, and `warning` says why.
std::string report_html(const Rows& rows, std::string& warning);

/// Writes each chart to a file named `stem` and its title, and returns the paths.
Names write_figures(const Rows& rows, const std::string& stem, FigureFormat format);

}  // namespace ella::detail
