// The edges that are younger than a window. Each is held once, however often its row comes.
#pragma once

#include <list>
#include <unordered_map>

#include "ella/inputs/base/text/moments.hpp"
#include "ella/inputs/graph/edge_change.hpp"

namespace ella::detail {

class EdgeWindow {
 public:
  explicit EdgeWindow(Moment length) : length_(length) {}

  /// Appends the erasures that are due by the time of a change, and then notes the change. Times must not fall.
  void advance(const EdgeChange& change, Moment now, EdgeChanges& batch) {
    for (; !by_age_.empty() && by_age_.front().time + length_ <= now; by_age_.pop_front()) {
      const Word edge = by_age_.front().edge;
      batch.push_back({static_cast<Node>(edge >> 32), static_cast<Node>(edge), false});
      places_.erase(edge);
    }
    if (change.from == change.to) return;
    const Word edge = Word{smaller(change.from, change.to)} << 32 | larger(change.from, change.to);
    const auto place = places_.find(edge);
    if (place == places_.end()) {
      if (change.is_insertion) places_.emplace(edge, by_age_.insert(by_age_.end(), {now, edge}));
    } else if (!change.is_insertion) {
      by_age_.erase(place->second);
      places_.erase(place);
    } else if (place->second->time < now) {
      place->second->time = now;
      by_age_.splice(by_age_.end(), by_age_, place->second);
    }
  }

 private:
  struct LastRow {
    Moment time;
    Word edge;
  };

  Moment length_;
  std::list<LastRow> by_age_;
  std::unordered_map<Word, std::list<LastRow>::iterator> places_;
};

}  // namespace ella::detail
