# The manual's commands, references and figures. They are the same for every build, so only the usual one tests them.
find_package(Python3 3.9 COMPONENTS Interpreter)
if(NOT Python3_FOUND)
  message(STATUS "No Python, so the docs are not tested")
  return()
endif()

function(ella_add_docs_test name script)
  add_test(NAME Docs.${name} COMMAND Python3::Interpreter -B "${CMAKE_CURRENT_SOURCE_DIR}/${script}" ${ARGN})
  set_tests_properties(Docs.${name} PROPERTIES TIMEOUT 900 SKIP_RETURN_CODE 77
    ENVIRONMENT "ELLA_UNDER_TEST=$<TARGET_FILE:ella>;ELLA_CMAKE=${CMAKE_COMMAND};OMP_WAIT_POLICY=passive")
endfunction()

file(GLOB pages CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/docs/*.md")
foreach(page IN LISTS pages ITEMS "${PROJECT_SOURCE_DIR}/README.md")
  get_filename_component(name "${page}" NAME_WE)
  ella_add_docs_test(Commands.${name} commands_test.py "${page}")
endforeach()
ella_add_docs_test(References references_test.py)
ella_add_docs_test(Figures figures_test.py)
