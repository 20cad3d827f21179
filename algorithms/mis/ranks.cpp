// The tuned kernel of MIS across ranks. As in one process, the members of the start come first and then the others,
// each from the highest down. A node joins once all neighbours before it are OUT, and then covers its row.
#include "ella/algorithms/engine/distributed/ordered_kernel.hpp"
#include "ella/algorithms/mis/catalogue.hpp"

namespace ella::detail {

/// A mark is 1 for a node that has joined.
struct MisRankRule {
  static constexpr std::size_t width = 1;
  static constexpr int sweeps = 2;
  static constexpr bool finds_news = true;
  static constexpr bool has_finish = true;
  /// In an entry of news.
  static constexpr std::uint32_t has_joined = 1U << News::node_bits;

  Board board;
  /// Of the start.
  NodeBits members;
  /// The shared nodes whose readers have not been told.
  NodeBits untold;

  ELLA_INLINE Count prepare(Node first, Node count) const {
    const Value* states = board.states + first;
    std::uint8_t* marks = board.marks + first;
    for (std::size_t k = 0; k < count; ++k) marks[k] = static_cast<std::uint8_t>(states[k]);
    const std::size_t word = first / 64;
    members.words[word] = pack_bytes(board.marks, word);
    untold.words[word] = board.shared.words[word];
    unpack_bits(0, board.marks, word);
    return members.words[word] != 0 ? 1 : 0;
  }

  ELLA_INLINE Word of_sweep_in_word(std::size_t word, int sweep) const {
    return sweep == 0 ? members.words[word] : ~members.words[word];
  }

  ELLA_INLINE void close(Node i, Appender& settled) const {
    const bool was_open = board.close(i);
    if (board.has_watchers) settled.push_if(was_open, i);
  }

  /// It closes last, so that a neighbour that finds it closed is covered already.
  ELLA_INLINE void join(Node i, Appender& settled) const {
    each_in_row(board.graph.neighbours(i), [&](Node j) { close(j, settled); });
    board.marks[i] = 1;
    close(i, settled);
  }

  /// The last open neighbour that comes before i, which is likely to settle last; or no_node.
  ELLA_INLINE Node find_blocker(Node i) const {
    const Neighbours row = board.graph.neighbours(i);
    const Neighbours higher = row.above(i);
    if (!board.has_all_sweeps) return board.first_open(higher);
    const auto is_open_member = [&](Node j) { return (board.open.bit(j) & members.bit(j)) != 0; };
    if (members.contains(i)) return Board::first_blocker(higher, is_open_member);
    const Node blocker = board.first_open(higher);
    return blocker != no_node ? blocker : Board::first_blocker({row.first, higher.first}, is_open_member);
  }

  ELLA_INLINE Count visit(Node i, Appender& settled) const {
    if (!board.open.contains(i)) return 0;
    if (const Node blocker = find_blocker(i); blocker != no_node) return board.wait(i, blocker);
    if (board.open.contains(i)) join(i, settled);
    return 0;
  }

  ELLA_INLINE void pass_on(Node i, Appender& ready, Appender& outgoing) const {
    board.release(i, ready);
    if (untold.contains(i)) untold.erase(i), outgoing.push(i);
  }

  ELLA_INLINE void find_news(std::size_t word, Appender& outgoing) const {
    Word closed = untold.words[word] & ~board.open.words[word];
    if (closed != 0) untold.words[word] ^= closed;
    for (; closed != 0; closed &= closed - 1) outgoing.push(static_cast<Node>(word * 64 + lowest_bit(closed)));
  }

  ELLA_INLINE void tell(Node i, Appender& news) const { news.push(i | board.marks[i] * has_joined); }

  ELLA_INLINE void fetch_ahead(const std::uint32_t* news, std::size_t k, std::size_t end) const {
    // One that has not joined fetches the row of node 0 instead, which spares a branch.
    const auto joiner = [&](std::size_t at) { return (news[at] & News::node_mask) * (news[at] / has_joined); };
    if (k + 48 < end) prefetch(board.graph.offset_address(joiner(k + 48)));
    if (k + 24 < end) prefetch(board.graph.neighbours(joiner(k + 24)).first);
  }
  ELLA_INLINE void hear(const std::uint32_t* entry, Appender& /*ready*/, Appender& settled) const {
    const Node i = *entry & News::node_mask;
    *entry >= has_joined ? join(i, settled) : close(i, settled);
  }

  ELLA_INLINE Count finish(Node first, Node count) const {
    Value* states = board.states + first;
    const std::uint8_t* marks = board.marks + first;
    for (std::size_t k = 0; k < count; ++k) states[k] = marks[k];
    const std::size_t word = first / 64;
    return static_cast<Count>(
        count_bits((pack_bytes(board.marks, word) ^ members.words[word]) & board.owned.words[word]));
  }
};

class MisRankStorage {
 public:
  using Rule = MisRankRule;

  explicit MisRankStorage(const RankContext& context)
      : members_("ella::mis::members", words_for(context.part.ids.size())),
        untold_("ella::mis::untold", members_.size()) {}

  static void clear() {}
  Rule rule(const Board& board) const { return {board, {members_.data()}, {untold_.data()}}; }

 private:
  Array<Word> members_;
  Array<Word> untold_;
};

RankSupport::Tuned ordered_mis_on_ranks() { return {"ordered-mis", construct_ordered<MisRankStorage>}; }

}  // namespace ella::detail
