// The values of a solution that is kept, with a record of those that a repair changes.
#pragma once

#include <vector>

#include "ella/inputs/base/types.hpp"

namespace ella::detail {

class ChangeLog {
 public:
  explicit ChangeLog(std::vector<Value> values);

  const std::vector<Value>& values() const { return values_; }
  /// A user's change, which is not recorded.
  void set(Node i, Value value) { values_[i] = value; }
  void add_node(Value value);

  /// A move's change.
  void record(Node i, Value value) {
    if ((is_recorded_[i / 64] & bit_of(i)) == 0) entries_.push_back({i, values_[i]});
    is_recorded_[i / 64] |= bit_of(i);
    values_[i] = value;
  }

  /// Ends a repair. Gives the nodes that it left with another value, and the new ones, in ascending order.
  void close(std::vector<Node>& changed);

 private:
  struct Entry {
    Node node;
    Value old;
  };

  std::vector<Value> values_;
  std::vector<Word> is_recorded_;
  std::vector<Entry> entries_;
  std::size_t first_new_;
};

}  // namespace ella::detail
