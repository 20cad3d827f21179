#pragma once

#include <functional>
#include <string>

namespace ella::detail {

/// What `--filter` means: a regular expression that some part of a case's name must match.
class CaseFilter {
 public:
  /// An empty one matches all. Throws InputError if it is no regular expression.
  explicit CaseFilter(const std::string& pattern);

  bool matches(const std::string& case_name) const { return matches_(case_name); }

 private:
  std::function<bool(const std::string&)> matches_;
};

}  // namespace ella::detail
