#pragma once

namespace ella::detail {

inline constexpr int exit_ok = 0;
inline constexpr int exit_finding = 1;
inline constexpr int exit_bad_input = 2;

}  // namespace ella::detail
