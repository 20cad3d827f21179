# The library ella::ella and the command.

# Headers are included as <ella/inputs/base/types.hpp>, here as when installed.
set(ella_folders inputs algorithms baselines harness results)
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include/ella")
foreach(folder IN LISTS ella_folders)
  file(CREATE_LINK "${PROJECT_SOURCE_DIR}/${folder}" "${PROJECT_BINARY_DIR}/include/ella/${folder}" SYMBOLIC)
endforeach()
file(CREATE_LINK "${PROJECT_SOURCE_DIR}/harness/ella.hpp" "${PROJECT_BINARY_DIR}/include/ella/ella.hpp" SYMBOLIC)

file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS inputs/*.cpp harness/*.cpp results/*.cpp)
file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS algorithms/*.cpp baselines/*.cpp)
list(FILTER host_sources EXCLUDE REGEX "/harness/ranks/mpi/[^/]*$")
list(FILTER kernel_sources EXCLUDE REGEX "/baselines/mpi/[^/]*$")
list(APPEND kernel_sources "${PROJECT_SOURCE_DIR}/inputs/base/workers.cpp" "${PROJECT_SOURCE_DIR}/harness/backend.cpp")
file(GLOB problem_sources CONFIGURE_DEPENDS algorithms/*/problem.cpp)
list(REMOVE_ITEM kernel_sources ${problem_sources})
list(REMOVE_ITEM host_sources ${kernel_sources} "${PROJECT_SOURCE_DIR}/harness/main.cpp")

# The commit and the bundled suites are looked up at every build, and written only if they changed.
add_custom_target(ella_build_info
  COMMAND "${CMAKE_COMMAND}" "-DSOURCE=${PROJECT_SOURCE_DIR}" "-DVERSION=${PROJECT_VERSION}"
    "-DOUTPUT=${PROJECT_BINARY_DIR}/build_info.cpp" -P "${PROJECT_SOURCE_DIR}/cmake/BuildInfo.cmake"
  BYPRODUCTS "${PROJECT_BINARY_DIR}/build_info.cpp" COMMENT "Noting the commit and the bundled suites" VERBATIM)

# These know nothing of Kokkos, so the host compiler builds them whatever the back end.
add_library(ella_host OBJECT ${host_sources} ${problem_sources} "${PROJECT_BINARY_DIR}/build_info.cpp")
add_dependencies(ella_host ella_build_info)
target_link_libraries(ella_host PRIVATE ${ella_host_libraries} CLI11::CLI11)
target_compile_definitions(ella_host PRIVATE ${ella_format_definitions})
ella_configure(ella_host)

add_library(ella_library STATIC ${kernel_sources} $<TARGET_OBJECTS:ella_host>)
add_library(ella::ella ALIAS ella_library)
set_target_properties(ella_library PROPERTIES OUTPUT_NAME ella EXPORT_NAME ella)
target_compile_features(ella_library PUBLIC cxx_std_17)
target_include_directories(ella_library PUBLIC "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>")
target_link_libraries(ella_library PUBLIC Kokkos::kokkos PRIVATE ${ella_host_libraries} ${ella_kokkos_kernels})
ella_configure(ella_library KOKKOS)
if(ella_kokkos_kernels OR ella_kokkos_kernels_includes)
  target_compile_definitions(ella_library PRIVATE ELLA_HAS_KOKKOS_KERNELS)
  target_include_directories(ella_library SYSTEM PRIVATE ${ella_kokkos_kernels_includes})
endif()
if(ELLA_YIELDS)
  target_compile_definitions(ella_library PUBLIC ELLA_YIELDS)
endif()
if(ELLA_BACKEND STREQUAL "cuda")
  # Kokkos names the driver's library without using it, and a host without a GPU does not have it.
  target_link_options(ella_library INTERFACE "LINKER:--as-needed")
endif()

# Sources are joined in batches to parse the large headers less often. These gain nothing from it.
set_source_files_properties("${PROJECT_BINARY_DIR}/build_info.cpp" baselines/kokkos_kernels.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(ella harness/main.cpp)
target_link_libraries(ella PRIVATE ella::ella)
ella_configure(ella KOKKOS)
