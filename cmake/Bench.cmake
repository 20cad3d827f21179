# `ctest -L bench`: each bundled suite as a test, with its CSV left in results/ of the build tree.
option(ELLA_LONG_BENCH "Let ctest -L bench run the long suites too" OFF)
set(ELLA_BASELINE_DIR "${PROJECT_BINARY_DIR}/baseline" CACHE PATH "Where this host's timing baseline is kept")
set(ELLA_HISTORY_DIR "" CACHE PATH "Where ctest -L bench keeps the rows of every run, for ella history")
# Turns between two binaries, which the tests gate on, take no ranks.
set(suites_on_ranks cluster ranks scaling)
set(long_suites speed recovery adversarial launches churn)

file(GLOB suite_files CONFIGURE_DEPENDS inputs/suites/*.yaml)
set(script "${PROJECT_SOURCE_DIR}/cmake/bench-suite.sh")
set(link_commands "")
set(record_commands "")
foreach(file IN LISTS suite_files)
  get_filename_component(suite "${file}" NAME_WE)
  if(suite IN_LIST suites_on_ranks OR (suite IN_LIST long_suites AND NOT ELLA_LONG_BENCH))
    continue()
  endif()
  set(arguments ${suite} "${PROJECT_BINARY_DIR}/results" "${PROJECT_SOURCE_DIR}/results/reference" "${ELLA_BASELINE_DIR}")
  add_test(NAME bench.${ella_name}.${suite} COMMAND bash "${script}" $<TARGET_FILE:ella> ${arguments} test "${ELLA_HISTORY_DIR}")
  set_tests_properties(bench.${ella_name}.${suite} PROPERTIES LABELS bench RUN_SERIAL ON SKIP_RETURN_CODE 77 TIMEOUT 7200)
  foreach(mode IN ITEMS link record)
    list(APPEND ${mode}_commands COMMAND bash "${script}" $<TARGET_FILE:ella> ${arguments} ${mode} "${ELLA_HISTORY_DIR}")
  endforeach()
endforeach()

# All suites take their turns with the old binary before the first one replaces it.
add_custom_target(baseline ${link_commands} ${record_commands} DEPENDS ella USES_TERMINAL VERBATIM
  COMMENT "Recording this host's timing baseline in ${ELLA_BASELINE_DIR}")
