#pragma once

#include <string>

#include "tests/paths.hpp"

namespace ella::detail {

/// A script that stands for ella. Every run takes one second, but colouring takes `colouring_seconds`. `first` comes
/// before all else.
inline std::string timed_script(const std::string& colouring_seconds, const std::string& first) {
  return "#!/usr/bin/env bash\n" + first + "\nset -o pipefail\n'" + ella_binary() +
         R"(' "$@" | while IFS= read -r line; do
  if [[ $line == 1,* ]]; then
    IFS=, read -r -a cells <<<"$line"
    [[ ${cells[3]} == colouring ]] && cells[18]=)" +
         colouring_seconds + R"( || cells[18]=1
    line=$(IFS=,; echo "${cells[*]}")
  fi
  printf '%s\n' "$line"
done
)";
}

}  // namespace ella::detail
