// Problems of a user's own: their values, parameters and legitimate states, through every command.
#include "ella/ella.hpp"
#include "ella/harness/check/check.hpp"
#include "ella/harness/suite/suite.hpp"
#include "tests/harness/own_program.hpp"
#include "tests/support.hpp"

namespace ella::detail {

// Every node that is joined to the leader points at it. The others point at nobody.
inline Finding verify_followers(const Network& graph, const Value* values) {
  for (Node i = 0; i < graph.nodes; ++i) {
    const Node leader = graph.parameter(0);
    if (values[i] != (graph.neighbours(i).contains(leader) ? leader : no_node))
      return infeasible("node {0} points at {1}", i, values[i]);
  }
  return std::nullopt;
}

inline ProblemDefinition followers() {
  ProblemDefinition problem{"followers", ValueKind::node, verify_followers};
  problem.parameters = {Parameter::node("leader")};
  problem.quality = {Better::larger, "followers"};
  return problem;
}

struct Follow : NodeRules {
  static constexpr auto problem = followers;

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    const Node wanted = g.neighbours(i).contains(g.parameter(0)) ? g.parameter(0) : no_node;
    return g.state(i) == wanted ? stay() : become(i, wanted);
  }
};

inline ProblemDefinition low_numbers() {
  return {"low-numbers", ValueKind::number, [](const Network& graph, const Value* values) {
            const Value* high = std::find_if(values, values + graph.nodes, [](Value value) { return value > 1; });
            return high == values + graph.nodes ? std::nullopt : infeasible("{0} is high", Node(high - values));
          }};
}

// A node counts down, and from 0 goes to the parameter `top`. It stays at `stuck`. Legitimate is at most `limit`.
struct Blink : NumberRules {
  static constexpr auto problem = low_numbers;
  static constexpr bool has_legitimate_states = true;
  static constexpr bool has_status = true;

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    if (g.state(i) == g.parameter(1)) return stay();
    return become(i, g.state(i) == 0 ? g.parameter(0) : g.state(i) - 1);
  }
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& /*g*/, Node /*i*/) {
    return 1;
  }
  template <class G>
  ELLA_INLINE static bool is_legitimate(const G& g) {
    return !g.any_node(0, [&](Node i) { return g.state(i) > g.parameter(2); });
  }
  static std::vector<State> states(const Adjacency& /*graph*/, Node /*i*/) { return numbers_below(4); }
};

namespace {

Claims blink_claims(const std::string& name) {
  Claims claims{name, "", every_rule_schedule()};
  claims.parameters = {Parameter::number("top", 1, 1, 3), Parameter::number("stuck", 99),
                       Parameter::number("limit", 1)};
  return claims;
}

const Registry& own_registry() {
  static const Registry registry = [] {
    Registry own;
    add_rules<Follow>(own, {"follow", "", every_rule_schedule()});
    add_rules<Blink>(own, blink_claims("blink"));
    return own;
  }();
  return registry;
}

class OwnProblem : public InFolder {
 protected:
  static ProcessResult own(const Names& words) { return run_program(own_registry(), words); }
  static Suite suite_of(const std::string& text) {
    ByteSource source("s.yaml", text);
    return read_suite(source, "", own_registry());
  }
  std::string people() const { return file("people.csv", "source,target\nann,bob\nbob,\"Cy, Jr\"\n\"Cy, Jr\",dee\n"); }
};

TEST_F(OwnProblem, NodesKeepTheirLabelsUnderAnyIds) {
  const std::string expected = "node,value\nann,\nbob,\"Cy, Jr\"\n\"Cy, Jr\",\ndee,\"Cy, Jr\"\n";
  for (const char* ids : {"natural", "random", "degree"}) {
    const Names solve = {"solve",         people(), "--algorithm", "follow", "--param",
                         "leader=Cy, Jr", "--ids",  ids,           "--start"};
    const auto from = [&](const std::string& start) {
      Names words = solve;
      words.push_back(start);
      return own(words);
    };
    EXPECT_EQ(from("random").output, expected) << ids;
    EXPECT_EQ(from("repair:2").output, expected) << ids;
    EXPECT_THAT(from(file("s.csv", expected)).errors, HasSubstr("2 followers, 0 moves")) << ids;
  }
  EXPECT_EQ(own({"verify", people(), path("s.csv"), "--problem", "followers", "--param", "LEADER=Cy, Jr"}).status, 0);
  EXPECT_EQ(own({"verify", people(), path("s.csv"), "--problem", "followers"}).output,
            "invalid: node bob points at Cy, Jr\n");
}

TEST_F(OwnProblem, NoNodeIsReadAsOtherToolsWriteIt) {
  for (const char* text : {"1,\n2,1\n3,\n", "node;value\n1;NA\n2;1.0\n3;none\n", "-1\n1\n-1\n"})
    EXPECT_EQ(own({"verify", "path:nodes=3", file("s.csv", text), "--problem", "followers"}).status, 0) << text;
  EXPECT_THAT(own({"verify", "path:nodes=3", file("s.csv", "1,\n2,7\n3,\n"), "--problem", "followers"}).errors,
              HasSubstr("s.csv:2: the value must be a node of the graph"));
}

TEST_F(OwnProblem, BadParametersAreRefusedWithTheirCause) {
  for (const auto& [algorithm, word, cause] : {std::tuple{"follow", "leader=zed", "has no node 'zed' to be the leader"},
                                               {"follow", "leeder=ann", "did you mean 'leader'"},
                                               {"follow", "leader", "NAME=VALUE"},
                                               {"blink", "top=9", "top must be from 1 to 3"},
                                               {"blink", "top=1,top=2", "given twice"},
                                               {"mis", "K=3", "mis takes no parameters"}}) {
    const ProcessResult result = own({"solve", people(), "--algorithm", algorithm, "--param", word});
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.errors, HasSubstr(cause));
  }
  EXPECT_THAT(own({"solve", people(), "--algorithm", "follow", "--start", "full"}).errors,
              HasSubstr("no start 'full'"));
}

