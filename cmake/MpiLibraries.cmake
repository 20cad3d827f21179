# What goes with the MPI that CMake has found.

# FindMPI takes the first mpiexec on the PATH, which may be another library's. Debian names them mpicxx.mpich and so on.
function(ella_find_launcher compiler fallback result)
  get_filename_component(folder "${compiler}" DIRECTORY)
  get_filename_component(suffix "${compiler}" EXT)
  set(${result} "${fallback}" PARENT_SCOPE)
  if(EXISTS "${folder}/mpiexec${suffix}")
    set(${result} "${folder}/mpiexec${suffix}" PARENT_SCOPE)
  endif()
endfunction()

# The names of MPI libraries in a shared library's entries of one kind: NEEDED or SONAME.
function(ella_mpi_entries library kind result)
  execute_process(COMMAND "${CMAKE_COMMAND}" -E env LC_ALL=C "${CMAKE_READELF}" --dynamic "${library}"
    OUTPUT_VARIABLE entries ERROR_QUIET)
  string(REGEX REPLACE "[][]" "'" entries "${entries}")
  string(REGEX MATCHALL "${kind}[^'\n]*'libmpi(ch|_abi|_cray|_gnu[_0-9]*)?[.]so[.0-9]*" entries "${entries}")
  list(TRANSFORM entries REPLACE ".*'" "")
  set(${result} "${entries}" PARENT_SCOPE)
endfunction()

# Says why a library cannot be used with these libraries of MPI, or nothing. With another MPI it would link, and abort
# when it is called.
function(ella_check_same_mpi library mpi_libraries result)
  set(own "")
  foreach(mpi IN LISTS mpi_libraries)
    ella_mpi_entries("${mpi}" SONAME name)
    # A package for pip can hold no links, so it has a linker script in their place.
    if(NOT name AND EXISTS "${mpi}")
      file(STRINGS "${mpi}" script LIMIT_INPUT 200 REGEX "INPUT|GROUP")
      string(REGEX MATCHALL "libmpi[a-z_]*[.]so[.0-9]*" name "${script}")
    endif()
    list(APPEND own ${name})
  endforeach()
  ella_mpi_entries("${library}" NEEDED needed)
  set(${result} "" PARENT_SCOPE)
  foreach(name IN LISTS needed)
    if(own AND NOT name IN_LIST own)
      set(${result} "it is built for ${name}, and this MPI is ${own}" PARENT_SCOPE)
    endif()
  endforeach()
endfunction()
