// The random families whose edges can be drawn independently, and so in parallel.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/random.hpp"
#include "ella/inputs/families/models.hpp"

namespace ella::detail {
namespace {

// Numbers the pairs by their distance round a circle, which needs no square root.
Edge pair_at(Offset index, Node nodes) {
  const Offset from = index % nodes;
  const Offset to = from + index / nodes + 1;
  return {Node(from), Node(to < nodes ? to : to - nodes)};
}

// log((1 + z) / (1 - z)) for |z| <= 1/3, from basic operations: libm's last bit differs between libraries.
double log_of_ratio(double z) {
  double sum = 0;
  for (int k = 35; k > 0; k -= 2) sum = sum * z * z + 1.0 / k;
  return 2 * z * sum;
}

// log(1 - x) for 0 <= x < 1.
double log_of_complement(double x) {
  if (x <= 0.5) return log_of_ratio(-x / (2 - x));
  int exponent = 0;
  const double mantissa = std::frexp(1 - x, &exponent);
  return log_of_ratio((mantissa - 1) / (mantissa + 1)) + exponent * 0.6931471805599453;
}

Edge draw_rmat_edge(Random& random, int scale) {
  // Graph500's quadrants have the probabilities 0.57, 0.19, 0.19 and 0.05; these are their sums in 16 bits.
  constexpr Word first = 37356;
  constexpr Word second = 49807;
  constexpr Word third = 62259;
  Edge edge{0, 0};
  Word bits = 0;
  for (int level = 0; level < scale; ++level, bits >>= 16) {
    if (level % 4 == 0) bits = random.next();
    const Word draw = bits & 0xFFFF;
    edge.from = edge.from << 1 | Node{draw >= second};
    edge.to = edge.to << 1 | (Node{draw >= first} ^ Node{draw >= second} ^ Node{draw >= third});
  }
  return edge;
}

// Points with 31-bit coordinates, sorted into square cells at least one radius wide.
class TorusPoints {
 public:
  TorusPoints(Node nodes, double radius, std::uint64_t seed)
      : reach_(static_cast<Word>(radius * width)),
        side_(static_cast<Word>(std::max(1.0, std::min(1 / std::max(radius, 1e-9), std::sqrt(double(nodes)))))),
        points_(nodes),
        cell_starts_(side_ * side_ + 2) {
    std::vector<Point> drawn(nodes);
    for (Node i = 0; i < nodes; ++i) {
      const Word bits = Random(seed, Purpose::edges, i).next();
      drawn[i] = {Node(bits % width), Node((bits >> 32) % width), i};
      ++cell_starts_[cell_of(drawn[i]) + 2];
    }
    std::partial_sum(cell_starts_.begin(), cell_starts_.end(), cell_starts_.begin());
    for (const Point& point : drawn) points_[cell_starts_[cell_of(point) + 1]++] = point;
  }

  void join_near(std::size_t index, std::vector<Edge>& edges) const {
    const Point& point = points_[index];
    const Word cell = cell_of(point);
    const Word span = std::min<Word>(side_, 3);
    for (Word near = 0; near < span * span; ++near) {
      const Word row = (cell / side_ + side_ - 1 + near / span) % side_;
      const Word other_cell = row * side_ + (cell + side_ - 1 + near % span) % side_;
      for (Node k = cell_starts_[other_cell]; k < cell_starts_[other_cell + 1] && k < index; ++k) {
        const Point& other = points_[k];
        if (squared_gap(point.x, other.x) + squared_gap(point.y, other.y) < reach_ * reach_)
          edges.push_back({point.node, other.node});
      }
    }
  }

 private:
  static constexpr Word width = Word{1} << 31;
  struct Point {
    Node x, y, node;
  };

  static Word squared_gap(Word a, Word b) {
    const Word gap = std::min((a - b) % width, (b - a) % width);
    return gap * gap;
  }
  Word cell_of(const Point& point) const { return point.y * side_ / width * side_ + point.x * side_ / width; }

