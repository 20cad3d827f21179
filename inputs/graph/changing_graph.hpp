// A graph whose edges come and go. Its rows stay sorted, and lie in one array with free entries between them.
//
// A row grows into the free entry after it. If there is none it moves to the array's tail, and leaves its place to the
// row before. When the tail is full, or the array is half empty, all rows are laid out again. The changes of
// long rows wait in `RowBacklogs`.
#pragma once

#include <optional>

#include "ella/inputs/base/growing_array.hpp"
#include "ella/inputs/graph/host_graph.hpp"
#include "ella/inputs/graph/net_changes.hpp"
#include "ella/inputs/graph/row_backlogs.hpp"

namespace ella::detail {

class ChangingGraph {
 public:
  /// It shares the graph's rows until the first change, and never writes them.
  explicit ChangingGraph(HostGraph graph);
  ChangingGraph(const ChangingGraph&) = delete;
  ChangingGraph& operator=(const ChangingGraph&) = delete;

  Node nodes() const { return static_cast<Node>(places_.size()); }
  Offset edges() const { return arcs_ / 2; }
  ChangingRows rows() const {
    return {nodes(), places_.data(), targets_.data(), backlogs_.is_empty() ? nullptr : &backlogs_};
  }
  /// Of the memory that it has touched.
  std::size_t bytes() const { return places_.size() * sizeof(Word) + used_ * sizeof(Node); }

  /// Throws InputError, and adds none, if there would be too many.
  void add_nodes(Node count);

  /// One by one, on one thread. Appends those that had an effect to `made`.
  EdgeCounts change_in_place(const EdgeChange* changes, std::size_t count, EdgeChanges& made);
  /// All at once, in a parallel pass over the graph, which it leaves packed.
  EdgeCounts merge(const EdgeChange* changes, std::size_t count);

  /// Makes room in the rows now, which the first change would do otherwise.
  void spread();
  /// Closes all gaps, which gives the form that kernels read. Later changes do not alter a copy of the result.
  const HostGraph& pack();
  /// The same graph in memory of its own, if this one is not packed.
  HostGraph snapshot() const;

 private:
  ChangingRows stored() const { return {nodes(), places_.data(), targets_.data()}; }
  bool has_edge(Node from, Node to) const;
  void sort_in_backlogs() const;
  void insert_arc(Node i, Node j);
  void erase_arc(Node i, Node j);
  void move_to_tail(Node i);
  /// With a tail of 0, the rows are packed.
  void lay_out(const NetChanges& changes, Offset tail);
  void spread_with_room_for(Offset entries);

  GrowingArray<Word> places_;
  Buffer<Node> targets_;
  mutable RowBacklogs backlogs_;
  Offset arcs_;
  /// The tail is free from here.
  Offset used_;
  /// For each block of rows: none of them, and no later row, lies before this.
  std::vector<Offset> block_starts_;
  /// While there is no gap, and the rows are in order.
  std::optional<HostGraph> packed_;
};

}  // namespace ella::detail
