// A rank's part as kernels read it.
#pragma once

#include "ella/algorithms/engine/containers/node_bits.hpp"
#include "ella/algorithms/engine/distributed/drivers.hpp"

namespace ella::detail {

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

}  // namespace ella::detail
