#include "ella/algorithms/engine/containers/node_bits.hpp"

namespace ella::detail {

Sum count_members(const Launcher& launcher, NodeBits set) {
  return launcher.over_words(
      "ella::count", KOKKOS_LAMBDA(std::size_t word) { return Count(count_bits(set.word(word))); });
}

Sum insert_all(const Launcher& launcher, Word* set) {
  const Node nodes = launcher.graph().nodes;
  return launcher.over_words(
      "ella::insert_all",
      KOKKOS_LAMBDA(std::size_t word) { return Count(count_bits(set[word] = existing_nodes(word, nodes))); });
}

Sum move_members(const Launcher& launcher, Word* from, Word* to) {
  return launcher.over_words(
      "ella::take", KOKKOS_LAMBDA(std::size_t word) {
        to[word] = from[word];
        from[word] = 0;
        return Count(count_bits(to[word]));
      });
}

}  // namespace ella::detail
