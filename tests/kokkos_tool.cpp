// A tool for Kokkos that prints on standard error what it is told.
#include <cstdint>
#include <cstdio>

extern "C" {

void kokkosp_parse_args(int count, char** arguments) {
  for (int k = 1; k < count; ++k) std::fprintf(stderr, "tool: argument %s\n", arguments[k]);
}
void kokkosp_print_help(char* /*program*/) { std::puts("tool: help"); }
void kokkosp_push_profile_region(const char* name) { std::fprintf(stderr, "tool: push %s\n", name); }
void kokkosp_pop_profile_region() { std::fputs("tool: pop\n", stderr); }
void kokkosp_begin_parallel_for(const char* name, std::uint32_t /*device*/, std::uint64_t* /*id*/) {
  std::fprintf(stderr, "tool: kernel %s\n", name);
}
void kokkosp_end_parallel_for(std::uint64_t /*id*/) { std::fputs("tool: end\n", stderr); }
}
