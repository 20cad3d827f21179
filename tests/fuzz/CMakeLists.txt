# Each target also runs briefly as a test. New inputs go to the build tree, and the corpus here stays small.
foreach(name IN ITEMS graph changes suite table)
  add_executable(fuzz_${name} ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE ella::ella)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  ella_configure(fuzz_${name})
  file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/found/${name}")
  add_test(NAME fuzz.${name}
    COMMAND fuzz_${name} -seed=1 -runs=5000 -close_fd_mask=2 found/${name} "${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name}")
  set_tests_properties(fuzz.${name} PROPERTIES ENVIRONMENT ELLA_MEMORY_MB=20)
endforeach()
