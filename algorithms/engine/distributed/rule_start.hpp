// Whether ranks can make a rule set's start by themselves, without the whole graph.
#pragma once

#include "ella/algorithms/engine/model/rules.hpp"

namespace ella::detail {

template <class Rules>
struct StartFunctions {
  using State = typename Rules::State;
  State (*at_rest)(const Adjacency&, const Value*, Node);
  State (*scrambled)(const Adjacency&, const Fault&);
};

/// Whether the rules keep the defaults of `at_rest` and `scrambled`. The second is for those with other signatures.
template <class Rules, class = decltype(StartFunctions<Rules>{Rules::at_rest, Rules::scrambled})>
bool has_usual_start(int /*preferred*/) {
  using Usual = BasicRules<typename Rules::State>;
  const StartFunctions<Rules> own{Rules::at_rest, Rules::scrambled};
  return own.at_rest == &Usual::at_rest && own.scrambled == &Usual::scrambled;
}
template <class Rules>
bool has_usual_start(long /*otherwise*/) {
  return false;
}

}  // namespace ella::detail
