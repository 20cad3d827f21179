#include <fmt/format.h>

#include <map>

#include "ella/inputs/base/text/moments.hpp"
#include "ella/results/row.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

class FollowCommand : public InFolder {
 protected:
  ProcessResult follow(const std::string& graph, const std::string& changes, Names more = {},
                       const std::string& algorithm = "mis") const {
    more.insert(more.begin(), {"follow", graph, "--algorithm", algorithm, "--changes", file("changes.txt", changes),
                               "-o", path("last.csv"), "--graph-output", path("last.ella"), "--verify"});
    return ella(more);
  }
  Offset last_edges() const { return read_graph_file(path("last.ella")).graph.edges(); }
};

TEST_F(FollowCommand, PrintsWhatEachBatchChangesUnderTheGraphsLabels) {
  const std::string graph = file("g.csv", "source,target\nann,bob\nbob,\"c, d\"\n");
  const ProcessResult result =
      follow(graph, "# a comment\n+ ann \"c, d\"\n\n- bob \"c, d\"\n+,eve,eve\n+\tbob\tann\n- ann eve # not there\n");
  EXPECT_EQ(result.status, 0) << result.errors;
  EXPECT_EQ(result.output, "batch,node,value\n0,ann,1\n0,bob,0\n0,\"c, d\",1\n1,ann,0\n2,bob,1\n3,eve,1\n");
  EXPECT_THAT(result.errors,
              HasSubstr("1 insertion of an edge that was there, 1 erasure of one that was not, 1 loop\n"));
  EXPECT_EQ(content_of(path("last.csv")), "node,value\nann,0\nbob,1\n\"c, d\",1\neve,1\n");
}

// Lines of a sign and two numbers, one blank apart, have a fast path of their own. With tabs they take the general one.
TEST_F(FollowCommand, ReadsPlainLinesAsItReadsAnyOthers) {
  const Names labels = {"0", "1", "2", "02", "007", "7", "31", "4294967296", "18446744073709551617"};
  std::string plain;
  for (std::uint64_t k = 0; k < 300; ++k)
    plain += fmt::format("{} {} {}\n", mix(k, 0) % 3 == 0 ? '-' : '+', labels[mix(k, 1) % labels.size()],
                         labels[mix(k, 2) % labels.size()]);
  const ProcessResult fast = follow("path:nodes=3", plain);
  ASSERT_EQ(fast.status, 0) << fast.errors;
  const Offset edges = last_edges();
  EXPECT_GT(edges, 5U);
  EXPECT_EQ(follow("path:nodes=3", replace_all(plain, " ", "\t")).output, fast.output);
  EXPECT_EQ(last_edges(), edges);
}

TEST_F(FollowCommand, GoesOnFromWhatItSaved) {
  ASSERT_EQ(follow("path:nodes=3", "+ 3 70\n+ 0 x\n+ 4 70.0\n", {}, "colouring").status, 0);
  EXPECT_EQ(ella({"verify", path("last.ella"), path("last.csv"), "--problem", "colouring"}).status, 0);
  const ProcessResult again = follow(path("last.ella"), "- 0 x\n", {"--start", path("last.csv")}, "colouring");
  EXPECT_THAT(again.output, testing::MatchesRegex("batch,node,value\n1,(0|x),1\n"));
  EXPECT_EQ(last_edges(), 4U);
}

TEST_F(FollowCommand, AMalformedLineLeavesTheSolutionOfTheLastWholeBatch) {
  using namespace std::string_literals;
  for (const std::string& bad : {"+ 1"s, "* 1 2"s, "+ 1 2 3"s, "1 2"s, "+ \"1 2"s, "+ 1\0 2"s, "+1 2"s, "+,,2"s}) {
    const ProcessResult result = follow("path:nodes=2", "- 1 2\n+ 2 3\n+ 8 9\n" + bad + "\n+ 5 6\n", {"--batch", "2"});
    EXPECT_EQ(result.status, 2) << bad;
    EXPECT_THAT(result.errors, HasSubstr("changes.txt:4: ")) << bad;
    EXPECT_EQ(content_of(path("last.csv")), "node,value\n1,1\n2,1\n3,0\n") << bad;
  }
  for (const char* first : {"x 1 2\n+ 1 2\n+ 2 3\n", "* 1 2\n", "+ 1\n+ 1 2\n+ 2 3\n", "one two three\n"})
    EXPECT_THAT(follow("path:nodes=2", first).errors, HasSubstr("changes.txt:1: ")) << first;
}

