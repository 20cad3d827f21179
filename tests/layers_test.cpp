// The check of the layout, on trees that break it.
#include "tests/support.hpp"

namespace ella::detail {
namespace {

class Layers : public InFolder {
 protected:
  ProcessResult check_with(const std::string& name, const std::string& text) {
    for (const char* folder : {"inputs", "algorithms/engine", "baselines", "harness", "results"})
      std::filesystem::create_directories(path(folder));
    std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
    file(name, text + "\n");
    ProcessResult result = run_process({source_folder() + "/.ci/layers", path("")}, "");
    std::filesystem::remove(path(name));
    return result;
  }
};

TEST_F(Layers, RefuseAnIncludeAgainstTheFlow) {
  EXPECT_EQ(check_with("results/a.cpp", "#include \"ella/inputs/base/error.hpp\"").status, 0);
  for (const auto& [name, header] : {std::pair{"results/a.cpp", "\"ella/inputs/graph/ids.hpp\""},
                                     {"inputs/base/a.hpp", "<ella/harness/registry/method.hpp>"},
                                     {"algorithms/engine/a.hpp", "\"ella/baselines/catalogue.hpp\""},
                                     {"algorithms/mis/a.hpp", "\"ella/algorithms/colouring/rules.hpp\""},
                                     {"baselines/a.cpp", "\"../harness/registry/method.hpp\""}}) {
    const ProcessResult result = check_with(name, std::string("#include ") + header);
    EXPECT_EQ(result.status, 1) << name;
    EXPECT_THAT(result.output, HasSubstr(std::string(name) + ":1: "));
  }
}

TEST_F(Layers, HoldTheOrderWithinTheEngineAndTheHarness) {
  const auto status_of = [&](const std::string& root, const std::string& from, const std::string& to) {
    return check_with(root + from + "a.hpp", "#include \"ella/" + root + to + "b.hpp\"").status;
  };
  for (const auto& [root, lower, upper] : {std::tuple{"algorithms/engine/", "backend/", "containers/"},
                                           {"algorithms/engine/", "model/", "distributed/"},
                                           {"harness/", "measure/", "suite/"},
                                           {"harness/", "gate/", "commands/"}}) {
    EXPECT_EQ(status_of(root, upper, lower), 0) << upper;
    EXPECT_EQ(status_of(root, lower, upper), 1) << lower;
    EXPECT_EQ(status_of(root, "", lower), 1) << "a loose file";
    EXPECT_EQ(status_of(root, "other/", lower), 1) << "an unknown folder";
  }
}

TEST_F(Layers, KeepAVendorsCodeInOneFolder) {
  EXPECT_EQ(check_with("algorithms/engine/backend/a.hpp", "#ifdef __CUDA_ARCH__").status, 0);
  EXPECT_EQ(check_with("algorithms/engine/passes/a.hpp", "#ifdef __CUDA_ARCH__").status, 1);
}

TEST_F(Layers, RefuseAnEngineThatNamesAProblem) {
  EXPECT_EQ(check_with("algorithms/engine/a.hpp", "// A missed promise.").status, 0);
  EXPECT_EQ(check_with("algorithms/engine/a.hpp", "return name == mis_problem;").status, 1);
}

TEST_F(Layers, RefuseADeviceLambdaInAHeader) {
  EXPECT_EQ(check_with("baselines/a.cpp", "launch(KOKKOS_LAMBDA(int) {});").status, 0);
  EXPECT_EQ(check_with("baselines/a.hpp", "launch(KOKKOS_LAMBDA(int) {});").status, 1);
}

}  // namespace
}  // namespace ella::detail
