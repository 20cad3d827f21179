// A rank's part as kernels read it, and the lists that they fill.
#pragma once

#include "ella/algorithms/engine/backend/launcher.hpp"
#include "ella/algorithms/engine/distributed/drivers.hpp"

namespace ella::detail {

/// Entries of `width` words each, to which many threads append.
struct EntryList {
  std::uint32_t* words;
  Node* size;
  std::size_t width;
};

/// One thread's appending. On a CPU it takes room for many entries at a time, or threads would take turns at the size.
class Appender {
 public:
  ELLA_INLINE explicit Appender(const EntryList& list) : list_(list) {}
  Appender(const Appender&) = delete;
  Appender& operator=(const Appender&) = delete;
  ELLA_INLINE ~Appender() { flush(); }

  /// Words beyond the list's width are dropped.
  ELLA_INLINE void push(std::uint32_t first, std::uint32_t second = 0, std::uint32_t third = 0) {
    held_[used_] = first, held_[used_ + 1] = second, held_[used_ + 2] = third;
    if ((used_ += list_.width) >= room) flush();
  }
  /// For a list of single words, without a branch.
  ELLA_INLINE void push_if(bool is_wanted, std::uint32_t word) {
    held_[used_] = word;
    if ((used_ += is_wanted ? 1 : 0) >= room) flush();
  }

 private:
  static constexpr std::size_t room = is_host_backend ? 192 : 1;

  ELLA_INLINE void flush() {
    if (used_ == 0) return;
    std::uint32_t* at = list_.words + fetch_add(list_.size, static_cast<Node>(used_ / list_.width)) * list_.width;
    for (std::size_t k = 0; k < used_; ++k) at[k] = held_[k];
    used_ = 0;
  }

  EntryList list_;
  std::uint32_t held_[room + 2];  // NOLINT(modernize-avoid-c-arrays)
  std::size_t used_ = 0;
};

class ListStorage {
 public:
  ListStorage(const char* label, std::size_t entries, std::size_t width = 1)
      : words_(label, entries * width), size_(label, 1), width_(width) {}

  EntryList list() const { return {words_.data(), size_.data(), width_}; }
  const std::uint32_t* data() const { return words_.data(); }
  Node size() const {
    Node size = 0;
    copy_to_host(&size, size_.data(), sizeof size);
    return size;
  }
  void shorten(Node size) const { size_.upload(&size, 1); }
  /// Empties it. The entries are in host memory, and stay valid until something is appended.
  Updates take();

 private:
  Array<std::uint32_t> words_;
  Array<Node> size_;
  std::size_t width_;
  Words on_host_;
};

class DevicePart {
 public:
  explicit DevicePart(const RankContext& context);

  const Launcher& launcher() const { return launcher_; }
  Node nodes() const { return launcher_.graph().nodes; }
  Node owned_count() const { return owned_count_; }
  Node shared_count() const { return shared_count_; }
  NodeBits owned() const { return {owned_.data()}; }
  /// The owned nodes that other ranks have ghosts of.
  NodeBits shared() const { return {shared_.data()}; }
  /// Whether several threads may run a launch.
  bool has_races() const { return launcher_.shape().wide || launcher_.shape().workers > 1; }
  /// So many visits make a slice of work.
  Node slice() const;

  /// `body(begin, end)` over so many items, each of which reads a row.
  template <class Body>
  Sum over(const char* label, std::size_t count, const Body& body) const {
    return count == 0 ? Sum(0) : launcher_.over_long_ranges(label, count, launcher_.steps_for(count), body);
  }
  /// The same for items that read none.
  template <class Body>
  Sum over_cheaply(const char* label, std::size_t count, const Body& body) const {
    return count == 0 ? Sum(0) : launcher_.over_long_ranges(label, count, count, body);
  }

  /// Brings updates to the device. Where threads race, only the last entry for each node stays.
  Updates upload(Updates updates, std::size_t width);

 private:
  Updates last_for_each_node(Updates updates, std::size_t width);

  Launcher launcher_;
  Array<Word> owned_;
  Array<Word> shared_;
  Node owned_count_ = 0;
  Node shared_count_ = 0;
  std::vector<bool> is_met_;
  Words distinct_;
  Array<std::uint32_t> incoming_;
};

/// `visit(node)` for a stretch of a list, with the rows fetched ahead. Returns the sum.
template <class Visit>
ELLA_INLINE Count visit_listed(const KernelGraph& graph, const Node* list, std::size_t begin, std::size_t end,
                               const Visit& visit) {
  constexpr std::size_t ahead = 8;
  for (std::size_t k = begin; k < smaller(end, begin + 2 * ahead); ++k) prefetch(graph.offset_address(list[k]));
  Count sum = 0;
  for (std::size_t k = begin; k < end; ++k) {
    if (k + 2 * ahead < end) prefetch(graph.offset_address(list[k + 2 * ahead]));
    if (k + ahead < end) prefetch_row(graph, list[k + ahead]);
    sum += visit(list[k]);
  }
  return sum;
}

/// The nodes of one word that lie from `low` up to `limit`.
ELLA_INLINE Word nodes_between(std::size_t word, Node low, Node limit) {
  return existing_nodes(word, limit) & ~(word == low / 64 ? bit_of(low) - 1 : 0);
}

}  // namespace ella::detail
