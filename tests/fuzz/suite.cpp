#include "ella/harness/suite/suite.hpp"

#include "fuzz.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const ella::Registry registry;
  feed(data, size, "s.yaml", [](ella::detail::ByteSource& source) { read_suite(source, "", registry); });
  return 0;
}
