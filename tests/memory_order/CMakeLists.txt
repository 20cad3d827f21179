# A program of its own, since here the kernels' atomics are not the library's.
find_path(ELLA_RELACY_INCLUDE relacy/relacy.hpp)
if(NOT ELLA_RELACY_INCLUDE)
  message(STATUS "No Relacy: the tests of memory order are left out")
  return()
endif()

add_executable(ella_memory_order_tests fences_test.cpp weak_memory.cpp "${PROJECT_SOURCE_DIR}/algorithms/engine/backend/yields.cpp")
target_include_directories(ella_memory_order_tests PRIVATE "${PROJECT_SOURCE_DIR}")
target_include_directories(ella_memory_order_tests SYSTEM PRIVATE "${ELLA_RELACY_INCLUDE}")
target_link_libraries(ella_memory_order_tests PRIVATE Kokkos::kokkos GTest::gtest_main)
ella_configure(ella_memory_order_tests KOKKOS)
# A fortified longjmp refuses to go to another stack, and Relacy replaces only the delete that takes no size.
target_compile_options(ella_memory_order_tests PRIVATE -O1 -U_FORTIFY_SOURCE -fno-sized-deallocation)
gtest_discover_tests(ella_memory_order_tests DISCOVERY_MODE PRE_TEST)
