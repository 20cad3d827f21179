// With several services: masks of what each node still needs, which members update along their own rows. They show
// that most members must stay, with no look at a neighbour's row. The tuned async kernel and greedy share these steps.
//
// Workers update the masks with plain stores, so one update may undo another. That only leaves a need standing that is
// met already. Whatever rests on a need being unmet is checked against the node's row.
#pragma once

#include "ella/algorithms/engine/containers/byte_flags.hpp"
#include "ella/algorithms/sdmds/needed.hpp"

namespace ella::detail {

/// `Mask` is a byte if the services have bytes, and otherwise a word.
template <class Mask>
struct Needs {
  Members members;
  /// At first a pair for each word of each node: the demands that are unserved, and those that are not served twice.
  /// From `begin_securing` on, one for each: the demands that no member meets which is known to stay.
  Mask* masks;
  /// In the wide shape so many updates would be lost that none are made, and every node reads its row instead.
  bool is_updated;
  /// True if only one thread updates them. An unserved member then need not check that.
  bool is_exact;

  static constexpr bool is_byte = sizeof(Mask) == 1;
  ELLA_INLINE std::size_t words() const { return is_byte ? 1 : members.services.words; }
  ELLA_INLINE Mask offered(Node i, std::size_t word) const {
    return is_byte ? members.services.byte_offers[i]
                   : static_cast<Mask>(members.services.sets.offers[i * words() + word]);
  }
  ELLA_INLINE Mask demanded(Node i, std::size_t word) const {
    return is_byte ? members.services.byte_demands[i]
                   : static_cast<Mask>(members.services.sets.demands[i * words() + word]);
  }
  ELLA_INLINE Mask* pair_of(Node i, std::size_t word = 0) const { return masks + 2 * (i * words() + word); }

  /// Whether one of a node's pair of masks has any bit.
  ELLA_INLINE bool has_any(Node i, std::size_t which) const {
    Mask any = 0;
    for (std::size_t word = 0; word < words(); ++word) any |= load(pair_of(i, word) + which);
    return any != 0;
  }

  ELLA_INLINE void begin(std::size_t first, std::size_t end) const {
    for (auto i = static_cast<Node>(first); i < end; ++i) {
      for (std::size_t word = 0; word < words(); ++word) pair_of(i, word)[0] = pair_of(i, word)[1] = demanded(i, word);
    }
  }

  ELLA_INLINE void begin_securing(std::size_t first, std::size_t end) const {
    for (auto i = static_cast<Node>(first); i < end; ++i) {
      const Mask kept = members.roles[i] == Role::in ? 0 : static_cast<Mask>(~Mask{0});
      for (std::size_t word = 0; word < words(); ++word) masks[i * words() + word] = demanded(i, word) & kept;
    }
  }

  /// The members, with only the demands that are not secured.
  ELLA_INLINE Members judges() const { return {members.graph, members.services.demanding(masks), members.roles}; }

  /// Makes k IN, and tells its neighbours.
  ELLA_INLINE void hold(Node k, Lanes lanes) const {
    if (lanes.agree_on(&members.roles[k]) == Role::in) return;
    lanes.write([&] { store(&members.roles[k], std::uint8_t{Role::in}); });
    if (is_device_code || !is_updated) return;
    const Mask first_offer = offered(k, 0);
    each_in_row(members.graph.neighbours(k), [&](Node j) {
      for (std::size_t word = 0; word < words(); ++word) {
        const Mask offer = word == 0 ? first_offer : offered(k, word);
        Mask* pair = pair_of(j, word);
        const Mask unserved = load(pair);
        const Mask scarce = load(pair + 1);
        store(pair, unserved & ~offer);
        store(pair + 1, scarce & ~(offer & ~unserved));
      }
    });
  }
};

/// A set of the nodes that `Step::contains`.
template <class Step>
struct NodesOfStep {
  Step step;

  ELLA_INLINE bool contains(Node i) const { return step.contains(i); }
  ELLA_INLINE Word word(std::size_t index) const {
    const auto first = static_cast<Node>(index * 64);
    Word bits = 0;
    for (Node k = smaller<Node>(step.needs.members.graph.nodes - first, 64); k-- > 0;)
      bits = bits << 1 | Word{step.contains(first + k)};
    return bits;
  }
};

/// First, from the highest node down: an unserved one holds unjudged members beside it, or enters.
template <class Mask>
struct ServeStep {
  Needs<Mask> needs;
  bool is_empty_start;

  ELLA_INLINE bool contains(Node i) const { return needs.has_any(i, 0); }
  void fetch(Node i) const { prefetch_entries(needs.masks, needs.members.graph.neighbours(i), 2 * needs.words()); }

  ELLA_INLINE Count operator()(Node i, Lanes lanes = Lanes()) const {
    if (!contains(i)) return 0;
    const auto hold = [&](Node k) { needs.hold(k, lanes); };
    is_empty_start ? hold(i) : needs.members.hold_providers(i, lanes, hold);
    return 0;
  }
};

/// Then, with all members unjudged: those become IN that are unserved themselves, or the sole provider of a demand.
template <class Mask>
struct KeepNeededStep {
  Needs<Mask> needs;

  ELLA_INLINE bool contains(Node j) const { return needs.has_any(j, needs.members.role(j) == Role::out ? 1 : 0); }

  ELLA_INLINE Count operator()(Node j, Lanes lanes = Lanes()) const {
    const Members& members = needs.members;
    const std::uint8_t role = lanes.agree_on(&members.roles[j]);
    if (role == Role::unjudged && (needs.is_exact || !members.is_served(j, lanes)))
      lanes.write([&] { store(&members.roles[j], std::uint8_t{Role::in}); });
    for (std::size_t word = 0; word < needs.words() && role == Role::out; ++word)
      keep_sole_providers(members, j, word, needs.pair_of(j, word)[1], lanes);
    return 0;
  }
};

/// Last, each member that is IN secures the demands that it meets. Only those that are left bear on the other members.
template <class Mask>
struct SecureStep {
  Needs<Mask> needs;

  void fetch(Node i) const { prefetch_entries(needs.masks, needs.members.graph.neighbours(i), needs.words()); }

  ELLA_INLINE Count operator()(Node i, Lanes lanes = Lanes()) const {
    const Mask first_offer = needs.offered(i, 0);
    lanes.each(needs.members.graph.neighbours(i), [&](Node j) {
      Mask* open = needs.masks + j * needs.words();
      for (std::size_t word = 0; word < needs.words(); ++word)
        store(open + word, load(open + word) & ~(word == 0 ? first_offer : needs.offered(i, word)));
    });
    return 0;
  }
};

/// The nodes of one role, which must be IN or unjudged.
struct NodesOfRole {
  const std::uint8_t* roles;
  std::uint8_t role;

  ELLA_INLINE Word word(std::size_t index) const { return pack_bytes(roles, index, role == Role::in ? 0 : 1); }
  ELLA_INLINE bool contains(Node i) const { return roles[i] == role; }
};

}  // namespace ella::detail
