// compare --interleave and the script behind ctest -L bench. The binaries are wrapped in scripts that set every time,
// so that no test depends on the clock.
#include <unistd.h>

#include "ella/results/row.hpp"
#include "tests/harness/gate/timed_binary.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

using testing::AllOf;

class Turns : public InFolder {
 protected:
  std::string suite(const std::string& name = "s.yaml", const std::string& algorithms = "mis, colouring") const {
    return file(name, "repetitions: 8\nthreads: 1\ngraphs: ['path:nodes=50']\nruns: [{algorithm: [" + algorithms +
                          "], schedule: lockstep}]\n");
  }

  std::string binary(const std::string& name, const std::string& colouring_seconds,
                     const std::string& first = "") const {
    std::string script = file(name, timed_script(colouring_seconds, first));
    std::filesystem::permissions(script, std::filesystem::perms::owner_all);
    return script;
  }

  ProcessResult bench_test(const std::string& mode, const std::string& history = "") const {
    return run_process(
        {"bash", "-c", R"(cd "$0" && exec bash "$@")", path(""), source_folder() + "/cmake/bench-suite.sh",
         ella_binary(), "s", path("results"), path("reference"), path("baseline"), mode, history},
        "");
  }

  // Gives every stored row this time.
  void store_baseline(double seconds) const {
    std::string csv = header_line();
    for (Row row : read_result_files({path("reference/s.csv")})) {
      row.seconds = seconds, row.calibration_seconds = 0;
      csv += format_row(row);
    }
    file("baseline/s.csv", csv);
  }

  void record() const {
    suite("s");
    ASSERT_EQ(bench_test("record").status, 0);
    std::filesystem::copy(path("results"), path("reference"));
  }
};

TEST_F(Turns, ClearAnUnchangedCaseInSixPairsAndGoOnWithASlowerOne) {
  const ProcessResult result = ella({"compare", binary("old", "1"), binary("new", "1.25"), "--interleave", suite(),
                                     "--budget", "500", "--rows", path("new.csv")});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.output, AllOf(testing::ContainsRegex("same +6 pairs"), testing::ContainsRegex("slower +9 pairs")));
  EXPECT_THAT(result.errors,
              AllOf(HasSubstr("FAILED colouring/lockstep/tuned/path:nodes=50/"),
                    HasSubstr("1.25 times as long (95%: 1.25 to 1.25)"), HasSubstr("Decided 2 of 2"),
                    HasSubstr("would have caught: 10%"), testing::ContainsRegex("Baseline: commit .* old")));
  const Rows rows = read_result_files({path("new.csv")});
  EXPECT_EQ(rows.size(), 15U);
  for (const Row& row : rows) {
    EXPECT_EQ(std::tie(row.baseline_commit, row.baseline_commit_time), std::tie(row.commit, row.commit_time));
    EXPECT_EQ(row.baseline_seconds, 1);
  }

  const std::size_t start = result.errors.find("repeat with: ") + 13;
  const ProcessResult again =
      run_process({"bash", "-c", result.errors.substr(start, result.errors.find('\n', start) - start)}, "");
  EXPECT_EQ(again.status, 1);
  EXPECT_THAT(again.errors, HasSubstr("1 case: 1 slower"));
}

TEST_F(Turns, OneSlowPairOfProcessesIsNoFailure) {
  const std::string slow_once = "$([ -e " + path("was-slow") + " ] && echo 1 || echo 3)";
  const std::string marks =
      "[ $1 = turns ] && { [ -e " + path("ran") + " ] && touch " + path("was-slow") + "; touch " + path("ran") + "; }";
  const ProcessResult result = ella({"compare", binary("old", "1"), binary("new", slow_once, marks), "--interleave",
                                     suite(), "--budget", "500", "--strict"});
  EXPECT_EQ(result.status, 0) << result.errors;
  EXPECT_THAT(result.output, testing::ContainsRegex("colouring[^\n]*same +1[0-9] pairs"));
}

