// A misspelt member would compile, and leave the default in force.
#pragma once

#include <type_traits>

#include "ella/algorithms/engine/model/rules.hpp"

// It is a fault only where the right member says something else.
#define ELLA_REFUSE_CONSTANT(wrong, right, meaning)                                                     \
  template <class Rules>                                                                                \
  constexpr auto refuse_##wrong(int)->std::void_t<std::bool_constant<Rules::wrong>> {                   \
    static_assert((meaning) == Rules::right, "a rule set has no " #wrong "; did you mean " #right "?"); \
  }                                                                                                     \
  template <class Rules>                                                                                \
  constexpr void refuse_##wrong(long) {}

#define ELLA_REFUSE_FUNCTION(wrong, right)                                                            \
  template <class Rules, class Default = BasicRules<typename Rules::State>>                           \
  constexpr auto refuse_##wrong(int)->std::void_t<decltype(&Rules::wrong), decltype(&Rules::right)> { \
    static_assert(!is_same_function<&Rules::right, &Default::right>,                                  \
                  "a rule set has no " #wrong "; did you mean " #right "?");                          \
  }                                                                                                   \
  template <class Rules>                                                                              \
  constexpr void refuse_##wrong(long) {}

// clang-format off
#define ELLA_MISSPELLINGS(CONSTANT, FUNCTION)                                          \
  CONSTANT(favors_high_ids, favours_high_ids, Rules::favors_high_ids)                  \
  CONSTANT(favor_high_ids, favours_high_ids, Rules::favor_high_ids)                    \
  CONSTANT(favour_high_ids, favours_high_ids, Rules::favour_high_ids)                  \
  CONSTANT(favours_high_id, favours_high_ids, Rules::favours_high_id)                  \
  CONSTANT(favours_low_ids, favours_high_ids, !Rules::favours_low_ids)                 \
  CONSTANT(favors_low_ids, favours_high_ids, !Rules::favors_low_ids)                   \
  CONSTANT(has_legitimate_state, has_legitimate_states, Rules::has_legitimate_state)   \
  CONSTANT(has_statuses, has_status, Rules::has_statuses)                              \
  CONSTANT(write_others, writes_others, Rules::write_others)                           \
  CONSTANT(writes_other, writes_others, Rules::writes_other)                           \
  CONSTANT(can_rest, may_rest, Rules::can_rest)                                        \
  CONSTANT(throw_dice, throws_dice, Rules::throw_dice)                                 \
  FUNCTION(without_neighbor, without_neighbour)                                        \
  FUNCTION(without_neighbors, without_neighbour)                                       \
  FUNCTION(without_neighbours, without_neighbour)
// clang-format on

namespace ella::detail {

template <auto Function>
struct FunctionTag {};
template <auto First, auto Second>
inline constexpr bool is_same_function = std::is_same_v<FunctionTag<First>, FunctionTag<Second>>;

ELLA_MISSPELLINGS(ELLA_REFUSE_CONSTANT, ELLA_REFUSE_FUNCTION)

template <class Rules>
constexpr void refuse_misspellings() {
#define ELLA_TRY(wrong, ...) refuse_##wrong<Rules>(0);
  ELLA_MISSPELLINGS(ELLA_TRY, ELLA_TRY)
#undef ELLA_TRY
}

}  // namespace ella::detail

#undef ELLA_MISSPELLINGS
#undef ELLA_REFUSE_CONSTANT
#undef ELLA_REFUSE_FUNCTION
