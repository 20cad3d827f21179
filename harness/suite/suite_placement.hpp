// The keys of a suite that say where a case runs.
#pragma once

#include "ella/harness/suite/suite.hpp"
#include "ella/harness/suite/suite_values.hpp"

namespace ella::detail {

class SuitePlacement : SuiteValues {
 public:
  /// Throws InputError for a bad override.
  SuitePlacement(const std::string& file, const Overrides& overrides);

  /// Whether the ranks are the command line's, and not the suite's own wish.
  bool is_imposed() const { return overrides_.count("ranks") != 0; }
  /// With the command line's lists in place of the suite's.
  Choice overridden(Choice settings) const;
  /// The most that any case has, which decides how large a graph may be.
  std::uint64_t most_ranks(const Yaml& root) const;
  Placement read(const Choice& settings) const;

 private:
  Choice overrides_;
};

}  // namespace ella::detail
