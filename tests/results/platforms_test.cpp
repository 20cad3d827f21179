#include "ella/results/platforms.hpp"

#include <set>

#include "ella/results/answer.hpp"
#include "ella/results/compare.hpp"
#include "ella/results/comparison_summary.hpp"
#include "ella/results/platform_answer.hpp"
#include "ella/results/report/report.hpp"
#include "tests/results/sample_rows.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

using PlatformFiles = InFolder;
using RowChange = std::function<void(Row&)>;

// With no spread, so that the figures can be worked out by hand.
Rows built_rows(double seconds, const RowChange& change = {}) {
  const auto build = [&](Row& row) {
    row.device = "Intel(R) Xeon(R) CPU @ 2.00GHz", row.compiler = "gcc 12", row.kokkos = "3.4.1", row.flags = "-O3 -g";
    row.stream_seconds = 0.5;
    if (change) change(row);
  };
  return sample_rows(seconds, build, 0);
}

void with_clang(Row& row) { row.compiler = "clang 14"; }
void on_gpu(Row& row) { row.backend = "hip", row.device = "MI250X", row.threads = 9999; }
RowChange under_async(const RowChange& more = {}) {
  return [=](Row& row) {
    row.schedule = "async", row.engine = "ordered-mis";
    if (more) more(row);
  };
}

TEST(PlatformNames, NameTheDeviceAndWhateverElseDiffers) {
  const Rows rows = built_rows(1) + built_rows(1, with_clang) + built_rows(1, on_gpu) +
                    built_rows(1, [](Row& row) { row.backend = "serial", row.threads = 1; }) +
                    built_rows(1, [](Row& row) { row.flags = "-O2 -g"; }) +
                    built_rows(1, [](Row& row) { row.kokkos = "5.0.2"; });
  Names names;
  for (const Rows& platform : group_by_case(with_platform_names(rows))) names.push_back(platform[0].platform_name);
  EXPECT_EQ(names, (Names{"openmp x2, gcc 12, Kokkos 3.4.1, -O3 on Intel Xeon", "openmp x2, clang 14 on Intel Xeon",
                          "hip on MI250X", "serial on Intel Xeon", "openmp x2, gcc 12, Kokkos 3.4.1, -O2 on Intel Xeon",
                          "openmp x2, gcc 12, Kokkos 5.0.2 on Intel Xeon"}));
  EXPECT_TRUE(built_rows(1, on_gpu)[0].is_wide());
}

TEST(PlatformNames, AreNeverShared) {
  Rows rows;
  for (const char* device : {"X CPU @ 2GHz", "X CPU @ 3GHz"}) {
    for (const char* flags : {"", "-O2 -O3", "-O3 -O2", "-O3", "-O3 -g"}) {
      for (const char* compiler : {"", "gcc 12"})
        rows = rows + built_rows(1, [=](Row& row) { row.device = device, row.flags = flags, row.compiler = compiler; });
    }
  }
  EXPECT_EQ(group_rows(with_platform_names(rows), &Row::platform_name).size(), 20U);
}

TEST(Platforms, AreNotPooledInAnyTableOrFigure) {
  Rows rows;
  for (const char* start : {"empty", "repair:5"}) {
    rows = rows + built_rows(1e-3, [=](Row& row) { row.start = start; }) +
           built_rows(2e-3, [=](Row& row) { row.start = start, with_clang(row); });
  }
  std::set<std::string> titles;
  for (const Section& section : report_sections(ResultLog(rows))) {
    for (const Table& table : section.tables) EXPECT_THAT(table.text(), Not(HasSubstr("1.5 ms")));
    for (const Chart& chart : section.charts) EXPECT_TRUE(titles.insert(chart.full_title()).second) << chart.title;
  }
  EXPECT_THAT(summary_table(rows).text(), testing::ContainsRegex("clang 14 on Intel Xeon +2 ms"));
}

TEST(Platforms, AChangeOfCompilerIsGatedUnlessTheOldBuildIsStillThere) {
  const Comparison upgraded = compare_results(built_rows(1), built_rows(2, with_clang), {});
  EXPECT_EQ(upgraded.at(0).verdict, Verdict::slower);
  EXPECT_THAT(comparison_summary(upgraded, {}), HasSubstr("compiler gcc 12 to clang 14"));
  const Comparison tuned = compare_results(built_rows(1), built_rows(2, [](Row& row) { row.flags = "-O0 -g"; }), {});
  EXPECT_THAT(comparison_summary(tuned, {}), HasSubstr("flags '-O3' to '-O0'"));

  const Rows before_the_column = built_rows(1, [](Row& row) { row.flags = "", row.device = "cpu"; });
  std::multiset<Verdict> verdicts;
  for (const CaseComparison& pair : compare_results(before_the_column, built_rows(1) + built_rows(2, with_clang), {}))
    verdicts.insert(pair.verdict);
  EXPECT_THAT(verdicts, testing::ElementsAre(Verdict::same, Verdict::not_gated));
}

TEST_F(PlatformFiles, TheBuildsOfOneFileAreNoRegressionsOfEachOther) {
  const ProcessResult result = ella({"compare", file("both.csv", csv_of(built_rows(1) + built_rows(2, with_clang)))});
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.output, HasSubstr("speed-up 0.50x over openmp x2, gcc 12"));
}

TEST_F(PlatformFiles, AHistoryGoesOnFromRowsWithoutFlags) {
  const Rows rows =
      built_rows(1, [](Row& row) { row.flags = ""; }) + built_rows(2, [](Row& row) { row.commit = "c2"; });
  EXPECT_FALSE(history_section(ResultLog::read({file("all.csv", csv_of(rows))}, {}).history()).tables.empty());
}

