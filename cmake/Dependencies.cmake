# Everything but Kokkos. `./run build` installs these on Debian.
find_package(benchmark REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(fmt REQUIRED)
find_package(ZLIB REQUIRED)
find_path(ELLA_RANDOM123_INCLUDE Random123/philox.h REQUIRED)

set(ella_yaml yaml-cpp)
if(TARGET yaml-cpp::yaml-cpp)
  set(ella_yaml yaml-cpp::yaml-cpp)
endif()
set(ella_host_libraries benchmark::benchmark ${ella_yaml} fmt::fmt ZLIB::ZLIB)

# CLI11 is mostly headers alone, but Spack's is precompiled, and then whoever links ella needs it too.
find_package(CLI11 CONFIG QUIET)
if(NOT TARGET CLI11::CLI11)
  find_path(ELLA_CLI11_INCLUDE CLI/CLI.hpp REQUIRED)
  add_library(CLI11::CLI11 INTERFACE IMPORTED)
  target_include_directories(CLI11::CLI11 INTERFACE "${ELLA_CLI11_INCLUDE}")
endif()
get_target_property(ella_cli11_type CLI11::CLI11 TYPE)
if(NOT ella_cli11_type STREQUAL "INTERFACE_LIBRARY")
  list(APPEND ella_host_libraries CLI11::CLI11)
endif()
