#pragma once

#include <deque>
#include <string>

#include "ella/algorithms/engine/model/algorithm.hpp"
#include "ella/harness/registry/bundled_problems.hpp"

namespace ella {

/// The problems and algorithms that the command line and the library know by name.
class Registry {
 public:
  /// Starts with every bundled one.
  Registry();

  /// Adds its problem too. Throws InputError if the name is taken or the claims are incomplete.
  void add(detail::Algorithm algorithm);
  /// Throws InputError with the nearest name.
  const detail::Algorithm& find(const std::string& name) const;
  const std::deque<detail::Algorithm>& all() const { return algorithms_; }

  /// Does nothing if it is there already. Throws InputError if another problem has its name.
  void add_problem(ProblemMaker make);
  /// Throws InputError with the nearest name.
  const ProblemDefinition& find_problem(const std::string& name) const;
  const std::deque<ProblemDefinition>& problems() const { return problems_; }

 private:
  void share_reference(detail::Algorithm& added);

  std::deque<detail::Algorithm> algorithms_;
  std::deque<ProblemDefinition> problems_;
  std::vector<ProblemMaker> makers_;
};

}  // namespace ella
