#include <gtest/gtest.h>

#include "ella/algorithms/engine/backend/runtime.hpp"
#include "ella/inputs/base/error.hpp"

namespace {

// Eight threads, so that a test can ask for one, two or eight workers on any machine. The tests of races
// take 64.
class Backend : public testing::Environment {
 public:
  void SetUp() override {
    try {
      scope_.emplace(testing::GTEST_FLAG(filter).find("Yield") == std::string::npos ? 8 : 64);
    } catch (const ella::InputError& error) {
      GTEST_SKIP() << error.what();
    }
  }
  void TearDown() override { scope_.reset(); }

 private:
  std::optional<ella::detail::BackendScope> scope_;
};

}  // namespace

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  testing::AddGlobalTestEnvironment(new Backend);
  return RUN_ALL_TESTS();
}
