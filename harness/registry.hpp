#pragma once

#include <deque>
#include <string>

#include "ella/algorithms/engine/algorithm.hpp"

namespace ella {

/// The algorithms that the command line and the library know by name.
class Registry {
 public:
  /// Starts with every bundled algorithm.
  Registry();

  /// Throws InputError if the name is taken or the claims are incomplete.
  void add(detail::Algorithm algorithm);
  /// Throws InputError with the nearest name.
  const detail::Algorithm& find(const std::string& name) const;
  const std::deque<detail::Algorithm>& all() const { return algorithms_; }

 private:
  std::deque<detail::Algorithm> algorithms_;
};

}  // namespace ella
