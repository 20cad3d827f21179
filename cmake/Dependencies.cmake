# Everything but Kokkos. `./run build` installs these on Debian.
find_package(benchmark REQUIRED GLOBAL)
find_package(yaml-cpp REQUIRED GLOBAL)
find_package(fmt REQUIRED GLOBAL)
find_package(ZLIB REQUIRED GLOBAL)
find_path(ELLA_CLI11_INCLUDE CLI/CLI.hpp REQUIRED)
find_path(ELLA_RANDOM123_INCLUDE Random123/philox.h REQUIRED)

set(ella_yaml yaml-cpp)
if(TARGET yaml-cpp::yaml-cpp)
  set(ella_yaml yaml-cpp::yaml-cpp)
endif()
set(ella_host_libraries benchmark::benchmark ${ella_yaml} fmt::fmt ZLIB::ZLIB)
