#include "ella/harness/suite/suite.hpp"
#include "ella/harness/measure/platform.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

Suite suite_from(const std::string& text) {
  ByteSource source("s.yaml", text);
  return read_suite(source, "", bundled());
}

std::string with_runs(const std::string& runs) {
  return "graphs:\n  - {family: path, nodes: 9}\nruns:\n  - " + runs + "\n";
}

TEST(Suites, ListsMultiplyAndDefaultsApply) {
  const Suite suite = suite_from(
      "seed: [1, 2]\nstart: [empty, full]\ngraphs:\n  - {family: gnm, nodes: 10, edges: [5, 6]}\n"
      "runs:\n  - {algorithm: mis, schedule: [async, lockstep], kernel: [direct, tuned]}\n"
      "  - {algorithm: [turau-mis, greedy-mis], kernel: [direct, tuned], start: random}\n");
  EXPECT_EQ(suite.cases.size(), 2U * 2 * (8 + 2 + 1));
  EXPECT_EQ(suite.cases[8].name(),
            "turau-mis/lockstep/direct/gnm:nodes=10,edges=5,seed=1/ids:natural/start:random/seed:1");
  EXPECT_EQ(suite.cases[10].name(),
            "greedy-mis/sequential/tuned/gnm:nodes=10,edges=5,seed=1/ids:natural/start:empty/seed:1");
}

TEST(Suites, AnOrderAppliesOnlyWhereItIsAChoice) {
  const Suite suite = suite_from("order: [priority, shuffled]\n" +
                                 with_runs("{algorithm: mis, schedule: [async, lockstep], kernel: [tracked, tuned]}"));
  ASSERT_EQ(suite.cases.size(), 5U);
  EXPECT_EQ(suite.cases[2].name(), "mis/async/tracked/path:nodes=9/ids:natural/start:random/seed:1/order:shuffled");
}

TEST(Suites, TakeAnyLetterCaseLineEndsAndMergeKeys) {
  const Suite suite = suite_from(
      "\xEF\xBB\xBFGraphs:\r\n\t- {Family: PATH, Nodes: 2k}\r\nRUNS:\r\n\t- &a {algorithm: Coloring, ids: "
      "Degree}\r\n\t- {<<: *a, kernel: direct}\r\n");
  ASSERT_EQ(suite.cases.size(), 2U);
  EXPECT_EQ(suite.cases[1].name(), "colouring/async/direct/path:nodes=2000/ids:degree/start:random/seed:1");
}

TEST(Suites, FaultsNameTheLineAndTheNearestName) {
  std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n";
  for (int k = 1; k < 9; ++k)
    bomb +=
        replace_all(replace_all("aN: &aN [*aM, *aM, *aM, *aM, *aM, *aM, *aM, *aM, *aM, *aM]\n", "N", std::to_string(k)),
                    "M", std::to_string(k - 1));
  std::string hundred = "[0";
  for (int k = 1; k < 100; ++k) hundred += ", " + std::to_string(k);
  hundred += "]";
  for (const auto& [text, expected] : std::vector<std::pair<std::string, std::string>>{
           {"repetitons: 3\n" + with_runs("{algorithm: mis}"),
            "s.yaml:1: unknown key 'repetitons'; did you mean 'repetitions'?"},
           {with_runs("{algorithm: turau-miss}"),
            "s.yaml:4: unknown algorithm 'turau-miss'; did you mean 'turau-mis'?"},
           {with_runs("{algorithm: mis, schedule: lockstop}"),
            "s.yaml:4: unknown schedule 'lockstop'; did you mean 'lockstep'?"},
           {"start: randm\n" + with_runs("{algorithm: mis, start: full}"),
            "s.yaml:1: unknown start 'randm'; did you mean 'random'?"},
           {with_runs("{algorithm: turau-mis, schedule: async}"), "s.yaml:4: turau-mis is not correct under async"},
           {with_runs("{algorithm: 2ds-printed, kernel: tuned}"), "s.yaml:4: 2ds-printed has no tuned kernel"},
           {with_runs("{algorithm: mis, start: 'corrupt:10'}"), "s.yaml:4: corrupt:10 is more than the 9 nodes"},
           {with_runs("{algorithm: mis, services: {count: 2}}"), "s.yaml:4: mis takes no services"},
           {"seed: 1\nSeed: 2\n", "s.yaml:2: the key 'Seed' is repeated"},
           {"repetitions: 0\n" + with_runs("{algorithm: mis}"), "s.yaml:1: repetitions must be from 1"},
           {"graphs: [{file: nowhere.mtx}]\nruns: [{algorithm: mis}]", "s.yaml:1: there is no graph file"},
           {replace_all("graphs: [{family: gnm, nodes: H, edges: H, seed: H}]\nruns: []", "H", hundred),
            "limit of 100000 cases"},
           {"a: " + std::string(5000, '['), "s.yaml:1: nested deeper"},
           {bomb, "with aliases expanded"},
           {"a: &a [*a]", "an alias inside"},
           {",", "not valid YAML"},
           {"a: [1\nb: 2", "not valid YAML"},
           {"", "expected a suite"}}) {
    EXPECT_THAT(error_of([&, yaml = text] { suite_from(yaml); }), HasSubstr(expected));
  }
}

TEST(Suites, EveryBundledOneLoads) {
  for (const auto& entry : bundled_suites())
    EXPECT_FALSE(load_suite(entry.first, bundled()).cases.empty()) << entry.first;
  const Suite paper = load_suite("paper", bundled());
  EXPECT_EQ(paper.cases.size(), 15U * 16);
  EXPECT_EQ(paper.repetitions, 16U);
}

}  // namespace
}  // namespace ella::detail
