// A history's findings, in sentences and tables.
#pragma once

#include <string>

#include "ella/results/history/findings.hpp"
#include "ella/results/table.hpp"

namespace ella::detail {

/// How much was looked at, and how much was found.
std::string summarise_history(const History& history, const HistoryFindings& found);

/// As "Step at 1a2b3c (2026-03-04), after 9f8e7d".
std::string describe_commits(const History& history, const HistoryFinding& finding);
/// As "3 cases from 18% slower to 22% slower; other counts in 1 case".
std::string describe_effect(const HistoryFinding& finding);

/// A line for each change, of at most `most` of them.
Table finding_table(const History& history, const HistoryFinding& finding, std::size_t most);
/// A line for each change of each finding, with bare numbers.
Table changes_table(const History& history, const HistoryFindings& found);

/// All of it, for a terminal or in Markdown.
std::string history_text(const History& history, const HistoryFindings& found, bool is_markdown);

}  // namespace ella::detail
