// The graph as a guard sees it on one rank. Guards speak of ids, as in one process, and this finds their local ghosts.
#pragma once

#include "ella/algorithms/engine/distributed/device_part.hpp"

namespace ella::detail {

/// From ids to local numbers. It notes what a guard wanted and this rank lacks.
struct Locator {
  Node all_nodes;
  const IndexEntry* index;
  std::uint32_t* flags;

  ELLA_INLINE void raise(std::uint32_t flag) const {
    if ((load(flags) & flag) == 0) fetch_or(flags, flag);
  }
  /// If there is no ghost it gives node 0, whose answer is as good as any in a run that will be given up.
  ELLA_INLINE Node operator()(Node id) const {
    const Node local = id < all_nodes ? place_in(index, id) : no_node;
    if (local != no_node) return local;
    raise(Reading::farther);
    return 0;
  }
};

/// In place of `ServiceSets`, with the same members.
struct PartServices {
  std::size_t words;
  const Word* offers;
  const Word* demands;
  Locator locate;
  bool has_all_nodes;

  ELLA_INLINE Word offered(Node id, std::size_t word) const {
    return offers != nullptr ? offers[locate(id) * words + word] : 1;
  }
  ELLA_INLINE Word demanded(Node id, std::size_t word) const {
    return demands != nullptr ? demands[locate(id) * words + word] : 1;
  }
  /// A guard that keeps the sets themselves indexes them by id, which needs a ghost of every node.
  ELLA_INLINE operator ServiceSets() const {
    if (has_all_nodes || offers == nullptr) return {words, offers, demands};
    locate.raise(Reading::anywhere);
    return {};
  }
};

struct PartView {
  /// Of the whole graph.
  Node nodes;
  KernelGraph local;
  /// As `local.targets`, but in ids.
  const Node* id_targets;
  const std::uint8_t* depths;
  /// Ghosts at this depth lack some of their edges.
  int rim;
  Locator locate;
  PartServices services;
  const Value* parameters;
  Word dice_key = 0;

  ELLA_INLINE Neighbours in_ids(Neighbours row) const {
    return {id_targets + (row.first - local.targets), id_targets + (row.last - local.targets)};
  }
  ELLA_INLINE Neighbours neighbours(Node id) const {
    const Node i = locate(id);
    if (depths[i] >= rim) locate.raise(Reading::farther);
    return in_ids(local.neighbours(i));
  }
};

class PartViewStorage {
 public:
  PartViewStorage(const RankContext& context, const DevicePart& part);

  const PartView& view() const { return view_; }
  void set_dice_key(Word key) { view_.dice_key = key; }
  const Node* ids() const { return ids_.data(); }
  /// Of `RunCounters`, which has those of `Reading`.
  std::uint32_t flags() const;
  void set_flags(std::uint32_t flags) const { flags_.upload(&flags, 1); }

 private:
  Array<Node> ids_;
  Array<Node> id_targets_;
  Array<std::uint8_t> depths_;
  Array<IndexEntry> index_;
  Array<Value> parameters_;
  Array<std::uint32_t> flags_;
  PartView view_;
};

}  // namespace ella::detail
