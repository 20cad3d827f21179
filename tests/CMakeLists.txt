find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
list(APPEND test_sources main.cpp)
add_executable(ella_tests ${test_sources})
add_dependencies(ella_tests ella)
target_link_libraries(ella_tests PRIVATE ella::ella GTest::gmock ${ella_host_libraries})
target_include_directories(ella_tests PRIVATE "${PROJECT_SOURCE_DIR}")
target_compile_definitions(ella_tests PRIVATE ELLA_BINARY="$<TARGET_FILE:ella>" ELLA_SOURCE="${PROJECT_SOURCE_DIR}"
  ELLA_CMAKE="${CMAKE_COMMAND}")
if(ELLA_SANITIZE)
  target_compile_definitions(ella_tests PRIVATE ELLA_SANITIZED)
endif()
ella_configure(ella_tests KOKKOS)
# The tests spend their time in the library, and compile much faster unoptimised.
target_compile_options(ella_tests PRIVATE -O0)

# Tests run side by side with more threads than cores, where a spinning thread would only be in the way.
set(properties TIMEOUT 600 ENVIRONMENT OMP_WAIT_POLICY=passive)
gtest_discover_tests(ella_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES TEST_FILTER "-*Stress*"
  PROPERTIES ${properties})
gtest_discover_tests(ella_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES TEST_FILTER "*Stress*"
  PROPERTIES ${properties} LABELS stress)
