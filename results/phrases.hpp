// Small pieces of prose for people.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

/// The first few, and how many more there are.
std::string some_of(Names names, std::string_view separator = "; ");

/// A ratio of times as "20% slower" or "2.5 times as fast".
std::string describe_slowdown(double ratio);

/// Named values, to be summed up by the least and the greatest.
class Extremes {
 public:
  void add(double value, const std::string& name) { values_.emplace(value, name); }
  std::size_t size() const { return values_.size(); }
  std::size_t count_above(double limit) const;
  double median() const;
  /// As "from 0.5 (a) to 7.0 (b)", or as the one value. By default it has the digits of `format_ratio`.
  std::string describe(const char* pattern = nullptr) const;
  /// As "7.0 (b)".
  std::string greatest(const char* pattern = nullptr) const;

 private:
  std::multimap<double, std::string> values_;
};

/// The order of the alphabet, except that numbers go by their values: 2, 8, 32.
bool reads_before(std::string_view a, std::string_view b);

/// A key that sorts in that order.
struct NaturalKey {
  std::string text;

  bool operator<(const NaturalKey& other) const { return reads_before(text, other.text); }
};

}  // namespace ella::detail
