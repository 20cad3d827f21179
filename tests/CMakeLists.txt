find_package(GTest REQUIRED)
include(GoogleTest)
file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}/include/ella/tests" SYMBOLIC)

file(GLOB_RECURSE host_tests CONFIGURE_DEPENDS *_test.cpp)
ella_take_matching(host_tests "^tests/memory_order/" built_apart)
if(ELLA_SANITIZE STREQUAL "thread")
  # Only the stress tests run under ThreadSanitizer.
  ella_take_matching(host_tests "/(races|every_method)_test" stress_tests)
  set(host_tests ${stress_tests})
endif()
# Only the tests that include Kokkos go through nvcc, which is slow.
set(kernel_tests "")
foreach(source IN LISTS host_tests)
  file(STRINGS "${source}" includes REGEX "#include \"ella/(ella.hpp|algorithms/engine/(from_rules|backend/(launcher|portable)|containers|generic|passes))")
  if(includes)
    list(APPEND kernel_tests "${source}")
  endif()
endforeach()
list(REMOVE_ITEM host_tests ${kernel_tests})

add_library(ella_host_tests OBJECT paths.cpp)
ella_add_batches(ella_host_tests host_tests SIZE 15 SOURCES ${host_tests} "${CMAKE_CURRENT_SOURCE_DIR}/main.cpp")
set(command "$<TARGET_FILE_DIR:ella>/$<TARGET_FILE_NAME:ella>")
if(CMAKE_CROSSCOMPILING_EMULATOR)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
  file(GENERATE OUTPUT emulated-ella CONTENT "#!/bin/sh\nexec '${emulator}' '${command}' \"$@\"\n"
    FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
  set(command "${CMAKE_CURRENT_BINARY_DIR}/emulated-ella")
endif()
add_library(ella_test_tool MODULE kokkos_tool.cpp)
set_property(SOURCE paths.cpp PROPERTY COMPILE_DEFINITIONS ELLA_BINARY="${command}"
  ELLA_TOOL="$<TARGET_FILE_DIR:ella_test_tool>/$<TARGET_FILE_NAME:ella_test_tool>"
  ELLA_SOURCE="${PROJECT_SOURCE_DIR}" ELLA_CMAKE="${CMAKE_COMMAND}")
ella_configure(ella_host_tests)
add_library(ella_kernel_tests OBJECT)
ella_add_batches(ella_kernel_tests kernel_tests SIZE 8 SOURCES ${kernel_tests})
target_link_libraries(ella_kernel_tests PRIVATE Kokkos::kokkos)
target_compile_definitions(ella_kernel_tests PRIVATE ${ella_kernel_definitions})
ella_configure(ella_kernel_tests KOKKOS)
foreach(part IN ITEMS ella_host_tests ella_kernel_tests)
  target_link_libraries(${part} PRIVATE GTest::gmock ${ella_host_libraries})
  target_include_directories(${part} PRIVATE "${PROJECT_SOURCE_DIR}")
  if(ELLA_SANITIZE)
    target_compile_definitions(${part} PRIVATE ELLA_SANITIZED)
  endif()
  # The tests spend their time in the library, and compile much faster unoptimised.
  target_compile_options(${part} PRIVATE -O0)
endforeach()

add_executable(ella_tests $<TARGET_OBJECTS:ella_host_tests> $<TARGET_OBJECTS:ella_kernel_tests>)
add_dependencies(ella_tests ella ella_test_tool)
target_link_libraries(ella_tests PRIVATE ella::ella GTest::gmock ${ella_host_libraries})
ella_configure(ella_tests KOKKOS)

# Tests run side by side with more threads than cores, where a spinning thread would only be in the way.
set(properties TIMEOUT 600 ENVIRONMENT OMP_WAIT_POLICY=passive)
gtest_discover_tests(ella_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES TEST_FILTER "-*Stress*"
  PROPERTIES ${properties})
gtest_discover_tests(ella_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES TEST_FILTER "*Stress*"
  PROPERTIES ${properties} LABELS stress)

# Relacy switches between stacks of its own, which the sanitizers cannot follow.
if(NOT ella_is_gpu AND NOT ELLA_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(memory_order)
endif()
if(ella_name STREQUAL "openmp" AND NOT ELLA_SANITIZE AND NOT ELLA_WARP_LANES AND NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(docs)
endif()
