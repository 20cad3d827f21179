#include "ella/results/compare.hpp"

#include "tests/results/sample_rows.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

TEST(Statistics, TheRankTestIsExactAndHolmStopsAtTheFirstFailure) {
  EXPECT_NEAR(p_exceeds({4, 5, 6}, {1, 2, 3}, 1), 1.0 / 20, 1e-12);
  EXPECT_NEAR(p_exceeds({2.5, 5, 6, 7}, {1, 2, 3, 4}, 1), 4.0 / 70, 1e-12);
  EXPECT_NEAR(p_exceeds({4, 5, 6}, {1, 2, 3}, 10), 1, 1e-12);
  EXPECT_LT(p_exceeds(Sample(40, 2), Sample(40, 1), 1), 1e-10);
  EXPECT_THAT(holm({0.03, 0.01, 0.04}, 0.05), testing::ElementsAre(false, true, false));
  EXPECT_EQ(median({4, 1, 2, 3}), 2.5);
}

using Compare = InFolder;

TEST_F(Compare, GivesEachVerdictItsExitStatus) {
  struct Example {
    Rows after;
    std::string verdict;
    int status;
  };
  const std::string before = file("old.csv", csv_of(sample_rows(1)));
  for (const Example& example : std::vector<Example>{
           {sample_rows(1.05), "same", 0},
           {sample_rows(1.3), "slower", 1},
           {sample_rows(0.7), "faster", 0},
           {sample_rows(0.6, {}, 2), "too noisy", 0},
           {sample_rows(1.3, [](Row& row) { row.calibration_seconds *= 1.3; }), "same", 0},
           {sample_rows(1, [](Row& row) { row.calibration_seconds *= 0.6; }), "too noisy", 0},
           {sample_rows(1.6, [](Row& row) { row.calibration_seconds *= 1.3; }), "slower", 1},
           {sample_rows(2, [](Row& row) { row.host = "b"; }), "not gated", 0},
           {sample_rows(2, [](Row& row) { row.threads = 1; }), "not gated", 0},
           {sample_rows(1, [](Row& row) { row.moves = 8, row.backend = "cuda"; }), "counts changed", 1},
           {sample_rows(1, [](Row& row) { row.status = row.repetition == 3 ? "timeout" : "ok", row.host = "b"; }),
            "not ok", 1},
           {sample_rows(5, [](Row& row) { row.graph = "h"; }) + sample_rows(1), "only new", 0},
           {sample_rows(1, [](Row& row) { row.seed = 9; }), "only old", 2}}) {
    const ProcessResult result = ella({"compare", before, file("new.csv", csv_of(example.after)), "--format", "csv"});
    EXPECT_THAT(result.output, HasSubstr("," + example.verdict + ","));
    EXPECT_EQ(result.status, example.status) << example.verdict;
  }
  EXPECT_EQ(ella({"compare", before, file("new.csv", csv_of(sample_rows(1.3))), "--threshold", "50%"}).status, 0);
}

TEST(Comparison, AsyncCountsMayVaryAndManyCasesRaiseTheBar) {
  const auto with_moves = [](std::uint64_t moves) {
    return sample_rows(1, [=](Row& row) { row.schedule = "async", row.moves = moves; });
  };
  EXPECT_EQ(compare_results(with_moves(7), with_moves(8), {})[0].verdict, Verdict::same);
  Rows others;
  for (std::uint64_t seed = 1; seed < 10; ++seed) others = others + sample_rows(1, [=](Row& row) { row.seed = seed; });
  const Rows before = sample_rows(1, {}, 0.02, 4);
  const Rows after = sample_rows(2, {}, 0.02, 4);
  EXPECT_EQ(compare_results(before, after, {})[0].verdict, Verdict::slower);
  EXPECT_EQ(compare_results(before + others, others + after, {})[0].note, "too few repetitions");
}

TEST(Comparison, ASmallSideGetsTheExactTestHoweverLargeTheOtherIs) {
  for (const int old_readings : {47, 48, 90}) {
    Rows before;
    Rows after;
    for (std::uint64_t seed = 0; seed < 30; ++seed) {
      const auto with_seed = [=](Row& row) { row.seed = seed; };
      before = before + sample_rows(1, with_seed, 0.02, old_readings);
      after = after + sample_rows(seed == 0 ? 3 : 1, with_seed, 0.02, 3);
    }
    EXPECT_EQ(compare_results(before, after, {})[0].verdict, Verdict::slower) << old_readings;
  }
}

TEST_F(Compare, StrictFailsOnWhatIsMissingOrCannotBeJudged) {
  const Rows other = sample_rows(1, [](Row& row) { row.seed = 2; });
  for (const auto& [before, after, cause] : std::vector<std::tuple<Rows, Rows, std::string>>{
           {sample_rows(1) + other, sample_rows(1), "the new side lacks this case"},
           {sample_rows(1, {}, 0, 1), sample_rows(10, {}, 0, 1), "too few repetitions"},
           {sample_rows(1, {}, 0, 3), sample_rows(10, {}, 0, 3), "too few repetitions"},
           {sample_rows(1), sample_rows(1, [](Row& row) { row.host = "b"; }), "not gated"}}) {
    Names command = {"compare", file("old.csv", csv_of(before)), file("new.csv", csv_of(after))};
    EXPECT_EQ(ella(command).status, 0) << cause;
    command.emplace_back("--strict");
    const ProcessResult strict = ella(command);
    EXPECT_EQ(strict.status, 1) << cause;
    EXPECT_THAT(strict.errors, HasSubstr(cause));
  }
  const ProcessResult passed =
      ella({"compare", path("old.csv"), file("new.csv", csv_of(sample_rows(1) + other)), "--strict"});
  EXPECT_EQ(passed.status, 0);
  EXPECT_THAT(passed.errors, testing::AllOf(HasSubstr("Baseline: commit c1"), HasSubstr("Decided 1 of 1"),
                                            HasSubstr("host that drifts")));
}

TEST(ResultFiles, AreReadByColumnNameHoweverTheyWereSaved) {
  ByteSource saved("r.csv",
                   "Export\r\nStatus;Seconds;Mine;Graph;Schedule;Algorithm;Moves\r\nOK;1,5E-3;x;'=g;Async;mis;12\r\n");
  const Row row = read_rows(saved).at(0);
  EXPECT_EQ(std::tuple(row.status, row.seconds, row.graph, row.schedule, row.moves),
            std::tuple("ok", 0.0015, "=g", "async", 12U));
  EXPECT_THAT(format_row(row), HasSubstr(",'=g,"));
  ByteSource newer("r.csv", csv_of(sample_rows(1, [](Row& each) { each.schema = 2; })));
  EXPECT_THAT(error_of([&] { read_rows(newer); }), HasSubstr("r.csv:2: schema 2 is from a newer ella"));
}

TEST(Tables, EscapeNamesForEachMedium) {
  const Table table{{"name"}, {{"=a|<b>\x1b"}}};
  EXPECT_THAT(table.markdown(), HasSubstr("=a\\|&lt;b&gt;"));
  EXPECT_THAT(table.csv(), HasSubstr("\n'=a"));
  EXPECT_THAT(table.text(), Not(HasSubstr("\x1b")));
}

}  // namespace
}  // namespace ella::detail
