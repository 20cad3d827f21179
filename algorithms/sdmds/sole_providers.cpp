#include "ella/algorithms/sdmds/sole_providers.hpp"

#include "ella/algorithms/sdmds/members.hpp"
#include "ella/algorithms/sdmds/one_service.hpp"

namespace ella::detail {

/// Each node's providers, counted up to two, in a pair of words for 64 nodes. A worker has a plane of its own, which is
/// read only once; the threads of the wide shape share one.
struct ProviderCounts {
  Word* planes;
  std::size_t stride;
  int plane_count;
  bool is_shared;

  ELLA_INLINE void add(Neighbours clients, Lanes lanes) const {
    Word* own = planes + lanes.worker() * stride;
    if (is_shared) {
      return lanes.each(clients, [&](Node j) {
        Word* pair = own + std::size_t{j} / 64 * 2;
        if ((fetch_or(pair, bit_of(j)) & bit_of(j)) != 0) fetch_or(pair + 1, bit_of(j));
      });
    }
    each_in_row(clients, [own](Node j) {
      Word* pair = own + std::size_t{j} / 64 * 2;
      const Word once = pair[0];
      pair[0] = once | bit_of(j);
      pair[1] |= once & bit_of(j);
    });
  }

  /// The nodes with at least one, and with at least two.
  ELLA_INLINE TwoWords word(std::size_t index) const {
    TwoWords counted{0, 0};
    for (int plane = 0; plane < plane_count; ++plane) {
      const Word* pair = planes + plane * stride + index * 2;
      counted.second |= pair[1] | (counted.first & pair[0]);
      counted.first |= pair[0];
    }
    return counted;
  }
};

struct OfferingMembers {
  OneService service;
  const Word* members;

  ELLA_INLINE Word word(std::size_t index) const { return members[index] & service.offers(index); }
};

SoleProviders::SoleProviders(const Launcher& launcher)
    : launcher_(launcher),
      counts_("ella::sdmds::providers", 2 * launcher.words(), launcher.shape().wide ? 1 : launcher.shape().workers),
      served_(launcher, launcher.shape().workers),
      dependent_("ella::sdmds::dependent", launcher.words()),
      secured_("ella::sdmds::secured", launcher.words()) {}

void SoleProviders::keep(Word* unjudged, Count size, std::uint8_t* roles, Budget& budget) const {
  budget.add_pass();
  find_dependent_nodes(unjudged, size);
  budget.add_pass();
  keep_their_providers(unjudged, size, roles);
}

// Those are the demanding nodes that are members with no provider, or OUT with one.
void SoleProviders::find_dependent_nodes(const Word* members, Count size) const {
  const KernelGraph graph = launcher_.graph();
  const OneService service(launcher_.instance());
  const ProviderCounts counts{counts_.data(), counts_.stride(), counts_.count(), launcher_.shape().wide};
  Word* dependent = dependent_.data();
  counts_.clear();
  launcher_.over_nodes(
      "ella::sdmds::count_providers", OfferingMembers{service, members}, size, KOKKOS_LAMBDA(Node i, Lanes lanes) {
        counts.add(graph.neighbours(i), lanes);
        return Count{0};
      });
  launcher_.over_words(
      "ella::sdmds::dependent", KOKKOS_LAMBDA(std::size_t word) {
        const TwoWords counted = counts.word(word);
        dependent[word] =
            service.demands(word) & ((members[word] & ~counted.first) | (~members[word] & ~counted.second));
        return Count{0};
      });
}

// A dependent member has no provider beside it, so a provider that sees a dependent neighbour sees an OUT one.
void SoleProviders::keep_their_providers(Word* unjudged, Count size, std::uint8_t* roles) const {
  const KernelGraph graph = launcher_.graph();
  const OneService service(launcher_.instance());
  const Covered served = served_.cleared();
  const Word* dependent = dependent_.data();
  Word* secured = secured_.data();
  launcher_.over_nodes(
      "ella::sdmds::keep_providers", NodeBits{unjudged}, size, KOKKOS_LAMBDA(Node i, Lanes lanes) {
        const auto depends = [&](Node j) { return dependent[j / 64] >> (j % 64) & 1; };
        const bool offers = (service.offers(i / 64) & bit_of(i)) != 0;
        const Neighbours row = graph.neighbours(i);
        if (depends(i) == 0 && (!offers || lanes.unite(row, depends) == 0)) return Count{0};
        lanes.write([&] { store(&roles[i], std::uint8_t{Role::in}); });
        if (offers) served.cover(row, no_node, lanes);
        return Count{0};
      });
  launcher_.over_words(
      "ella::sdmds::secure", KOKKOS_LAMBDA(std::size_t word) {
        const Word kept = pack_bytes(roles, word);
        unjudged[word] &= ~kept;
        secured[word] = ~service.demands(word) | served.word(word) | kept;
        return Count{0};
      });
}

}  // namespace ella::detail