TEST_F(OwnProblem, SuitesMergeAndMultiplyParameters) {
  const std::string head =
      "parameters: {stuck: 7, leader: 1}\ngraphs: [{family: path, nodes: 5, parameters: {leader: [2, 3]}}]\n";
  Names chosen;
  for (const Case& each : suite_of(head + "runs: [{algorithm: [follow, blink, mis], parameters: {top: 1}}]").cases)
    chosen.push_back(each.describe().algorithm + " " + each.describe().parameters);
  EXPECT_THAT(chosen, testing::ElementsAre("follow leader=2", "follow leader=3", "blink stuck=7,top=1", "mis "));
  for (const auto& [runs, cause] :
       {std::pair{"[{algorithm: follow}]", "s.yaml:1: unknown parameter of this suite 'stuck'"},
        {"[{algorithm: blink}, {algorithm: follow, parameters: {top: 1}}]", "s.yaml:3: unknown parameter of follow"},
        {"[{algorithm: follow, parameters: {leader: 6}}]", "s.yaml:3: path:nodes=5 has no node '6'"}}) {
    const std::string text = head + "runs: " + runs;
    EXPECT_THAT(error_of([&] { suite_of(text); }), HasSubstr(cause));
  }
}

TEST_F(OwnProblem, IsRunComparedAndReported) {
  const std::string suite = file("s.yaml",
                                 "repetitions: 2\nstart: [clean, random]\ngraphs: [star:nodes=30]\nruns:\n"
                                 "- {algorithm: follow, schedule: [async, lockstep], parameters: {leader: [1, 2]}}\n");
  EXPECT_THAT(own({"run", suite, "-o", path("r.csv")}).output, testing::ContainsRegex("follow +direct +clean"));
  const Rows rows = read_result_files({path("r.csv")});
  ASSERT_EQ(rows.size(), 16U);
  for (const Row& row : rows) {
    EXPECT_EQ(std::tuple(row.problem, row.status, row.better, row.size_unit, row.solution_size),
              std::tuple("followers", "ok", "larger", "followers", row.parameters == "leader=1" ? 29U : 1U));
  }
  EXPECT_EQ(ella({"compare", path("r.csv"), path("r.csv"), "--counts-only"}).status, 0);
  EXPECT_THAT(ella({"report", path("r.csv")}).output, HasSubstr("fewer followers than the best"));
}

TEST(OwnLibrary, SolvesVerifiesAndChecksValues) {
  const Graph graph = Graph::load("path:nodes=3");
  Options options;
  options.parameters = {{"leader", 2}};
  const std::vector<Value> values = solve(graph, "follow", options, own_registry()).values;
  EXPECT_EQ(values, (std::vector<Value>{no_node, 2, no_node}));
  const ProblemDefinition& problem = own_registry().find_problem("followers");
  EXPECT_EQ(verify(graph, problem, values, {}, options.parameters), std::nullopt);
  EXPECT_EQ(verify(graph, problem, {no_node, no_node, no_node}), "node 1 points at none");
  EXPECT_EQ(verify(graph, problem, {3, 0, 0}), "node 0 points outside the graph");
  EXPECT_THAT(error_of([&] { Stabilizer(graph, "follow", {}, own_registry()).set(0, 3); }),
              HasSubstr("a node below 3"));
}

