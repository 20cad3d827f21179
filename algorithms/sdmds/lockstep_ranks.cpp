// The tuned lockstep kernel of SDMDS across ranks, with the moves and rounds of one process. A member's fate lies with
// the nodes that it serves, so a rank asks those itself, ghosts too. For their rows it needs ghosts two edges deep.
#include "ella/algorithms/engine/distributed/outbox.hpp"
#include "ella/algorithms/sdmds/catalogue.hpp"
#include "ella/algorithms/sdmds/lockstep.hpp"

namespace ella::detail {

class DominationOnRanks : public RoundKernel {
 public:
  static constexpr UpdateFormat role_as_tag{2, 0};

  explicit DominationOnRanks(const RankContext& context)
      : part_(context),
        domination_(context.instance, context.options),
        ids_("ella::sdmds::ids", context.part.ids.data(), context.part.ids.size()),
        sent_("ella::sdmds::sent", 2 * part_.launcher().words()),
        outbox_(context.part, part_, role_as_tag) {
    std::vector<Word> near(part_.launcher().words());
    for (Node i = 0; i < part_.nodes(); ++i) near[i / 64] |= context.part.depths[i] <= 1 ? bit_of(i) : 0;
    near_ = Array<Word>("ella::sdmds::near", near.data(), near.size());
    lacks_rows_ = context.part.depth < 2 && part_.owned_count() < part_.nodes();
    domination_.confine(part_.owned().words, ids_.data());
  }

  UpdateFormat format() const override { return role_as_tag; }
  std::uint64_t flags() const override { return lacks_rows_ ? Reading::farther : 0; }
  void load(const Words& states) override { domination_.load(states); }
  Words states() const override { return domination_.values(); }

  /// Every rank knows that the members of the start are about to be unjudged.
  void begin(double /*seconds*/) override {
    const std::uint8_t* roles = domination_.members().roles;
    const Word* near = near_.data();
    Word* clients = domination_.clients();
    Word* sent = sent_.data();
    part_.launcher().over_words(
        "ella::sdmds::begin", KOKKOS_LAMBDA(std::size_t word) {
          sent[2 * word] = 0;
          sent[2 * word + 1] = pack_bytes(roles, word);
          clients[word] = near[word];
          return Count{0};
        });
    has_entered_ = false;
    held_ = part_.nodes();
  }

  std::uint64_t play_round(HaloExchange& halo, std::uint64_t /*round*/) override {
    if (!std::exchange(has_entered_, true)) {
      const Count entered = domination_.enter();
      send(halo);
      halo.exchange_and_start_sum({entered, 0, 0, flags()});
      end_round(halo);
      const RunCounters all = halo.finish_sum();
      // If nobody has entered, that was no round.
      if (all.moves > 0 || all.flags != 0) return entered;
    }
    const Count clients = smaller<Count>(part_.launcher().steps_for(held_), part_.nodes());
    domination_.keep_needed_members(clients);
    send(halo);
    halo.exchange();
    end_round(halo);
    domination_.hold_back_providers(clients);
    const Count left = domination_.leave(held_);
    send(halo);
    return left;
  }

  void end_round(HaloExchange& halo) override {
    const Updates updates = part_.upload(halo.take_inbox(), 1);
    std::uint8_t* roles = domination_.members().roles;
    part_.over_cheaply(
        "ella::sdmds::receive", updates.entries, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          for (std::size_t k = begin; k < end; ++k)
            roles[updates.words[k] & Updates::node_mask] =
                static_cast<std::uint8_t>(updates.words[k] >> Updates::node_bits);
          return Count{0};
        });
  }

  /// Queues the roles that have changed since they were last sent.
  void send(HaloExchange& halo) {
    const std::uint8_t* roles = domination_.members().roles;
    const NodeBits shared = part_.shared();
    const Outbox outbox = outbox_.outbox();
    Word* sent = sent_.data();
    part_.over_cheaply(
        "ella::sdmds::send", part_.launcher().words(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          for (std::size_t word = begin; word < end; ++word) {
            const Word in = pack_bytes(roles, word);
            const Word unjudged = pack_bytes(roles, word, 1);
            const Word changed = ((in ^ sent[2 * word]) | (unjudged ^ sent[2 * word + 1])) & shared.words[word];
            sent[2 * word] = in;
            sent[2 * word + 1] = unjudged;
            outbox.post_word(word, changed, in & changed, unjudged & changed);
          }
          return Count{0};
        });
    halo.enqueue(outbox_.pack());
  }

 private:
  DevicePart part_;
  LockstepDomination domination_;
  Array<Node> ids_;
  /// The owned nodes and their neighbours.
  Array<Word> near_;
  /// For each word of nodes, those that were last sent as IN, and those sent as unjudged.
  Array<Word> sent_;
  OutboxStorage outbox_;
  bool lacks_rows_ = false;
  bool has_entered_ = false;
  Count held_ = 0;
};

Engine lockstep_domination_on_ranks() {
  const auto make = [](const RankContext& context) {
    return drive_in_rounds(context, std::make_unique<DominationOnRanks>(context));
  };
  return {"lockstep-sdmds-ranks", make};
}

}  // namespace ella::detail
