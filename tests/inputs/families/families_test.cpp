#include <map>
#include <numeric>
#include <set>

#include "ella/inputs/graph/ids.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

std::map<Node, Node> degree_counts(const HostGraph& graph) {
  std::map<Node, Node> counts;
  for (Node i = 0; i < graph.nodes(); ++i) ++counts[graph.degree(i)];
  return counts;
}

// The share of paths of two edges that a third edge closes.
double clustering(const HostGraph& graph) {
  double closed = 0;
  double all = 0;
  for (Node i = 0; i < graph.nodes(); ++i) {
    for (const Node j : graph.neighbours(i)) {
      for (const Node k : graph.neighbours(i).above(j)) ++all, closed += graph.neighbours(j).contains(k) ? 1 : 0;
    }
  }
  return closed / all;
}

using Counts = std::map<Node, Node>;

TEST(Families, GnmHasExactlyItsEdgesAndFavoursNoPair) {
  for (const Offset edges : {0, 1, 777, 4949, 4950})
    EXPECT_EQ(family("gnm:nodes=100,edges=" + std::to_string(edges)).edges(), edges);
  std::map<std::string, int> seen;
  for (int seed = 0; seed < 4000; ++seed) ++seen[family("gnm:nodes=4,edges=3,seed=" + std::to_string(seed)).hash()];
  EXPECT_EQ(seen.size(), 20U);
  for (const auto& entry : seen) EXPECT_NEAR(entry.second, 200, 60);
}

TEST(Families, GnpHasBinomialDegrees) {
  const HostGraph graph = family("gnp:nodes=40000,p=0.0001");
  EXPECT_NEAR(static_cast<double>(graph.edges()), 80000, 1200);
  EXPECT_NEAR(degree_counts(graph)[0], 40000 * std::exp(-4.0), 120);
  EXPECT_EQ(family("gnp:nodes=30,p=1").edges(), 435U);
  EXPECT_EQ(family("gnp:nodes=30,p=0").edges(), 0U);
}

TEST(Families, RmatAndPreferentialAttachmentHaveHubs) {
  const HostGraph rmat = family("rmat:nodes=4096,degree=32");
  EXPECT_GT(rmat.max_degree(), 1000U);
  EXPECT_GT(degree_counts(rmat)[0], 400U);
  const HostGraph grown = family("barabasi-albert:nodes=20000,degree=6");
  EXPECT_EQ(grown.edges(), 3U * (20000 - 3));
  EXPECT_NEAR(degree_counts(grown)[3], 20000 * 0.4, 400);  // 2 / (m + 2) of the nodes keep the least degree.
}

TEST(Families, WattsStrogatzAndGeometricAreClustered) {
  EXPECT_DOUBLE_EQ(clustering(family("watts-strogatz:nodes=500,degree=6,p=0")), 0.6);
  EXPECT_NEAR(clustering(family("watts-strogatz:nodes=5000,degree=6,p=0.1")), 0.6 * 0.9 * 0.9 * 0.9, 0.03);
  EXPECT_EQ(family("watts-strogatz:nodes=21,degree=16,p=1").edges(), 168U);
  const HostGraph geometric = family("geometric:nodes=10000,degree=10");
  EXPECT_NEAR(static_cast<double>(geometric.edges()), 50000, 1000);
  EXPECT_NEAR(clustering(geometric), 0.5865, 0.02);
}

TEST(Families, RegularHasOneDegree) {
  for (Node nodes = 1; nodes <= 14; ++nodes) {
    for (Node degree = 0; degree < nodes; degree += nodes % 2 + 1) {
      EXPECT_EQ(degree_counts(family("regular:nodes=" + std::to_string(nodes) + ",degree=" + std::to_string(degree))),
                (Counts{{degree, nodes}}));
    }
  }
  EXPECT_EQ(degree_counts(family("regular:nodes=5000,degree=31")), (Counts{{31, 5000}}));
}

TEST(Families, FixedShapesHaveTheirDegrees) {
  EXPECT_EQ(degree_counts(family("grid2d:nodes=25")), (Counts{{2, 4}, {3, 12}, {4, 9}}));
  EXPECT_EQ(degree_counts(family("grid3d:nodes=27")), (Counts{{3, 8}, {4, 12}, {5, 6}, {6, 1}}));
  EXPECT_EQ(family("path:nodes=4").hash(), path_through({1, 2, 3, 4}).hash());
  EXPECT_EQ(family("cycle:nodes=4").hash(), graph_of(4, {{1, 2}, {2, 3}, {3, 4}, {4, 1}}).hash());
  EXPECT_EQ(degree_counts(family("star:nodes=9")), (Counts{{1, 8}, {8, 1}}));
  EXPECT_EQ(degree_counts(family("complete:nodes=9")), (Counts{{8, 9}}));
}

