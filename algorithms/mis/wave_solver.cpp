#include "ella/algorithms/mis/wave_solver.hpp"

namespace ella::detail {
namespace {

// Four at a time, since whether one is a member is a coin toss that no branch predicts.
ELLA_INLINE Node first_member(Neighbours row, NodeBits members, bool from_top, Lanes lanes) {
  if (lanes.is_team()) {
    const auto is_member = [&](Node j) { return members.contains(j); };
    return from_top ? lanes.find_last(row, is_member) : lanes.find(row, is_member);
  }
  const Node size = row.size();
  for (Node k = 0; k < size; k += 4) {
    Node found = no_node;
    for (Node step = 4; step-- > 0;) {
      const Node place = smaller(k + step, size - 1);
      const Node j = row[from_top ? size - 1 - place : place];
      const Node is_member = Node{0} - static_cast<Node>(members.bit(j));
      found = (j & is_member) | (found & ~is_member);
    }
    if (found != no_node) return found;
  }
  return no_node;
}

}  // namespace

WaveMisSolver::WaveMisSolver(const Instance& instance, const SolverOptions& options, const StateCodec& codec,
                             Closes closes)
    : StateSolver(instance, options, codec),
      waves_(launcher_, closes),
      members_("ella::mis::members", launcher_.words()),
      flags_("ella::mis::flags", padded(nodes())) {}

Count WaveMisSolver::survey(Rival rival) {
  const KernelGraph graph = launcher_.graph();
  const std::uint8_t* states = states_.data();
  const NodeBits members{members_.data()};
  std::uint8_t* flags = flags_.data();
  const Count size = launcher_.over_words(
      "ella::mis::read",
      KOKKOS_LAMBDA(std::size_t word) { return Count(count_bits(members.words[word] = pack_bytes(states, word))); });
  if (size == 0) return 0;
  // Each node finds its highest IN neighbour, or its lowest if those are the rivals.
  launcher_.over_all_nodes(
      "ella::mis::survey", KOKKOS_LAMBDA(Node i, Lanes lanes) {
        const Node found = first_member(graph.neighbours(i), members, rival != Rival::lower, lanes);
        const bool is_rival = found != no_node && (rival == Rival::any || (found > i) == (rival == Rival::higher));
        lanes.write([&] {
          flags[i] = static_cast<std::uint8_t>((found != no_node) << has_in_neighbour | is_rival << has_rival);
        });
        return Count{0};
      });
  return size;
}

Count WaveMisSolver::settle_members(Count size) {
  const KernelGraph graph = launcher_.graph();
  const NodeBits members{members_.data()};
  const Covered closed = waves_.closed();
  const std::uint8_t* flags = flags_.data();
  std::uint8_t* states = states_.data();
  const Count left = launcher_.over_words(
      "ella::mis::leave", KOKKOS_LAMBDA(std::size_t word) {
        const Word leaving = members.words[word] & pack_bytes(flags, word, has_rival);
        members.words[word] &= ~leaving;
        unpack_planes(pack_bytes(states, word) & ~leaving, pack_bytes(states, word, 1), states, word);
        return Count(count_bits(leaving));
      });
  launcher_.over_nodes(
      "ella::mis::stay", members, size - left, KOKKOS_LAMBDA(Node i, Lanes lanes) {
        lanes.write([&] { closed.cover(i, lanes); });
        closed.cover(graph.neighbours(i), no_node, lanes);
        return Count{0};
      });
  return left;
}

}  // namespace ella::detail
