// The updates that a rank has yet to send. Kernels mark the nodes, and another packs them for each peer.
#pragma once

#include "ella/algorithms/engine/containers/append_list.hpp"
#include "ella/algorithms/engine/distributed/device_part.hpp"

namespace ella::detail {

/// Of 64 nodes: those that have an update, and those of them with the tags 1 and 2.
struct PostedWord {
  Word nodes;
  Word ones;
  Word twos;
};

/// A node that is posted twice before a packing is sent once, so it must keep its tag.
struct Outbox {
  PostedWord* words;
  /// The words in which any node is posted.
  AppendList touched;
  bool has_races;

  /// The nodes must be shared.
  ELLA_INLINE void post_word(std::size_t word, Word nodes, Word ones = 0, Word twos = 0) const {
    if (nodes == 0) return;
    PostedWord& posted = words[word];
    if (add_bits(&posted.nodes, nodes) == 0)
      touched.words[add_to(touched.size, 1, has_races)] = static_cast<Node>(word);
    if (ones != 0) add_bits(&posted.ones, ones);
    if (twos != 0) add_bits(&posted.twos, twos);
  }
  ELLA_INLINE void post(Node i, std::uint32_t tag = 0) const {
    post_word(i / 64, bit_of(i), Word{tag & 1} << i % 64, Word{tag >> 1} << i % 64);
  }

 private:
  ELLA_INLINE Word add_bits(Word* word, Word bits) const {
    if (has_races) return fetch_or(word, bits);
    const Word old = *word;
    *word = old | bits;
    return old;
  }
};

/// The nodes of one word that one peer has ghosts of; no more than fit a bit map. Their slots are consecutive.
struct Route {
  Word nodes;
  std::uint32_t peer;
  Node first_slot;
};

class OutboxStorage {
 public:
  OutboxStorage(const Part& part, const DevicePart& device, UpdateFormat format);

  Outbox outbox() const { return {words_.data(), touched_.list(), device_.has_races()}; }
  void clear() const { words_.clear(), touched_.shorten(0); }
  /// Empties it. An update takes its values from these arrays, as they are now. The records are in host memory, and
  /// stay valid until the next call.
  const RecordsForPeers& pack(const std::uint32_t* first_values = nullptr,
                              const std::uint32_t* second_values = nullptr);

 private:
  const DevicePart& device_;
  UpdateFormat format_;
  Array<PostedWord> words_;
  AppendListStorage touched_;
  /// For each word, where its routes begin.
  Array<Offset> route_offsets_;
  Array<Route> routes_;
  /// Each peer has room in `packed_` for a single of every slot, and a cursor there.
  std::vector<Offset> starts_;
  Array<Offset> cursors_;
  Array<std::uint32_t> packed_;
  std::vector<Offset> ends_;
  Words on_host_;
  RecordsForPeers records_;
};

}  // namespace ella::detail