TEST(Platforms, TheAnswerSaysWhereOneWorkerMetSeveral) {
  const auto answer = [](std::uint64_t workers) {
    return find_answer(built_rows(2, [](Row& row) { row.workers = 2; }) +
                       built_rows(1, under_async([=](Row& row) { row.workers = workers; })))
        .text();
  };
  EXPECT_THAT(answer(1), testing::AllOf(HasSubstr("1 against 2"), HasSubstr("on one thread")));
  EXPECT_THAT(answer(2), Not(HasSubstr("orkers")));
  EXPECT_THAT(answer(0), Not(HasSubstr("orkers")));
}

// On the CPU async takes 1 s and lockstep 2 s. On the GPU async takes 0.5 s and lockstep 0.125 s.
Rows cpu_and_gpu() {
  return built_rows(1, under_async()) + built_rows(2) + built_rows(0.5, under_async(on_gpu)) +
         built_rows(0.125, on_gpu);
}

TEST(PlatformAnswer, HasTheFiguresOfItsDefinitions) {
  const PlatformComparison comparison = compare_platforms(cpu_and_gpu(), "");
  const std::vector<Table> tables = platform_tables(comparison);
  ASSERT_EQ(tables.size(), 5U);
  using Lines = std::vector<Names>;
  EXPECT_EQ(tables[1].rows, (Lines{{"mis lockstep tuned", "16 (16-16)"}, {"mis async tuned", "2.00 (2.00-2.00)"}}));
  EXPECT_EQ(tables[2].rows[0], (Names{"mis lockstep tuned", "0.010 (4.0x)", "0.16 (0.25x)"}));
  EXPECT_EQ(tables[3].rows,
            (Lines{{"mis lockstep tuned", "50%", "100%", "67%"}, {"mis async tuned", "100%", "25%", "40%"}}));
  EXPECT_EQ(tables[4].rows, (Lines{{"mis async tuned", "async 2.0", "lockstep 0.25", "no"}}));
  EXPECT_THAT(answer_text(ResultLog(cpu_and_gpu())),
              testing::AllOf(HasSubstr("agree across"), HasSubstr("for 0 of 1 method")));
  EXPECT_THAT(answer_text(ResultLog(cpu_and_gpu()), "mi250"), HasSubstr("0.50 (0.50-0.50)"));
  EXPECT_THAT(error_of([] { answer_text(ResultLog(cpu_and_gpu()), "A100"); }), HasSubstr("hip on MI250X"));
  EXPECT_EQ(platform_answer_text(built_rows(1), ""), "");
}

TEST(PlatformAnswer, DrawsACascadeFromTheBestPlatformDown) {
  const std::vector<Chart> charts = platform_section(cpu_and_gpu(), "").charts;
  const auto cascade =
      std::find_if(charts.begin(), charts.end(), [](const Chart& chart) { return chart.topic == "Cascade"; });
  ASSERT_NE(cascade, charts.end());
  EXPECT_EQ(cascade->series.at(0).remark, "portability 0.67");
  EXPECT_DOUBLE_EQ(cascade->series[0].points.at(0).y, 100);
  EXPECT_DOUBLE_EQ(cascade->series[0].points.at(1).y, 50);
}

TEST(PlatformAnswer, JudgesOnSharedInputsAndGivesNoPortabilityToAMethodThatFails) {
  const Rows rows = built_rows(2) + built_rows(100, [](Row& row) { row.graph = "only here"; }) + built_rows(1, on_gpu) +
                    built_rows(1, under_async()) +
                    built_rows(1, under_async([](Row& row) { on_gpu(row), row.status = "timeout"; }));
  const std::vector<Table> tables = platform_tables(compare_platforms(rows, ""));
  EXPECT_EQ(tables.at(1).rows, (std::vector<Names>{{"mis lockstep tuned", "2.00 (2.00-2.00)"}}));
  EXPECT_EQ(tables.at(3).rows.at(1), (Names{"mis async tuned", "100%", "-", "0%"}));
}

TEST(PlatformAnswer, MeasuresTheHostsDriftBySequentialCodeFromOneCompiler) {
  const auto greedy = [](double seconds, const RowChange& change) {
    return built_rows(seconds, [&](Row& row) { row.schedule = "sequential", change(row); });
  };
  const Rows rows =
      greedy(1, [](Row&) {}) + greedy(1.2, [](Row& row) { row.backend = "serial"; }) + greedy(3, with_clang);
  EXPECT_THAT(platform_answer_text(rows, ""), HasSubstr("differ from P1 by up to 20%"));
}

TEST(PlatformAnswer, GivesScalingWithinABuildAndNamesCountsThatDiffer) {
  const Rows rows = built_rows(3) + built_rows(1, [](Row& row) { row.threads = 8, row.moves = 8; }) +
                    built_rows(9, [](Row& row) { row.threads = 1, row.commit = "c2", with_clang(row); });
  EXPECT_EQ(platform_tables(compare_platforms(rows, "")).at(4).rows,
            (std::vector<Names>{{"mis lockstep tuned", "3.00 (75%)"}}));
  EXPECT_THAT(platform_answer_text(rows, ""),
              testing::AllOf(HasSubstr("DIFFER across the platforms in 1 of 1"), HasSubstr("P3 c2")));
}

}  // namespace
}  // namespace ella::detail
