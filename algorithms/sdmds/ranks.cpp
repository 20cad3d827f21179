// The tuned kernel of SDMDS across ranks. First each rank lets its unserved nodes enter, by the start of its ghosts,
// and tells its peers. Then members are judged from the highest down, as in one process. A verdict reads the rows of
// the member's neighbours, so ghosts reach two edges deep.
#include "ella/algorithms/engine/distributed/ordered_kernel.hpp"
#include "ella/algorithms/sdmds/catalogue.hpp"
#include "ella/algorithms/sdmds/members.hpp"

namespace ella::detail {

/// A mark is a `Role`, and so is the tag of an update.
struct DominationRankRule : OrderedRule {
  static constexpr UpdateFormat format{2, 0};
  static constexpr int depth = 2;
  static constexpr bool has_opening = true;
  static constexpr bool has_finish = true;

  PartState part;
  KernelServices services;
  /// The ghosts of which it is known whether they have entered.
  NodeBits heard;

  ELLA_INLINE Members members() const { return {part.graph, services, part.marks}; }

  ELLA_INLINE Count prepare(Node first, Node count) const {
    for (Node i = first; i < first + count; ++i) part.marks[i] = part.states[i] != 0 ? Role::unjudged : Role::out;
    heard.words[first / 64] = 0;
    return 1;
  }

  /// Two that enter at once, on two threads or two ranks, only leave more to be judged.
  ELLA_INLINE void enter_if_unserved(Node i, Lanes lanes) const {
    if (lanes.agree_on(&part.marks[i]) != Role::out || members().is_served(i, lanes)) return;
    lanes.write([&] { store(&part.marks[i], Role::unjudged); });
  }

  ELLA_INLINE void post_entered(std::size_t word) const {
    const Word shared = part.shared.words[word];
    part.outbox.post_word(word, shared, 0, shared & pack_bytes(part.marks, word, 1));
  }

  ELLA_INLINE Word of_sweep_in_word(std::size_t word, int /*sweep*/) const { return pack_bytes(part.marks, word, 1); }

  ELLA_INLINE VisitResult visit(Node i, Appender& settled) const {
    const Word verdict = members().judge(i);
    if (verdict != Judgement::leaves && verdict != Judgement::stays) return part.wait(i, static_cast<Node>(verdict));
    store(&part.marks[i], verdict == Judgement::stays ? std::uint8_t{Role::in} : std::uint8_t{Role::out});
    part.close(i);
    settled.push(i);
    return {};
  }

  ELLA_INLINE static void post_swept(std::size_t /*word*/, int /*sweep*/) {}

  ELLA_INLINE void pass_on(Node i, Appender& ready) const {
    part.release(i, ready);
    if (part.shared.contains(i)) part.outbox.post(i, part.marks[i]);
  }

  ELLA_INLINE void fetch_for_update(const std::uint32_t* updates, std::size_t k, std::size_t end) const {
    part.fetch_wait_lists(updates, k, end, 1);
  }
  ELLA_INLINE Count receive(const std::uint32_t* entry, Appender& ready, Appender& /*settled*/) const {
    const Node i = *entry & Updates::node_mask;
    const auto role = static_cast<std::uint8_t>(*entry >> Updates::node_bits);
    part.marks[i] = role;
    if (role != Role::unjudged) part.close(i), part.release(i, ready);
    return Count{part.claim(heard, i)};
  }

  ELLA_INLINE Count finish(Node first, Node count) const {
    Count moves = 0;
    for (Node i = first; i < first + count; ++i) {
      const Value value = part.marks[i] != Role::out ? 1 : 0;
      moves += (value ^ part.states[i]) & part.owned.bit(i);
      part.states[i] = value;
    }
    return moves;
  }
};

class DominationRankStorage {
 public:
  using Rule = DominationRankRule;

  explicit DominationRankStorage(const RankContext& context)
      : services_(context.instance.device()->services),
        heard_("ella::sdmds::heard", words_for(context.part.ids.size())) {}

  static void clear() {}
  Rule rule(const PartState& part) const { return {{}, part, services_, {heard_.data()}}; }

  static void open(const DevicePart& device, const Rule& rule) {
    const Launcher& launcher = device.launcher();
    launcher.over_nodes(
        "ella::sdmds::enter", device.owned(), device.owned_count(),
        KOKKOS_LAMBDA(Node i, Lanes lanes) { return rule.enter_if_unserved(i, lanes), Count{0}; });
    launcher.over_words(
        "ella::sdmds::post", KOKKOS_LAMBDA(std::size_t word) { return rule.post_entered(word), Count{0}; });
  }

 private:
  KernelServices services_;
  Array<Word> heard_;
};

Engine ordered_domination_on_ranks() {
  return {"ordered-sdmds-ranks", construct_ordered<DominationRankStorage>, false};
}

}  // namespace ella::detail
