// With one service, most members are some node's only provider and can never leave. Two passes over the members' own
// rows find those, where judging one would read the rows of all its neighbours.
#pragma once

#include "ella/algorithms/engine/passes/cover.hpp"

namespace ella::detail {

class SoleProviders {
 public:
  explicit SoleProviders(const Launcher& launcher);

  /// Makes them IN, and takes them out of `unjudged`, which holds all `size` members.
  void keep(Word* unjudged, Count size, std::uint8_t* roles, Budget& budget) const;
  /// After `keep`: the nodes whose demand no leaving can touch.
  const Word* secured() const { return secured_.data(); }

  // Public, since nvcc takes no lambda in a private function.
  void find_dependent_nodes(const Word* members, Count size) const;
  void keep_their_providers(Word* unjudged, Count size, std::uint8_t* roles) const;

 private:
  const Launcher& launcher_;
  Planes counts_;
  CoveredStorage served_;
  Array<Word> dependent_;
  Array<Word> secured_;
};

}  // namespace ella::detail