TEST_F(Turns, WorkWithAReleaseThatHasNoSuchCommand) {
  const ProcessResult result = ella({"compare", binary("old", "1", "[ $1 = turns ] && exit 2"), binary("new", "2"),
                                     "--interleave", suite(), "--budget", "500"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.errors,
              AllOf(HasSubstr("graph by graph"), HasSubstr("FAILED colouring"), Not(HasSubstr("FAILED mis"))));
}

TEST_F(Turns, ANewCasePassesAndAVanishedOneCanFail) {
  const std::string fewer = binary("fewer", "1", "set -- \"$1\" " + suite("fewer.yaml", "mis") + " \"${@:3}\"");
  const std::string all = binary("all", "1");
  const ProcessResult grown =
      ella({"compare", fewer, all, "--interleave", suite(), "--budget", "500", "--strict", "--brief"});
  EXPECT_EQ(grown.status, 0);
  EXPECT_THAT(grown.output, AllOf(HasSubstr("only new"), Not(HasSubstr("same"))));
  EXPECT_EQ(ella({"compare", all, fewer, "--interleave", suite(), "--rounds", "1"}).status, 0);
  EXPECT_EQ(ella({"compare", all, fewer, "--interleave", suite(), "--rounds", "1", "--fail-on-missing"}).status, 1);
}

TEST_F(Turns, ABinaryThatDiesIsNamed) {
  const std::string dying =
      binary("dying", "1", "[ $1 = turns ] && { printf 'ella turns 1\\nschema\\n'; echo out of luck >&2; exit 2; }");
  const ProcessResult result = ella({"compare", dying, ella_binary(), "--interleave", suite()});
  EXPECT_EQ(result.status, 2);
  EXPECT_THAT(result.errors, HasSubstr("dying: failed: out of luck"));
  EXPECT_THAT(ella({"compare", path("nowhere"), ella_binary(), "--interleave", suite()}).errors,
              HasSubstr("nowhere: cannot be run"));
}

TEST_F(Turns, AStoppedSideIsNoPartOfTheShellsJob) {
  Dialogue child({"cut", "-d", " ", "-f", "5", "/proc/self/stat"});
  const std::optional<std::string> group = child.hear(60);
  ASSERT_TRUE(group);
  EXPECT_NE(*group, std::to_string(getpgrp()));
}

TEST_F(Turns, TheBaselineKeepsItsBinaryAndTheTestTakesTurnsWithIt) {
  record();
  EXPECT_EQ(content_of(path("baseline/ella")), content_of(ella_binary()));
  binary("baseline/ella", "1");
  const ProcessResult passed = bench_test("test");
  EXPECT_EQ(passed.status, 0) << passed.output;
  EXPECT_THAT(passed.output, AllOf(HasSubstr("pair 1, for 2 cases"), HasSubstr("timed cases")));
  suite("s", "mis");
  const ProcessResult shrunk = bench_test("test");
  EXPECT_EQ(shrunk.status, 1);
  EXPECT_THAT(shrunk.output, HasSubstr("the new side lacks this case"));
}

TEST_F(Turns, TwoJobsAtOnceEachKeepTheirRowsInTheHistory) {
  record();
  const std::string job = R"(bash "$1" "$2" s "results$0" reference nowhere test)";
  const ProcessResult both = run_process({"env", "-C", path(""), "ELLA_HISTORY_DIR=" + path("a history"), "bash", "-c",
                                          R"(bash -c "$0" 1 "$@" & bash -c "$0" 2 "$@" && wait $!)", job,
                                          source_folder() + "/cmake/bench-suite.sh", ella_binary()},
                                         "");
  EXPECT_EQ(both.status, 0) << both.output << both.errors;
  EXPECT_EQ(read_result_files({path("a history")}).size(), 2 * 16U);
}

TEST_F(Turns, ANewBaselineFirstTakesTurnsWithTheOldUnlessATestHas) {
  record();
  binary("baseline/ella", "1");
  const auto files_in = [&](const char* history) {
    return std::distance(std::filesystem::directory_iterator(path(history)), {});
  };
  EXPECT_EQ(bench_test("link", path("first")).status, 0);
  EXPECT_EQ(read_result_files({path("first")}).at(0).baseline_seconds, 1);
  EXPECT_EQ(bench_test("test", path("second")).status, 0);
  EXPECT_EQ(bench_test("link", path("second")).status, 0);
  EXPECT_EQ(files_in("second"), 1);
  EXPECT_EQ(bench_test("record", path("second")).status, 0);
  EXPECT_EQ(files_in("second"), 2);
}

TEST_F(Turns, CTestGivesMeasurementsToCDashAndTheFailedCaseToJUnit) {
  record();
  binary("baseline/ella", "1");
  const std::string slower = binary("slower", "2");
  file("CTestTestfile.cmake", "add_test(bench bash [[" + source_folder() + "/cmake/bench-suite.sh]] [[" + slower +
                                  "]] s results reference baseline test history)\n");
  file("DartConfiguration.tcl", "BuildDirectory: " + path("") + "\n");
  const std::string ctest = std::filesystem::path(cmake_program()).replace_filename("ctest").string();
  EXPECT_NE(run_process({"env", "-C", path(""), "ELLA_BUDGET=500", ctest, "-T", "Test", "--output-junit", "junit.xml",
                         "--no-compress-output", "--test-output-size-failed", "200"},
                        "")
                .status,
            0);
  EXPECT_THAT(content_of(path("junit.xml")), HasSubstr("<system-out>FAILED colouring/lockstep/tuned/path:nodes=50/"));
  const std::string tag = content_of(path("Testing/TAG"));
  EXPECT_THAT(content_of(path("Testing/" + tag.substr(0, tag.find('\n')) + "/Test.xml")),
              testing::ContainsRegex("name=\"colouring/[^\"]* over baseline\">\\s*<Value>2</Value>"));
  EXPECT_FALSE(read_result_files({path("history")}).empty());
}

TEST_F(Turns, AFolderOfCsvsAloneStillGatesAndMeasuresASuspectAgain) {
  record();
  std::filesystem::remove(path("baseline/ella"));
  store_baseline(1e-9);
  const ProcessResult failed = bench_test("test");
  EXPECT_EQ(failed.status, 1);
  EXPECT_THAT(failed.output, AllOf(HasSubstr("measuring 2 slower cases again"), HasSubstr("host that drifts")));

  store_baseline(100);
  std::filesystem::copy(path("baseline/s.csv"), path("slow-spell.csv"));
  store_baseline(10);
  const ProcessResult cleared =
      ella({"compare", path("baseline/s.csv"), path("slow-spell.csv"), "--confirm", path("s")});
  EXPECT_EQ(cleared.status, 0);
  EXPECT_THAT(cleared.output, HasSubstr("but not when measured again"));
}

}  // namespace
}  // namespace ella::detail
