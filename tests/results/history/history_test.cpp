#include <cmath>

#include "ella/results/history/history_text.hpp"
#include "ella/results/history/result_log.hpp"
#include "tests/results/sample_rows.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using CommitChange = std::function<void(Row&, int commit)>;

Rows over_commits(int count, const CommitChange& change) {
  Rows rows;
  for (int commit = 0; commit < count; ++commit)
    rows = rows + commit_rows(commit, 1, [&](Row& row) { change(row, commit); });
  return rows;
}

// Each as "KIND FROM TO RATIO MEASURE FINDING".
Names changes_in(const Rows& rows) {
  const History history = ResultLog(rows).history();
  Names lines;
  for (const Names& cells : changes_table(history, find_in_history(history)).rows)
    lines.push_back(join({cells[2], cells[3], cells[4], cells[5], cells[6], cells[8]}, " "));
  return lines;
}

std::string text_of_history(const Rows& rows) {
  const History history = ResultLog(rows).history();
  return history_text(history, find_in_history(history), false);
}

void slow_from_ten(Row& row, int commit) { row.seconds = commit >= 10 ? 1.25 : 1; }

void take_in_turns(Row& row, int baseline, double baseline_seconds, double host) {
  const Row other = commit_rows(baseline, 1)[0];
  row.baseline_commit = other.commit, row.baseline_commit_time = other.commit_time;
  row.baseline_seconds = baseline_seconds * host, row.seconds *= host, row.calibration_seconds = 0;
}

