// The tuned lockstep kernel of colouring across ranks, with the moves and rounds of one process. A series of waves
// begins with an exchange that opens the nodes which are off their mex. In each round after it, the open nodes without
// a higher open neighbour take their mex, and may wake others for the next series.
#include "ella/algorithms/colouring/catalogue.hpp"
#include "ella/algorithms/colouring/first_fit.hpp"
#include "ella/algorithms/engine/distributed/part_state.hpp"

namespace ella::detail {

struct ColourWaveRule {
  static constexpr UpdateFormat format{1, 1};
  /// As the tag of an update.
  static constexpr std::uint32_t has_opened = 1;

  PartState part;
  Palette palette;
  NodeBits woken;
  /// No node ever wants a higher colour.
  Node all_nodes;

  ELLA_INLINE void wake(Node i, Appender& next_series) const {
    if (woken.claim(i)) next_series.push(i);
  }

  /// The neighbours between a node and its last blocker are closed.
  ELLA_INLINE void look(Node i, Appender& acting) const {
    const Node blocker = part.first_open(part.graph.neighbours(i).above(part.waiting.blockers[i]));
    blocker == no_node ? acting.push(i) : void(part.wait(i, blocker));
  }

  /// For ghosts too. The nodes of one round are never adjacent, so their order does not matter.
  ELLA_INLINE Count close(Node i, Value colour, Appender& ready, Appender& next_series) const {
    const Value old = palette.colours[i];
    palette.set(i, colour);
    part.close(i);
    part.release(i, ready);
    if (colour == old || old > all_nodes) return Count{colour != old};
    for (const Node j : part.graph.neighbours(i)) {
      if (part.owned.bit(j) > part.open.bit(j) && palette.colour(j) > old) wake(j, next_series);
    }
    return 1;
  }
};

class ColourWavesOnRanks : public RoundKernel {
 public:
  explicit ColourWavesOnRanks(const RankContext& context)
      : part_(context),
        all_nodes_(context.part.all_nodes),
        colours_("ella::colouring::colours", part_.nodes()),
        shades_("ella::colouring::shades", padded(part_.nodes())),
        waiting_(part_.launcher(), WaitListStorage::Use::in_phases),
        open_("ella::colouring::open", words_for(part_.nodes())),
        woken_("ella::colouring::woken", words_for(part_.nodes())),
        ready_("ella::colouring::ready", part_.owned_count()),
        acting_("ella::colouring::acting", part_.owned_count()),
        next_series_("ella::colouring::next_series", part_.owned_count()),
        outbox_(context.part, part_, ColourWaveRule::format) {}

  UpdateFormat format() const override { return ColourWaveRule::format; }
  Words states() const override { return colours_.download(part_.nodes()); }

  /// A run that was cut short leaves its lists behind.
  void load(const Words& states) override {
    colours_.upload(states.data(), states.size());
    waiting_.empty_all(), open_.clear(), woken_.clear();
    ready_.shorten(0), next_series_.shorten(0);
  }

  void begin(double /*seconds*/) override {
    const ColourWaveRule rule = make_rule();
    const AppendList list = next_series_.list();
    part_.over_cheaply(
        "ella::colouring::shade", part_.nodes(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          for (auto i = static_cast<Node>(begin); i < end; ++i) rule.palette.set(i, rule.palette.colours[i]);
          return Count{0};
        });
    part_.over(
        "ella::colouring::examine", part_.nodes(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          Appender next_series(list);
          for (auto i = static_cast<Node>(begin); i < end; ++i) {
            if (!rule.part.owned.contains(i)) continue;
            const Neighbours row = rule.part.graph.neighbours(i);
            const Value colour = rule.palette.colours[i];
            if (colour > row.size() + 1 || colour != first_free(row, rule.palette)) next_series.push(i);
          }
          return Count{0};
        });
    open_nodes_ = 0;
    is_opening_ = true;
  }

  std::uint64_t play_round(HaloExchange& halo, std::uint64_t /*round*/) override {
    const Count moves = is_opening_ ? (open_series(), 0) : play_wave();
    halo.enqueue(outbox_.pack(colours_.data()));
    return moves;
  }

