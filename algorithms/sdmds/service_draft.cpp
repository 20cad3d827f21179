#include "ella/algorithms/sdmds/service_draft.hpp"

#include "ella/algorithms/sdmds/needs.hpp"

namespace ella::detail {

/// From the empty start in the wide shape. If all threads acted on what they saw, nearly every node would enter, and be
/// pruned again. So an unserved node waits for the higher ones that might serve it. Those still to decide are unjudged.
struct EnterInOrderPass : MovesAfterPass {
  Members members;

  ELLA_INLINE static bool contains(Node /*i*/) { return true; }

  ELLA_INLINE Node visit(Node i, const VisitContext& context) const {
    const Lanes lanes = context.lanes;
    const Node last = context.last_blocker;
    if (last != 0 && lanes.agree_on(&members.roles[last]) == Role::unjudged) return last;
    const Neighbours higher = members.row_of(i).above(i);
    bool is_served = true;
    for (std::size_t word = 0; word < members.services.words && is_served; ++word) {
      const auto offered = [&](Node j) { return members.offered_if(members.role(j) == Role::in, j, word); };
      Word wanted = members.services.demanded(i, word);
      wanted &= ~lanes.gather(higher, wanted, offered);
      if (wanted == 0) continue;
      const auto may_serve = [&](Node j) {
        return (members.offered_if(members.role(j) == Role::unjudged, j, word) & wanted) != 0;
      };
      const Node blocker = lanes.find(word == 0 ? context.undecided(higher) : higher, may_serve);
      if (blocker != no_node) return blocker;
      // One may have entered since the first scan. Should that be missed too, this node enters in vain, and is pruned.
      is_served = (wanted & ~lanes.gather(higher, wanted, offered)) == 0;
    }
    lanes.write([&] { store(&members.roles[i], is_served ? std::uint8_t{Role::out} : std::uint8_t{Role::in}); });
    return unblocked;
  }
};

ServiceDrafter::ServiceDrafter(const Launcher& launcher, const OrderedSchedule& schedule, bool is_used)
    : launcher_(launcher),
      schedule_(schedule),
      masks_("ella::sdmds::needs",
             is_used ? 2 * launcher.instance().services.words_for_demands(launcher.graph().nodes) : 0),
      start_("ella::sdmds::start", is_used ? launcher.words() : 0) {}

template <class Mask>
Draft ServiceDrafter::draft_with(std::uint8_t* roles, Word* unjudged, Budget& budget) const {
  const Node nodes = launcher_.graph().nodes;
  const bool is_updated = !launcher_.shape().wide;
  const Needs<Mask> needs{{launcher_.graph(), launcher_.instance().services, roles},
                          reinterpret_cast<Mask*>(masks_.data()),
                          is_updated,
                          is_updated && launcher_.workers_for(launcher_.steps_for(nodes)) == 1};
  Word* start = start_.data();
  launcher_.over_ranges(
      "ella::sdmds::needs", nodes, masks_.size(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
        const Needs<Mask> local = needs;
        local.begin(begin, end);
        return Count{0};
      });
  const Count start_size = launcher_.over_words(
      "ella::sdmds::read", KOKKOS_LAMBDA(std::size_t word) {
        unpack_bits(start[word] = pack_bytes(roles, word), roles, word, Role::unjudged);
        return Count(count_bits(start[word]));
      });

  if (start_size == 0 && !is_updated) {
    launcher_.fill(roles, nodes, Role::unjudged);
    if (!schedule_.run_wide("ella::sdmds::enter", EnterInOrderPass{{}, needs.members}, budget)) {
      launcher_.fill(roles, nodes, Role::out);
      return {};
    }
  } else {
    budget.add_pass();
    const ServeStep<Mask> serve{needs, start_size == 0};
    launcher_.over_nodes("ella::sdmds::serve", NodesOfStep<ServeStep<Mask>>{serve}, nodes, serve);
  }
  // Members that nobody holds leave unread.
  const auto [size, moves] = launcher_.count_two_sets(
      "ella::sdmds::unjudge", KOKKOS_LAMBDA(std::size_t word) {
        const Word held = pack_bytes(roles, word);
        unpack_bits(held, roles, word, Role::unjudged);
        return TwoWords{held, held ^ start[word]};
      });
  budget.add_moves(moves);

  budget.add_pass();
  const KeepNeededStep<Mask> keep{needs};
  launcher_.over_nodes("ella::sdmds::needed", NodesOfStep<KeepNeededStep<Mask>>{keep}, nodes, keep);
  launcher_.over_words(
      "ella::sdmds::doubtful", KOKKOS_LAMBDA(std::size_t word) {
        unjudged[word] = pack_bytes(roles, word, 1);
        return Count{0};
      });

  budget.add_pass();
  launcher_.over_ranges(
      "ella::sdmds::demands", nodes, masks_.size(), KOKKOS_LAMBDA(std::size_t begin, std::size_t end) {
        const Needs<Mask> local = needs;
        local.begin_securing(begin, end);
        return Count{0};
      });
  launcher_.over_nodes("ella::sdmds::secure", NodesOfRole{roles, Role::in}, size, SecureStep<Mask>{needs});
  return {true, size, nullptr, needs.masks};
}

Draft ServiceDrafter::draft(std::uint8_t* roles, Word* unjudged, Budget& budget) const {
  return launcher_.instance().services.has_bytes() ? draft_with<std::uint8_t>(roles, unjudged, budget)
                                                   : draft_with<Word>(roles, unjudged, budget);
}

}  // namespace ella::detail
