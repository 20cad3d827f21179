// What ranks tell each other of their nodes: as a kernel receives it, and as it travels.
#pragma once

#include "ella/inputs/ranks/communicator.hpp"

namespace ella::detail {

/// What a kernel's update holds beside its node.
struct UpdateFormat {
  /// A tag is 0, 1 or 2, and takes so many bits.
  std::uint32_t tag_bits = 0;
  /// Whole words; at most two.
  std::uint32_t values = 0;

  ELLA_INLINE std::size_t width() const { return 1 + values; }
};

/// Entries of `UpdateFormat::width` words: a local node with its tag in the top two bits, and then its values.
struct Updates {
  static constexpr std::uint32_t node_bits = 30;
  static constexpr std::uint32_t node_mask = (1U << node_bits) - 1;

  const std::uint32_t* words = nullptr;
  std::size_t entries = 0;
};

/// The updates for one peer, as records of two kinds, which name nodes by their slots:
///
///   a single    as an entry of `Updates`
///   a bit map   its first slot, with the tag 3; a word with a bit for each slot from there on that has an update; such
///               a word for each bit of the tags; and the values of all those nodes
struct Records {
  static constexpr std::uint32_t bit_map = 3U << Updates::node_bits;
  static constexpr int slots_in_a_map = 32;

  const std::uint32_t* first = nullptr;
  const std::uint32_t* last = nullptr;

  /// The words of a bit map before its values.
  ELLA_INLINE static std::uint32_t head_of_a_map(UpdateFormat format) { return 2 + format.tag_bits; }
  static std::size_t entries_in(const std::uint32_t* record) {
    return *record < bit_map ? 1 : static_cast<std::size_t>(__builtin_popcount(record[1]));
  }
  static std::size_t words_in(const std::uint32_t* record, UpdateFormat format) {
    return (*record < bit_map ? 1 : head_of_a_map(format)) + entries_in(record) * format.values;
  }
};

/// In the order of the part's peers; or empty, if none has any.
using RecordsForPeers = std::vector<Records>;

/// The entries that have come, in the order of their messages.
class Inbox {
 public:
  explicit Inbox(UpdateFormat format) : format_(format) {}

  /// `ghosts` has the local node of each of the sender's slots.
  void unpack(Records records, const Node* ghosts);
  /// Empties it. The entries stay valid until more are unpacked.
  Updates take();

 private:
  UpdateFormat format_;
  /// It only grows, and the first `used_` words count.
  Words words_;
  std::size_t used_ = 0;
};

}  // namespace ella::detail
