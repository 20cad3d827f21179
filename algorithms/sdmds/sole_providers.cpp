#include "ella/algorithms/sdmds/sole_providers.hpp"

#include "ella/algorithms/sdmds/members.hpp"
#include "ella/algorithms/sdmds/one_service.hpp"

namespace ella::detail {

/// Counts each node's providers up to two, in a pair of words for 64 nodes. A second visit would count too many,
/// which only leaves a member to be judged.
struct CountProvidersPass {
  Adjacency graph;
  OneService service;
  const Word* members;
  Covered counts;

  ELLA_INLINE Word word(std::size_t index) const { return members[index] & service.offers(index); }

  ELLA_INLINE bool visit(Node i, const Turn& turn) const {
    Word* own = counts.plane_of(turn.lanes.worker());
    if (counts.is_shared) {
      turn.lanes.each(graph.neighbours(i), [&](Node j) {
        Word* pair = own + std::size_t{j} / 64 * 2;
        if ((fetch_or(pair, bit_of(j)) & bit_of(j)) != 0) fetch_or(pair + 1, bit_of(j));
      });
      return true;
    }
    each_in_row(graph.neighbours(i), [own](Node j) {
      Word* pair = own + std::size_t{j} / 64 * 2;
      const Word once = load(pair);
      store(pair, once | bit_of(j));
      store(pair + 1, load(pair + 1) | (once & bit_of(j)));
    });
    return true;
  }

  /// The demanding nodes that are members with no provider, or OUT with one.
  ELLA_INLINE Word dependent(std::size_t index) const {
    Word once = 0;
    Word twice = 0;
    for (int plane = 0; plane < counts.plane_count; ++plane) {
      const Word* pair = counts.plane_of(plane) + index * 2;
      twice |= pair[1] | (once & pair[0]);
      once |= pair[0];
    }
    return service.demands(index) & ((members[index] & ~once) | (~members[index] & ~twice));
  }
};

/// A dependent member has no provider beside it, so a provider that sees a dependent neighbour sees an OUT one.
struct KeepProvidersPass {
  Adjacency graph;
  OneService service;
  const Word* members;
  const Word* dependent;
  Covered served;
  std::uint8_t* roles;

  ELLA_INLINE Word word(std::size_t index) const { return members[index]; }

  ELLA_INLINE bool visit(Node i, const Turn& turn) const {
    const auto depends = [&](Node j) { return dependent[j / 64] >> (j % 64) & 1; };
    const bool offers = (service.offers(i / 64) & bit_of(i)) != 0;
    const Neighbours row = graph.neighbours(i);
    if (depends(i) == 0 && (!offers || turn.lanes.unite(row, depends) == 0)) return true;
    turn.lanes.write([&] { store(&roles[i], std::uint8_t{Role::in}); });
    if (offers) served.cover(row, no_node, turn.lanes);
    return true;
  }
};

SoleProviders::SoleProviders(const Launcher& launcher, const OrderedSchedule& schedule)
    : launcher_(launcher),
      schedule_(schedule),
      counts_(launcher, schedule.workers(), 2),
      served_(launcher, schedule.workers()),
      dependent_("ella::sdmds::dependent", launcher.words()),
      secured_("ella::sdmds::secured", launcher.words()) {}

bool SoleProviders::keep(Word* unjudged, std::uint8_t* roles, Budget& budget) const {
  const OneService service(launcher_.instance());
  Word* dependent = dependent_.data();
  Word* secured = secured_.data();

  const CountProvidersPass counting{launcher_.graph(), service, unjudged, counts_.cleared()};
  if (!schedule_.run("ella::sdmds::count_providers", counting, budget)) return false;
  launcher_.over_words(
      "ella::sdmds::dependent", KOKKOS_LAMBDA(std::size_t word) {
        dependent[word] = counting.dependent(word);
        return Count{0};
      });

  const Covered served = served_.cleared();
  const KeepProvidersPass keeping{launcher_.graph(), service, unjudged, dependent, served, roles};
  if (!schedule_.run("ella::sdmds::keep_providers", keeping, budget)) return false;
  launcher_.over_words(
      "ella::sdmds::secure", KOKKOS_LAMBDA(std::size_t word) {
        const Word kept = pack_bytes(roles, word);
        unjudged[word] &= ~kept;
        secured[word] = ~service.demands(word) | served.word(word) | kept;
        return Count{0};
      });
  return true;
}

}  // namespace ella::detail
