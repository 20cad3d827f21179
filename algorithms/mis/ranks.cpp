// The tuned kernel of MIS across ranks. As in one process, the members of the start come first and then the others,
// each from the highest down. A node joins once all neighbours before it are OUT, and then covers its row.
#include "ella/algorithms/engine/distributed/ordered_kernel.hpp"
#include "ella/algorithms/mis/catalogue.hpp"

namespace ella::detail {

/// A mark is 1 for a node that has joined.
struct MisRankRule : OrderedRule {
  /// The tag is the mark.
  static constexpr UpdateFormat format{1, 0};
  static constexpr int sweeps = 2;
  static constexpr bool has_finish = true;
  /// In an update.
  static constexpr std::uint32_t has_joined = 1U << Updates::node_bits;

  PartState part;
  /// Of the start.
  NodeBits members;
  /// The shared nodes whose updates have not been sent.
  NodeBits unsent;

  ELLA_INLINE Count prepare(Node first, Node count) const {
    const Value* states = part.states + first;
    std::uint8_t* marks = part.marks + first;
    for (std::size_t k = 0; k < count; ++k) marks[k] = static_cast<std::uint8_t>(states[k]);
    const std::size_t word = first / 64;
    members.words[word] = pack_bytes(part.marks, word);
    unsent.words[word] = part.shared.words[word];
    unpack_bits(0, part.marks, word);
    return members.words[word] != 0 ? 1 : 0;
  }

  ELLA_INLINE Word of_sweep_in_word(std::size_t word, int sweep) const {
    return sweep == 0 ? members.words[word] : ~members.words[word];
  }

  ELLA_INLINE void close(Node i, Appender& settled) const {
    const bool was_open = part.close(i);
    if (part.has_wait_lists) settled.push_if(was_open, i);
  }

  /// It closes last, so that a neighbour that finds it closed is covered already.
  ELLA_INLINE void join(Node i, Appender& settled) const {
    const Neighbours row = part.graph.neighbours(i);
    if (is_device_code || part.has_races || part.has_wait_lists) {
      each_in_row(row, [&](Node j) { close(j, settled); });
    } else {
      // Only a member of the start has open neighbours above it.
      const Node limit = part.has_dirty_start && members.contains(i) ? no_node : i;
      each_at_least_below(row, limit, [open = part.open.words](Node j) { open[j / 64] &= ~bit_of(j); });
    }
    part.marks[i] = 1;
    close(i, settled);
  }

  /// The last open neighbour that comes before i, which is likely to settle last; or no_node.
  ELLA_INLINE Node find_blocker(Node i) const {
    const Neighbours row = part.graph.neighbours(i);
    const Neighbours higher = row.above(i);
    if (!part.has_dirty_start) return part.first_open(higher);
    const auto is_open_member = [&](Node j) { return (part.open.bit(j) & members.bit(j)) != 0; };
    if (members.contains(i)) return PartState::first_blocker(higher, is_open_member);
    const Node blocker = part.first_open(higher);
    return blocker != no_node ? blocker : PartState::first_blocker({row.first, higher.first}, is_open_member);
  }

  /// A ghost is visited once its owner has let it join.
  ELLA_INLINE VisitResult visit(Node i, Appender& settled) const {
    if (!part.open.contains(i)) return {};
    if (const Node blocker = part.owned.contains(i) ? find_blocker(i) : no_node; blocker != no_node)
      return part.wait(i, blocker);
    if (part.open.contains(i)) join(i, settled);
    return {};
  }

  ELLA_INLINE void pass_on(Node i, Appender& ready) const {
    part.release(i, ready);
    if (unsent.contains(i)) part.drop(unsent, i), part.outbox.post(i, part.marks[i]);
  }

  /// Most nodes are covered long before their turn, but nobody waits for them until then. So they go out a word at a
  /// time.
  ELLA_INLINE void post_swept(std::size_t word, int sweep) const {
    const Word closed = unsent.words[word] & ~part.open.words[word] & of_sweep_in_word(word, sweep);
    if (closed == 0) return;
    unsent.words[word] ^= closed;
    part.outbox.post_word(word, closed, closed & pack_bytes(part.marks, word));
  }

  ELLA_INLINE static void fetch_for_update(const std::uint32_t* /*updates*/, std::size_t /*k*/, std::size_t /*end*/) {}
  ELLA_INLINE Count receive(const std::uint32_t* entry, Appender& ready, Appender& settled) const {
    const Node i = *entry & Updates::node_mask;
    const bool is_in = *entry >= has_joined;
    ready.push_if(is_in, i);
    if (part.has_races || part.has_wait_lists) {
      if (!is_in) close(i, settled);
    } else {
      part.open.words[i / 64] &= ~(Word{!is_in} << i % 64);
    }
    return 0;
  }

  ELLA_INLINE Count finish(Node first, Node count) const {
    Value* states = part.states + first;
    const std::uint8_t* marks = part.marks + first;
    for (std::size_t k = 0; k < count; ++k) states[k] = marks[k];
    const std::size_t word = first / 64;
    return static_cast<Count>(
        count_bits((pack_bytes(part.marks, word) ^ members.words[word]) & part.owned.words[word]));
  }
};

class MisRankStorage {
 public:
  using Rule = MisRankRule;

  explicit MisRankStorage(const RankContext& context)
      : members_("ella::mis::members", words_for(context.part.ids.size())),
        unsent_("ella::mis::unsent", members_.size()) {}

  static void clear() {}
  Rule rule(const PartState& part) const { return {{}, part, {members_.data()}, {unsent_.data()}}; }

 private:
  Array<Word> members_;
  Array<Word> unsent_;
};

Engine ordered_mis_on_ranks() { return {"ordered-mis", construct_ordered<MisRankStorage>, false}; }

}  // namespace ella::detail
