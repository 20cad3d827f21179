// The bundled problems, as programs name them. A problem of one's own needs no entry here.
#pragma once

#include <array>

#include "ella/algorithms/colouring/colour_rules.hpp"
#include "ella/algorithms/mis/problem.hpp"
#include "ella/algorithms/sdmds/problem.hpp"
#include "ella/algorithms/two_ds/problem.hpp"

namespace ella {

enum class Problem { mis, mvc, sdmds, colouring, two_ds };

/// Defaults for rules whose state is a colour from 1.
struct ColourRules : detail::BasicColourRules {
  static constexpr Problem problem = Problem::colouring;
};

namespace detail {

/// In the order of `Problem`.
inline constexpr std::array<ProblemMaker, 5> bundled_problems = {mis_problem, mvc_problem, sdmds_problem,
                                                                 colouring_problem, two_ds_problem};

inline ProblemMaker maker_of(Problem problem) { return bundled_problems.at(static_cast<std::size_t>(problem)); }
inline ProblemMaker maker_of(ProblemMaker problem) { return problem; }

}  // namespace detail

inline ProblemDefinition definition_of(Problem problem) { return detail::define(detail::maker_of(problem)); }

inline bool operator==(const ProblemDefinition& a, Problem b) { return a.name == detail::maker_of(b)().name; }
inline bool operator!=(const ProblemDefinition& a, Problem b) { return !(a == b); }

}  // namespace ella
