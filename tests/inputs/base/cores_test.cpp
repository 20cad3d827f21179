#include "ella/inputs/base/cores.hpp"

#include "tests/support.hpp"

namespace ella::detail {
namespace {

TEST(Places, AreReadAsOpenMpWritesThem) {
  const Cores usable = {0, 1, 4, 5, 6};
  EXPECT_EQ(parse_places("{0,1}, {4:2},{6,7}", usable), (std::vector<Cores>{{0, 1}, {4, 5}, {6}}));
  EXPECT_EQ(parse_places("Threads", usable).size(), usable.size());
  for (const char* text : {"{2}", "{0}:4", "{", "{}", "{0},", "{a}", "{0:}", "numa"})
    EXPECT_THAT(error_of([&] { parse_places(text, usable); }), testing::StartsWith("OMP_PLACES: ")) << text;
}

TEST(Places, AreSharedOutByThePolicy) {
  const auto places = [](const char* policy, std::size_t threads, std::size_t count) {
    std::string taken;
    for (std::size_t k = 0; k < threads; ++k) taken += std::to_string(place_of_thread(policy, k, threads, count));
    return taken;
  };
  EXPECT_EQ(places("close", 3, 8), "012");
  EXPECT_EQ(places("spread", 4, 8), "0246");
  EXPECT_EQ(places("close", 4, 2), "0011");
  EXPECT_EQ(places("primary", 3, 8), "000");
}

}  // namespace
}  // namespace ella::detail
