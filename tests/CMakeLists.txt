find_package(GTest REQUIRED)
include(GoogleTest)

# Only the tests that include Kokkos go through nvcc, which is slow.
file(GLOB_RECURSE host_tests CONFIGURE_DEPENDS *_test.cpp)
set(kernel_tests "")
foreach(source IN LISTS host_tests)
  file(STRINGS "${source}" includes REGEX "#include \"ella/(ella.hpp|algorithms/engine/(from_rules|parallel|schedules))")
  if(includes)
    list(APPEND kernel_tests "${source}")
  endif()
endforeach()
list(REMOVE_ITEM host_tests ${kernel_tests})

add_library(ella_host_tests OBJECT ${host_tests} main.cpp)
ella_configure(ella_host_tests)
add_library(ella_kernel_tests OBJECT ${kernel_tests})
target_link_libraries(ella_kernel_tests PRIVATE Kokkos::kokkos)
target_compile_definitions(ella_kernel_tests PRIVATE $<$<BOOL:${ELLA_YIELDS}>:ELLA_YIELDS>)
ella_configure(ella_kernel_tests KOKKOS)
set_target_properties(ella_kernel_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 3)
foreach(part IN ITEMS ella_host_tests ella_kernel_tests)
  target_link_libraries(${part} PRIVATE GTest::gmock ${ella_host_libraries})
  target_include_directories(${part} PRIVATE "${PROJECT_SOURCE_DIR}")
  target_compile_definitions(${part} PRIVATE ELLA_BINARY="$<TARGET_FILE_DIR:ella>/$<TARGET_FILE_NAME:ella>" ELLA_SOURCE="${PROJECT_SOURCE_DIR}"
    ELLA_CMAKE="${CMAKE_COMMAND}")
  if(ELLA_SANITIZE)
    target_compile_definitions(${part} PRIVATE ELLA_SANITIZED)
  endif()
  # The tests spend their time in the library, and compile much faster unoptimised.
  target_compile_options(${part} PRIVATE -O0)
endforeach()

add_executable(ella_tests $<TARGET_OBJECTS:ella_host_tests> $<TARGET_OBJECTS:ella_kernel_tests>)
add_dependencies(ella_tests ella)
target_link_libraries(ella_tests PRIVATE ella::ella GTest::gmock ${ella_host_libraries})
ella_configure(ella_tests KOKKOS)

# Tests run side by side with more threads than cores, where a spinning thread would only be in the way.
set(properties TIMEOUT 600 ENVIRONMENT OMP_WAIT_POLICY=passive)
gtest_discover_tests(ella_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES TEST_FILTER "-*Stress*"
  PROPERTIES ${properties})
gtest_discover_tests(ella_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES TEST_FILTER "*Stress*"
  PROPERTIES ${properties} LABELS stress)
