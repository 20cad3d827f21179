#include "ella/results/old_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace ella::detail {
namespace {

// Files from before the column `engine` have none, but the code that each method ran then is known.
void name_engine_of_old_row(Row& row) {
  const std::string rules = replace_all(row.algorithm, "mvc", "mis");
  static const std::map<std::string, std::string> hand_tuned = {{"mis/async", "ordered-mis"},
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

// Where a column says `unknown`, and the other rows with that key agree on it.
void adopt_only_value(Rows& rows, std::string Row::*column, const std::string& unknown,
                      const std::function<std::string(const Row&)>& key) {
  if (std::none_of(rows.begin(), rows.end(), [&](const Row& row) { return row.*column == unknown; })) return;
  std::map<std::string, std::set<std::string>> known;
  for (const Row& row : rows) {
    if (row.*column != unknown) known[key(row)].insert(row.*column);
  }
  for (Row& row : rows) {
    if (const auto& values = known[key(row)]; row.*column == unknown && values.size() == 1)
      row.*column = *values.begin();
  }
}

}  // namespace

void complete_old_row(Row& row) {
  if (row.engine.empty()) name_engine_of_old_row(row);
  if (row.better.empty()) describe_problem_of_old_row(row);
}

void complete_old_platforms(Rows& rows) {
  adopt_only_value(rows, &Row::device, "cpu", [](const Row& row) { return row.backend + row.host; });
  adopt_only_value(rows, &Row::flags, "", [](const Row& row) { return row.machine() + row.compiler + row.kokkos; });
}

}  // namespace ella::detail
