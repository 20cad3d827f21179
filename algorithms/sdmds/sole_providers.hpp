// With one service, most members are some node's only provider and can never leave. Two passes over the members' own
// rows find those, where judging one would read the rows of all its neighbours.
#pragma once

#include "ella/algorithms/engine/schedules/cover.hpp"

namespace ella::detail {

class SoleProviders {
 public:
  SoleProviders(const Launcher& launcher, const OrderedSchedule& schedule);

  /// Makes them IN, and takes them out of `unjudged`. False if the time ran out.
  bool keep(Word* unjudged, std::uint8_t* roles, Budget& budget) const;
  /// After `keep`: the nodes whose demand no leaving can touch.
  const Word* secured() const { return secured_.data(); }

 private:
  const Launcher& launcher_;
  const OrderedSchedule& schedule_;
  CoveredStorage counts_;
  CoveredStorage served_;
  Array<Word> dependent_;
  Array<Word> secured_;
};

}  // namespace ella::detail
