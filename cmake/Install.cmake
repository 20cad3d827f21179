# cmake --install and CPack: the command, the suites, the headers and the CMake package.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/ella")

target_include_directories(ella_library INTERFACE "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
set_target_properties(ella PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS ella_library EXPORT ella-targets)
if(ELLA_BACKEND STREQUAL "cuda")
  # Under its own name, so that `ella run --backends all` finds it beside the OpenMP command.
  install(PROGRAMS "$<TARGET_FILE:ella>" TYPE BIN RENAME ella-cuda)
else()
  install(TARGETS ella)
endif()
if(ELLA_MPI)
  set_target_properties(ella-mpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS ella_mpi EXPORT ella-targets)
  install(PROGRAMS "$<TARGET_FILE:ella-mpi>" TYPE BIN RENAME "$<IF:$<STREQUAL:${ELLA_BACKEND},cuda>,ella-cuda-mpi,ella-mpi>")
endif()
if(ELLA_SMPI)
  install(PROGRAMS "$<TARGET_FILE:ella-smpi>" TYPE BIN)
endif()
install(DIRECTORY ${ella_folders} DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/ella"
  FILES_MATCHING PATTERN "*.hpp" PATTERN suites EXCLUDE PATTERN reference EXCLUDE PATTERN ella.hpp EXCLUDE)
install(FILES harness/ella.hpp DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/ella")
install(DIRECTORY inputs/suites results/reference DESTINATION "${CMAKE_INSTALL_DATADIR}/ella")
install(FILES README.md LICENSE CITATION.cff TYPE DOC)
install(DIRECTORY docs TYPE DOC)

# A Kokkos built here goes along, so that the package does not depend on the cache folder.
if(ELLA_OWN_KOKKOS)
  install(DIRECTORY "${ELLA_OWN_KOKKOS}/" DESTINATION "${CMAKE_INSTALL_LIBDIR}/ella/kokkos"
    USE_SOURCE_PERMISSIONS PATTERN complete EXCLUDE)
  set(kokkos_hint "\${CMAKE_CURRENT_LIST_DIR}/../../ella/kokkos/lib/cmake/Kokkos")
else()
  set(kokkos_hint "${Kokkos_DIR}")
endif()

install(EXPORT ella-targets NAMESPACE ella:: DESTINATION "${package_folder}")
configure_file(cmake/ella-config.cmake.in package/ella-config.cmake @ONLY)
write_basic_package_version_file(package/ella-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(DIRECTORY "${PROJECT_BINARY_DIR}/package/" DESTINATION "${package_folder}")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_FILE_NAME "ella-${PROJECT_VERSION}-${ELLA_BACKEND}")
  set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
  include(CPack)
endif()
