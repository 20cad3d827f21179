// The key `parameters` of a suite. Each name becomes a setting of its own, so that a run can override one of a
// graph's, and so that its list multiplies the cases like any other.
#pragma once

#include <set>

#include "ella/harness/suite/suite_values.hpp"

namespace ella::detail {

class SuiteParameters : SuiteValues {
 public:
  explicit SuiteParameters(std::string file) : SuiteValues(std::move(file)) {}

  /// `settings`, with the key `parameters` replaced by one key for each name.
  Choice spread(Choice settings);
  /// Those of the settings that the algorithm takes. A graph of a family must have the nodes that they name.
  ParameterChoice choose(const Choice& settings, const Algorithm& algorithm, const GraphSource& graph);
  /// Fails unless each name in this run's `parameters` is taken by one of its algorithms.
  void require_taken(const Yaml& run, const Registry& registry) const;
  /// After all runs. Fails for a name that no algorithm took.
  void require_all_taken() const;

 private:
  static constexpr std::string_view prefix = "parameters.";

  std::map<std::string, Yaml> given_;
  std::set<std::string> taken_;
  ParameterList offered_;
};

}  // namespace ella::detail
