// The --kokkos-* flags, as Kokkos 3 and Kokkos 4 spell them. No Kokkos shows here.
#pragma once

#include <optional>

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

struct KokkosFlags {
  /// As they were typed.
  Names words;
  std::optional<int> threads;
  bool wants_help = false;
  bool wants_tool_help = false;
};

/// Takes them out of `words`, and sets the environment variable that Kokkos 4 has for each. So they reach whichever
/// process starts Kokkos, and win over the user's variables. Throws InputError.
KokkosFlags apply_kokkos_flags(Names& words);

std::string kokkos_flags_help();

/// Whether an environment variable is set to yes, as Kokkos reads it.
bool is_switched_on(const char* variable);

}  // namespace ella::detail
