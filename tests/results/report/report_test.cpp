#include "ella/results/report/report.hpp"

#include <fmt/format.h>

#include <map>
#include <regex>
#include <set>

#include "ella/results/phrases.hpp"
#include "tests/results/sample_rows.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

Names titles_of(const Rows& rows) {
  Names titles;
  for (const Section& section : report_sections(ResultLog(rows))) titles.push_back(section.title);
  return titles;
}

bool is_installed(const std::string& program) { return run_process({program, "--version"}, "").status == 0; }

std::string in_browser(const std::string& page, const std::string& profile) {
  return run_process({"chromium", "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking",
                      "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1300,900", "--user-data-dir=" + profile,
                      "--dump-dom", "file://" + page},
                     "")
      .output;
}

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
  EXPECT_THAT(titles_of(sample_rows(1)),
              testing::ElementsAre("Time by family", "Solution quality", "All cases", "Runs"));
  EXPECT_EQ(titles_of(rows_for_every_section("g")).size(), 13U);
  EXPECT_EQ(titles_of(rows_for_every_section("g"))[0], "Does async win?");
}

TEST(ReportSections, SayWhetherThePapersOrderingHeld) {
  const auto verdict = [](double async_seconds, const std::string& kernel = "tracked", const std::string& engine = "") {
    const auto under = [&](const std::string& schedule) {
      return [&, schedule](Row& row) { row.schedule = schedule, row.kernel = kernel, row.engine = engine; };
    };
    return paper_section(sample_rows(1, under("lockstep")) + sample_rows(async_seconds, under("async")))
        .tables.at(0)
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

Rows recorded_rows(const Names& suites) {
  Names files;
  for (const std::string& suite : suites) files.push_back(source_folder() + "/results/reference/" + suite);
  return read_result_files(files);
}

TEST(ReportSections, OfTheRecordedRunsHaveAFindingAndAFewReadableFigures) {
  std::map<std::string, std::set<std::size_t>> colours;
  std::size_t figures = 0;
  for (const Section& section : report_sections(ResultLog(recorded_rows({is_scaled_down ? "default.csv" : ""})))) {
    EXPECT_THAT(section.finding, testing::EndsWith(".")) << section.title;
    figures += section.charts.size();
    for (const Chart& chart : section.charts) {
      std::set<std::pair<std::size_t, std::size_t>> styles;
      std::set<double> xs;
      for (const Series& series : chart.series) {
        colours[series.method.empty() ? series.name : series.method].insert(series.colour);
        styles.emplace(series.colour, series.marker);
        for (const Point& point : series.points) xs.insert(point.x);
      }
      EXPECT_LT(chart.series.size(), 10U) << chart.title;
      EXPECT_EQ(styles.size(), chart.series.size()) << chart.title;
      EXPECT_GT(xs.size(), 1U) << chart.title;
    }
  }
  EXPECT_THAT(figures, testing::AllOf(testing::Gt(20U), testing::Le(60U)));
  for (const auto& [name, used] : colours) EXPECT_EQ(used.size(), 1U) << name;
  EXPECT_THAT(colours["mis async"], testing::ElementsAre(0));
}

TEST(ReportSections, KeepAFigureOfEachProblemAndSayWhatTheyLeftOut) {
  const Rows rows = without_seeds_in_names(recorded_rows({"default.csv"}));
  Section section = family_section(rows);
  const std::size_t all = section.charts.size();
  section.keep_figures(5);
  std::set<std::string> problems;
  for (const Chart& chart : section.charts) problems.insert(chart.problem);
  EXPECT_EQ(problems.size(), 5U);
  EXPECT_THAT(section.left_out,
              testing::AllOf(HasSubstr(fmt::format("{} of {} figures", all - 5, all)), HasSubstr("--filter")));
}

TEST(ReportSections, TurnAFigureOfOneGraphAndTabulateALonePoint) {
  const Rows alone = sample_rows(2e-3, {}, 0);
  EXPECT_THAT(family_section(alone).charts, testing::IsEmpty());
  EXPECT_THAT(family_section(alone).lone_points.rows.at(0), testing::Contains("time (ms): 2"));
  const Rows rivals = alone + sample_rows(1e-3, [](Row& row) { row.schedule = "async"; });
  EXPECT_THAT(family_section(rivals).charts.at(0).categories, testing::ElementsAre("mis async", "mis lockstep"));
  EXPECT_EQ(family_section(rivals).finding, "Most often the fastest: mis async (1 of 1 input).");
}

Rows on_gnm(std::uint64_t nodes, std::uint64_t edges, std::uint64_t seed, double seconds = 1e-3) {
  return sample_rows(
      seconds,
      [=](Row& row) {
        row.graph = fmt::format("gnm:nodes={},edges={},seed={}", nodes, edges, seed), row.graph_hash = row.graph;
        row.nodes = nodes, row.edges = edges, row.seed = seed;
        row.moves = nodes * nodes / 100, row.rounds = 7, row.move_bound = static_cast<double>(nodes * nodes * nodes);
      },
      0);
}

TEST(ReportSections, PoolSeedsWithTheirSpreadAndSortNumbersAsNumbers) {
  const Rows rows = on_gnm(32, 64, 1) + on_gnm(8, 16, 1, 1e-3) + on_gnm(8, 16, 2, 2e-3) + on_gnm(8, 16, 3, 9e-3) +
                    on_gnm(128, 256, 1);
  const Chart chart = family_section(without_seeds_in_names(rows)).charts.at(0);
  EXPECT_THAT(chart.categories,
              testing::ElementsAre("gnm:nodes=8,edges=16", "gnm:nodes=32,edges=64", "gnm:nodes=128,edges=256"));
  const Point pooled = chart.series.at(0).points.at(0);
  EXPECT_EQ(std::tuple(pooled.low, pooled.y, pooled.high, pooled.note), std::tuple(1.0, 2.0, 9.0, "3 seeds"));
  EXPECT_THAT(summary_table(rows, Seeds::pooled).rows.at(0), testing::IsSupersetOf({"2 ms", "3: 1 ms to 9 ms"}));
  EXPECT_EQ(summary_table(rows).rows.size(), 5U);

  Names names = {"64 ranks", "8 ranks", "2 ranks", "32 ranks", "0.5", "0.25", "a10", "a9b", "a", "a09"};
  std::sort(names.begin(), names.end(), reads_before);
  EXPECT_EQ(join(names, "|"), "0.25|0.5|2 ranks|8 ranks|32 ranks|64 ranks|a|a09|a9b|a10");
}

TEST(ReportSections, FitTheGrowthOfMovesAndRoundsAmongLikeGraphs) {
  const Rows sparse = on_gnm(100, 200, 1) + on_gnm(1000, 2000, 1) + on_gnm(10'000, 20'000, 1);
  const Section section = growth_section(without_seeds_in_names(sparse + on_gnm(100, 4000, 1)));
  EXPECT_THAT(section.finding, testing::AllOf(HasSubstr("Moves grow as n^2.00"), HasSubstr("rounds grow as n^0.00")));
  EXPECT_THAT(section.tables.at(0).rows,
              testing::UnorderedElementsAre(
                  testing::ElementsAre("mis lockstep", "gnm, degree=4", "3", "2.00", "2.00", "0.00", "0.00"),
                  testing::ElementsAre("mis lockstep", "gnm, nodes=100", "2", "", "0.00", "", "0.00")));
  const Series bound = growth_section(without_seeds_in_names(sparse)).charts.at(0).series.at(1);
  EXPECT_EQ(std::tuple(bound.is_bound, bound.remark), std::tuple(true, "n^3.00"));
  EXPECT_TRUE(growth_section(on_gnm(100, 200, 1)).is_empty());
}

TEST(ReportSections, SayPlainlyThatARunBrokeItsBound) {
  EXPECT_THAT(bound_section(sample_rows(1, [](Row& row) { row.move_bound = 5; })).finding,
              HasSubstr("12 runs went BEYOND"));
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
  EXPECT_THAT(section.tables[0].rows[2], testing::IsSupersetOf({"churn:1000x50", "10.0", "+5.00%"}));
  EXPECT_TRUE(churn_section(sample_rows(0.02)).is_empty());
}

// Forty commits, a day apart. Of three cases, the last is 30% slower from commit 25 on.
Rows rows_with_a_step() {
  Rows rows;
  for (int commit = 0; commit < 40; ++commit) {
    for (const std::string graph : {"a", "b", "c"})
      rows = rows +
             commit_rows(commit, graph == "c" && commit >= 25 ? 1.3e-3 : 1e-3, [&](Row& row) { row.graph = graph; });
  }
  return rows;
}

TEST(ReportSections, OpenWithWhatChangedInAHistory) {
  const Section section = report_sections(ResultLog(rows_with_a_step())).at(0);
  EXPECT_EQ(section.finding, "Over 40 commits from 2026-01-01 to 2026-02-09, the history of 3 cases has 1 step.");
  const Chart& chart = section.charts.at(0);
  EXPECT_EQ(chart.title, "Step at c25 (2026-01-26), after c24");
  EXPECT_EQ(chart.marks.at(0).label, "c25");
  EXPECT_EQ(chart.series.at(0).points.at(25).note, "commit c25, 1.3 ms");
  EXPECT_THAT(gnuplot_script(chart, FigureFormat::svg), HasSubstr("'2026-01-15'"));
}

TEST(ReportSections, KeepCommitsOfOneSecondApart) {
  Rows rows = rows_with_a_step();
  for (Row& row : rows) row.commit_time = "2026-01-01T00:00:00Z";
  const std::vector<Point> points = history_section(ResultLog(rows).history()).charts.at(0).series.at(0).points;
  for (std::size_t k = 1; k < points.size(); ++k) EXPECT_LT(points[k - 1].x, points[k].x);
}

using Report = InFolder;

TEST_F(Report, WithoutGnuplotHasItsTablesAndSaysWhy) {
  const ProcessResult result = run_process(
      {"env", "PATH=/nowhere", ella_binary(), "report", file("r.csv", csv_of(rows_for_every_section("g")))}, "");
  EXPECT_EQ(result.status, 0);
  EXPECT_THAT(result.output, testing::AllOf(HasSubstr("gnuplot is not installed"), HasSubstr("<details open>"),
                                            Not(HasSubstr("<svg"))));
}

TEST_F(Report, ShowsOnlyWhatItsFilterMatches) {
  const std::string csv = file("r.csv", csv_of(rows_with_a_step()));
  EXPECT_THAT(ella({"report", csv, "--filter", "/a/"}).output,
              testing::AllOf(HasSubstr("1 case has no change"), Not(HasSubstr("Step at"))));
  const ProcessResult none = ella({"report", csv, "--filter", "nothing"});
  EXPECT_EQ(none.status, 2);
  EXPECT_THAT(none.errors, HasSubstr("no case matches the filter 'nothing'; one is named mis/lockstep/"));
}

TEST_F(Report, HasATooltipOnEachMarker) {
  if (!is_installed("gnuplot")) GTEST_SKIP() << "no gnuplot";
  Chart dots{"t", "x", "y", false, true, {"a", "b"}};
  dots.series = {{"s", {{0, 3, 3, 3}, {1, 40, 40, 40, "<commit>"}}}};
  Chart lines = dots;
  lines.categories.clear();
  for (const Chart& chart : {dots, lines}) {
    const std::string svg = draw_chart(chart, FigureFormat::svg);
    std::smatch disc;
    ASSERT_TRUE(std::regex_search(
        svg, disc, std::regex(R"re(cx="([0-9.]+)" cy="([0-9.]+)" r="5"><title>s: 40 at .; &lt;commit&gt;)re")));
    double nearest = HUGE_VAL;
    const std::regex marker(R"(<use [^>]*translate\(([0-9.]+),([0-9.]+)\))");
    for (auto found = std::sregex_iterator(svg.begin(), svg.end(), marker); found != std::sregex_iterator(); ++found)
      nearest = std::min(nearest, std::hypot(std::stod((*found)[1]) - std::stod(disc[1]),
                                             std::stod((*found)[2]) - std::stod(disc[2])));
    EXPECT_LT(nearest, 1);
  }
}

TEST_F(Report, InABrowserHasNoTableWiderThanTheWindow) {
  if (!is_installed("chromium")) GTEST_SKIP() << "no chromium";
  Rows rows = rows_for_every_section(std::string(300, 'g'));
  for (std::uint64_t threads = 1; threads < 25; ++threads)
    rows = rows + sample_rows(
                      1, [&](Row& row) { row.threads = threads; }, 0.02, 3);
  // A copy with all its tables open, and a script that measures them.
  std::string page = ella({"report", file("r.csv", csv_of(rows))}).output;
  page = replace_all(replace_all(page, "<details>", "<details open>"), "default-src 'none'; ", "");
  page +=
      R"(<script>const edges = [...document.querySelectorAll("table")].map(table => table.getBoundingClientRect().right);
document.title = edges.length > 10 && Math.max(...edges) <= 1300 ? "all" + " fit" : "widest " + Math.max(...edges);</script>)";
  const std::string shown = in_browser(file("r.html", page), path("profile"));
  EXPECT_THAT(shown.substr(0, shown.find("</title>")), HasSubstr("all fit"));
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
  EXPECT_FALSE(std::filesystem::is_empty(path("figures")));
  const std::string page = in_browser(path("r.html"), path("profile"));
  EXPECT_THAT(page,
              testing::AllOf(HasSubstr("</svg>"), HasSubstr("&lt;script&gt;</td>"), HasSubstr("id=\"all-cases\"")));
  // The browser writes attribute values back with < as it is, so those are set aside.
  std::string outside_values;
  bool is_in_value = false;
  for (std::size_t k = 0; k < page.size(); ++k) {
    if (page.compare(k, 12, "aria-label=\"") == 0) is_in_value = true, k += 12;
    is_in_value = is_in_value && page[k] != '"';
    if (!is_in_value) outside_values += page[k];
  }
  EXPECT_THAT(outside_values, testing::AllOf(Not(HasSubstr("<script")), Not(HasSubstr("<b "))));
}

}  // namespace
}  // namespace ella::detail
