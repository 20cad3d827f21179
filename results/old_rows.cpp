#include "ella/results/old_rows.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

namespace ella::detail {
namespace {

// Files from before the column `engine` have none, but the code that each method ran then is known.
void name_engine_of_old_row(Row& row) {
  const std::string rules = replace_all(row.algorithm, "mvc", "mis");
  const std::map<std::string, std::string> hand_tuned = {{"mis/async", "ordered-mis"},
                                                         {"mis-tiebreak/async", "ordered-mis"},
                                                         {"hedetniemi-mis/exclusive", "ordered-mis"},
                                                         {"colouring/async", "ordered-colouring"},
                                                         {"hedetniemi-colouring/exclusive", "ordered-colouring"},
                                                         {"colouring/lockstep", "lockstep-colouring"},
                                                         {"mds/async", "ordered-sdmds"},
                                                         {"sdmds/async", "ordered-sdmds"},
                                                         {"mds/lockstep", "lockstep-sdmds"},
                                                         {"sdmds/lockstep", "lockstep-sdmds"},
                                                         {"2ds/async", "async-2ds"},
                                                         {"2ds/lockstep", "lockstep-2ds"}};
  const auto found = hand_tuned.find(rules + "/" + row.schedule);
  if (row.kernel != "tuned") {
    row.engine = fmt::format("{}-{}:{}", row.kernel, row.schedule, rules);
  } else if (found != hand_tuned.end()) {
    row.engine = found->second;
    if (row.schedule != "lockstep" || rules == "colouring") row.moves_are = "lower-bound";
  } else if (row.schedule == "sequential" || row.schedule == "native" || rules == "luby-mis" ||
             rules == "jones-plassmann-colouring") {
    row.engine = rules;
  } else {
    row.engine = fmt::format("tracked-{}:{}", row.schedule == "exclusive" ? "exclusive" : "lockstep", rules);
  }
}

// Before rows described their problem, there were just five.
void describe_problem_of_old_row(Row& row) {
  const bool ignores_start = row.schedule == "sequential" || row.schedule == "native" || row.engine == "luby-mis";
  row.size_unit = row.problem == "colouring" ? "colours" : "members";
  row.better = row.problem == "mis" ? "larger" : "smaller";
  row.clean_start = row.problem == "mvc" && !ignores_start ? "full" : "empty";
}

}  // namespace

void complete_old_row(Row& row) {
  if (row.engine.empty()) name_engine_of_old_row(row);
  if (row.better.empty()) describe_problem_of_old_row(row);
}

void complete_old_flags(Rows& rows) {
  const auto but_for_flags = [](const Row& row) { return row.machine() + row.compiler + row.kokkos; };
  std::map<std::string, std::set<std::string>> known;
  for (const Row& row : rows) {
    if (!row.flags.empty()) known[but_for_flags(row)].insert(row.flags);
  }
  for (Row& row : rows) {
    if (!row.flags.empty() || known.empty()) continue;
    if (const auto& flags = known[but_for_flags(row)]; flags.size() == 1) row.flags = *flags.begin();
  }
}

}  // namespace ella::detail
