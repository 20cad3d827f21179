#include "ella/results/case_filter.hpp"

#include <regex>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

CaseFilter::CaseFilter(const std::string& pattern) {
  try {
    matches_ = [expression = std::regex(replace_all(pattern, "coloring", "colouring"))](const std::string& name) {
      return std::regex_search(name, expression);
    };
  } catch (const std::regex_error& error) {
    throw InputError("the filter " + quote(pattern) + " is no regular expression: " + error.what());
  }
}

}  // namespace ella::detail