TEST(HistoryOrder, IsThatOfTheCommitsWheneverTheyWereMeasured) {
  Rows rows = over_commits(20, [](Row& row, int commit) {
    slow_from_ten(row, commit);
    row.timestamp = format_date(1'800'000'000 + commit * 7 % 20, "%Y-%m-%dT%H:%M:%SZ");
  });
  std::reverse(rows.begin(), rows.end());
  EXPECT_THAT(changes_in(rows), ElementsAre("step c9 c10 1.25 seconds 1"));
  EXPECT_EQ(ResultLog(rows).newest_rows().at(0).commit, "c19");
  EXPECT_EQ(ResultLog(rows).newest_rows().size(), 3U);
  for (Row& row : rows) row.commit_time = "2026-01-01T00:00:00Z";
  EXPECT_THAT(changes_in(rows), ElementsAre("step c9 c10 1.25 seconds 1"));
}

TEST(HistoryOrder, OfOlderRowsIsThatOfTheirFirstRuns) {
  Rows rows = over_commits(20, [](Row& row, int commit) {
    slow_from_ten(row, commit);
    row.timestamp = std::exchange(row.commit_time, ""), row.commit_number = 0;
  });
  std::reverse(rows.begin(), rows.end());
  EXPECT_THAT(text_of_history(rows),
              testing::AllOf(HasSubstr("Step at c10"), HasSubstr("lack of a commit_time: 20 commits")));
  EXPECT_EQ(ResultLog(rows).newest_rows().at(0).commit, "c19");
}

TEST(HistoryOrder, TakesTimesAsGitAndOthersWriteThem) {
  for (const char* text : {"2026-01-01T01:00:00Z", "2026-01-01T03:00:00+02:00", "2025-12-31 20:00:00 -0500",
                           "2026-01-01 01:00", "2026-01-01T01:00:00.250", "1767229200"})
    EXPECT_EQ(parse_timestamp(text), 1'767'229'200) << text;
  for (const char* text : {"", "1/2/2026", "2026-01-01T01:00:00 soon"}) EXPECT_FALSE(parse_timestamp(text)) << text;
}

TEST(HistoryHost, ThatDriftsLeavesRatiosAloneAcrossBaselines) {
  const auto rows = [](const std::function<double(int)>& time) {
    return over_commits(40, [&](Row& row, int commit) {
      const int baseline = std::max(commit - 1, 0) / 8 * 8;
      row.seconds = time(commit);
      take_in_turns(row, baseline, time(baseline), (1 + commit / 40.0) * (commit > 22 ? 1.5 : 1));
    });
  };
  EXPECT_THAT(changes_in(rows([](int) { return 1; })), IsEmpty());
  EXPECT_THAT(changes_in(rows([](int commit) { return commit >= 16 ? 1.2 : 1; })),
              ElementsAre("step c15 c16 1.2 seconds 1"));
  EXPECT_THAT(changes_in(rows([](int commit) { return std::pow(1.3, commit / 39.0); })),
              ElementsAre("drift c0 c39 1.3 seconds 1"));
}

TEST(HistoryHost, IsNoMatterWhereEachCommitIsTheNextBaseline) {
  const Rows rows = over_commits(50, [](Row& row, int commit) {
    row.seconds = std::pow(1.4, commit / 49.0);
    take_in_turns(row, std::max(commit - 1, 0), std::pow(1.4, std::max(commit - 1, 0) / 49.0), 1 + commit % 3);
  });
  EXPECT_THAT(changes_in(rows), ElementsAre("drift c0 c49 1.4 seconds 1"));
}

TEST(HistoryHost, IsNotBridgedWhereNoReadingJoinsTwoBaselines) {
  const Rows rows =
      over_commits(20, [](Row& row, int commit) { take_in_turns(row, commit / 10 * 10, 1, commit < 10 ? 1 : 2); });
  EXPECT_THAT(text_of_history(rows),
              testing::AllOf(HasSubstr("no change"), HasSubstr("is unseen: c9 to c10 (1 case)")));
}

TEST(HistoryHost, IsBlamedWhereTheCalibrationKernelChangedToo) {
  const auto rows = [](double step) {
    return over_commits(40, [=](Row& row, int commit) {
      const double host = std::pow(1.5, commit / 39.0);
      row.seconds = host * (commit >= 10 ? step : 1), row.calibration_seconds *= host;
    });
  };
  EXPECT_THAT(text_of_history(rows(1)), testing::AllOf(HasSubstr("no change"), HasSubstr("put down to the host")));
  EXPECT_THAT(changes_in(rows(1.25)), ElementsAre("step c9 c10 1.25 seconds 1"));
  const Rows unmoved = over_commits(20, [](Row& row, int commit) { row.calibration_seconds *= commit >= 10 ? 2 : 1; });
  EXPECT_THAT(changes_in(unmoved), IsEmpty());
}

TEST(HistoryPlatforms, StayApartUnlessARatioCarriesASeriesToANewBuild) {
  const auto rows = [](std::string Row::*column, bool is_paired) {
    return over_commits(20, [=](Row& row, int commit) {
      slow_from_ten(row, commit);
      row.*column = commit >= 10 ? "-O2" : "-O3";
      if (is_paired) take_in_turns(row, 0, 1, 1);
    });
  };
  EXPECT_THAT(changes_in(rows(&Row::host, false)), IsEmpty());
  EXPECT_THAT(changes_in(rows(&Row::flags, false)), IsEmpty());
  EXPECT_THAT(changes_in(rows(&Row::flags, true)), ElementsAre("step c9 c10 1.25 seconds 1"));
  EXPECT_THAT(text_of_history(rows(&Row::flags, true)), HasSubstr("The build changed at c10: flags '-O3' to '-O2'"));
}

TEST(HistoryCounts, AreShownHoweverSmallOrBriefIfTheCaseIsDeterministic) {
  const auto rows = [](const char* schedule) {
    return over_commits(
        9, [=](Row& row, int commit) { row.schedule = schedule, row.moves = commit == 4 ? 1'000'001 : 1'000'000; });
  };
  EXPECT_THAT(changes_in(rows("lockstep")), ElementsAre("step c3 c4 1.000001 moves 1", "step c4 c5 0.999999 moves 2"));
  EXPECT_THAT(changes_in(rows("async")), IsEmpty());
}

TEST(HistoryCounts, AndTimesOfRunsThatFailAreNoChangeButTheirStatusIs) {
  const Rows rows = over_commits(9, [](Row& row, int commit) {
    if (commit >= 6) row.status = "timeout", row.seconds = 60, row.moves = 1;
  });
  EXPECT_THAT(changes_in(rows), ElementsAre("step c5 c6  status 1"));
  EXPECT_THAT(text_of_history(rows), HasSubstr("status ok to timeout"));
}

TEST(HistoryFindings, TakeTheCasesOfOneCommitTogether) {
  Rows rows;
  for (const std::string graph : {"clear", "blurred", "sparse", "counts", "other", "drift", "drift too"}) {
    const Rows own = over_commits(30, [&](Row& row, int commit) {
      row.graph = graph;
      if (graph == "clear" || graph == "sparse") slow_from_ten(row, commit);
      // Alone, this step would be put one commit early.
      if (graph == "blurred")
        row.seconds = commit == 9 ? 1.08 : (commit > 9 ? 1.15 : 1) * (commit % 2 == 0 ? 1.02 : 0.98);
      if (graph == "counts") row.rounds = commit >= 10 ? 4 : 2;
      if (graph == "other") row.seconds = commit >= 11 ? 0.5 : 1;
      if (starts_with(graph, "drift")) row.seconds = 1 + commit / (graph == "drift" ? 50.0 : 70.0);
    });
    if (graph == "blurred") {
      EXPECT_THAT(changes_in(own), ElementsAre(testing::StartsWith("step c8 c9")));
    }
    rows = rows + select_rows(own, [&](const Row& row) { return graph != "sparse" || row.commit_number % 4 == 0; });
  }
  const History history = ResultLog(rows).history();
  Names findings;
  for (const HistoryFinding& finding : find_in_history(history).findings)
    findings.push_back(describe_commits(history, finding).substr(0, 11) + " " + std::to_string(finding.changes.size()));
  EXPECT_THAT(findings, ElementsAre("Drift from  2", "Step at c10 4", "Step at c11 1"));
}

TEST(HistoryFindings, OfOneCaseInManyNeedMoreEvidence) {
  const auto rows = [](int cases) {
    Rows all;
    for (int k = 0; k < cases; ++k) {
      for (const Row& row : over_commits(4, [=](Row&own, int commit) {
             own.seed = static_cast<std::uint64_t>(k), own.seconds = k == 0 && commit == 3 ? 1.3 : 1;
           }))
        all.push_back(row);
    }
    return all;
  };
  EXPECT_THAT(changes_in(rows(1)), ElementsAre("step c2 c3 1.3 seconds 1"));
  EXPECT_THAT(text_of_history(rows(500)),
              testing::AllOf(HasSubstr("no change"), HasSubstr("too weak to tell from chance: 1 change")));
}

TEST(HistoryFindings, KeepADriftApartFromAStepOfOtherCases) {
  Rows rows;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    rows =
        rows + over_commits(13, [=](Row& row, int commit) {
          const double noise = 1 + 0.012 * static_cast<double>(mix(seed, static_cast<std::uint64_t>(commit)) % 5);
          row.seed = seed, row.seconds = noise * (seed < 30 ? std::pow(1.06, (commit + 1) / 4) : commit >= 5 ? 1.2 : 1);
        });
  }
  const History history = ResultLog(rows).history();
  Names findings;
  for (const HistoryFinding& finding : find_in_history(history).findings)
    findings.push_back((finding.is_step ? "step " : "drift ") + std::to_string(finding.changes.size()));
  EXPECT_THAT(findings, ElementsAre("drift 30", "step 30"));
}

TEST(HistoryFindings, LeaveStepsInPlaceWhereEveryCommitHasSome) {
  Rows rows;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const Rows own = over_commits(30, [=](Row& row, int commit) {
      const double noise = 1 + 0.001 * static_cast<double>(mix(seed, static_cast<std::uint64_t>(commit)) % 100);
      row.seed = seed, row.seconds = noise * (commit >= static_cast<int>(10 + seed % 10) ? 1.15 : 1);
    });
    rows.insert(rows.end(), own.begin(), own.end());
  }
  const History history = ResultLog(rows).history();
  std::size_t exact = 0;
  for (const HistoryFinding& finding : find_in_history(history).findings) {
    for (const CaseChange& change : finding.changes) exact += change.to == 10 + change.series % 10 ? 1 : 0;
  }
  EXPECT_GE(exact, 112U);
}