  Word reach_;
  Word side_;
  std::vector<Point> points_;
  std::vector<Node> cell_starts_;
};

}  // namespace

// The first m values of a permutation of all pairs are distinct without being compared.
ModelPlan plan_gnm(const ModelParameters& p) {
  const Offset count = p.required_edges(p.pairs());
  return {count, [=] {
            const Permutation order(p.pairs(), p.seed, Purpose::edges);
            return edges_by_index(
                count, [&](Offset k, std::vector<Edge>& edges) { edges.push_back(pair_at(order(k), p.nodes)); }, 65536,
                p.share);
          }};
}

ModelPlan plan_bipartite(const ModelParameters& p) {
  const Offset left = p.left.value_or(p.nodes / 2);
  if (left > p.nodes) throw InputError("'left' is more than 'nodes'");
  const Offset pairs = left * (p.nodes - left);
  const Offset count = p.edges ? p.required_edges(pairs) : pairs;
  return {count, [=] {
            const Permutation order(pairs, p.seed, Purpose::edges);
            return edges_by_index(count, [&](Offset k, std::vector<Edge>& edges) {
              const Offset pair = order(k);
              edges.push_back({Node(pair % left), Node(left + pair / left)});
            });
          }};
}

// Skips from one edge to the next, with geometrically distributed gaps, in each span of pairs.
ModelPlan plan_gnp(const ModelParameters& p) {
  if (p.probability.has_value() == p.edges.has_value()) throw InputError("gnp needs one of 'p', 'edges' and 'degree'");
  const auto pairs = static_cast<double>(p.pairs());
  const double chance =
      p.probability ? *p.probability : static_cast<double>(p.required_edges(p.pairs())) / std::max(pairs, 1.0);
  const auto span = static_cast<Offset>(std::min(65536 / std::max(chance, 1e-30), pairs + 1));
  const auto draw_span = [=](Offset index, std::vector<Edge>& edges) {
    Random random(p.seed, Purpose::edges, index);
    const Offset end = std::min((index + 1) * span, p.pairs());
    const double per_pair = chance < 1 ? log_of_complement(chance) : -HUGE_VAL;
    for (Offset at = index * span;; ++at) {
      const double gap = log_of_complement(random.real()) / per_pair;
      if (!(gap < static_cast<double>(end - at))) return;
      at += static_cast<Offset>(gap);
      edges.push_back(pair_at(at, p.nodes));
    }
  };
  return {static_cast<Offset>(chance * pairs),
          [=] { return edges_by_index(chance > 0 ? divide_up(p.pairs(), span) : 0, draw_span, 1, p.share); }};
}

ModelPlan plan_rmat(const ModelParameters& p) {
  const Offset count = p.required_edges(p.pairs());
  return {count, [=] {
            int scale = 0;
            while ((Offset{1} << scale) < p.nodes) ++scale;
            // Graph500 shuffles the nodes, so that a number does not give away a degree.
            const Permutation order(p.nodes, p.seed, Purpose::shuffle);
            // A rank has no room for a table of all nodes.
            std::vector<Node> table(p.share.parts == 1 ? p.nodes : 0);
            for (Node i = 0; i < table.size(); ++i) table[i] = Node(order(i));
            const auto shuffled = [&](Node i) { return table.empty() ? Node(order(i)) : table[i]; };
            return edges_by_index(
                count,
                [&](Offset k, std::vector<Edge>& edges) {
                  Random random(p.seed, Purpose::edges, k);
                  Edge edge = draw_rmat_edge(random, scale);
                  while (edge.from >= p.nodes || edge.to >= p.nodes) edge = draw_rmat_edge(random, scale);
                  edges.push_back({shuffled(edge.from), shuffled(edge.to)});
                },
                65536, p.share);
          }};
}

ModelPlan plan_geometric(const ModelParameters& p) {
  constexpr double pi = 3.141592653589793;
  // Beyond a radius of one half, a disc would overlap itself on the torus.
  const Offset count = p.required_edges(static_cast<Offset>(pi / 4 * static_cast<double>(p.pairs())));
  const double radius = std::sqrt(static_cast<double>(count) / std::max(static_cast<double>(p.pairs()), 1.0) / pi);
  return {count, [=] {
            const TorusPoints points(p.nodes, radius, p.seed);
            return edges_by_index(
                p.nodes, [&](Offset k, std::vector<Edge>& edges) { points.join_near(k, edges); }, 4096);
          }};
}

ModelPlan plan_tree(const ModelParameters& p) {
  return {p.nodes, [=] {
            return edges_by_index(p.nodes, [&](Offset i, std::vector<Edge>& edges) {
              if (i > 0) edges.push_back({Node(Random(p.seed, Purpose::edges, i).below(i)), Node(i)});
            });
          }};
}

}  // namespace ella::detail
