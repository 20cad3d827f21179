#include "ella/results/answer.hpp"

#include "tests/results/sample_rows.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

using testing::ElementsAre;

Rows method_rows(double seconds, const Names& method, const std::function<void(Row&)>& change = {}) {
  return sample_rows(seconds, [&](Row& row) {
    row.algorithm = method[0], row.schedule = method[1], row.kernel = method[2], row.engine = method[3];
    if (change) change(row);
  });
}

TEST(Answer, ComparesOnlyLikeWithLike) {
  const Answer answer =
      find_answer(method_rows(1, {"mis", "async", "tuned", "ordered-mis"}) +
                  method_rows(1, {"hedetniemi-mis", "exclusive", "tuned", "ordered-mis"}) +
                  method_rows(3, {"mis", "lockstep", "tuned", "lockstep-mis"}) +
                  method_rows(5, {"turau-mis", "lockstep", "tuned", "lockstep-turau-mis"}) +
                  method_rows(6, {"luby-mis", "lockstep", "tuned", "luby-mis"}) +
                  method_rows(4, {"mis", "async", "tracked", "tracked-async:mis"}) +
                  method_rows(2, {"goddard-mis", "lockstep", "tuned", "tracked-lockstep:goddard-mis"}) +
                  method_rows(0.1, {"luby-mis", "lockstep", "tuned", "luby-mis"}, [](Row& row) { row.seed = 9; }));
  EXPECT_THAT(
      answer.table.rows,
      ElementsAre(
          ElementsAre("mis", "tracked", "clean", "-", "-", "-", "goddard-mis", "0.50 (0.50-0.50)", "-", "+0%"),
          ElementsAre("mis", "tuned", "clean", "3.0 (3.0-3.0)", "-", "+0%", "turau-mis", "5.0 (5.0-5.0)", "-", "+0%")));
  EXPECT_THAT(answer.notes, ElementsAre("Same code: hedetniemi-mis/exclusive/tuned, mis/async/tuned."));
}

TEST(Answer, GivesTheMeanAndRangeOverGraphsForEachOrderAndMarksUnlikeSizes) {
  Rows rows;
  for (const double lockstep : {2.0, 8.0}) {
    const auto on_graph = [=](const std::string& order, std::uint64_t size) {
      return [=](Row& row) { row.graph = std::to_string(lockstep), row.order = order, row.solution_size = size; };
    };
    rows = rows + method_rows(lockstep, {"mis", "lockstep", "direct", "a"}, on_graph("priority", 80)) +
           method_rows(1, {"mis", "async", "direct", "b"}, on_graph("priority", 80)) +
           method_rows(8, {"mis", "async", "direct", "b"}, on_graph("shuffled", 100));
  }
  EXPECT_THAT(find_answer(rows).text(),
              testing::AllOf(testing::ContainsRegex("direct +clean +4.0 .4.0-4.0. +2.0-8.0 +.0%"),
                             testing::ContainsRegex("direct, shuffled +clean +0.50 .* 0.25-1.0 +-20%\\*"),
                             HasSubstr("did not do the same job")));
}

TEST(Answer, KnowsWhatCodeTheRowsOfVersionOneRan) {
  ByteSource stored("r.csv",
                    "algorithm,schedule,kernel,graph,seconds,status\nmvc,async,tuned,g,1,ok\n"
                    "mvc,lockstep,tuned,g,15,ok\n");
  const Rows rows = read_rows(stored);
  EXPECT_EQ(std::tuple(rows[0].engine, rows[0].order, rows[0].moves_are),
            std::tuple("ordered-mis", "priority", "lower-bound"));
  EXPECT_EQ(rows[1].engine, "tracked-lockstep:mis");
  EXPECT_TRUE(find_answer(rows).is_empty());
}

}  // namespace
}  // namespace ella::detail