TEST(OwnLibrary, AUsersAlgorithmTakesOverANewerBundledName) {
  Registry registry;
  add_rules<Blink>(registry, blink_claims("mds-reserve"));
  EXPECT_EQ(registry.find("mds-reserve").problem.name, "low-numbers");
  EXPECT_THAT(error_of([&] { add_rules<Blink>(registry, blink_claims("mds")); }), HasSubstr("registered already"));
  const ProblemMaker impostor = [] { return ProblemDefinition{"mis", ValueKind::node, verify_followers}; };
  EXPECT_THAT(error_of([&] { registry.add_problem(impostor); }), HasSubstr("registered already"));
}

TEST(OwnLibrary, TheBundledNamesStillServeInASwitch) {
  const auto is_set = [](Problem problem) {
    switch (problem) {
      case Problem::colouring:
        return false;
      default:
        return true;
    }
  };
  EXPECT_FALSE(is_set(ColourRules::problem));
  EXPECT_EQ(definition_of(Problem::two_ds).name, "2ds");
}

TEST(Legitimacy, ARunEndsInItsFirstLegitimateState) {
  const Algorithm& blink = own_registry().find("blink");
  const Instance apart(family("gnm:nodes=3,edges=0"));
  for (const Schedule schedule : every_rule_schedule()) {
    for (const Kernel kernel : {Kernel::direct, Kernel::tracked}) {
      if (!Method{&blink, schedule, kernel}.has_kernel(kernel)) continue;
      const auto run = [&](Value stuck, const std::vector<Value>& start) {
        return run_from({&blink, schedule, kernel}, apart.with_parameters({1, stuck, 1}), {start, {}}).outcome;
      };
      EXPECT_EQ(std::pair(run(99, {5, 0, 1}).rounds, run(99, {5, 0, 1}).moves), std::pair(Count{4}, Count{12}));
      EXPECT_EQ(run(99, {1, 0, 1}).moves, 0U);
      EXPECT_EQ(run(2, {5, 5, 5}).status, Status::invalid);
    }
  }
}

TEST(Legitimacy, TheCheckerFindsEachWayToFail) {
  const Algorithm& blink = own_registry().find("blink");
  const auto failures = [&](Daemon daemon, Node nodes, const Names& parameters) {
    CheckOptions options{daemon, nodes};
    options.parameters = ParameterChoice::parse(parameters, blink.all_parameters(), "blink");
    std::vector<Property> properties;
    for (const Counterexample& failure : check_rules(blink, options).failures) properties.push_back(failure.property);
    return properties;
  };
  using testing::ElementsAre;
  EXPECT_THAT(failures(Daemon::synchronous, 3, {}), ElementsAre());
  EXPECT_THAT(failures(Daemon::stale, 2, {}), ElementsAre());
  EXPECT_THAT(failures(Daemon::synchronous, 1, {"top=2"}), ElementsAre(Property::legitimate_stays));
  EXPECT_THAT(failures(Daemon::synchronous, 1, {"stuck=2"}), ElementsAre(Property::final_is_legitimate));
  EXPECT_THAT(failures(Daemon::synchronous, 1, {"limit=2"}), ElementsAre(Property::legitimate_is_optimal));
  EXPECT_THAT(failures(Daemon::stale, 1, {"top=2"}), testing::Contains(Property::becomes_legitimate));
  // This daemon may pick one blinking node for ever.
  EXPECT_THAT(failures(Daemon::central, 2, {}), ElementsAre(Property::becomes_legitimate));
}

TEST(OwnChecks, TryEveryNodeForOneThatIsNotChosen) {
  const Algorithm& follow = own_registry().find("follow");
  CheckOptions options{Daemon::distributed, 3};
  EXPECT_EQ(check_rules(follow, options).lines.back().count, 24U);
  options.parameters = ParameterChoice::parse({"leader=3"}, follow.all_parameters(), "follow");
  EXPECT_EQ(check_rules(follow, options).lines.size(), 1U);
  Algorithm picky = follow;
  picky.problem.is_in_domain = [](const Network& graph) { return graph.max_degree > 2; };
  EXPECT_THAT(error_of([&] { check_rules(picky, options); }), HasSubstr("no graph of this search"));
}

}  // namespace
}  // namespace ella::detail
