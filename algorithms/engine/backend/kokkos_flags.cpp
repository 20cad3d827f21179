#include "ella/algorithms/engine/backend/kokkos_flags.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

struct KokkosFlag {
  enum class Takes { count, number, mapping, text, yes_or_no, nothing };

  const char* name;
  Takes takes;
  const char* variable;
  const char* help;
};

using Takes = KokkosFlag::Takes;
constexpr std::array<KokkosFlag, 16> known_kokkos_flags = {{
    {"num-threads", Takes::count, "KOKKOS_NUM_THREADS", "Host threads, unless --threads is given"},
    {"device-id", Takes::number, "KOKKOS_DEVICE_ID", "The GPU, from 0"},
    {"map-device-id-by", Takes::mapping, "KOKKOS_MAP_DEVICE_ID_BY", "mpi_rank or random"},
    {"tools-libs", Takes::text, "KOKKOS_TOOLS_LIBS", "A library of Kokkos Tools"},
    {"tools-args", Takes::text, "KOKKOS_TOOLS_ARGS", "Its arguments"},
    {"tools-help", Takes::nothing, nullptr, "Print its help"},
    {"print-configuration", Takes::yes_or_no, "KOKKOS_PRINT_CONFIGURATION", "On standard error"},
    {"disable-warnings", Takes::yes_or_no, "KOKKOS_DISABLE_WARNINGS", "No warning of too many threads"},
    {"tune-internals", Takes::yes_or_no, "KOKKOS_TUNE_INTERNALS", "Let a tool tune Kokkos's own choices"},
    {"help", Takes::nothing, nullptr, "Print this"},
    {"threads", Takes::count, "KOKKOS_NUM_THREADS", "Kokkos 3's name for num-threads"},
    {"device", Takes::number, "KOKKOS_DEVICE_ID", "Kokkos 3's name for device-id"},
    {"tools-library", Takes::text, "KOKKOS_TOOLS_LIBS", "Kokkos 3's name for tools-libs"},
    {"num-devices", Takes::count, "KOKKOS_NUM_DEVICES", "Kokkos 3: the GPUs that a host's ranks share"},
    {"ndevices", Takes::count, "KOKKOS_NUM_DEVICES", "The same"},
    {"numa", Takes::count, "KOKKOS_NUMA", "Kokkos 3: NUMA regions"},
}};

std::optional<bool> parse_switch(const std::string& text) {
  return keyword(text) == "on" ? true : keyword(text) == "off" ? false : parse_flag(text);
}

std::string checked_value(Takes takes, const std::optional<std::string>& value) {
  constexpr std::uint64_t greatest = 4096;
  if (takes == Takes::nothing) return "";
  if (takes == Takes::yes_or_no) {
    const std::optional<bool> is_on = parse_switch(value.value_or("yes"));
    if (!is_on) throw InputError("it takes true or false, not " + quote(value.value_or("")));
    return *is_on ? "1" : "0";
  }
  if (!value || value->empty()) throw InputError("it needs a value after =");
  if (takes == Takes::text) return *value;
  if (takes == Takes::mapping) return choose("mapping", *value, {"mpi_rank", "random"}) == 0 ? "mpi_rank" : "random";
  const std::uint64_t least = takes == Takes::count ? 1 : 0;
  const std::uint64_t number = parse_unsigned(*value).value_or(greatest + 1);
  if (number < least || number > greatest)
    throw InputError(fmt::format("it takes a number from {} to {}, not {}", least, greatest, quote(*value)));
  return std::to_string(number);
}

}  // namespace

KokkosFlags apply_kokkos_flags(Names& words) {
  const auto first = std::stable_partition(words.begin(), words.end(),
                                           [](const std::string& word) { return !starts_with(word, "--kokkos-"); });
  KokkosFlags flags;
  flags.words.assign(first, words.end());
  words.erase(first, words.end());
  Names names;
  for (const KokkosFlag& flag : known_kokkos_flags) names.push_back(std::string("--kokkos-") + flag.name);
  for (const std::string& word : flags.words) {
    const std::size_t equals = word.find('=');
    const std::size_t which = choose("flag of Kokkos", word.substr(0, equals), names);
    const KokkosFlag& flag = known_kokkos_flags[which];
    std::string value;
    try {
      value = checked_value(flag.takes,
                            equals == std::string::npos ? std::nullopt : std::optional(word.substr(equals + 1)));
    } catch (const InputError& error) {
      throw InputError(names[which], error.what());
    }
    if (flag.variable != nullptr) setenv(flag.variable, value.c_str(), 1);
    if (ends_with(flag.name, "threads")) flags.threads = std::stoi(value);
    flags.wants_help |= names[which] == "--kokkos-help";
    flags.wants_tool_help |= names[which] == "--kokkos-tools-help";
  }
  return flags;
}

std::string kokkos_flags_help() {
  std::string text;
  for (const KokkosFlag& flag : known_kokkos_flags) {
    const char* value = flag.takes == Takes::nothing                                ? ""
                        : flag.takes == Takes::yes_or_no                            ? "[=BOOL]"
                        : flag.takes == Takes::text || flag.takes == Takes::mapping ? "=TEXT"
                                                                                    : "=N";
    text += fmt::format("  --kokkos-{:28} {}\n", std::string(flag.name) + value, flag.help);
  }
  return text;
}

bool is_switched_on(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr && parse_switch(value).value_or(false);
}

}  // namespace ella::detail
