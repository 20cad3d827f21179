#pragma once

#include "ella/algorithms/engine/generic/rule_view.hpp"
#include "ella/algorithms/engine/model/state_codec.hpp"

namespace ella::detail {

/// What the engines know of a rule set outside their kernels. That part of each is compiled once for all rule sets.
struct RuleTraits {
  StateCodec codec;
  /// Null for rules that end by falling silent.
  LegitimacyTest legitimacy;
  std::size_t move_bytes;
  std::size_t counters;
  int rest_radius;
  bool writes_others;
  bool favours_high_ids;
  bool may_rest;
  bool throws_dice;
};

template <class Rules>
RuleTraits traits_of() {
  return {codec_of<Rules>,
          legitimacy_test_of<Rules>(),
          sizeof(Move<typename Rules::State>),
          static_cast<std::size_t>(Rules::counters),
          Rules::rest_radius,
          Rules::writes_others,
          Rules::favours_high_ids,
          Rules::may_rest,
          Rules::throws_dice};
}

}  // namespace ella::detail
