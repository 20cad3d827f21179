// Lists of neighbours in which a mark sets each node apart from its list: `1: 2 3`, `a: [b, c]`, or a tab and `2,3`.
#pragma once

#include <optional>

#include "ella/inputs/formats/rows/sample.hpp"

namespace ella::detail {

struct MarkedLists {
  /// ':' or a tab.
  char mark = ':';
  /// The titles and the header.
  std::size_t leading_rows = 0;
  /// Names have blanks in them, so only tabs and commas part a list.
  bool has_spaced_names = false;

  /// The node and then its neighbours. False if the line has several words, and no mark.
  bool split(std::string_view line, Names& cells) const;
};

std::optional<MarkedLists> find_marked_lists(const RowSample& sample);

}  // namespace ella::detail
