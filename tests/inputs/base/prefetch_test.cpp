#include "ella/inputs/base/prefetch.hpp"

#include <gmock/gmock.h>

#include <string>

namespace ella::detail {
namespace {

// A visit is its index. The far stage writes F before that, and the near one n.
std::string trace_of(std::size_t begin, std::size_t end) {
  std::string trace;
  const auto noting = [&](const char* mark) {
    return [&trace, mark](std::size_t k) { trace += mark + std::to_string(k) + " "; };
  };
  for_each_fetched(begin, end, noting(""), ahead<2>(noting("F")), ahead<1>(noting("n")));
  return trace;
}

TEST(FetchingAhead, TakesEachItemThroughEachStageOnceAndStaysInItsRange) {
  EXPECT_EQ(trace_of(5, 9), "F5 F6 n5 F7 n6 5 F8 n7 6 n8 7 8 ");
  EXPECT_EQ(trace_of(5, 6), "F5 n5 5 ");
  EXPECT_EQ(trace_of(5, 5), "");
}

}  // namespace
}  // namespace ella::detail
