#include "ella/results/report/report.hpp"

#include <map>
#include <set>

#include "tests/results/sample_rows.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

Names titles_of(const Rows& rows) {
  Names titles;
  for (const Section& section : report_sections(rows)) titles.push_back(section.title);
  return titles;
}

bool is_installed(const std::string& program) { return run_process({program, "--version"}, "").status == 0; }

Rows rows_for_every_section(const std::string& graph) {
  const auto rows = [&](double seconds, const std::function<void(Row&)>& change) {
    return sample_rows(seconds,
                       [&](Row& row) { row.graph = row.suite = row.host = graph, row.move_bound = 20, change(row); });
  };
  return rows(2, [](Row&) {}) + rows(1, [](Row& row) { row.schedule = "async"; }) +
         rows(3, [](Row& row) { row.threads = 1; }) + rows(0.1, [](Row& row) { row.start = "repair:10"; }) +
         rows(1, [](Row& row) { row.delay = 3, row.steps = 9; }) +
         rows(4, [](Row& row) { row.commit = "c2", row.timestamp = "later"; }) +
         rows(1, [&](Row& row) { row.algorithm = graph; }) +
         rows(1, [](Row& row) { row.seed = 5, row.status = "timeout"; });
}

TEST(ReportSections, ShowOnlyWhatTheDataHas) {
  EXPECT_THAT(titles_of(sample_rows(1)), testing::ElementsAre("Time by family", "Solution quality", "All cases"));
  EXPECT_EQ(titles_of(rows_for_every_section("g")).size(), 12U);
  EXPECT_EQ(titles_of(rows_for_every_section("g"))[0], "Does async win?");
}

TEST(ReportSections, SayWhetherThePapersOrderingHeld) {
  const auto verdict = [](double async_seconds, const std::string& kernel = "tracked", const std::string& engine = "") {
    const auto under = [&](const std::string& schedule) {
      return [&, schedule](Row& row) { row.schedule = schedule, row.kernel = kernel, row.engine = engine; };
    };
    return paper_section(sample_rows(1, under("lockstep")) + sample_rows(async_seconds, under("async")))
        .findings.at(0)
        .rows.at(0)
        .back();
  };
  EXPECT_EQ(verdict(0.5), "holds");
  EXPECT_EQ(verdict(2), "reversed");
  EXPECT_EQ(verdict(1), "no clear difference");
  EXPECT_EQ(verdict(0.5, "tuned"), "no verdict: tuned by hand");
  EXPECT_EQ(verdict(0.5, "tuned", "ordered-mis"), "the same code ran");
}

TEST(ReportSections, LeaveLowerBoundsOutOfThePlotAgainstTheBound) {
  const auto rows = [](const char* moves_are) {
    return sample_rows(1, [=](Row& row) { row.move_bound = 20, row.moves_are = moves_are; });
  };
  EXPECT_FALSE(bound_section(rows("exact")).is_empty());
  EXPECT_TRUE(bound_section(rows("lower-bound")).is_empty());
}

TEST(ReportSections, KeepEachSeriesInItsColourAndEachFigureReadable) {
  const std::string recorded = source_folder() + "/results/reference/";
  std::map<std::string, std::set<std::size_t>> colours;
  for (const Section& section : report_sections(read_result_files({recorded + "default.csv", recorded + "mis.csv"}))) {
    for (const Chart& chart : section.charts) {
      std::set<std::pair<std::size_t, std::size_t>> styles;
      for (const Series& series : chart.series) {
        colours[series.name].insert(series.colour);
        colours[series.method.empty() ? series.name : series.method].insert(series.colour);
        styles.emplace(series.colour, series.marker);
      }
      EXPECT_LT(chart.series.size(), 10U) << chart.title;
      EXPECT_EQ(styles.size(), chart.series.size()) << chart.title;
    }
  }
  for (const auto& [name, used] : colours) EXPECT_EQ(used.size(), 1U) << name;
  EXPECT_THAT(colours["mis async"], testing::ElementsAre(0));
}

