#include "ella/algorithms/two_ds/tallies.hpp"

namespace ella::detail {

Count TallyStorage::build(std::uint8_t* roles) const {
  const auto swaps = rules<true>(roles);
  const NodeBits members = due();
  const NodeBits undominated = woken();
  const Count size = launcher_.over_words(
      "ella::2ds::read", KOKKOS_LAMBDA(std::size_t word) {
        const std::size_t count = smaller<std::size_t>(64, swaps.graph.nodes - word * 64);
        Word* tallies = swaps.kept.tallies + word * 64;
        for (std::size_t k = 0; k < count; ++k) tallies[k] = 0;
        return Count(count_bits(members.words[word] = pack_bytes(roles, word)));
      });
  launcher_.over_nodes(
      "ella::2ds::tally", members, size, KOKKOS_LAMBDA(Node i, Lanes lanes) {
        swaps.kept.prefetch_tallies(swaps.graph.neighbours(i));
        lanes.write([&] { fetch_add(&swaps.kept.tallies[i], tally_of(i)); });
        lanes.each(swaps.graph.neighbours(i), [&](Node v) { fetch_add(&swaps.kept.tallies[v], tally_of(i)); });
        return Count{0};
      });
  launcher_.over_nodes(
      "ella::2ds::privates", members, size, KOKKOS_LAMBDA(Node i, Lanes lanes) {
        const auto is_private = [&](Node v) { return dominator_count(swaps.kept.tallies[v]) == 1; };
        swaps.kept.prefetch_tallies(swaps.graph.neighbours(i));
        const auto count = static_cast<Node>(Count{is_private(i)} + lanes.sum(swaps.graph.neighbours(i), is_private));
        lanes.write([&] { swaps.kept.private_counts[i] = count; });
        return Count{0};
      });
  launcher_.over_words(
      "ella::2ds::undominated", KOKKOS_LAMBDA(std::size_t word) {
        Word bits = members.words[word];
        for (auto i = static_cast<Node>(word * 64); i < smaller<std::size_t>(word * 64 + 64, swaps.graph.nodes); ++i) {
          bits |= Word{swaps.kept.tallies[i] == 0} << (i % 64);
          if (roles[i] == 0) swaps.kept.private_counts[i] = 0;
        }
        undominated.words[word] = bits;
        return Count{0};
      });
  return advance();
}

}  // namespace ella::detail
