#include "ella/ella.hpp"
#include "ella/results/row.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

using Commands = InFolder;

TEST_F(Commands, SolveWritesTheFilesOwnLabelsAndVerifyAcceptsThem) {
  const std::string graph = file("g.csv", "source,target\n=cmd|x,\"a,b\"\n\"a,b\",@c\n@c,'=d\n'=d,\"#e\"\n");
  for (const std::string problem : {"mis", "mvc", "mds", "coloring", "2ds"}) {
    ASSERT_EQ(
        ella({"solve", graph, "--algorithm", problem, "--ids", "random", "--start", "random", "-o", path("s.csv")})
            .status,
        0);
    EXPECT_THAT(content_of(path("s.csv")), testing::StartsWith("node,value\n'=cmd|x,"));
    EXPECT_EQ(ella({"verify", graph, path("s.csv"), "--problem", problem}).status, 0);
    EXPECT_THAT(ella({"solve", graph, "--algorithm", problem, "--ids", "degree", "--start", path("s.csv")}).errors,
                HasSubstr(" 0 moves"));
  }
}

TEST_F(Commands, CountOneThingInTheSingular) {
  const std::string suite = file("one.yaml", "{repetitions: 1, graphs: ['path:nodes=2'], runs: [{algorithm: mis}]}");
  const std::string changes = file("changes.txt", "+ 1 2\n");
  for (const auto& [line, phrases] : std::vector<std::pair<Names, Names>>{
           {{"solve", "path:nodes=1", "--algorithm", "mis", "--schedule", "lockstep"},
            {"1 node and 0 edges", "1 member, 1 move, 1 round,"}},
           {{"solve", "path:nodes=2", "--algorithm", "colouring"}, {"2 nodes and 1 edge:", "2 colours"}},
           {{"generate", "path:nodes=2", "-o", path("g.txt")}, {"and 1 edge\n"}},
           {{"follow", "empty", "--algorithm", "mis", "--changes", changes}, {"1 batch in", "1 edge inserted"}},
           {{"run", suite, "--dry-run"}, {"1 case, 1 repetition each"}},
           {{"run", suite, "--threads", "1", "-o", path("one.csv")}, {"1 case on", "with 1 thread\n", "1 row in"}},
           {{"compare", path("one.csv"), path("one.csv")}, {"1 case: ", "of 1 timed case:"}},
           {{"check", "mis", "--graph", "path:nodes=1", "--lattices", path("l.dot")}, {"in 1 lattice\n"}}}) {
    const ProcessResult result = ella(line);
    for (const std::string& phrase : phrases) EXPECT_THAT(result.output + result.errors, HasSubstr(phrase));
  }
}

TEST_F(Commands, ServicesFollowTheirNodesThroughNewIds) {
  const std::string services = file("services.csv", "node,services,demands\n1,dns web,\n2,,dns\n3,,mail\n");
  EXPECT_EQ(ella({"solve", "-", "--algorithm", "sdmds", "--services", services, "--ids", "random", "--start", "full"},
                 "p tw 3 2\n1 2\n2 3\n")
                .output.substr(0, 10),
            "node,value");
  const ProcessResult solved =
      ella({"solve", "star:nodes=3", "--algorithm", "sdmds", "--services", services, "--ids", "degree"});
  EXPECT_EQ(ella({"verify", "star:nodes=3", "-", "--problem", "sdmds", "--services", services}, solved.output).status,
            0);
  EXPECT_THAT(
      ella({"verify", "star:nodes=3", "-", "--problem", "sdmds", "--services", services}, "1,1\n2,0\n3,0\n").output,
      HasSubstr("node 3 is not dominated"));
}