TEST_F(FollowCommand, AnswersEachBatchWhileThePipeIsOpen) {
  Dialogue child({ella_binary(), "follow", "path:nodes=2", "--algorithm", "mis", "--changes", "-"});
  if (!child.hear(120)) FAIL() << child.errors();
  EXPECT_EQ(child.hear(120), "0,1,0");
  EXPECT_EQ(child.hear(120), "0,2,1");
  child.say("- 1 2");
  EXPECT_EQ(child.hear(120), "1,1,1");
  child.say("+ 2 1");
  EXPECT_EQ(child.hear(120), "2,1,0");
}

TEST_F(FollowCommand, SavesItsSolutionWhenItIsStoppedOrItsReaderLeaves) {
  const std::string command =
      fmt::format("'{}' follow path:nodes=2 --algorithm mis -o '{}'", ella_binary(), path("last.csv"));
  const std::string stopped = fmt::format(
      "cd '{}'; mkfifo in out; {} --changes in >out & exec 3<out 4>in; echo '- 1 2' >&4; grep -q -m 1 '^1,' <&3; "
      "kill $!; wait $!",
      path(""), command);
  EXPECT_EQ(run_process({"bash", "-c", stopped}, "").status, 143);
  EXPECT_EQ(content_of(path("last.csv")), "node,value\n1,1\n2,1\n");

  std::filesystem::remove(path("last.csv"));
  const ProcessResult left =
      run_process({"bash", "-c", "yes $'+ 1 2\\n- 1 2' | " + command + " --changes - | head -n 5"}, "");
  EXPECT_THAT(left.errors, HasSubstr("standard output: cannot write"));
  EXPECT_THAT(content_of(path("last.csv")), HasSubstr("2,1\n"));
}

TEST_F(FollowCommand, ErasesAnEdgeAWindowAfterItsLastRow) {
  const std::string rows = "c,d,9,25\na,b,9,0\nb,c,9,5\nb,a,9,8\nd,e,9,17\n";
  for (const auto& [window, edges] : std::map<std::string, Offset>{{"8", 1}, {"9", 2}, {"18", 3}, {"21s", 4}}) {
    const ProcessResult result = follow("empty", rows, {"--window", window});
    EXPECT_THAT(result.errors, HasSubstr("the times are in column 4; the rows were sorted by them"));
    EXPECT_EQ(last_edges(), edges) << window;
  }
  const ProcessResult piped = ella({"follow", "empty", "--algorithm", "mis", "--changes", "-"}, rows);
  EXPECT_EQ(piped.status, 2);
  EXPECT_THAT(piped.errors, HasSubstr("standard input:2: the time in column 4 goes back"));
}

TEST_F(FollowCommand, FindsColumnsByNameOrTakesThemFromTheUser) {
  const std::string rows = "2024-02-27;x;a;b\n2024-02-29T10:00Z;x;b;c\n2024-03-01 00:00:00;x;c;d\n";
  EXPECT_EQ(follow("empty", "Date;note;Source;Target\n" + rows, {"--window", "3d"}).status, 0);
  EXPECT_EQ(last_edges(), 2U);
  EXPECT_EQ(follow("empty", rows, {"--window", "13h", "--time-column", "1", "--change-columns", "3,4"}).status, 0);
  EXPECT_EQ(last_edges(), 1U);
  EXPECT_THAT(follow("empty", rows, {"--time-column", "when"}).errors, HasSubstr(":1: there is no column 'when'"));
  EXPECT_THAT(follow("empty", "+ 1 2\n", {"--window", "5"}).errors, HasSubstr(":1: --window needs an edge list"));
  EXPECT_THAT(follow("empty", rows, {"--window", "3m"}).errors, HasSubstr("--window must be a number above 0"));
}

TEST_F(FollowCommand, TakesSignsInANamedColumnAndGuessesAtNoNumber) {
  const ProcessResult result = follow("path:nodes=3", "note,v,Op,u\nx,1,-,2\ny,NaN,+,3\nz,1,+,3\n");
  EXPECT_THAT(result.errors, HasSubstr("the new node 'NaN' is text, where all labels were numbers"));
  EXPECT_EQ(last_edges(), 3U);
  EXPECT_THAT(follow("empty", "a;b;900\nb;c;1.200\n").errors, HasSubstr(":2: some times are whole"));
  EXPECT_EQ(follow("empty", "a;b;0.5\nb;c;1\nb;d;1.125\n").status, 0);
}

