# Compiles through ccache where that is installed, in such a way that a clone in another folder finds the same entries.
option(ELLA_CCACHE "Compile through ccache if it is installed" ON)
find_program(ELLA_CCACHE_PROGRAM ccache)
get_property(ella_global_launcher GLOBAL PROPERTY RULE_LAUNCH_COMPILE)
# A launcher that the user has chosen stays.
if(NOT ELLA_CCACHE OR NOT ELLA_CCACHE_PROGRAM OR CMAKE_CXX_COMPILER_LAUNCHER
    OR (ella_global_launcher AND NOT ella_global_launcher MATCHES "^[^ ]*kokkos_launch_compiler "))
  function(ella_use_ccache)
  endfunction()
  return()
endif()
message(STATUS "Compiling through ${ELLA_CCACHE_PROGRAM}; -DELLA_CCACHE=OFF stops that")

# ccache takes -march=native for the same flag everywhere, and hosts of different kinds may share a home folder.
set(ella_processor_file "${PROJECT_BINARY_DIR}/processor.txt")
set(macros "")
if(ELLA_NATIVE AND ella_has_native)
  execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -march=native -dM -E -x c++ /dev/null OUTPUT_VARIABLE macros ERROR_QUIET)
endif()
file(WRITE "${ella_processor_file}" "${macros}")

function(ella_use_ccache target uses_kokkos)
  # ccache makes the paths below this folder relative.
  set(base "${CMAKE_BINARY_DIR}")
  cmake_path(IS_PREFIX PROJECT_SOURCE_DIR "${base}" is_built_inside)
  if(is_built_inside)
    set(base "${PROJECT_SOURCE_DIR}")
  endif()
  # In depend mode ccache goes by the headers. Otherwise it goes by the preprocessed text, and nvcc makes two of those.
  set(settings "CCACHE_DEPEND=1 'CCACHE_BASEDIR=${base}'")
  set(also_hashed "${ella_processor_file}")
  # Kokkos puts a launcher of its own before the compiler, to swap in nvcc. This rule replaces it, so ccache calls it.
  if(uses_kokkos AND ella_global_launcher)
    string(APPEND settings " 'CCACHE_PREFIX=${ella_global_launcher}'")
  endif()
  if(uses_kokkos AND Kokkos_CXX_COMPILER_ID STREQUAL "NVIDIA")
    find_program(ELLA_NVCC_PROGRAM nvcc REQUIRED HINTS "${CUDAToolkit_BIN_DIR}")
    string(APPEND also_hashed ":${ELLA_NVCC_PROGRAM}")
  endif()
  set_property(TARGET ${target} PROPERTY RULE_LAUNCH_COMPILE
    "env ${settings} 'CCACHE_EXTRAFILES=${also_hashed}' '${ELLA_CCACHE_PROGRAM}'")
endfunction()
