# What the build must know of the back end ELLA_BACKEND:
#   ella_device    its name among Kokkos_DEVICES
#   ella_is_gpu
#   ella_name      the name of this build
include("${CMAKE_CURRENT_LIST_DIR}/KokkosDevices.cmake")

string(TOUPPER "${ELLA_BACKEND}" ella_device)
if(ELLA_BACKEND STREQUAL "pthreads")
  set(ella_device THREADS)
endif()
if(NOT ella_device IN_LIST ella_kokkos_devices OR NOT ELLA_BACKEND MATCHES "^[a-z]+$" OR ELLA_BACKEND STREQUAL "threads")
  message(FATAL_ERROR "ELLA_BACKEND must be openmp, pthreads, serial, hpx, cuda or hip, not '${ELLA_BACKEND}'")
endif()
set(ella_is_gpu OFF)
if(ella_device IN_LIST ella_gpu_devices)
  set(ella_is_gpu ON)
  if(NOT ELLA_BACKEND MATCHES "^(cuda|hip)$")
    message(FATAL_ERROR "The kernels need votes within a warp, which Kokkos lacks. "
      "algorithms/engine/backend has them for cuda and hip, and not for ${ELLA_BACKEND}.")
  endif()
endif()
if(ELLA_WARP_LANES AND (ella_is_gpu OR NOT ELLA_WARP_LANES MATCHES "^(32|64)$"))
  message(FATAL_ERROR "ELLA_WARP_LANES is 32 or 64, and for a back end on the CPU")
endif()

set(ella_name "${ELLA_BACKEND}")
if(ELLA_NAME)
  set(ella_name "${ELLA_NAME}")
endif()
