// Changes at a hub, whose row is too long to shift or read at each of them.
#include "ella/harness/measure/dynamic_solution.hpp"
#include "tests/changing_model.hpp"

namespace ella::detail {
namespace {

constexpr Node hub_leaves = ChangingRows::long_row + 1000;

TEST(Hubs, HaveTheRowsOfAGraphBuiltAfreshWheneverTheyAreRead) {
  const HostGraph first = family("hubs:nodes=" + std::to_string(hub_leaves));
  EdgeSet model(first, 1);
  ChangingGraph graph(first);
  const std::vector<Node> hubs = [&] {
    std::vector<Node> found;
    for (Node i = 0; i < first.nodes(); ++i) {
      if (first.degree(i) >= ChangingRows::long_row) found.push_back(i);
    }
    return found;
  }();
  ASSERT_EQ(hubs.size(), 2U);
  // The rows shrink to below a long one's length, and grow again.
  for (Node step = 0; step < 60; ++step) {
    EdgeCounts expected;
    EdgeChanges batch, made;
    for (Node k = model.below(500); k > 0; --k) {
      const Node other = model.below(4) > 0 ? model.below(model.nodes) : model.below(2) > 0 ? hubs[0] : model.below(9);
      model.apply(batch.emplace_back(EdgeChange{hubs[k % 2], other, model.below(60) < step}), expected);
    }
    const EdgeCounts counts = step % 11 == 10 ? graph.merge(batch.data(), batch.size())
                                              : graph.change_in_place(batch.data(), batch.size(), made);
    ASSERT_EQ(as_list(counts), as_list(expected)) << step;
    const HostGraph fresh = model.build();
    for (const Node hub : hubs) ASSERT_EQ(graph.rows().degree(hub), fresh.degree(hub));
    if (step % 4 == 1) {
      ASSERT_EQ(all_rows(graph.rows()), all_rows(fresh.adjacency())) << step;
    } else if (step % 4 == 3) {
      ASSERT_EQ((step % 8 == 3 ? graph.snapshot() : graph.pack()).hash(), fresh.hash()) << step;
    }
  }
}

class HubsUnderChange : public testing::TestWithParam<const char*> {
 protected:
  Method method_ = method_of(GetParam());
};

// A solver that reads the row sorts its backlog in.
TEST_P(HubsUnderChange, AreNotReadWhenLeavesComeAndGo) {
  DynamicSolution solution(method_, Instance(family("star:nodes=" + std::to_string(hub_leaves))),
                           std::vector<Value>(hub_leaves, 1), false);
  solution.repair(60);
  int readings = 0;
  for (Node k = 0; k < 400; ++k) {
    const Node first = 1 + k % 200 * 2;
    const EdgeChanges batch = {{0, first, k >= 200}, {first + 1, 0, k >= 200}};
    solution.change_edges(batch.data(), batch.size(), true);
    ASSERT_EQ(solution.repair(60).status, Status::ok);
    readings += solution.graph().rows().backlogs == nullptr ? 1 : 0;
  }
  EXPECT_LT(readings, 40);
  EXPECT_EQ(fault_in(method_.algorithm->problem, solution.snapshot(), solution.values()), "");
}

// Among few nodes, so that the hubs lose the last neighbour of a colour, and their last private node.
TEST_P(HubsUnderChange, StillMoveWhenTheyMust) {
  const HostGraph first = family("hubs:hubs=3,nodes=" + std::to_string(hub_leaves));
  DynamicSolution solution(method_, Instance(first), std::vector<Value>(first.nodes(), 1), false);
  solution.repair(60);
  EdgeSet dice(HostGraph(), 2);
  const auto draw = [&] { return dice.below(2) == 0 ? dice.below(7) : first.nodes() - 1 - dice.below(7); };
  for (int step = 0; step < (is_scaled_down ? 100 : 1500); ++step) {
    EdgeChanges batch;
    for (Node k = 1 + dice.below(3); k > 0; --k) batch.push_back({draw(), draw(), dice.below(2) == 0});
    solution.change_edges(batch.data(), batch.size(), true);
    if (step % 50 == 49) solution.set(draw(), 1);
    ASSERT_EQ(solution.repair(60).status, Status::ok);
    ASSERT_EQ(fault_in(method_.algorithm->problem, solution.snapshot(), solution.values()), "") << step;
  }
}

INSTANTIATE_TEST_SUITE_P(Tuned, HubsUnderChange, testing::Values("mis", "mvc", "mds", "colouring", "2ds"));

}  // namespace
}  // namespace ella::detail
