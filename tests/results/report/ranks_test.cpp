// The report's sections on ranks.
#include "ella/results/report/sections.hpp"
#include "tests/results/sample_rows.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

Rows on_ranks(double seconds, std::uint64_t ranks, const char* schedule, std::uint64_t superstep = 0,
              int nodes = 1000) {
  const auto place = [&](Row& row) {
    row.partition = "block", row.ranks = ranks, row.schedule = schedule, row.superstep = superstep;
    row.graph = "gnm:nodes=" + std::to_string(nodes) + ",edges=" + std::to_string(5 * nodes);
    row.wait_seconds = seconds / 4;
  };
  return sample_rows(seconds, place, 0, 3);
}

TEST(RankSections, SetAsyncAgainstTheBestBulk) {
  const Rows defaults = on_ranks(4, 2, "bulk") + on_ranks(2, 2, "async");
  EXPECT_THAT(rank_section(defaults).finding, HasSubstr("speed-up of 2.00. But bulk ran only with its defaults"));
  const Section section = rank_section(defaults + on_ranks(1, 2, "bulk", 64) + on_ranks(3, 2, "bulk", 4096));
  EXPECT_THAT(section.finding, testing::EndsWith("0 of 1 case on real ranks, with a speed-up of 0.50."));
  EXPECT_THAT(section.tables.at(0).rows, testing::ElementsAre(testing::IsSupersetOf({"0.50", "superstep 64", "25%"})));
}

TEST(RankSections, TellStrongScalingFromWeak) {
  const Section section = scaling_section(on_ranks(6, 1, "bulk") + on_ranks(3, 4, "bulk") + on_ranks(2, 4, "bulk", 64) +
                                          on_ranks(8, 4, "bulk", 0, 4000));
  EXPECT_EQ(section.finding,
            "On 4 real ranks, the speed-up of strong scaling is 3.00. On 4 real ranks, the efficiency of weak scaling "
            "is 0.75.");
  ASSERT_EQ(section.charts.size(), 3U);
  EXPECT_EQ(section.charts[1].title, "Weak scaling, mis");
  EXPECT_DOUBLE_EQ(section.charts[1].series.at(0).points.at(1).y, 0.75);
  EXPECT_TRUE(scaling_section(on_ranks(6, 2, "bulk")).is_empty());
}

}  // namespace
}  // namespace ella::detail
