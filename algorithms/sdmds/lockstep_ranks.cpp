// The tuned lockstep kernel of SDMDS across ranks, with the moves and rounds of one process. A member's fate lies with
// the nodes that it serves, so a rank asks those itself, copies too. For their rows it needs copies two edges deep.
#include "ella/algorithms/engine/distributed/device_part.hpp"
#include "ella/algorithms/sdmds/catalogue.hpp"
#include "ella/algorithms/sdmds/lockstep.hpp"

namespace ella::detail {

class DominationOnRanks : public RoundKernel {
 public:
  explicit DominationOnRanks(const RankContext& context)
      : part_(context),
        domination_(context.instance, context.options),
        ids_("ella::sdmds::ids", context.part.ids.data(), context.part.ids.size()),
        told_("ella::sdmds::told", 2 * part_.launcher().words()),
        news_("ella::sdmds::news", part_.shared_count()) {
    std::vector<Word> near(part_.launcher().words());
    for (Node i = 0; i < part_.nodes(); ++i) near[i / 64] |= context.part.depths[i] <= 1 ? bit_of(i) : 0;
    near_ = Array<Word>("ella::sdmds::near", near.data(), near.size());
    lacks_rows_ = context.part.depth < 2 && part_.owned_count() < part_.nodes();
    domination_.confine(part_.owned().words, ids_.data());
  }

  std::size_t width() const override { return 1; }
  std::uint64_t flags() const override { return lacks_rows_ ? Reading::farther : 0; }
  void load(const Words& states) override { domination_.load(states); }
  Words states() const override { return domination_.values(); }

  /// Every rank knows that the members of the start are about to be unjudged.
  void begin(double /*seconds*/) override {
    const std::uint8_t* roles = domination_.members().roles;
    const Word* near = near_.data();
    Word* clients = domination_.clients();
    Word* told = told_.data();
    part_.launcher().over_words(
        "ella::sdmds::begin", KOKKOS_LAMBDA(std::size_t word) {
          told[2 * word] = 0;
          told[2 * word + 1] = pack_bytes(roles, word);
          clients[word] = near[word];
          return Count{0};
        });
    has_entered_ = false;
    held_ = part_.nodes();
  }

  std::uint64_t play_round(Post& post, std::uint64_t /*round*/) override {
    if (!std::exchange(has_entered_, true)) {
      const Count entered = domination_.enter();
      tell(post);
      const Tally all = post.swap_and_add({entered, 0, 0, flags()});
      end_round(post);
      // If nobody has entered, that was no round.
      if (all.moves > 0 || all.flags != 0) return entered;
    }
    const Count clients = smaller<Count>(part_.launcher().steps_for(held_), part_.nodes());
    domination_.keep_needed_members(clients);
    tell(post);
    post.swap();
    end_round(post);
    domination_.hold_back_providers(clients);
    const Count left = domination_.leave(held_);
    tell(post);
    return left;
  }

  void end_round(Post& post) override {
    const News news = part_.upload(post.take_inbox(), 1);
    std::uint8_t* roles = domination_.members().roles;
    part_.over_cheaply(
        "ella::sdmds::hear", news.entries, KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          for (std::size_t k = begin; k < end; ++k)
            roles[news.words[k] & News::node_mask] = static_cast<std::uint8_t>(news.words[k] >> News::node_bits);
          return Count{0};
        });
  }

  /// Addresses the roles that have changed since they were last told.
  void tell(Post& post) {
    const std::uint8_t* roles = domination_.members().roles;
    const NodeBits shared = part_.shared();
    const EntryList list = news_.list();
    Word* told = told_.data();
    part_.over_cheaply(
        "ella::sdmds::tell", part_.launcher().words(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
          Appender news(list);
          for (std::size_t word = begin; word < end; ++word) {
            const Word in = pack_bytes(roles, word);
            const Word unjudged = pack_bytes(roles, word, 1);
            Word changed = ((in ^ told[2 * word]) | (unjudged ^ told[2 * word + 1])) & shared.words[word];
            told[2 * word] = in;
            told[2 * word + 1] = unjudged;
            for (; changed != 0; changed &= changed - 1) {
              const auto i = static_cast<Node>(word * 64 + lowest_bit(changed));
              news.push(i | Node{roles[i]} << News::node_bits);
            }
          }
          return Count{0};
        });
    post.address(news_.take());
  }

 private:
  DevicePart part_;
  LockstepDomination domination_;
  Array<Node> ids_;
  /// The owned nodes and their neighbours.
  Array<Word> near_;
  /// For each word of nodes, those that were last told as IN, and those told as unjudged.
  Array<Word> told_;
  ListStorage news_;
  bool lacks_rows_ = false;
  bool has_entered_ = false;
  Count held_ = 0;
};

RankSupport::Tuned lockstep_domination_on_ranks() {
  const auto make = [](const RankContext& context) {
    return drive_in_rounds(context, std::make_unique<DominationOnRanks>(context));
  };
  return {"lockstep-sdmds-ranks", make, true};
}

}  // namespace ella::detail
