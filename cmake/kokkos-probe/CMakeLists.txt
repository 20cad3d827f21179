# Writes found.txt if an installed Kokkos runs kernels on DEVICE by default.
cmake_minimum_required(VERSION 3.22)
project(kokkos_probe CXX)
find_package(Kokkos QUIET)
include(../KokkosDevices.cmake)
list(TRANSFORM Kokkos_DEVICES REPLACE "^PTHREAD$" THREADS) # Its name in Kokkos 3.
foreach(default IN LISTS ella_kokkos_devices)
  if(default IN_LIST Kokkos_DEVICES)
    if(default STREQUAL DEVICE)
      file(WRITE "${PROJECT_BINARY_DIR}/found.txt" "${Kokkos_DIR}")
    endif()
    break()
  endif()
endforeach()
