# The library ella::ella and the command.

# Headers are included as <ella/inputs/base/types.hpp>, here as when installed.
set(ella_folders inputs algorithms baselines harness results)
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include/ella")
foreach(folder IN LISTS ella_folders)
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${folder}" "${PROJECT_BINARY_DIR}/include/ella/${folder}" SYMBOLIC)
endforeach()
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/harness/ella.hpp" "${PROJECT_BINARY_DIR}/include/ella/ella.hpp" SYMBOLIC)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS inputs/*.cpp algorithms/*.cpp baselines/*.cpp harness/*.cpp results/*.cpp)
ella_take_matching(sources "/mpi/|^harness/main" built_elsewhere)

# The commit and the bundled suites are looked up at every build, and written only if they changed.
add_custom_target(ella_build_info
  COMMAND "${CMAKE_COMMAND}" "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DVERSION=${PROJECT_VERSION}"
    "-DNAME=${ella_name}" "-DFLAGS_FILE=${PROJECT_BINARY_DIR}/kernel-flags.txt"
    "-DOUTPUT=${PROJECT_BINARY_DIR}/build_info.cpp" -P "${PROJECT_SOURCE_DIR}/cmake/BuildInfo.cmake"
  BYPRODUCTS "${PROJECT_BINARY_DIR}/build_info.cpp" COMMENT "Noting the commit and the bundled suites" VERBATIM)

# These know nothing of Kokkos, so the host compiler builds them whatever the back end.
add_library(ella_host OBJECT "${PROJECT_BINARY_DIR}/build_info.cpp")
ella_take_matching(sources "^inputs/base/(workers|profiling)" runtime_sources)
ella_take_matching(sources "^inputs/(base/text|formats|states)/" reader_sources)
ella_take_matching(sources "^inputs/" input_sources)
ella_take_matching(sources "/problem[.]|^harness/(check/|measure/|library/|commands/follow|suite/calibration)|^results/(statistics|row|history/)"
  busy_sources)
ella_take_matching(sources "^(harness|results)/" idle_sources)
if(ELLA_SANITIZE STREQUAL "thread")
  target_compile_options(ella_host PRIVATE -O0) # Its tests spend their time in the kernels.
endif()
# The fuzzers steer by the code that reads text. Anywhere else, their hooks would only slow the tests.
set(fuzzed $<$<BOOL:${ELLA_FUZZ}>:-fsanitize=fuzzer-no-link>)
ella_add_batches(ella_host busy SIZE 24 SOURCES ${busy_sources})
ella_add_batches(ella_host readers SIZE 24 SOURCES ${reader_sources} OPTIONS ${fuzzed})
ella_add_batches(ella_host inputs SIZE 24 SOURCES ${input_sources})
# Flags, suites and reports are outside all that is timed, and take half as long to compile this way.
ella_add_batches(ella_host idle SIZE 16 SOURCES ${idle_sources} OPTIONS ${ella_light_optimisation} ${fuzzed})
add_dependencies(ella_host ella_build_info)
target_link_libraries(ella_host PRIVATE ${ella_host_libraries} CLI11::CLI11)
target_compile_definitions(ella_host PRIVATE ${ella_format_definitions})
ella_configure(ella_host)

add_library(ella_kernels OBJECT)
# Here the batches are small, so that an edit of a kernel is soon built. The slowest go first.
ella_take_matching(sources "^baselines/kokkos_kernels" library_baselines)
ella_take_matching(sources "^algorithms/.*catalogue" catalogues)
ella_take_matching(sources "^baselines/" baseline_sources)
ella_take_matching(sources "^algorithms/engine/" engine_sources)
ella_add_batches(ella_kernels kokkos_kernels SIZE 1 SOURCES ${library_baselines})
ella_add_batches(ella_kernels catalogue SIZE 1 SOURCES ${catalogues})
ella_add_batches(ella_kernels baselines SIZE 6 SOURCES ${baseline_sources})
ella_add_batches(ella_kernels tuned SIZE 6 SOURCES ${sources})
ella_add_batches(ella_kernels engine SIZE 32 SOURCES ${engine_sources} ${runtime_sources})
target_link_libraries(ella_kernels PRIVATE Kokkos::kokkos ${ella_host_libraries} ${ella_kokkos_kernels})
target_compile_definitions(ella_kernels PRIVATE ${ella_kernel_definitions})
ella_configure(ella_kernels KOKKOS)
ella_describe_flags(ella_kernels ella_kernel_flags)
file(WRITE "${PROJECT_BINARY_DIR}/kernel-flags.txt" "${ella_kernel_flags}")
if(ella_kokkos_kernels OR ella_kokkos_kernels_includes)
  target_compile_definitions(ella_kernels PRIVATE ELLA_HAS_KOKKOS_KERNELS)
  target_include_directories(ella_kernels SYSTEM PRIVATE ${ella_kokkos_kernels_includes})
endif()

add_library(ella_library STATIC $<TARGET_OBJECTS:ella_kernels> $<TARGET_OBJECTS:ella_host>)
add_library(ella::ella ALIAS ella_library)
set_target_properties(ella_library PROPERTIES OUTPUT_NAME ella EXPORT_NAME ella)
target_compile_features(ella_library PUBLIC cxx_std_17)
target_include_directories(ella_library PUBLIC "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>")
target_link_libraries(ella_library PUBLIC Kokkos::kokkos PRIVATE ${ella_host_libraries} ${ella_kokkos_kernels})
target_compile_definitions(ella_library INTERFACE ${ella_kernel_definitions})
if(ELLA_BACKEND STREQUAL "cuda")
  # Kokkos names the driver's library without using it, and a host without a GPU does not have it.
  target_link_options(ella_library INTERFACE "LINKER:--as-needed")
endif()

add_executable(ella harness/main.cpp)
target_link_libraries(ella PRIVATE ella::ella)
ella_configure(ella KOKKOS)

# By this file, `--backends all` knows the builds of one checkout that are fit to be timed here.
file(REMOVE "${PROJECT_BINARY_DIR}/ella-checkout.txt")
if(NOT ELLA_SANITIZE AND NOT ELLA_YIELDS AND NOT CMAKE_CROSSCOMPILING)
  file(WRITE "${PROJECT_BINARY_DIR}/ella-checkout.txt" "${PROJECT_SOURCE_DIR}\n")
endif()
