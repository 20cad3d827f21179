# Which GPU to build for. These functions also work in script mode, as the tests run them.

# The compute capability of this host's first GPU, such as 86; empty if there is none.
function(ella_detect_gpu result)
  execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
    OUTPUT_VARIABLE answer RESULT_VARIABLE failed ERROR_QUIET TIMEOUT 30)
  set(${result} "" PARENT_SCOPE)
  if(NOT failed AND answer MATCHES "^([0-9]+)[.]([0-9])")
    set(${result} "${CMAKE_MATCH_1}${CMAKE_MATCH_2}" PARENT_SCOPE)
  endif()
endfunction()

# What the Kokkos in `source` calls `arch`, which is a name already or a compute capability. Code for an earlier minor
# version of the same generation runs too.
function(ella_name_cuda_arch source arch result)
  file(READ "${source}/cmake/kokkos_arch.cmake" known)
  string(TOUPPER "${known}" known)
  string(TOUPPER "${arch}" arch)
  string(REPLACE "." "" arch "${arch}")
  if(arch MATCHES "^([0-9]+)([0-9])$")
    set(major "${CMAKE_MATCH_1}")
    foreach(minor RANGE "${CMAKE_MATCH_2}")
      if(known MATCHES "[( ]([A-Z]+${major}${minor}) +SM_${major}${minor}[^0-9]")
        set(name "${CMAKE_MATCH_1}")
      endif()
    endforeach()
  elseif(arch MATCHES "^[A-Z0-9]+$" AND known MATCHES "[( ]${arch} +SM_")
    set(name "${arch}")
  endif()
  if(NOT DEFINED name)
    message(FATAL_ERROR "This Kokkos does not know the GPU ${arch}. Pass -DELLA_KOKKOS_SOURCE= with a newer release, "
      "or -DELLA_CUDA_ARCH= with another compute capability, such as 80.")
  endif()
  set(${result} "${name}" PARENT_SCOPE)
endfunction()
