// Graphs that change, through the library.
#include "ella/ella.hpp"
#include "ella/harness/check/check.hpp"
#include "ella/harness/measure/dynamic_solution.hpp"
#include "ella/inputs/states/churn.hpp"
#include "tests/changing_model.hpp"
#include "tests/harness/textbook_rules.hpp"

namespace ella::detail {

// A matching in which a node trusts that it points at a neighbour.
inline ProblemDefinition pairs() {
  return {"pairs", ValueKind::node, [](const Network& graph, const Value* partner) -> Finding {
            for (Node i = 0; i < graph.nodes; ++i) {
              const Node j = partner[i];
              if (j != no_node && (partner[j] != i || !graph.neighbours(i).contains(j))) return infeasible("{0}", i);
              for (const Node k : graph.neighbours(i)) {
                if (j == no_node && partner[k] == no_node) return not_optimal("{0} and {1}", i, k);
              }
            }
            return std::nullopt;
          }};
}

struct TrustingPairs : NodeRules {
  static constexpr auto problem = pairs;
  static constexpr bool has_status = true;

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    return ForgetfulMatching::step(g, i);
  }
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return step(g, i).is_enabled();
  }
};

// Each node holds the number of nodes plus the degrees of its neighbours, which a distant change alters.
inline ProblemDefinition degree_sums() {
  return {"degree-sums", ValueKind::number, [](const Network& graph, const Value* values) -> Finding {
            for (Node i = 0; i < graph.nodes; ++i) {
              Value sum = graph.nodes;
              for (const Node j : graph.neighbours(i)) sum += graph.degree(j);
              if (values[i] != sum) return infeasible("{0}", i);
            }
            return std::nullopt;
          }};
}

struct SumDegrees : NumberRules {
  static constexpr auto problem = degree_sums;
  static constexpr bool has_status = true;

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    State sum = g.nodes();
    for (const Node j : g.neighbours(i)) sum += g.neighbours(j).size();
    return sum == g.state(i) ? stay() : become(i, sum);
  }
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return step(g, i).is_enabled();
  }
};

// A minimal dominating set whose status says nothing, and whose guard reads two hops.
template <int Radius>
struct VagueDomination : SetRules {
  static constexpr auto problem = Problem::sdmds;
  static constexpr bool has_status = true;
  static constexpr int rest_radius = Radius;

  template <class G>
  ELLA_INLINE static Step step(const G& g, Node i) {
    if (!has_in_neighbour(g, i)) return g.state(i) == out ? become(i, in) : stay();
    const auto needs_i = [&](Node j) { return g.state(j) == out && g.count(0, j, 2) < 2; };
    return g.state(i) == in && !g.any_neighbour(i, needs_i) ? become(i, out) : stay();
  }
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& /*g*/, Node /*i*/) {
    return 1;
  }
};

namespace {

const Registry& with_own_rules() {
  static const Registry registry = [] {
    Registry own;
    add_rules<TrustingPairs>(own, {"trusting-pairs", "", {Schedule::exclusive}});
    add_rules<SumDegrees>(own, {"sum-degrees", "", {Schedule::async, Schedule::lockstep}});
    add_rules<VagueDomination<-1>>(own, {"vague-mds", "", {Schedule::exclusive}});
    return own;
  }();
  return registry;
}

std::vector<Method> methods_under_change() {
  std::vector<Method> methods;
  for (const Algorithm& algorithm : with_own_rules().all()) {
    for (const Schedule schedule : algorithm.is_faulty ? std::vector<Schedule>() : algorithm.schedules) {
      for (const Kernel kernel : {Kernel::tuned, Kernel::tracked, Kernel::direct}) {
        const Method method{&algorithm, schedule, kernel};
        const bool is_wanted = kernel == Kernel::tuned ? method.is_hand_tuned()
                               : kernel == Kernel::direct
                                   ? algorithm.name == "mis" || algorithm.name == "trusting-pairs"
                                   : true;
        if (is_wanted && method.has_kernel(kernel)) methods.push_back(method);
      }
    }
  }
  return methods;
}

class UnderChange : public testing::TestWithParam<Method> {
 protected:
  static const ProblemDefinition& problem() { return GetParam().algorithm->problem; }

  static ServiceChange draw_services(EdgeSet& model, Services& services) {
    ServiceChange change{model.below(model.nodes), {}, {}};
    services.clear(change.node);
    for (std::size_t service = 0; service < services.count(); ++service) {
      if (model.below(2) == 0) services.add_service(change.node, change.offered.emplace_back(service));
      if (model.below(2) == 0) services.add_demand(change.node, change.demanded.emplace_back(service));
    }
    return change;
  }

  static void strike(Stabilizer& kept, const EdgeSet& model, const Services& services, std::uint64_t seed) {
    const Instance now(model.build(), services);
    for (const Fault& fault : draw_faults(problem(), now.network(), 1 + seed % 3, seed))
      kept.set(fault.node, fault.value);
  }