TEST_F(Commands, ExitWithZeroOneOrTwo) {
  for (const auto& [line, status] : std::vector<std::pair<Names, int>>{
           {{"--help"}, 0},
           {{"solve", "--help"}, 0},
           {{"list"}, 0},
           {{"run", "speed", "--dry-run"}, 0},
           {{"check", "mis", "--nodes", "3"}, 0},
           {{"solve", "path:nodes=99", "--algorithm", "mis", "--kernel", "direct", "--move-budget", "1"}, 0},
           {{"solve", "path:nodes=99", "--algorithm", "2ds", "--start", "repair:5"}, 0},
           {{"solve", "path:nodes=2", "--algorithm", "sdmds-printed", "--start", "full"}, 1},
           {{"solve", "path:nodes=2", "--algorithm", "hedetniemi-mis", "--schedule", "lockstep", "--force"}, 1},
           {{"check", "2ds-printed"}, 1},
           {{"solve", "path:nodes=99", "--algorithm", "mds", "--kernel", "tracked", "--order", "shuffled"}, 0},
           {{"solve", "path:nodes=99", "--algorithm", "mds", "--order", "shuffled"}, 2},
           {{}, 2},
           {{"slove"}, 2},
           {{"info", "nowhere.mtx"}, 2},
           {{"solve", "path:nodes=2"}, 2},
           {{"solve", "path:nodes=2", "--algorithm", "hedetniemi-mis", "--schedule", "lockstep"}, 2},
           {{"check", "mis", "--nodes", "9"}, 2},
           {{"check", "2ds", "--daemon", "stale"}, 2},
           {{"check", "luby-mis"}, 2},
           {{"generate", "path:nodes=2", "-o", "/dev/full", "--output-format", "mtx"}, 2}}) {
    EXPECT_EQ(ella(line).status, status) << join(line, " ");
  }
}

TEST_F(Commands, CheckPrintsATraceAndDrawsIt) {
  const ProcessResult result = ella({"check", "mis", "--daemon", "stale", "--nodes", "3", "--dot", path("c.dot")});
  EXPECT_THAT(result.output, testing::AllOf(HasSubstr("edges: 1-3 2-3"), HasSubstr("node 1 reads 3 as")));
  EXPECT_THAT(content_of(path("c.dot")), HasSubstr("s0n1 -- s0n3"));
  EXPECT_THAT(ella({"check", "mds", "--graph", file("g.txt", "1 2\n3 4\n"), "--lattices", path("l.dot")}).output,
              HasSubstr("9 feasible states in 4 lattices"));
  EXPECT_THAT(content_of(path("l.dot")), HasSubstr("(IN,OUT,IN,OUT)"));
}

TEST_F(Commands, ListMarksTheFaultyRules) {
  EXPECT_THAT(ella({"list"}).output, testing::ContainsRegex("2ds-printed[^\n]*faulty"));
}

TEST_F(Commands, FilesOfFormatVersionOneStillOpen) {
  const std::string stored = source_folder() + "/tests/fixtures/v1/";
  EXPECT_EQ(ella({"verify", stored + "graph.ella", stored + "solution.csv", "--problem", "sdmds", "--services",
                  stored + "services.csv"})
                .status,
            0);
  ASSERT_EQ(ella({"run", stored + "suite.yaml", "-o", path("new.csv")}).status, 0);
  const ProcessResult compared = ella({"compare", stored + "results.csv", path("new.csv"), "--counts-only"});
  EXPECT_EQ(compared.status, 0) << compared.output;
  EXPECT_THAT(compared.output, Not(HasSubstr("only")));
}

class FilesOf8f3980d : public InFolder {
 protected:
  static std::string stored(const std::string& name) { return source_folder() + "/tests/fixtures/8f3980d/" + name; }
};

TEST_F(FilesOf8f3980d, AListOfChangesGivesWhatItGaveThen) {
  const ProcessResult followed =
      ella({"follow", stored("graph.ella"), "--algorithm", "colouring", "--schedule", "lockstep", "--start",
            stored("solution.csv"), "--changes", stored("changes.txt"), "--batch", "2"});
  EXPECT_EQ(followed.output, content_of(stored("followed.csv"))) << followed.errors;
}

TEST_F(FilesOf8f3980d, EveryCaseHasItsEngineAndItsCountsStill) {
  ASSERT_EQ(ella({"run", stored("suite.yaml"), "-o", path("new.csv")}).status, 0);
  const ProcessResult compared = ella({"compare", stored("results.csv"), path("new.csv"), "--counts-only"});
  EXPECT_EQ(compared.status, 0) << compared.output;
  const auto engines_in = [](const std::string& file) {
    std::map<std::string, std::string> engines;
    for (const Row& row : read_result_files({file})) engines[row.case_name()] = row.engine + " " + row.moves_are;
    return engines;
  };
  EXPECT_EQ(engines_in(path("new.csv")), engines_in(stored("results.csv")));
}

