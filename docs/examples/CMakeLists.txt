cmake_minimum_required(VERSION 3.22)
project(ella_examples CXX)

if(ELLA_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(ella GIT_REPOSITORY "${ELLA_GIT_URL}" GIT_TAG main)
  FetchContent_MakeAvailable(ella)
else()
  find_package(ella REQUIRED)
endif()

foreach(program IN ITEMS solve_csr changing_graph own_rules matching distances token_ring election unison random_colouring)
  add_executable(${program} ${program}.cpp)
  target_link_libraries(${program} PRIVATE ella::ella)
  if(TARGET ella::mpi)  # With it, the same program runs across ranks too.
    target_link_libraries(${program} PRIVATE ella::mpi)
  endif()
endforeach()
