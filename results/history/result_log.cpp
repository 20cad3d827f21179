#include "ella/results/history/result_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "ella/inputs/base/error.hpp"
#include "ella/results/old_rows.hpp"
#include "ella/results/phrases.hpp"
#include "ella/results/platforms.hpp"

namespace ella::detail {
namespace {

bool names_a_commit(const std::string& commit) { return !commit.empty() && commit != "unknown"; }

/// One case on one platform, with its commits at their places in order.
struct Strand {
  std::size_t platform_id = 0;
  std::vector<TimeReading> readings;
  std::vector<RunOutcome> outcomes;

  void append(const Strand& later) {
    platform_id = later.platform_id;
    readings.insert(readings.end(), later.readings.begin(), later.readings.end());
    outcomes.insert(outcomes.end(), later.outcomes.begin(), later.outcomes.end());
    std::stable_sort(outcomes.begin(), outcomes.end(),
                     [](const RunOutcome& a, const RunOutcome& b) { return a.commit < b.commit; });
  }
};

// A commit may change the flags, and is then the one to blame. Only a ratio taken in turns carries a series across.
bool succeeds(const Strand& later, const Strand& earlier, const Rows& platforms) {
  const CommitId last = earlier.outcomes.back().commit;
  const auto joins = [&](const TimeReading& reading) { return reading.baseline <= last; };
  return platforms[later.platform_id].machine() == platforms[earlier.platform_id].machine() &&
         last < later.outcomes.front().commit && std::any_of(later.readings.begin(), later.readings.end(), joins);
}

void add_case(std::size_t case_id, const std::map<std::size_t, Strand>& by_platform, History& history) {
  std::vector<const Strand*> strands;
  strands.reserve(by_platform.size());
  for (const auto& entry : by_platform) strands.push_back(&entry.second);
  std::stable_sort(strands.begin(), strands.end(),
                   [](const Strand* a, const Strand* b) { return a->outcomes[0].commit < b->outcomes[0].commit; });
  std::vector<Strand> joined;
  for (const Strand* strand : strands) {
    const auto earlier = std::find_if(joined.begin(), joined.end(),
                                      [&](const Strand& other) { return succeeds(*strand, other, history.platforms); });
    if (earlier == joined.end()) {
      joined.push_back(*strand);
      continue;
    }
    const std::string note = fmt::format(
        "The build changed at {}: {}.", history.commits[strand->outcomes[0].commit].name,
        join(build_differences(history.platforms[earlier->platform_id], history.platforms[strand->platform_id]), "; "));
    if (std::count(history.notes.begin(), history.notes.end(), note) == 0) history.notes.push_back(note);
    earlier->append(*strand);
  }
  for (Strand& strand : joined) {
    CaseHistory series{case_id, strand.platform_id, chain_readings(std::move(strand.readings)),
                       std::move(strand.outcomes)};
    if (series.timings.size() > 1 || series.outcomes.front().commit != series.outcomes.back().commit)
      history.series.push_back(std::move(series));
  }
}

}  // namespace

ResultLog::ResultLog(const Rows& rows, const LogOptions& options) : options_(options), filter_(options.filter) {
  for (const Row& row : rows) add(row);
}

ResultLog ResultLog::read(const Names& paths, const LogOptions& options) {
  ResultLog log({}, options);
  visit_result_files(paths, [&](const Row& row) { log.add(row); });
  if (log.cases_.empty())
    throw InputError(join(paths), "no case matches the filter " + quote(options.filter) + "; one is named " +
                                      log.case_ids_.begin()->first.substr(0, log.case_ids_.begin()->first.rfind(' ')));
  return log;
}

void ResultLog::add(const Row& row) {
  if (options_.host.empty()) return add_as_it_is(row);
  renamed_ = row;
  renamed_.host = options_.host;
  add_as_it_is(renamed_);
}

void ResultLog::add_as_it_is(const Row& row) {
  const auto [known_case, is_new_case] = case_ids_.try_emplace(row.case_name() + " " + row.graph_hash);
  std::optional<std::size_t>& case_id = known_case->second;
  if (is_new_case && filter_.matches(row.case_name())) {
    case_id = cases_.size();
    cases_.push_back(row);
  }
  if (!case_id) return;
  const auto [platform, is_new_platform] = platform_ids_.try_emplace(row.platform(), platforms_.size());
  if (is_new_platform) platforms_.push_back(row);
  Series& series = series_[{*case_id, platform->second}];
  const CommitId commit = commits_.add(row);
  if (options_.keeps_newest_rows) keep_if_newest(series, commit, row);
  if (!names_a_commit(row.commit)) {
    ++rows_without_commit_;
    return;
  }

  const bool is_ok = row.status == "ok";
  const ExactCounts counts = is_ok && row.is_deterministic() ? exact_counts_of(row) : ExactCounts{};
  const RunOutcome* last = series.outcomes.empty() ? nullptr : &series.outcomes.back();
  if (last == nullptr || last->commit != commit || last->status != row.status || last->counts != counts)
    series.outcomes.push_back({commit, row.status, counts});
  const auto seconds = static_cast<float>(row.seconds);
  const auto baseline_seconds = static_cast<float>(row.baseline_seconds);
  if (!is_ok || !std::isnormal(seconds)) return;
  if (names_a_commit(row.baseline_commit) && std::isnormal(baseline_seconds)) {
    series.readings.push_back({commit, commits_.add_baseline(row), seconds, baseline_seconds});
  } else {
    const auto calibration = static_cast<float>(row.calibration_seconds);
    series.readings.push_back({commit, no_commit, seconds, std::isnormal(calibration) ? calibration : 0});
  }
}

// The place of a commit without a time of its own may still change, so its rows are all kept.
void ResultLog::keep_if_newest(Series& series, CommitId commit, const Row& row) {
  if (series.rows.count(commit) == 0 && commits_.has_own_time(commit)) {
    for (auto other = series.rows.begin(); other != series.rows.end();) {
      const bool is_settled = commits_.has_own_time(other->first);
      if (is_settled && commits_.is_before(commit, other->first)) return;
      if (is_settled) series.spare_rows.splice(series.spare_rows.end(), other->second);
      other = is_settled ? series.rows.erase(other) : std::next(other);
    }
  }
  KeptRows& kept = series.rows[commit];
  if (series.spare_rows.empty()) series.spare_rows.emplace_back();
  kept.splice(kept.end(), series.spare_rows, series.spare_rows.begin());
  kept.back().first = row_count_++;
  kept.back().second = row;
}

std::pair<Rows, std::vector<std::size_t>> ResultLog::merged_platforms() const {
  Rows platforms = platforms_;
  complete_old_platforms(platforms);
  std::map<std::string, std::size_t> firsts;
  std::vector<std::size_t> merged;
  for (const Row& row : platforms) merged.push_back(firsts.emplace(row.platform(), merged.size()).first->second);
  return {with_platform_names(std::move(platforms)), merged};
}

History ResultLog::history() const {
  std::vector<CommitId> places;
  auto [platforms, merged] = merged_platforms();
  History history{commits_.in_order(places), cases_, std::move(platforms), {}, {}};
  for (auto entry = series_.begin(); entry != series_.end();) {
    const std::size_t case_id = entry->first.first;
    std::map<std::size_t, Strand> by_platform;
    for (; entry != series_.end() && entry->first.first == case_id; ++entry) {
      Strand strand{merged[entry->first.second], entry->second.readings, entry->second.outcomes};
      for (RunOutcome& outcome : strand.outcomes) outcome.commit = places[outcome.commit];
      for (TimeReading& reading : strand.readings) {
        reading.commit = places[reading.commit];
        if (reading.baseline != no_commit) reading.baseline = places[reading.baseline];
      }
      if (!strand.outcomes.empty()) by_platform[strand.platform_id].append(strand);
    }
    add_case(case_id, by_platform, history);
  }
  if (rows_without_commit_ > 0)
    history.notes.push_back(fmt::format("Left out, for naming no commit: {}.", counted(rows_without_commit_, "row")));
  return history;
}

Rows ResultLog::newest_rows() const {
  const std::vector<std::size_t> merged = merged_platforms().second;
  const auto merged_key = [&](const SeriesKey& key) { return SeriesKey(key.first, merged[key.second]); };
  std::map<SeriesKey, CommitId> newest;
  for (const auto& [key, series] : series_) {
    for (const auto& entry : series.rows) {
      CommitId& known = newest.emplace(merged_key(key), entry.first).first->second;
      if (commits_.is_before(known, entry.first)) known = entry.first;
    }
  }
  std::map<std::size_t, const Row*> in_order;
  for (const auto& [key, series] : series_) {
    const auto kept = series.rows.find(newest.at(merged_key(key)));
    if (kept == series.rows.end()) continue;
    for (const auto& [place, row] : kept->second) in_order[place] = &row;
  }
  Rows rows;
  for (const auto& entry : in_order) rows.push_back(*entry.second);
  complete_old_platforms(rows);
  return with_platform_names(std::move(rows));
}

}  // namespace ella::detail