TEST_F(FilesOf8f3980d, TurnsAreAnsweredAsThen) {
  const auto without_the_machine = [&](const std::string& answers) {
    EXPECT_THAT(answers, testing::StartsWith("ella turns 1\n"));
    const std::string table = replace_all(answers.substr(answers.find('\n') + 1), "\nready\n", "\n");
    const Row row = read_result_files({file("answers.csv", table)}).at(0);
    return std::tuple(row.case_name(), row.graph_hash, row.moves, row.rounds, row.solution_size, row.status);
  };
  EXPECT_EQ(without_the_machine(ella({"turns", stored("suite.yaml")}, content_of(stored("turns-requests.txt"))).output),
            without_the_machine(content_of(stored("turns-answers.txt"))));
}

template <class T>
Kokkos::View<T*, Kokkos::HostSpace> view_of(const std::vector<T>& entries) {
  Kokkos::View<T*, Kokkos::HostSpace> view("entries", entries.size());
  std::copy(entries.begin(), entries.end(), view.data());
  return view;
}

TEST(Library, SolvesAndRepairsAProgramsOwnRows) {
  const Graph graph = graph_from_csr(view_of<long>({0, 3, 3, 4}), view_of<int>({1, 0, 1, 1}));
  EXPECT_EQ(graph.edges(), 2U);
  EXPECT_EQ(solve(graph, "mis").values, (std::vector<Value>{1, 0, 1}));
  Stabilizer cover(graph, "mvc");
  cover.solve();
  cover.set(1, 0);
  EXPECT_THAT(*verify(graph, Problem::mvc, cover.values()), HasSubstr("not covered"));
  EXPECT_EQ(cover.repair({1}).status, Status::ok);
  EXPECT_EQ(verify(graph, Problem::mvc, cover.values()), std::nullopt);
}

TEST(Library, RepairsWhatWasSetWhetherOrNotItIsListed) {
  const Graph graph = Graph::load("path:nodes=5000");
  for (const auto& [name, problem] :
       {std::pair{"mvc", Problem::mvc}, {"2ds", Problem::two_ds}, {"colouring", Problem::colouring}}) {
    Stabilizer kept(graph, name);
    kept.solve();
    for (const bool lists_one : {true, false}) {
      for (const Node i : {100U, 900U, 100U, 2000U}) kept.set(i, problem == Problem::colouring ? 9 : kept.value(i) ^ 1);
      ASSERT_NE(verify(graph, problem, kept.values()), std::nullopt);
      EXPECT_EQ((lists_one ? kept.repair({100}) : kept.repair()).status, Status::ok);
      EXPECT_EQ(verify(graph, problem, kept.values()), std::nullopt) << name;
    }
    for (Node i = 0; i < graph.nodes(); ++i) kept.set(i, 1);
    kept.repair();
    EXPECT_EQ(verify(graph, problem, kept.values()), std::nullopt) << name;
    EXPECT_EQ(kept.value(4999), kept.values()[4999]);
    EXPECT_THAT(error_of([&] { kept.value(5000); }), HasSubstr("out of range"));
  }
}

TEST(Library, RefusesBadArguments) {
  EXPECT_THAT(error_of([] { graph_from_csr(view_of<int>({0, 1}), view_of<int>({-1})); }), HasSubstr("out of range"));
  EXPECT_THAT(error_of([] { graph_from_csr(view_of<int>({0, 2}), view_of<int>({0})); }), HasSubstr("offsets"));
  Stabilizer set(Graph::load("path:nodes=3"), "mis");
  EXPECT_THAT(error_of([&] { set.repair({3}); }), HasSubstr("out of range"));
  EXPECT_THAT(error_of([&] { set.set(0, 2); }), HasSubstr("1 or 0"));
  EXPECT_THAT(error_of([] { Registry().add(bundled().find("mis")); }), HasSubstr("registered already"));
}

}  // namespace
}  // namespace ella::detail
