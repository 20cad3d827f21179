// The random families in which an edge depends on those drawn before it.
#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/random.hpp"
#include "ella/inputs/families/models.hpp"

namespace ella::detail {
namespace {

Node edges_per_node(const ModelParameters& p, Offset most) {
  const Offset count = p.required_edges(Offset{p.nodes} * most);
  if (count == 0 || count % p.nodes != 0) {
    throw InputError("this family needs an even 'degree' of at least 2, or 'edges' that is a multiple of 'nodes'");
  }
  return static_cast<Node>(count / p.nodes);
}

// A regular multigraph as rows of equal length, whose loops and repeats are switched away.
class Pairing {
 public:
  Pairing(Node nodes, Node degree, std::uint64_t seed)
      : degree_(degree), ends_(Offset{nodes} * degree), random_(seed, Purpose::edges, 0) {
    const Permutation order(ends_.size(), seed, Purpose::shuffle);
    for_blocks("ella::generate::pair", ends_.size() / 2, 65536, [&](std::size_t begin, std::size_t end) {
      for (Offset k = begin; k < end; ++k) {
        const Offset a = order(2 * k);
        const Offset b = order(2 * k + 1);
        ends_[a] = Node(b / degree);
        ends_[b] = Node(a / degree);
      }
    });
  }

  /// False if it got stuck, which only tiny graphs do.
  bool make_simple() {
    const Offset nodes = degree_ == 0 ? 0 : ends_.size() / degree_;
    std::vector<Node> last_row(nodes, no_node);
    for (Node i = 0; i < nodes; ++i) {
      last_row[i] = i;
      for (Node* end = row(i); end != row(i + 1); ++end) {
        if (last_row[*end] == i && !switch_away(i, end)) return false;
        last_row[*end] = i;
      }
    }
    return true;
  }

  Node* row(Node i) { return ends_.data() + Offset{i} * degree_; }

 private:
  Node* find(Node i, Node j) { return std::find(row(i), row(i + 1), j); }

  // Replaces a-b and a random c-d by a-c and b-d, if both are new.
  bool switch_away(Node a, Node* end_at_a) {
    const Node b = *end_at_a;
    for (int attempt = 0; attempt < 1000; ++attempt) {
      const Offset place = random_.below(ends_.size());
      const auto c = Node(place / degree_);
      const Node d = ends_[place];
      if (c == a || c == b || d == a || d == b || c == d || find(a, c) != row(a + 1) || find(b, d) != row(b + 1))
        continue;
      *end_at_a = c;
      ends_[place] = a;
      *find(b, a) = d;
      *find(d, c) = b;
      return true;
    }
    return false;
  }

  Node degree_;
  std::vector<Node> ends_;
  Random random_;
};

}  // namespace

// As networkx: a star on the first m + 1 nodes, then m distinct targets a node, in proportion to their degrees.
ModelPlan plan_barabasi_albert(const ModelParameters& p) {
  const Node each = edges_per_node(p, p.nodes - Offset{1});
  const Offset count = Offset{each} * (p.nodes - each);
  return {count, [=] {
            std::vector<Edge> edges;
            edges.reserve(count);
            for (Node i = 1; i <= each; ++i) edges.push_back({0, i});
            std::vector<Node> last_joined(p.nodes, 0);
            for (Node i = each + 1; i < p.nodes; ++i) {
              Random random(p.seed, Purpose::edges, i);
              for (const Offset earlier = edges.size(); edges.size() < earlier + each;) {
                const Offset end = random.below(2 * earlier);
                const Node target = end % 2 == 0 ? edges[end / 2].from : edges[end / 2].to;
                if (last_joined[target] != i) edges.push_back({target, i});
                last_joined[target] = i;
              }
            }
            return in_blocks(edges);
          }};
}

// Node i may rewire only to nodes of its own half of the pairs, so no two nodes make the same edge, and each
// can draw alone.
ModelPlan plan_watts_strogatz(const ModelParameters& p) {
  const Node each = edges_per_node(p, p.nodes == 0 ? 0 : (p.nodes - 1) / 2);
  const Node far_distances = (p.nodes - 1) / 2 - each;
  const auto draw_row = [=](Offset i, std::vector<Edge>& edges) {
    Random random(p.seed, Purpose::edges, i);
    const auto row_start = static_cast<std::ptrdiff_t>(edges.size());
    Node rewired = 0;
    for (Node distance = 1; distance <= each; ++distance) {
      auto target = Node((i + distance) % p.nodes);
      if (random.real() < p.probability.value_or(0.1) && rewired++ < far_distances) {
        do {
          target = Node((i + each + 1 + random.below(far_distances)) % p.nodes);
        } while (std::any_of(edges.begin() + row_start, edges.end(), [&](Edge edge) { return edge.to == target; }));
      }
      edges.push_back({Node(i), target});
    }
  };
  return {Offset{each} * p.nodes, [=] { return edges_by_index(p.nodes, draw_row, 4096); }};
}

ModelPlan plan_regular(const ModelParameters& p) {
  const Offset count = p.required_edges(p.pairs());
  if (p.nodes == 0 || 2 * count % p.nodes != 0) {
    throw InputError(
        fmt::format("{} cannot give {} the same degree", counted(count, "edge"), counted(p.nodes, "node")));
  }
  return {count, [=] {
            // A dense one is the complement of a sparse one, where switches are easy to find.
            const auto degree = Node(2 * count / p.nodes);
            const bool is_dense = degree > p.nodes / 2;
            const Node drawn = is_dense ? p.nodes - 1 - degree : degree;
            Pairing pairing(p.nodes, drawn, p.seed);
            for (std::uint64_t retry = 1; !pairing.make_simple(); ++retry)
              pairing = Pairing(p.nodes, drawn, mix(p.seed, retry));
            const auto emit_row = [&](Offset index, std::vector<Edge>& edges) {
              const auto i = Node(index);
              std::sort(pairing.row(i), pairing.row(i + 1));
              const Neighbours earlier = Neighbours{pairing.row(i), pairing.row(i + 1)}.below(i);
              for (Node k = 0; k < (is_dense ? i : earlier.size()); ++k) {
                if (!is_dense || !earlier.contains(k)) edges.push_back({is_dense ? k : earlier[k], i});
              }
            };
            return edges_by_index(p.nodes, emit_row, 4096);
          }};
}

}  // namespace ella::detail