using HistoryCommand = InFolder;

TEST_F(HistoryCommand, ReadsAFolderAndWritesCsv) {
  const Rows rows = over_commits(20, [](Row& row, int commit) { slow_from_ten(row, commit), row.host = row.commit; });
  std::filesystem::create_directory(path("h"));
  write_file(path("h/a.csv.gz"), csv_of({rows.begin(), rows.begin() + 30}));
  write_file(path("h/b.csv"), csv_of({rows.begin() + 30, rows.end()}));
  file("h/c.partial", "half a fi");
  const ProcessResult result = ella({"history", path("h"), "--format", "csv", "--host", "ci"});
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.output,
            "case,platform,kind,from,to,ratio,measure,values,finding\n"
            "mis/lockstep/tuned/g/ids:/start:empty/seed:0,openmp x2,step,c9,c10,1.25,seconds,,1\n");
  EXPECT_THAT(ella({"history", path("h")}).output, HasSubstr("--host NAME joins them"));
  EXPECT_THAT(ella({"history", path("h"), "--host", "ci", "--threshold", "30%"}).output, HasSubstr("no change"));
  EXPECT_THAT(ella({"history", path("h"), "--host", "ci", "--format", "markdown"}).output, HasSubstr("| 25% slower |"));
}

TEST_F(HistoryCommand, NamesTheLineOfABadDateAndCountsRowsWithoutACommit) {
  const Rows bad = commit_rows(0, 1) + commit_rows(1, 1, [](Row& row) { row.commit_time = "Tuesday"; });
  const ProcessResult result = ella({"history", file("bad.csv", csv_of(bad))});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.errors, HasSubstr("bad.csv:5: commit_time must be a time such as"));
  EXPECT_THAT(text_of_history(commit_rows(0, 1, [](Row& row) { row.commit = "unknown"; })),
              HasSubstr("naming no commit: 3 rows"));
}

TEST_F(HistoryCommand, OpensWhatEarlierReleasesStored) {
  const std::string fixtures = source_folder() + "/tests/fixtures/";
  const ProcessResult result = ella({"history", fixtures + "v1/results.csv", fixtures + "8f3980d/results.csv"});
  EXPECT_EQ(result.status, 0) << result.errors;
  EXPECT_THAT(result.output, HasSubstr(" commits"));
}

}  // namespace
}  // namespace ella::detail
