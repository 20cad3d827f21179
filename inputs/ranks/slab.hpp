// A graph spread over ranks as it was loaded: each holds the rows of one block of the nodes, in their natural order.
// Whatever else is known of a node lies with its row, so that any rank can ask for it there.
#pragma once

#include <optional>

#include "ella/inputs/formats/graph_source.hpp"
#include "ella/inputs/ranks/communicator.hpp"

namespace ella::detail {

/// Blocks of consecutive nodes, one for each rank, whose sizes differ by one at most.
struct Blocks {
  Node nodes = 0;
  int ranks = 1;

  Node first(int rank) const { return static_cast<Node>(divide_up(Offset{nodes} * rank, ranks)); }
  int holder(Node v) const { return static_cast<int>(Offset{v} * ranks / nodes); }
};

/// What a row of results says of a graph.
struct GraphFacts {
  std::string family;
  Node nodes = 0;
  Offset edges = 0;
  Node max_degree = 0;
  std::string hash;
};

GraphFacts facts_of(const LabelledGraph& source);

/// Every rank must call each member function, unless that is const.
class Slab {
 public:
  /// Throws AgreedError.
  Slab(Communicator& communicator, GraphSource source);

  const GraphFacts& facts() const { return facts_; }
  Node first() const { return blocks_.first(communicator_.rank()); }
  Node size() const { return blocks_.first(communicator_.rank() + 1) - first(); }
  /// Large rows that can be made or read again are not kept beside the parts that were cut from them.
  void forget_rows();
  void recall_rows();
  /// Of this rank's node `first() + k`, unless the rows are forgotten.
  Neighbours row(Node k) const { return {targets_.data() + offsets_[k], targets_.data() + offsets_[k + 1]}; }

  /// On the root.
  const Labels& labels() const { return whole_ ? whole_->labels : labels_; }
  /// Null unless this is the root, and it has the whole graph.
  const LabelledGraph* loaded() const { return whole_ ? &*whole_ : nullptr; }
  /// For the root alone to call. It loads the whole graph there, unless it has that already.
  const LabelledGraph& whole();

  /// Each holder appends its answer for its node k of these, which ascend. Returns all answers, in that order.
  Words ask(const std::vector<Node>& nodes, const std::function<void(Node k, Words& answers)>& answer);
  /// The same for an array that has `width` words for each node of the block.
  Words look_up(const std::vector<Node>& nodes, const Words& array, std::size_t width = 1);
  /// From an array of all nodes on the root, to one of each block; and back.
  Words scatter(const Words& all, std::size_t width = 1);
  Words collect(Words own);
  /// An array of the block, from values that the ranks have for any nodes. Those of ghosts are left out.
  Words to_blocks(const std::vector<Node>& nodes, const Words& values, const std::vector<std::uint8_t>& is_ghost);

 private:
  void load();
  void generate();
  bool read_binary();
  void scatter_rows();
  void find_facts();

  Communicator& communicator_;
  GraphSource source_;
  Blocks blocks_;
  Buffer<Offset> offsets_;
  Buffer<Node> targets_;
  bool was_scattered_ = false;
  GraphFacts facts_;
  Labels labels_;
  std::optional<LabelledGraph> whole_;
};

}  // namespace ella::detail
