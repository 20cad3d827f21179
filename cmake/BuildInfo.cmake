# Writes OUTPUT: the version, the commit and its place in time, the name and flags of the build, and the text of the bundled suites.
set(commit unknown)
set(commit_time "")
set(commit_number 0)
if(EXISTS "${SOURCE}/.git")
  execute_process(COMMAND git -C "${SOURCE}" describe --always --dirty --abbrev=10 --exclude=*
    OUTPUT_VARIABLE described RESULT_VARIABLE failed ERROR_QUIET OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(NOT failed)
    set(commit "${described}")
    set(ENV{TZ} UTC)
    execute_process(COMMAND git -C "${SOURCE}" -c log.showSignature=false log -1 --format=%cd
      --date=format-local:%Y-%m-%dT%H:%M:%SZ OUTPUT_VARIABLE commit_time ERROR_QUIET OUTPUT_STRIP_TRAILING_WHITESPACE)
    execute_process(COMMAND git -C "${SOURCE}" rev-list --count HEAD --
      OUTPUT_VARIABLE counted ERROR_QUIET OUTPUT_STRIP_TRAILING_WHITESPACE)
    if(counted)
      set(commit_number "${counted}")
    endif()
  endif()
endif()

file(READ "${FLAGS_FILE}" flags)

file(GLOB files "${SOURCE}/inputs/suites/*.yaml")
set(suites "")
foreach(file IN LISTS files)
  get_filename_component(name "${file}" NAME_WE)
  file(READ "${file}" text)
  string(APPEND suites "      {\"${name}\", R\"yaml(${text})yaml\"},\n")
endforeach()

file(CONFIGURE OUTPUT "${OUTPUT}" @ONLY CONTENT [[
#include "ella/harness/measure/platform.hpp"

namespace ella::detail {

std::string ella_version() { return "@VERSION@"; }
std::string ella_commit() { return "@commit@"; }
std::string ella_commit_time() { return "@commit_time@"; }
std::uint64_t ella_commit_number() { return @commit_number@; }
std::string build_name() { return "@NAME@"; }
std::string kernel_flags() { return R"flags(@flags@)flags"; }

const std::vector<std::pair<std::string, std::string>>& bundled_suites() {
  static const std::vector<std::pair<std::string, std::string>> suites = {
@suites@  };
  return suites;
}

}  // namespace ella::detail
]])
