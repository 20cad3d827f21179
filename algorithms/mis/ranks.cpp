// The tuned kernel of MIS across ranks. As in one process, the members of the start come first and then the others,
// each from the highest down. A node joins once all neighbours before it are OUT, and then covers its row.
#include "ella/algorithms/engine/distributed/ordered_kernel.hpp"
#include "ella/algorithms/mis/catalogue.hpp"

namespace ella::detail {

/// A mark is 1 for a node that has joined.
struct MisRankRule {
  static constexpr std::size_t width = 1;
  static constexpr int sweeps = 2;
  static constexpr bool finds_updates = true;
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
    each_in_row(part.graph.neighbours(i), [&](Node j) { close(j, settled); });
    part.marks[i] = 1;
    close(i, settled);
  }

  /// The last open neighbour that comes before i, which is likely to settle last; or no_node.
  ELLA_INLINE Node find_blocker(Node i) const {
    const Neighbours row = part.graph.neighbours(i);
    const Neighbours higher = row.above(i);
    if (!part.has_all_sweeps) return part.first_open(higher);
    const auto is_open_member = [&](Node j) { return (part.open.bit(j) & members.bit(j)) != 0; };
    if (members.contains(i)) return PartState::first_blocker(higher, is_open_member);
    const Node blocker = part.first_open(higher);
    return blocker != no_node ? blocker : PartState::first_blocker({row.first, higher.first}, is_open_member);
  }

  ELLA_INLINE VisitResult visit(Node i, Appender& settled) const {
    if (!part.open.contains(i)) return {};
    if (const Node blocker = find_blocker(i); blocker != no_node) return part.wait(i, blocker);
    if (part.open.contains(i)) join(i, settled);
    return {};
  }

  ELLA_INLINE void pass_on(Node i, Appender& ready, Appender& outgoing) const {
    part.release(i, ready);
    if (unsent.contains(i)) unsent.erase(i), outgoing.push(i);
  }

  ELLA_INLINE void find_updates(std::size_t word, Appender& outgoing) const {
    Word closed = unsent.words[word] & ~part.open.words[word];
    if (closed != 0) unsent.words[word] ^= closed;
    for (; closed != 0; closed &= closed - 1) outgoing.push(static_cast<Node>(word * 64 + lowest_bit(closed)));
  }

  ELLA_INLINE void send(Node i, Appender& updates) const { updates.push(i | part.marks[i] * has_joined); }

  ELLA_INLINE void fetch_for_update(const std::uint32_t* updates, std::size_t k, std::size_t end) const {
    // One that has not joined fetches the row of node 0 instead, which spares a branch.
    const auto joiner = [&](std::size_t at) { return (updates[at] & Updates::node_mask) * (updates[at] / has_joined); };
    fetch_ahead(k, end, ahead<48>([&](std::size_t at) { prefetch(part.graph.offset_address(joiner(at))); }),
                ahead<24>([&](std::size_t at) { prefetch(part.graph.neighbours(joiner(at)).first); }));
  }
  ELLA_INLINE void receive(const std::uint32_t* entry, Appender& /*ready*/, Appender& settled) const {
    const Node i = *entry & Updates::node_mask;
    *entry >= has_joined ? join(i, settled) : close(i, settled);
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
  Rule rule(const PartState& part) const { return {part, {members_.data()}, {unsent_.data()}}; }

 private:
  Array<Word> members_;
  Array<Word> unsent_;
};

Engine ordered_mis_on_ranks() { return {"ordered-mis", construct_ordered<MisRankStorage>, false}; }

}  // namespace ella::detail