TEST_F(FollowCommand, NamesTheLimitOfMemoryAndKeepsTheLastSolution) {
  std::string rows;
  for (int k = 1; k < 70000; k += 2) rows += fmt::format("+ {} {}\n", k, k + 1);
  const ProcessResult result =
      ella_with({"ELLA_MEMORY_MB=2"}, {"follow", "empty", "--algorithm", "mis", "--batch", "1000", "--changes",
                                       file("many.txt", rows), "-o", path("last.csv")});
  EXPECT_THAT(result.errors, testing::ContainsRegex("many.txt:33000: a graph of 66000 nodes .* may use 2 MB"));
  EXPECT_THAT(content_of(path("last.csv")), testing::ContainsRegex("\n64000,[01]\n$"));
}

TEST(Moments, AreNumbersOrIsoDates) {
  EXPECT_EQ(parse_moment("1970-01-02T01:00:00.5+01:00"), 86400.5L);
  EXPECT_EQ(parse_moment("2024-02-29"), 1709164800.0L);
  EXPECT_LT(parse_moment("1700000000000000001"), parse_moment("1700000000000000002"));
  for (const char* text : {"2023-02-29", "01/02/2024", "2024-01-01T25:00", "2024-00-10", "2024-01-01x", ""})
    EXPECT_EQ(parse_moment(text), std::nullopt) << text;
}

TEST_F(FollowCommand, KeepsEveryProblemThroughTheBitcoinRatings) {
  const std::string ratings = shared_graphs() + "soc-sign-bitcoinalpha.csv";
  if (!std::filesystem::exists(ratings)) GTEST_SKIP() << "no " << ratings;
  for (const char* algorithm : {"mis", "mvc", "mds", "colouring", "2ds"}) {
    const ProcessResult result = follow("empty", content_of(ratings), {"--batch", "500"}, algorithm);
    EXPECT_THAT(result.errors, HasSubstr("3783 nodes and 14124 edges: ok and verified"));
    EXPECT_EQ(ella({"verify", ratings, path("last.csv"), "--problem", algorithm}).status, 0) << algorithm;
  }
  EXPECT_THAT(follow("empty", content_of(ratings), {"--batch", "500", "--window", "180d"}).errors,
              HasSubstr("3783 nodes and 119 edges: ok and verified"));
}

TEST_F(FollowCommand, RefusesAnOutputThatItCouldNotWriteBeforeItReads) {
  const ProcessResult result =
      ella({"follow", "path:nodes=2", "--algorithm", "mis", "--changes", "-", "-o", path("no/x")});
  EXPECT_EQ(result.status, 2);
  EXPECT_EQ(result.output, "");
}

TEST_F(FollowCommand, TheChurnStartRecordsItsWorkBesideAFreshSolve) {
  const std::string suite =
      file("s.yaml",
           "repetitions: 2\nstart: [churn:200, churn:50x4, churn:20000]\n"
           "graphs: [{family: gnm, nodes: 3000, edges: 9000}]\n"
           "runs: [{algorithm: [mvc, 2ds]}, {algorithm: goddard-mis}, {algorithm: mis, kernel: direct}]\n");
  ASSERT_EQ(ella({"run", suite, "-o", path("r.csv"), "--quiet"}).status, 0);
  const Rows rows = read_result_files({path("r.csv")});
  ASSERT_EQ(rows.size(), 24U);
  for (const Row& row : rows) {
    const bool is_kept = row.start != "churn:20000" && row.kernel != "direct";
    EXPECT_EQ(row.engine.find("keeper") != std::string::npos, is_kept) << row.case_name();
    EXPECT_GT(row.changed_nodes, 0U) << row.case_name();
    EXPECT_GT(row.fresh_seconds * static_cast<double>(row.fresh_size * row.fresh_changed_nodes), 0);
  }
  EXPECT_THAT(ella({"solve", "path:nodes=5", "--algorithm", "mis", "--start", "churn:3x0"}).errors,
              HasSubstr("at least one batch"));
}

}  // namespace
}  // namespace ella::detail
