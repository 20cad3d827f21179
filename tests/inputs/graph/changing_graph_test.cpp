#include "ella/inputs/graph/changing_graph.hpp"

#include "ella/inputs/states/churn.hpp"
#include "tests/changing_model.hpp"

namespace ella::detail {
namespace {

TEST(ChangingGraph, HasTheRowsOfAGraphBuiltAfreshWhicheverWayItChanges) {
  for (const char* name : {"gnm:nodes=5000,edges=9000", "star:nodes=300", "path:nodes=2", "gnm:nodes=40,edges=0"}) {
    const HostGraph first = family(name);
    const std::string first_hash = first.hash();
    EdgeSet model(first, 3);
    ChangingGraph graph(first);
    for (int step = 0; step < 60; ++step) {
      if (step % 7 == 6) graph.add_nodes(3), model.nodes += 3;
      EdgeCounts expected;
      const EdgeChanges batch = model.draw(step % 5 == 0 ? 5000 : 30, expected);
      EdgeChanges made;
      const bool merges = step % 4 == 1;
      const EdgeCounts counts =
          merges ? graph.merge(batch.data(), batch.size()) : graph.change_in_place(batch.data(), batch.size(), made);
      ASSERT_EQ(as_list(counts), as_list(expected)) << name << " " << step;
      ASSERT_EQ(made.size(), merges ? 0 : counts.inserted + counts.erased);
      const HostGraph fresh = model.build();
      ASSERT_EQ(all_rows(graph.rows()), all_rows(fresh.adjacency())) << name << " " << step;
      ASSERT_EQ(graph.edges(), fresh.edges());
      ASSERT_EQ((step % 9 == 0 ? graph.pack() : graph.snapshot()).hash(), fresh.hash());
    }
    EXPECT_EQ(first.hash(), first_hash);
  }
}

// Large enough that laying out gives pages back, which must not be those of a copy.
TEST(ChangingGraph, LeavesItsSnapshotsAloneAndLosesNoRowToFreedPages) {
  const HostGraph first = family("gnm:nodes=150000,edges=900000");
  const Churn churn = draw_churn(first, 200'000, 1);
  ChangingGraph graph(first);
  EdgeChanges made;
  graph.change_in_place(churn.changes.data(), 50'000, made);
  const HostGraph kept = graph.pack();
  const std::string kept_hash = kept.hash();
  graph.change_in_place(churn.changes.data() + 50'000, 50'000, made);
  graph.merge(churn.changes.data() + 100'000, 50'000);
  graph.change_in_place(churn.changes.data() + 150'000, 50'000, made);
  EXPECT_EQ(graph.pack().hash(), churn.graph.hash());
  EXPECT_EQ(kept.hash(), kept_hash);
}

TEST(ChangingGraph, StaysWithinTwiceTheFixedGraphAsEdgesComeAndGo) {
  const auto fixed_bytes = [](const ChangingGraph& graph) { return 8 * (graph.nodes() + graph.edges()); };
  for (const char* name : {"gnm:nodes=20000,edges=100000", "path:nodes=20000", "star:nodes=20000"}) {
    const HostGraph first = family(name);
    const Churn churn = draw_churn(first, is_scaled_down ? 100'000 : 1'000'000, 1);
    ChangingGraph graph(first);
    EdgeChanges made;
    for (std::size_t k = 0; k < churn.changes.size(); k += 1000) {
      graph.change_in_place(churn.changes.data() + k, 1000, made);
      ASSERT_LE(graph.bytes(), 2 * fixed_bytes(graph)) << name << " " << k;
    }
    for (Node i = 0; i < graph.nodes(); ++i) {
      for (const Node j : churn.graph.neighbours(i).above(i)) {
        const EdgeChange erasure{i, j, false};
        graph.change_in_place(&erasure, 1, made);
        ASSERT_LE(graph.bytes(), 2 * fixed_bytes(graph) + 16384) << name;
      }
    }
    EXPECT_EQ(graph.edges(), 0U);
  }
}

TEST(Churn, IsSeededHalfInsertionsAndAlwaysHasAnEffect) {
  for (const char* name : {"gnm:nodes=50,edges=100", "complete:nodes=40", "gnm:nodes=9,edges=0", "path:nodes=2"}) {
    const HostGraph graph = family(name);
    const Churn churn = draw_churn(graph, 400, 5);
    EdgeSet model(graph, 0);
    EdgeCounts counts;
    for (const EdgeChange& change : churn.changes) model.apply(change, counts);
    EXPECT_EQ(counts.inserted + counts.erased, 400U) << name;
    EXPECT_NEAR(static_cast<double>(counts.inserted), 200, 1) << name;
    EXPECT_EQ(churn.graph.hash(), model.build().hash()) << name;
    EXPECT_EQ(churn.graph.hash(), draw_churn(graph, 400, 5).graph.hash());
  }
  const HostGraph graph = family("gnm:nodes=50,edges=100");
  EXPECT_NE(draw_churn(graph, 10, 1).graph.hash(), draw_churn(graph, 10, 2).graph.hash());
  EXPECT_THAT(error_of([] { draw_churn(family("path:nodes=1"), 1, 1); }), HasSubstr("at least two nodes"));
}

}  // namespace
}  // namespace ella::detail