  std::uint64_t open_nodes() const override { return open_nodes_; }

  bool goes_on(std::uint64_t /*all_moves*/, std::uint64_t all_open_nodes) override {
    const bool is_over = is_opening_ && all_open_nodes == 0;
    is_opening_ = all_open_nodes == 0;
    return !is_over;
  }

  void end_round(HaloExchange& halo) override {
    const ColourWaveRule rule = make_rule();
    const Updates updates = part_.upload(halo.take_inbox(), 2);
    const AppendList ready_list = ready_.list();
    const AppendList next_list = next_series_.list();
    part_.over(
        "ella::colouring::receive", updates.entries, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          Appender ready(ready_list);
          Appender next_series(next_list);
          for (std::size_t k = begin; k < end; ++k) {
            rule.part.fetch_wait_lists(updates.words, k, end, 2);
            const Node i = updates.words[2 * k] & Updates::node_mask;
            if (updates.words[2 * k] >> Updates::node_bits == ColourWaveRule::has_opened) {
              rule.part.open.insert(i);
            } else {
              rule.close(i, updates.words[2 * k + 1], ready, next_series);
            }
          }
          return Count{0};
        });
  }

  void open_series() {
    const ColourWaveRule rule = make_rule();
    std::swap(ready_, next_series_);
    open_nodes_ = ready_.size();
    const Node* opened = ready_.data();
    part_.over_cheaply(
        "ella::colouring::open", open_nodes_, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          for (std::size_t k = begin; k < end; ++k) {
            const Node i = opened[k];
            store(&rule.woken.words[i / 64], 0);
            rule.part.open.insert(rule.part.waiting.blockers[i] = i);
            if (rule.part.shared.contains(i)) rule.part.outbox.post(i, ColourWaveRule::has_opened);
          }
          return Count{0};
        });
  }

  Count play_wave() {
    const ColourWaveRule rule = make_rule();
    const Node* looking = ready_.data();
    const AppendList acting_list = acting_.list();
    part_.over(
        "ella::colouring::look", ready_.size(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          Appender acting(acting_list);
          return visit_listed(rule.part.graph, looking, begin, end,
                              [&](Node i) { return rule.look(i, acting), Count{0}; });
        });
    ready_.shorten(0);
    const Node acts = acting_.size();
    const Node* acting = acting_.data();
    const AppendList ready_list = ready_.list();
    const AppendList next_list = next_series_.list();
    const Count moves = part_.over(
        "ella::colouring::act", acts, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          Appender ready(ready_list);
          Appender next_series(next_list);
          return visit_listed(rule.part.graph, acting, begin, end, [&](Node i) {
            const Value colour = first_free(rule.part.graph.neighbours(i), rule.palette);
            if (rule.part.shared.contains(i)) rule.part.outbox.post(i);
            return rule.close(i, colour, ready, next_series);
          });
        });
    acting_.shorten(0);
    open_nodes_ -= acts;
    return moves;
  }

 private:
  ColourWaveRule make_rule() const {
    PartState part{part_.launcher().graph(), part_.owned(), part_.shared(), {open_.data()}};
    part.waiting = waiting_.lists();
    part.outbox = outbox_.outbox();
    part.has_races = part_.has_races();
    part.has_wait_lists = true;
    return {part, {colours_.data(), shades_.data()}, {woken_.data()}, all_nodes_};
  }

  DevicePart part_;
  Node all_nodes_;
  Array<Value> colours_;
  Array<std::uint8_t> shades_;
  WaitListStorage waiting_;
  Array<Word> open_;
  Array<Word> woken_;
  /// The open nodes whose blocker has closed, and those of them that have no other.
  AppendListStorage ready_;
  AppendListStorage acting_;
  AppendListStorage next_series_;
  OutboxStorage outbox_;
  Count open_nodes_ = 0;
  bool is_opening_ = true;
};

Engine lockstep_colouring_on_ranks() {
  const auto make = [](const RankContext& context) {
    return drive_in_rounds(context, std::make_unique<ColourWavesOnRanks>(context));
  };
  return {"lockstep-colouring-ranks", make, false};
}

}  // namespace ella::detail