TEST(Families, TreesJoinEachNodeToOneEarlierAndBipartiteEdgesCross) {
  const HostGraph tree = family("tree:nodes=500");
  for (Node i = 1; i < 500; ++i) EXPECT_EQ(tree.neighbours(i).below(i).size(), 1U);
  const HostGraph sides = family("bipartite:nodes=100,left=30,edges=900");
  EXPECT_EQ(sides.edges(), 900U);
  for (Node i = 0; i < 100; ++i) EXPECT_EQ(sides.neighbours(i).below(30).size(), i < 30 ? 0 : sides.degree(i));
}

TEST(Families, ImpossibleParametersAreRefusedWithTheCause) {
  for (const auto& [text, cause] :
       std::map<std::string, std::string>{{"gnm:nodes=10,edges=46", "at most 45"},
                                          {"gnm:nodes=10", "needs 'edges' or 'degree'"},
                                          {"gnm:edges=3", "needs 'nodes'"},
                                          {"gnm:nodes=10,edges=4,degree=2", "not both"},
                                          {"gnm:nodes=10,edgs=4", "did you mean 'edges'"},
                                          {"gmn:nodes=10", "unknown family"},
                                          {"gnm:nodes=-1,edges=4", "whole number"},
                                          {"gnp:nodes=10,p=2", "from 0 to 1"},
                                          {"regular:nodes=5,degree=3", "even product"},
                                          {"cycle:nodes=2", "at least 3"},
                                          {"barabasi-albert:nodes=10,degree=3", "even 'degree'"},
                                          {"bipartite:nodes=6,edges=10", "at most 9"},
                                          {"hubs:nodes=9,hubs=5", "half the nodes"},
                                          {"cliques:nodes=9,clique=1", "from 2"},
                                          {"complete:nodes=1000000", "memory"},
                                          {"path:nodes=9999999999", "limit"},
                                          {"path:nodes=3,nodes=4", "twice"}}) {
    EXPECT_THAT(error_of([&, request = text] { family(request); }), HasSubstr(cause)) << text;
  }
}

using PinnedFamilies = InFolder;

// Stored results name their graphs by these hashes, so a generator must never change.
TEST_F(PinnedFamilies, KeepTheirHashesOnEveryThreadCount) {
  std::ifstream pinned(source_folder() + "/tests/fixtures/v1/family_hashes.txt");
  std::set<std::string> names;
  for (std::string request, hash; pinned >> request >> hash;) {
    EXPECT_EQ(family(request).hash(), hash) << request;
    EXPECT_THAT(ella({"info", request, "--threads", "1"}).output, HasSubstr(hash)) << request;
    names.insert(request.substr(0, request.find(':')));
  }
  EXPECT_EQ(names.size(), families().size());
}

TEST(Ids, ArePermutationsAndDegreeIdsAreSorted) {
  const HostGraph graph = family("rmat:nodes=300,degree=6");
  std::vector<Node> identity(300);
  std::iota(identity.begin(), identity.end(), 0);
  const std::vector<Node> shuffled = assign_ids(graph, Ids::random, false, 1);
  EXPECT_TRUE(std::is_permutation(shuffled.begin(), shuffled.end(), identity.begin()));
  EXPECT_NE(shuffled, identity);
  const HostGraph high_first = relabel(graph, assign_ids(graph, Ids::degree, true, 1));
  const HostGraph low_first = relabel(graph, assign_ids(graph, Ids::degree, false, 1));
  for (Node i = 1; i < 300; ++i) {
    EXPECT_GE(high_first.degree(i), high_first.degree(i - 1));
    EXPECT_LE(low_first.degree(i), low_first.degree(i - 1));
  }
}

TEST(Ids, OfOneDegreeKeepTheirOrderInShuffledRuns) {
  const std::vector<Node> ids = assign_ids(family("cycle:nodes=20000"), Ids::degree, false, 1);
  std::vector<Node> sorted = ids;
  std::sort(sorted.begin(), sorted.end());
  EXPECT_NE(ids, sorted);
  for (Node i = 0; i < 20000; ++i) {
    ASSERT_EQ(sorted[i], i);
    ASSERT_TRUE(i % 1024 == 0 || ids[i] == ids[i - 1] + 1) << i;
  }
}

}  // namespace
}  // namespace ella::detail
