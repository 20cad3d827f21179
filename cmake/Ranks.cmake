# The commands that run across ranks. Only the files that call MPI are built again, so each takes seconds.
#   ella-mpi, and ella::mpi for a program of one's own to link
#   ella-smpi, the same for SimGrid's simulator
set(communicator_source "${PROJECT_SOURCE_DIR}/harness/mpi/mpi_communicator.cpp")

function(ella_add_metis target)
  find_path(ELLA_METIS_INCLUDE metis.h)
  find_library(ELLA_METIS_LIBRARY metis)
  if(ELLA_METIS_INCLUDE AND ELLA_METIS_LIBRARY)
    target_compile_definitions(${target} PRIVATE ELLA_HAS_METIS)
    target_include_directories(${target} SYSTEM PRIVATE "${ELLA_METIS_INCLUDE}")
    target_link_libraries(${target} PRIVATE "${ELLA_METIS_LIBRARY}")
  else()
    message(STATUS "No METIS: ${target} is without --partition metis")
  endif()
endfunction()

if(ELLA_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  add_library(ella_mpi STATIC "${communicator_source}")
  add_library(ella::mpi ALIAS ella_mpi)
  set_target_properties(ella_mpi PROPERTIES EXPORT_NAME mpi UNITY_BUILD OFF)
  # These files include no Kokkos, so only whoever links them needs the library.
  target_link_libraries(ella_mpi PRIVATE MPI::MPI_CXX INTERFACE ella_library)
  target_link_options(ella_mpi INTERFACE "LINKER:--undefined=ella_has_ranks")
  ella_configure(ella_mpi)
  ella_add_metis(ella_mpi)

  find_path(ELLA_ZOLTAN_INCLUDE zoltan.h PATH_SUFFIXES trilinos)
  find_library(ELLA_ZOLTAN_LIBRARY NAMES trilinos_zoltan zoltan)
  if(ELLA_ZOLTAN_INCLUDE AND ELLA_ZOLTAN_LIBRARY MATCHES "\\.so")
    target_sources(ella_mpi PRIVATE baselines/mpi/zoltan.cpp baselines/mpi/zoltan_watch.cpp)
    target_compile_definitions(ella_mpi PRIVATE ELLA_HAS_ZOLTAN)
    target_include_directories(ella_mpi SYSTEM PRIVATE "${ELLA_ZOLTAN_INCLUDE}")
    target_link_libraries(ella_mpi PRIVATE "${ELLA_ZOLTAN_LIBRARY}" ${CMAKE_DL_LIBS})
  else()
    message(STATUS "No shared Zoltan: its baselines are left out")
  endif()

  add_executable(ella-mpi harness/main.cpp)
  target_link_libraries(ella-mpi PRIVATE ella::mpi)
  ella_configure(ella-mpi KOKKOS)
  add_dependencies(ella ella-mpi) # ella starts it, and it must not be the older of the two.
endif()

if(ELLA_SMPI)
  if(ella_is_gpu)
    message(FATAL_ERROR "ELLA_SMPI goes with a back end on the CPU")
  endif()
  find_path(ELLA_SMPI_INCLUDE smpi/mpi.h REQUIRED)
  find_library(ELLA_SIMGRID_LIBRARY simgrid REQUIRED)
  # smpirun loads a shared library. With an entry point and a loader, that is a command too.
  execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -print-file-name=Scrt1.o OUTPUT_VARIABLE entry_point
    OUTPUT_STRIP_TRAILING_WHITESPACE)
  execute_process(COMMAND "${CMAKE_READELF}" --program-headers /bin/sh OUTPUT_VARIABLE headers)
  string(REGEX MATCH "/[^ ]*/ld[^] ]*" loader "${headers}")
  add_library(ella-smpi MODULE harness/main.cpp "${communicator_source}" harness/mpi/simulated_communicator.cpp)
  set_target_properties(ella-smpi PROPERTIES PREFIX "" SUFFIX "" UNITY_BUILD OFF)
  target_compile_definitions(ella-smpi PRIVATE ELLA_SIMULATED SMPI_NO_OVERRIDE_MALLOC ELLA_LOADER="${loader}")
  target_include_directories(ella-smpi SYSTEM PRIVATE "${ELLA_SMPI_INCLUDE}/smpi")
  target_link_libraries(ella-smpi PRIVATE ella::ella "${ELLA_SIMGRID_LIBRARY}" "${entry_point}")
  # Each rank has a copy of the library, and must call its own.
  target_link_options(ella-smpi PRIVATE "LINKER:--entry=_start" "LINKER:-Bsymbolic" "LINKER:--exclude-libs=ALL")
  ella_configure(ella-smpi KOKKOS)
  ella_add_metis(ella-smpi)
  add_dependencies(ella ella-smpi)
endif()
