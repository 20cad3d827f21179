#include "ella/algorithms/engine/backend/processor_name.hpp"

#include <fmt/format.h>
#include <sys/auxv.h>

#include <cstdlib>
#include <fstream>
#include <map>
#include <set>
#include <sstream>

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {

// An ARM core has only the numbers of its designer and its design.
std::string arm_core_name(std::uint64_t implementer, std::uint64_t part) {
  static const std::map<std::uint64_t, const char*> known = {
      {0x41d03, "ARM Cortex-A53"},   {0x41d05, "ARM Cortex-A55"},  {0x41d07, "ARM Cortex-A57"},
      {0x41d08, "ARM Cortex-A72"},   {0x41d0b, "ARM Cortex-A76"},  {0x41d0c, "ARM Neoverse N1"},
      {0x41d40, "ARM Neoverse V1"},  {0x41d49, "ARM Neoverse N2"}, {0x41d4f, "ARM Neoverse V2"},
      {0x430af, "Cavium ThunderX2"}, {0x46001, "Fujitsu A64FX"},   {0x48d01, "HiSilicon Kunpeng 920"},
      {0xc0ac3, "AmpereOne"}};
  const auto found = known.find(implementer << 12 | part);
  return found != known.end() ? found->second
                              : fmt::format("ARM64 implementer {:#04x} part {:#05x}", implementer, part);
}

}  // namespace

std::string processor_in(std::istream& cpuinfo) {
  std::string model;
  std::set<std::string> arm_cores;  // A processor may have large ones and small ones.
  std::uint64_t implementer = 0;
  for (std::string line; std::getline(cpuinfo, line);) {
    const std::size_t colon = line.find(':');
    if (colon == std::string::npos) continue;
    const std::string key = keyword(line.substr(0, colon));
    const std::string value(trim(std::string_view(line).substr(colon + 1)));
    if (model.empty() && (key == "model name" || key == "cpu")) model = value;
    if (key == "cpu implementer") implementer = std::strtoull(value.c_str(), nullptr, 16);
    if (key == "cpu part") arm_cores.insert(arm_core_name(implementer, std::strtoull(value.c_str(), nullptr, 16)));
  }
  return arm_cores.empty() ? model : join({arm_cores.begin(), arm_cores.end()}, " + ");
}

std::string processor_name() {
  std::stringstream cpuinfo;
  cpuinfo << std::ifstream("/proc/cpuinfo").rdbuf();
  const std::string name = processor_in(cpuinfo);
#ifdef __aarch64__
  // An emulator may show its own host's file, which has no ARM cores. The core's register is then the one to ask.
  if (cpuinfo.str().find("CPU part") == std::string::npos && (getauxval(AT_HWCAP) & HWCAP_CPUID) != 0) {
    std::uint64_t identity = 0;
    asm("mrs %0, midr_el1" : "=r"(identity));
    return arm_core_name(identity >> 24 & 0xff, identity >> 4 & 0xfff);
  }
#endif
  return name.empty() ? "cpu" : name;
}

}  // namespace ella::detail
