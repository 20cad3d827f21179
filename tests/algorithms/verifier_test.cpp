#include "ella/harness/check/small_graphs.hpp"
#include "ella/inputs/base/random.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

// The definitions, on sets as bits.
bool is_feasible(Problem problem, const Instance& instance, Word set) {
  const HostGraph& graph = instance.graph();
  const ServiceSets services = instance.services().sets();
  for (Node i = 0; i < graph.nodes(); ++i) {
    const bool is_in = (set >> i & 1) != 0;
    Word served = 0;
    for (const Node j : graph.neighbours(i)) {
      const bool other_is_in = (set >> j & 1) != 0;
      if (problem == Problem::mis && is_in && other_is_in) return false;
      if (problem == Problem::mvc && !is_in && !other_is_in) return false;
      served |= other_is_in ? services.offered(j, 0) : 0;
    }
    if (problem != Problem::mis && problem != Problem::mvc && !is_in && (services.demanded(i, 0) & ~served) != 0)
      return false;
  }
  return true;
}

bool is_optimal_by_brute_force(Problem problem, const Instance& instance, Word set) {
  const Node nodes = instance.graph().nodes();
  for (Node j = 0; j < nodes; ++j) {
    if ((set >> j & 1) != (problem == Problem::mis ? 1U : 0U) && is_feasible(problem, instance, set ^ bit_of(j)))
      return false;
    for (Node k = 0; k < j && problem == Problem::two_ds; ++k) {
      for (Node i = 0; i < nodes && (set >> j & set >> k & 1) != 0; ++i) {
        if (is_feasible(problem, instance, (set ^ bit_of(j) ^ bit_of(k)) | bit_of(i))) return false;
      }
    }
  }
  return is_feasible(problem, instance, set);
}

TEST(Verifier, AgreesWithBruteForceOnEverySet) {
  for (std::uint64_t seed = 0; seed < (is_scaled_down ? 40 : 400); ++seed) {
    const auto nodes = static_cast<Node>(1 + seed % 9);
    Random random(seed, Purpose::sample, 0);
    const HostGraph graph = graph_of_pairs(nodes, [&](int) { return random.below(10) < 2 + seed % 4; });
    for (const Problem problem : {Problem::mis, Problem::mvc, Problem::sdmds, Problem::two_ds}) {
      const ProblemDefinition definition = definition_of(problem);
      const Instance instance(
          graph, problem == Problem::sdmds && seed % 2 == 0 ? generate_services(nodes, 3, 0.5, seed) : Services());
      for (Word set = 0; set < Word{1} << nodes; ++set) {
        std::vector<Value> values(nodes);
        for (Node i = 0; i < nodes; ++i) values[i] = set >> i & 1;
        const auto violation = find_violation(definition, instance.network(), values.data());
        ASSERT_EQ(!violation, is_optimal_by_brute_force(problem, instance, set))
            << definition.name << ", seed " << seed << ", set " << set;
        ASSERT_EQ(!violation || !violation->is_infeasible, is_feasible(problem, instance, set));
      }
    }
  }
}

TEST(Verifier, NamesTheNodeThatBreaksASolution) {
  const Instance path(family("path:nodes=3"));
  EXPECT_EQ(fault_in(Problem::mis, path, {1, 1, 0}), "node 1 and its neighbour 2 are both in the set");
  EXPECT_THAT(fault_in(Problem::mis, path, {1, 0, 0}), HasSubstr("node 3 could join"));
  EXPECT_THAT(fault_in(Problem::mis, path, {1, 0, 2}), HasSubstr("node 3 is neither"));
  EXPECT_THAT(fault_in(Problem::two_ds, path, {1, 0, 1}), HasSubstr("node 2 could replace the two members 1 and 3"));
  EXPECT_EQ(fault_in(Problem::colouring, path, {1, 2, 1}), "");
  EXPECT_THAT(fault_in(Problem::colouring, path, {1, 2, 2}), HasSubstr("node 2 has the same colour"));
  EXPECT_THAT(fault_in(Problem::colouring, path, {1, 3, 1}), HasSubstr("node 2 could take a lower colour"));
  EXPECT_THAT(fault_in(Problem::colouring, path, {0, 1, 2}), HasSubstr("node 1 has no colour"));
}

// Ranks rely on this: a fault is found by whoever owns the node, and by nobody who has only a copy.
TEST(Verifiers, JudgeOnlyTheNodesThatARankOwns) {
  const Instance path(path_through({1, 2, 3, 4, 5}));
  const std::vector<std::pair<Problem, std::vector<Value>>> wrong_at_the_end = {
      {Problem::mis, {1, 0, 1, 0, 0}}, {Problem::sdmds, {1, 0, 1, 0, 0}}, {Problem::colouring, {1, 2, 1, 2, 3}}};
  for (const auto& [problem, values] : wrong_at_the_end) {
    for (Node owned = 0; owned < 5; ++owned) {
      std::vector<std::uint8_t> is_copy(5, 1);
      is_copy[owned] = 0;
      Network network = path.network();
      network.is_copy = is_copy.data();
      EXPECT_EQ(find_violation(definition_of(problem), network, values.data()).has_value(), owned == 4);
    }
  }
}

}  // namespace
}  // namespace ella::detail
