// Finding the members that a node cannot do without, from its own row. They can never leave.
#pragma once

#include "ella/algorithms/sdmds/members.hpp"

namespace ella::detail {

/// Those of `wanted` that at most one member beside j offers.
ELLA_INLINE Word offered_at_most_once(const Members& set, Node j, std::size_t word, Word wanted, Lanes lanes) {
  Neighbours row = set.row_of(j);
  Word once = 0;
  for (; row.size() > 0 && wanted != 0; ++row.first) {
    // Lanes skip to the next member that matters, of which there are at most two for each service.
    if (lanes.is_team())
      row.first =
          row.lower_bound(lanes.find(row, [&](Node k) { return (set.offered_by_member(k, word) & wanted) != 0; }));
    if (row.size() == 0) break;
    const Word offered = set.offered_by_member(row[0], word);
    wanted &= ~(once & offered);
    once |= offered;
  }
  return wanted;
}

/// Makes IN each member beside j that alone offers j one of `wanted`. The race on its role is harmless: it is a member
/// before and after.
ELLA_INLINE void keep_sole_providers(const Members& set, Node j, std::size_t word, Word wanted, Lanes lanes) {
  if (wanted == 0) return;
  const Neighbours row = set.row_of(j);
  const auto keep_if_sole = [&](Node k) {
    if (set.role(k) == Role::unjudged && (set.services.offered(k, word) & wanted) != 0)
      store(&set.roles[k], std::uint8_t{Role::in});
  };
  if (lanes.is_team() || row.size() > 64) {
    wanted = offered_at_most_once(set, j, word, wanted, lanes);
    if (wanted != 0) lanes.each(row, keep_if_sole);
    return;
  }
  // One scan of a short row, which notes the first provider of each demand.
  Word once = 0;
  Word first_providers = 0;
  for (Node place = 0; place < row.size() && wanted != 0; ++place) {
    const Word offered = set.offered_by_member(row[place], word);
    first_providers |= Word{(offered & wanted & ~once) != 0} << place;
    wanted &= ~(once & offered);
    once |= offered;
  }
  for (; first_providers != 0 && wanted != 0; first_providers &= first_providers - 1)
    keep_if_sole(row[static_cast<Node>(lowest_bit(first_providers))]);
}

}  // namespace ella::detail
