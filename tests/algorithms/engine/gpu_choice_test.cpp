#include "ella/algorithms/engine/backend/gpu_choice.hpp"

#include <map>

#include "tests/support.hpp"

namespace ella::detail {
namespace {

std::optional<int> gpu_for(const std::vector<int>& built, const std::vector<Gpu>& gpus,
                           const std::map<std::string, std::string>& variables = {}) {
  return choose_gpu(
      built, gpus, [&](const char* name) { return variables.count(name) != 0 ? variables.at(name).c_str() : nullptr; });
}

std::vector<Gpu> mixed_gpus() { return {{"T400", 75}, {"A100", 80}, {"H100", 90}, {"L4", 89}}; }

TEST(GpuChoice, IsTheFirstThatRunsTheBuild) {
  EXPECT_EQ(gpu_for({80}, mixed_gpus()), 1);
  EXPECT_EQ(gpu_for({86}, mixed_gpus()), 3);
  EXPECT_EQ(gpu_for({90, 75}, mixed_gpus()), 0);
}

TEST(GpuChoice, GoesRoundTheRanksOfAHost) {
  EXPECT_EQ(gpu_for({80}, mixed_gpus(), {{"OMPI_COMM_WORLD_LOCAL_RANK", "1"}}), 3);
  EXPECT_EQ(gpu_for({80}, mixed_gpus(), {{"SLURM_LOCALID", "2"}}), 1);
}

TEST(GpuChoice, NeedsNoLaunchersVariableForARankOfMpi) {
  EXPECT_EQ(choose_gpu(
                {80}, mixed_gpus(), [](const char*) -> const char* { return nullptr; }, 1),
            3);
}

TEST(GpuChoice, WarnsOfRanksThatShareOne) {
  EXPECT_EQ(warning_of_shared_gpus({"a:0@0000:3b:00", "a:0@0000:5e:00", "b:0@0000:3b:00"}), "");
  EXPECT_THAT(warning_of_shared_gpus({"a:0@0000:3b:00", "a:1@0000:3b:00"}), HasSubstr("2 ranks share 1 GPU,"));
}

TEST(GpuChoice, LeavesTheUsersOwnToKokkosOnceItIsChecked) {
  EXPECT_EQ(gpu_for({80}, mixed_gpus(), {{"KOKKOS_DEVICE_ID", "3"}}), std::nullopt);
  EXPECT_EQ(gpu_for({80}, mixed_gpus(), {{"KOKKOS_VISIBLE_DEVICES", "1,3"}}), std::nullopt);
  EXPECT_THAT(gpu_for({80}, mixed_gpus(), {{"KOKKOS_MAP_DEVICE_ID_BY", "random"}}),
              testing::Optional(testing::AnyOf(1, 3)));
  EXPECT_THAT(error_of([] {
                gpu_for({80}, mixed_gpus(), {{"KOKKOS_DEVICE_ID", "2"}});
              }),
              HasSubstr("8.0, and the H100 has 9.0; configure with -DELLA_CUDA_ARCH=90"));
  for (const char* id : {"4", "first"})
    EXPECT_THAT(error_of([&] {
                  gpu_for({80}, mixed_gpus(), {{"KOKKOS_DEVICE_ID", id}});
                }),
                HasSubstr("the numbers 0 to 3"));
}

TEST(GpuChoice, OfAnotherGenerationGetsTheOptionToSet) {
  EXPECT_THAT(error_of([] {
                gpu_for({86}, {{"A100", 80}, {"A100", 80}, {"T4", 75}});
              }),
              HasSubstr("8.6, and the A100 has 8.0 and the T4 has 7.5; configure with -DELLA_CUDA_ARCH=80"));
}

}  // namespace
}  // namespace ella::detail
