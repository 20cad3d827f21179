# Compiler options for every target of ella's own.
include(CheckCXXCompilerFlag)
if(ELLA_NATIVE)
  check_cxx_compiler_flag(-march=native ella_has_native)
endif()

# On Intel's Skylake and its kin, a jump that crosses 32 bytes is decoded anew each time. Where a kernel's jumps happen to
# fall has moved its time by a fifth.
set(ella_jump_padding -Wa,-mbranches-within-32B-boundaries)
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  set(ella_jump_padding -mbranches-within-32B-boundaries)
endif()
if(NOT ella_is_gpu)
  check_cxx_compiler_flag(${ella_jump_padding} ella_can_pad_jumps)
endif()

# For code whose speed does not matter, unless the build asks for even less.
string(TOUPPER "${CMAKE_BUILD_TYPE}" ella_build_type)
set(ella_light_optimisation -O1)
if(ella_build_type STREQUAL "DEBUG" OR "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${ella_build_type}}" MATCHES "-O[0g]")
  set(ella_light_optimisation "")
elseif(ELLA_SANITIZE)
  set(ella_light_optimisation -O0)
endif()

# These change the kernels' headers, so whatever includes those needs them too.
set(ella_kernel_definitions "")
if(ELLA_YIELDS)
  list(APPEND ella_kernel_definitions ELLA_YIELDS)
endif()
if(ELLA_WARP_LANES)
  list(APPEND ella_kernel_definitions ELLA_WARP_LANES=${ELLA_WARP_LANES})
endif()

# KOKKOS marks a target that includes Kokkos, and so goes through nvcc where Kokkos does. Clang can compile
# CUDA by itself, and knows none of nvcc's flags.
function(ella_configure target)
  cmake_parse_arguments(PARSE_ARGV 1 arg KOKKOS "" "")
  # Without fused multiply-adds, a seed gives the same graph on every processor.
  target_compile_options(${target} PRIVATE -Wall -Wextra -ffp-contract=off)
  if(arg_KOKKOS AND Kokkos_CXX_COMPILER_ID STREQUAL "NVIDIA")
    target_compile_options(${target} PRIVATE --Werror=cross-execution-space-call --resource-usage)
    if(ELLA_WERROR)
      target_compile_options(${target} PRIVATE --Werror=all-warnings)
    endif()
  else()
    target_compile_options(${target} PRIVATE -Wshadow -Wpedantic $<$<BOOL:${ELLA_WERROR}>:-Werror>)
  endif()
  if(arg_KOKKOS)
    # Else a change anywhere shifts the kernels' loops against the cache lines, which has cost an untouched case 12%.
    target_compile_options(${target} PRIVATE -falign-functions=64)
    if(NOT ella_is_gpu AND NOT ELLA_BACKEND STREQUAL "openmp")
      target_compile_options(${target} PRIVATE -fopenmp-simd) # Vector loops, as OpenMP's back end has.
    endif()
    if(ella_can_pad_jumps)
      target_compile_options(${target} PRIVATE ${ella_jump_padding})
    endif()
  endif()
  if(NOT arg_KOKKOS AND ELLA_BACKEND STREQUAL "hip")
    target_compile_options(${target} PRIVATE -xc++) # Else hipcc compiles it for the GPU too.
  endif()
  if(ELLA_NATIVE AND ella_has_native)
    target_compile_options(${target} PRIVATE -march=native)
  endif()
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CXX_FLAGS MATCHES "-O")
    target_compile_options(${target} PRIVATE -O3) # Inside a project that chose nothing.
  endif()
  if(ELLA_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${ELLA_SANITIZE} -fno-sanitize-recover=all)
    target_link_options(${target} PRIVATE -fsanitize=${ELLA_SANITIZE})
  endif()
  target_include_directories(${target} SYSTEM PRIVATE "${ELLA_RANDOM123_INCLUDE}")
  target_include_directories(${target} PRIVATE "${PROJECT_BINARY_DIR}/include")
  ella_use_ccache(${target} ${arg_KOKKOS})
endfunction()

# Those of a target's flags that shape its code, for the column `flags`.
function(ella_describe_flags target result)
  separate_arguments(flags UNIX_COMMAND "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${ella_build_type}}")
  get_target_property(own ${target} COMPILE_OPTIONS)
  list(APPEND flags ${own})
  list(FILTER flags EXCLUDE REGEX "^(-W[^,]*$|--Werror|--resource-usage|[$]<|-I|-f[a-z]*-prefix-map|-fdiagnostics)")
  if(TARGET Kokkos::kokkoscore)
    get_target_property(from_kokkos Kokkos::kokkoscore INTERFACE_COMPILE_OPTIONS)
    string(REGEX MATCHALL "-+(arch|offload-arch|march|mcpu|mtune)=[A-Za-z0-9_.+-]+" architectures "${from_kokkos}")
    list(APPEND flags ${architectures})
  endif()
  list(TRANSFORM ella_kernel_definitions PREPEND -D OUTPUT_VARIABLE definitions)
  # The build type comes first, or a spreadsheet would take the minus for a formula.
  set(type "${CMAKE_BUILD_TYPE}")
  if(NOT type)
    set(type None)
  endif()
  string(JOIN " " text ${type} ${flags} ${definitions})
  set(${result} "${text}" PARENT_SCOPE)
endfunction()
