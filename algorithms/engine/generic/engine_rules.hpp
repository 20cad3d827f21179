// A rule set as its author wrote it, and as the engines take it.
#pragma once

#include "ella/algorithms/engine/generic/packed_rules.hpp"

namespace ella::detail {

/// Whether a node is enabled must not be left to chance, or a step without a move would pass for the end.
template <class Rules>
struct RulesWithDice : Rules {
  template <class G>
  ELLA_INLINE static typename Rules::Step step(const G& g, Node i) {
    Dice dice = g.dice_of(i);
    const typename Rules::Step move = Rules::step(g, i, dice);
    return move.is_enabled() || !dice.were_thrown() ? move : Rules::become(i, g.state(i));
  }
};

template <class Rules>
using DicedRules = std::conditional_t<Rules::throws_dice, RulesWithDice<Rules>, Rules>;

template <class Rules>
using EngineRules =
    std::conditional_t<std::is_class_v<typename Rules::State>, PackedRules<DicedRules<Rules>>, DicedRules<Rules>>;

}  // namespace ella::detail
