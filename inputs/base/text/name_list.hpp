#pragma once

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

/// The names in a list as people, Python or R write it: `a b`, `a, b`, `['a', 'b']`, `{a; b}` or `c("a", "b")`.
/// It keeps the first `most`. False if a quote stays open.
bool split_list(std::string_view text, Names& names, std::size_t most);

}  // namespace ella::detail
