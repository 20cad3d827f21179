#pragma once

#include <istream>
#include <string>

namespace ella::detail {

/// From the text of /proc/cpuinfo. Empty if that does not say.
std::string processor_in(std::istream& cpuinfo);

/// This host's, or "cpu".
std::string processor_name();

}  // namespace ella::detail
