#include "ella/inputs/base/memory.hpp"

#include <sys/resource.h>
#include <cmath>

#include "ella/inputs/base/control_groups.hpp"
#include "tests/support.hpp"

namespace ella::detail {
namespace {

class Memory : public InFolder {
 protected:
  void system_file(const std::string& name, const std::string& content) const {
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    file(name, content);
  }
};

TEST_F(Memory, TheLimitOfAJobIsFoundUnderEitherVersionOfControlGroups) {
  system_file("proc/self/cgroup", "11:cpuset:/other\n4:memory:/slurm/uid_1/job_7/step_0\n0::/\n");
  system_file("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  system_file("sys/fs/cgroup/memory/slurm/uid_1/job_7/memory.limit_in_bytes", "4000000\n");
  system_file("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "5\n");
  EXPECT_EQ(control_group_memory(path("")), 4e6);
  system_file("proc/self/cgroup", "0::/jobs/7/step\n");
  system_file("sys/fs/cgroup/jobs/7/step/memory.max", "max\n");
  system_file("sys/fs/cgroup/jobs/7/memory.max", "3000000\n");
  EXPECT_EQ(control_group_memory(path("")), 3e6);
}

TEST_F(Memory, TheQuotaOfCoresIsFoundLikewise) {
  system_file("proc/self/cgroup", "3:cpuset:/other\n2:cpu,cpuacct:/pod/app\n");
  system_file("sys/fs/cgroup/cpu,cpuacct/pod/app/cpu.cfs_quota_us", "-1\n");
  system_file("sys/fs/cgroup/cpu,cpuacct/pod/app/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(control_group_cores(path("")), HUGE_VAL);
  system_file("sys/fs/cgroup/cpu,cpuacct/pod/cpu.cfs_quota_us", "250000\n");
  system_file("sys/fs/cgroup/cpu,cpuacct/pod/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(control_group_cores(path("")), 2.5);
  system_file("proc/self/cgroup", "0::/\n");
  system_file("sys/fs/cgroup/cpu.max", "max 100000\n");
  EXPECT_EQ(control_group_cores(path("")), HUGE_VAL);
  system_file("sys/fs/cgroup/cpu.max", "50000 100000\n");
  EXPECT_EQ(control_group_cores(path("")), 0.5);
}

TEST_F(Memory, NoFileTakesMoreThanTheLimit) {
  // The shell writes the files, so that this process stays small: a child begins with its parent's size.
  for (const auto& [writer, expected] : {std::pair{"yes 1, | head -n 5000000 | tr -d '\\n'", "nodes: 1\n"},
                                         {"printf '# Nodes: 3000000 Edges: 1\\na b\\n'", "3000000 text labels needs"},
                                         {"seq 3000000 | sed 's/.*/a& b/'", "text labels needs"},
                                         {"seq 3000000 | sed 's/.*/# Node: a&/'", "text labels needs"},
                                         {"yes 'a b' | head -n 9000000", "the file up to here needs"},
                                         {"head -c 90000000 /dev/zero | tr '\\0' x", "a line this long needs"}}) {
    if (is_sanitized && std::string(writer).find("9000000") != std::string::npos) continue;
    const ProcessResult result =
        run_process({"bash", "-c", std::string(writer) + " | ELLA_MEMORY_MB=100 \"$0\" info -", ella_binary()}, "");
    EXPECT_THAT(result.output + result.errors, HasSubstr(expected));
    rusage children{};
    getrusage(RUSAGE_CHILDREN, &children);
    // A sanitizer's own memory would count too, and so would the children of other tests in this process.
    const bool is_measurable = !is_sanitized && testing::UnitTest::GetInstance()->test_to_run_count() == 1;
    EXPECT_TRUE(!is_measurable || children.ru_maxrss < 100'000) << writer << ": " << children.ru_maxrss << " kB";
  }
}

}  // namespace
}  // namespace ella::detail