  static void follow(const std::string& name, std::uint64_t seed, int batches) {
    const Graph first(family(name));
    const std::string first_hash = first.rows().hash();
    EdgeSet model(first.rows(), seed);
    Options options{GetParam().schedule, GetParam().kernel};
    if (GetParam().algorithm->takes_services)
      options.services = generate_services(model.nodes, 1 + seed % 3, 0.5, seed);
    Services services = options.services;
    Stabilizer kept(first, GetParam().algorithm->name, options, with_own_rules());
    ASSERT_EQ(kept.solve().status, Status::ok);

    for (int batch = 0; batch < batches; ++batch) {
      SCOPED_TRACE(name + ", seed " + std::to_string(seed) + ", batch " + std::to_string(batch));
      const Node old_nodes = model.nodes;
      if (model.below(4) == 0) strike(kept, model, services, seed + batch);
      if (model.below(4) == 0) {
        EdgeCounts counts;
        Offset made = 0;
        for (const auto [from, to, is_insertion] : model.draw(3, counts))
          made += (is_insertion ? kept.insert_edge(from, to) : kept.erase_edge(from, to)) ? 1 : 0;
        ASSERT_EQ(made, counts.inserted + counts.erased);
        if (model.below(2) == 0) strike(kept, model, services, seed + 2 * batch);
      }
      Changes changes;
      model.nodes += changes.new_nodes = model.below(8) == 0 ? 1 + model.below(2) : 0;
      services.add_nodes(changes.new_nodes);
      if (!services.is_plain() && model.below(3) == 0) changes.services.push_back(draw_services(model, services));
      EdgeCounts counts;
      changes.edges = model.draw(model.below(6), counts);
      // So many that they are merged, and then undone, so that the graph stays sparse.
      for (Node k = 0; batch % 20 == 11 && k < 1000; ++k) {
        const EdgeChange change{k % 3, 3 + k % 2, k < 990};
        model.apply(changes.edges.emplace_back(change), counts);
      }

      const std::vector<Value> before = kept.values();
      const Update update = kept.update(changes);
      const std::vector<Value> after = kept.values();
      ASSERT_EQ(update.outcome.status, Status::ok);
      ASSERT_EQ(as_list(update.edges), as_list(counts));
      const Instance fresh(model.build(), services);
      ASSERT_EQ(kept.graph().rows().hash(), fresh.graph().hash());
      ASSERT_EQ(fault_in(problem(), fresh, after), "");
      std::vector<Node> changed;
      for (Node i = 0; i < model.nodes; ++i) {
        if (i >= old_nodes || before[i] != after[i]) changed.push_back(i);
      }
      ASSERT_EQ(update.changed, changed);
    }
    EXPECT_EQ(first.rows().hash(), first_hash);
  }
};

TEST_P(UnderChange, IsOptimalAfterEveryBatchOnAGraphBuiltAfresh) {
  const Engine* dynamic = GetParam().dynamic_engine({});
  const bool has_own_dynamic = dynamic != nullptr && starts_with(dynamic->name, "keeper");
  const bool has_dear_guards = problem().name == "2ds" && !GetParam().is_hand_tuned();
  const Names small = {"gnm:nodes=12,edges=14", "star:nodes=9"};
  const Names all = {"gnm:nodes=12,edges=14", "gnm:nodes=60,edges=150", "hubs:nodes=150", "path:nodes=40"};
  std::uint64_t seed = 0;
  for (int turn = 0; turn < (has_own_dynamic && !is_scaled_down ? 12 : 1); ++turn) {
    for (const std::string& name : has_dear_guards ? small : all) follow(name, ++seed, is_scaled_down ? 25 : 80);
  }
}

INSTANTIATE_TEST_SUITE_P(Every, UnderChange, testing::ValuesIn(methods_under_change()), name_of_method);

// A dynamic solver that looked at every node would reach its work limit.
TEST(DynamicSolvers, RepairAFewChangesWithoutAWholeRun) {
  const HostGraph graph = family("gnm:nodes=30000,edges=90000");
  const Churn churn = draw_churn(graph, 80, 1);
  for (const Method& method : methods_under_change()) {
    const Algorithm& algorithm = *method.algorithm;
    const Instance instance(graph, algorithm.takes_services ? generate_services(graph.nodes(), 3, 0.5, 1) : Services());
    const bool reads_far = algorithm.name == "vague-mds" || algorithm.name == "colouring-global" ||
                           (algorithm.name == "2ds" && method.engine().name != "async-2ds");
    if (method.dynamic_engine(instance.services()) == nullptr || reads_far) continue;
    DynamicSolution solution(method, instance, clean_values(algorithm.problem, instance.network()), false);
    ASSERT_EQ(solution.repair(300).status, Status::ok);
    for (std::size_t k = 0; k < churn.changes.size(); k += 20) {
      solution.change_edges(churn.changes.data() + k, 20, true);
      EXPECT_EQ(solution.repair(300).status, Status::ok);
      EXPECT_TRUE(solution.was_local()) << method.engine().name;
    }
    EXPECT_EQ(fault_in(algorithm.problem, instance.with_graph(churn.graph), solution.values()), "")
        << method.engine().name;
  }
}

TEST(DynamicSolvers, InLockstepMakeTheMovesAndRoundsOfAWholeRun) {
  const HostGraph graph = family("gnm:nodes=30000,edges=90000");
  const Churn churn = draw_churn(graph, 60, 1);
  for (const char* name : {"mis", "mvc", "mds", "colouring", "colouring-tiebreak", "turau-mis", "goddard-mis"}) {
    const Method method = method_of(name, Schedule::lockstep, Kernel::tracked);
    const Instance instance(graph);
    const Start start{run_from(method, instance, random_start(graph, method.algorithm->problem, 1)).values, {}};
    DynamicSolution solution(method, instance, start.values, true);
    solution.change_edges(churn.changes.data(), churn.changes.size(), true);
    const Outcome outcome = solution.repair(300);
    EXPECT_TRUE(solution.was_local()) << name;
    EXPECT_GT(outcome.moves, 0U) << name;
    EXPECT_EQ((Finished{outcome, solution.values()}), run_from(method, Instance(churn.graph), start)) << name;
  }
}

// The hub leaves, and every leaf must enter.
TEST(DynamicSolvers, GiveWayToAWholeRunWhenTheDamageIsLarge) {
  const Instance star(family("star:nodes=40000"));
  const Method method = method_of("mis");
  DynamicSolution solution(method, star, set_of(40000, {1}), true);
  solution.set(0, 0);
  solution.set(1, 1);
  EXPECT_EQ(solution.repair(300).status, Status::ok);
  EXPECT_FALSE(solution.was_local());
  EXPECT_EQ(solution.changed().size(), 39998U);
  EXPECT_EQ(fault_in(Problem::mis, star, solution.values()), "");
}

TEST(Changes, OutOfRangeAreRefusedWholeAndLeaveTheStateUsable) {
  Stabilizer kept(Graph::load("path:nodes=4"), "mis");
  kept.solve();
  Changes changes{1};
  changes.insert_edge(0, 4);
  changes.erase_edge(0, 5);
  EXPECT_THAT(error_of([&] { kept.update(changes); }), HasSubstr("node 5 is out of range for 5 nodes"));
  EXPECT_THAT(error_of([&] { kept.insert_edge(4, 0); }), HasSubstr("node 4 is out of range"));
  EXPECT_THAT(error_of([&] { kept.set_services(0, {}, {}); }), HasSubstr("mis takes no services"));
  EXPECT_THAT(error_of([&] { kept.add_nodes(max_nodes); }), HasSubstr("the limit is"));
  EXPECT_EQ(std::pair(kept.nodes(), kept.edges()), std::pair(Node{4}, Offset{3}));
  EXPECT_EQ(kept.add_nodes(), 4U);
  EXPECT_EQ(kept.update().changed, std::vector<Node>{4});
  EXPECT_EQ(kept.value(4), 1U);
}

TEST(Changes, MayComeBeforeTheFirstSolveAndBetweenWholeOnes) {
  Stabilizer kept(Graph(HostGraph{}), "sdmds");
  kept.add_nodes(3);
  kept.insert_edge(0, 1), kept.insert_edge(1, 2);
  EXPECT_EQ(kept.repair().status, Status::ok);
  EXPECT_EQ(verify(kept.graph(), Problem::sdmds, kept.values()), std::nullopt);
  EXPECT_THAT(error_of([&] { kept.set_services(0, {1}, {}); }), HasSubstr("service 1 is out of range: there are 1"));
  for (const Node i : {0, 2}) kept.set_services(i, {}, {0});
  kept.set_all({1, 1, 1});
  EXPECT_EQ(kept.solve().status, Status::ok);
  EXPECT_EQ(kept.values(), (std::vector<Value>{0, 1, 0}));
  EXPECT_EQ(verify(kept.graph(), Problem::sdmds, kept.values(), kept.services()), std::nullopt);
}

TEST(Faults, AreRepairedAlikeBeforeAndAfterCountsAreKept) {
  const Graph graph = Graph::load("gnm:nodes=2000,edges=8000");
  for (const char* name : {"mds", "2ds"}) {
    Stabilizer kept(graph, name);
    const ProblemDefinition& problem = bundled().find(name).problem;
    for (std::uint64_t turn = 0; turn < 40; ++turn) {
      if (turn % 25 == 0) kept.solve();
      for (const Fault& fault : draw_faults(graph.rows(), problem, 10, turn)) kept.set(fault.node, fault.value);
      ASSERT_EQ(kept.repair().status, Status::ok);
      ASSERT_EQ(verify(graph, problem, kept.values()), std::nullopt) << name << " " << turn;
    }
  }
}

TEST(RestRadius, IsTestedByTheChecker) {
  Registry registry;
  add_rules<VagueDomination<1>>(registry, {"too-near", "", {Schedule::exclusive}});
  const CheckReport report = check_rules(registry.find("too-near"), {Daemon::central, 4});
  ASSERT_EQ(report.failures.size(), 1U);
  EXPECT_EQ(report.failures[0].property, Property::rest_is_local);
  EXPECT_TRUE(check_rules(with_own_rules().find("vague-mds"), {Daemon::central, 3}).failures.empty());
}

}  // namespace
}  // namespace ella::detail
