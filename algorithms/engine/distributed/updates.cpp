#include "ella/algorithms/engine/distributed/updates.hpp"

#include <utility>

namespace ella::detail {
namespace {

// Returns the end of what it has written.
template <std::uint32_t Values>
std::uint32_t* unpack_records(Records records, UpdateFormat format, const Node* ghosts, std::uint32_t* entry) {
  for (const std::uint32_t* at = records.first; at != records.last;) {
    const auto write_entry = [&](Node node, std::uint32_t tag) {
      *entry++ = node | tag << Updates::node_bits;
      for (std::uint32_t k = 0; k != Values; ++k) *entry++ = *at++;
    };
    const std::uint32_t head = *at;
    const Node* slots = ghosts + (head & Updates::node_mask);
    if (head < Records::bit_map) {
      ++at;
      write_entry(*slots, head >> Updates::node_bits);
      continue;
    }
    const std::uint32_t present = at[1];
    const std::uint32_t ones = format.tag_bits > 0 ? at[2] : 0;
    const std::uint32_t twos = format.tag_bits > 1 ? at[3] : 0;
    at += Records::head_of_a_map(format);
    for (std::uint32_t left = present; left != 0; left &= left - 1) {
      const int bit = __builtin_ctz(left);
      write_entry(slots[bit], (ones >> bit & 1) | (twos >> bit & 1) << 1);
    }
  }
  return entry;
}

}  // namespace

void Inbox::unpack(Records records, const Node* ghosts) {
  const auto most = used_ + Records::slots_in_a_map * static_cast<std::size_t>(records.last - records.first);
  if (words_.size() < most) words_.resize(2 * most);
  const auto unpack = format_.values == 0   ? unpack_records<0>
                      : format_.values == 1 ? unpack_records<1>
                                            : unpack_records<2>;
  used_ = static_cast<std::size_t>(unpack(records, format_, ghosts, words_.data() + used_) - words_.data());
}

Updates Inbox::take() { return {words_.data(), std::exchange(used_, 0) / format_.width()}; }

}  // namespace ella::detail
