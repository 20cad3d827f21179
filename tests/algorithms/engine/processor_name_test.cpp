#include "ella/algorithms/engine/backend/processor_name.hpp"

#include "tests/support.hpp"

namespace ella::detail {
namespace {

TEST(ProcessorName, IsFoundOnEachArchitecture) {
  const auto name = [](const std::string& text) {
    std::istringstream cpuinfo(text);
    return processor_in(cpuinfo);
  };
  const auto arm_core = [](const std::string& implementer, const std::string& part) {
    return "processor\t: 0\nCPU implementer\t: " + implementer + "\nCPU architecture: 8\nCPU part\t: " + part + "\n\n";
  };
  EXPECT_EQ(name("cpu family\t: 6\nmodel\t: 85\nmodel name\t: AMD EPYC 7763\n"), "AMD EPYC 7763");
  EXPECT_EQ(name("processor\t: 0\ncpu\t\t: POWER9, altivec supported\n"), "POWER9, altivec supported");
  EXPECT_EQ(name(arm_core("0x41", "0xd0c") + arm_core("0x41", "0xd0c")), "ARM Neoverse N1");
  EXPECT_EQ(name(arm_core("0x41", "0xd0b") + arm_core("0x41", "0xd05")), "ARM Cortex-A55 + ARM Cortex-A76");
  EXPECT_EQ(name(arm_core("0x61", "0x022")), "ARM64 implementer 0x61 part 0x022");
  EXPECT_NE(processor_name(), "cpu");
}

}  // namespace
}  // namespace ella::detail
