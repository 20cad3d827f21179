#pragma once

#include "ella/algorithms/engine/backend/portable.hpp"

namespace ella::detail {

/// Gives the nodes that are at most `Distance` edges from a centre, but not the centre. In a graph of up to 64 nodes
/// each comes once. For a larger one a thread has no room for a set, and follows every walk that never turns straight
/// back.
template <int Distance>
class Surroundings {
 public:
  template <class Graph>
  ELLA_INLINE Surroundings(const Graph& graph, Node centre) : follows_walks_(graph.nodes() > 64) {
    walk_[0] = centre;
    if (follows_walks_) {
      rows_[0] = graph.neighbours(centre);
    } else {
      ball_ = ball_around(graph, centre) & ~bit_of(centre);
    }
  }

  /// no_node after the last.
  template <class Graph>
  ELLA_INLINE Node next(const Graph& graph) {
    if (follows_walks_) return next_on_walks(graph);
    if (ball_ == 0) return no_node;
    const auto j = static_cast<Node>(lowest_bit(ball_));
    ball_ &= ball_ - 1;
    return j;
  }

 private:
  template <class Graph>
  ELLA_INLINE static Word ball_around(const Graph& graph, Node centre) {
    Word ball = bit_of(centre);
    Word rim = ball;
    for (int step = 0; step < Distance && rim != 0; ++step) {
      Word reached = 0;
      for (; rim != 0; rim &= rim - 1) {
        for (const Node j : graph.neighbours(static_cast<Node>(lowest_bit(rim)))) reached |= bit_of(j);
      }
      rim = reached & ~ball;
      ball |= reached;
    }
    return ball;
  }

  template <class Graph>
  ELLA_INLINE Node next_on_walks(const Graph& graph) {
    if (last_ != no_node && depth_ + 1 < Distance) {
      walk_[++depth_] = last_;
      rows_[depth_] = graph.neighbours(last_);
    }
    while (depth_ >= 0) {
      if (rows_[depth_].size() == 0) {
        --depth_;
        continue;
      }
      last_ = *rows_[depth_].first++;
      if (last_ != walk_[0] && (depth_ == 0 || last_ != walk_[depth_ - 1])) return last_;
    }
    return no_node;
  }

  bool follows_walks_;
  Word ball_ = 0;
  /// The nodes of the walk from the centre on, and what is left of each one's row.
  Node walk_[Distance + 1];    // NOLINT(modernize-avoid-c-arrays)
  Neighbours rows_[Distance];  // NOLINT(modernize-avoid-c-arrays)
  int depth_ = 0;
  Node last_ = no_node;
};

}  // namespace ella::detail
