#pragma once

#include <string>

#include "ella/results/row.hpp"

namespace ella::detail {

/// Tags that CTest takes from a test's output and hands to CDash: for each case its median time, and its ratio to the
/// baseline if it was taken in turns. They make one line, so that they leave no gaps where CTest takes them out.
std::string ctest_measurements(const Rows& rows);

}  // namespace ella::detail