TEST(ReportSections, SetChurnBesideSolvingAfresh) {
  const auto churn = [](const std::string& start, double seconds, std::uint64_t size) {
    return sample_rows(
        seconds,
        [&](Row& row) {
          row.start = start, row.fresh_seconds = 0.02, row.changed_nodes = 9, row.solution_size = size,
          row.fresh_size = 200;
        },
        0);
  };
  const Section section = churn_section(churn("churn:1000x50", 0.1, 210) + churn("churn:10", 1e-4, 200) +
                                        churn("churn:1000", 1e-3, 201) + sample_rows(0.02));
  ASSERT_EQ(section.charts.size(), 3U);
  EXPECT_EQ(section.charts[0].series.size(), 2U);
  EXPECT_EQ(section.charts[0].series[0].points.size(), 2U);
  const Point drift = section.charts[2].series[0].points.back();
  EXPECT_EQ(drift.x, 50'000);
  EXPECT_NEAR(drift.y, 5, 1e-9);
  EXPECT_THAT(section.findings[0].rows[2], testing::IsSupersetOf({"churn:1000x50", "10.0", "+5.00%"}));
  EXPECT_TRUE(churn_section(sample_rows(0.02)).is_empty());
}

TEST(ReportSections, MarkTheStepInHistory) {
  const auto commit = [](const char* name, double seconds) {
    return sample_rows(seconds, [=](Row& row) { row.commit = row.timestamp = name; });
  };
  EXPECT_THAT(history_section(commit("c", 2) + commit("a", 1) + commit("b", 1)).charts.at(0).steps,
              testing::ElementsAre(1.5));
}

using Report = InFolder;

TEST_F(Report, WithoutGnuplotHasItsTablesAndSaysWhy) {
  const ProcessResult result =
      run_process({"env", "PATH=/nowhere", ella_binary(), "report", file("r.csv", csv_of(sample_rows(1)))}, "");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.output, testing::AllOf(HasSubstr("gnuplot is not installed"), HasSubstr("<details open>"),
                                            Not(HasSubstr("<svg"))));
}

TEST_F(Report, NamesStayTextInGnuplot) {
  if (!is_installed("gnuplot")) GTEST_SKIP() << "no gnuplot";
  for (const std::string pattern :
       {"`touch F`", "';system('touch F');'", "\"\nsystem \"touch F\"\n#", "\\", "@x %s %n \xFF"}) {
    const std::string name = replace_all(pattern, "F", path("ran"));
    const Chart chart{name, name, name, false, false, {name}, false, {}, {}, {{name, {{0, 1, 1, 1}}}}};
    EXPECT_THAT(draw_chart(chart, FigureFormat::svg), HasSubstr("</svg>"));
    EXPECT_THAT(draw_chart(chart, FigureFormat::pdf), testing::StartsWith("%PDF"));
  }
  EXPECT_FALSE(std::filesystem::exists(path("ran")));
}

TEST_F(Report, InABrowserHasItsFiguresAndNoMarkupFromNames) {
  if (!is_installed("gnuplot") || !is_installed("chromium")) GTEST_SKIP() << "no gnuplot or chromium";
  const std::string csv = file("r.csv", csv_of(rows_for_every_section("</text></title><b id=\"x\">&<script>")));
  const ProcessResult written = ella({"report", csv, "-o", path("r.html"), "--figures", path("figures")});
  ASSERT_EQ(written.status, 0);
  EXPECT_THAT(written.errors, Not(HasSubstr("missing")));
  EXPECT_TRUE(std::filesystem::exists(path("figures/time-mis.svg")));
  const ProcessResult browser =
      run_process({"chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
                   "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=" + path("profile"), "--dump-dom",
                   "file://" + path("r.html")},
                  "");
  EXPECT_THAT(browser.output,
              testing::AllOf(HasSubstr("</svg>"), HasSubstr("&lt;script&gt;</td>"), HasSubstr("id=\"all-cases\"")));
  // The browser writes attribute values back with < as it is, so those are set aside.
  std::string outside_values;
  bool is_in_value = false;
  for (std::size_t k = 0; k < browser.output.size(); ++k) {
    if (browser.output.compare(k, 12, "aria-label=\"") == 0) is_in_value = true, k += 12;
    is_in_value = is_in_value && browser.output[k] != '"';
    if (!is_in_value) outside_values += browser.output[k];
  }
  EXPECT_THAT(outside_values, testing::AllOf(Not(HasSubstr("<script")), Not(HasSubstr("<b "))));
}

}  // namespace
}  // namespace ella::detail
