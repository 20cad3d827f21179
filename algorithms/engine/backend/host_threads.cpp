#include "ella/algorithms/engine/backend/host_threads.hpp"

#include <fmt/format.h>

#include <Kokkos_Core.hpp>
#include <algorithm>
#include <climits>
#include <cstdlib>

#ifdef KOKKOS_ENABLE_OPENMP
#include <omp.h>
#endif

#include "ella/inputs/base/cores.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {

bool host_space_is(const char* name) { return lower(Kokkos::DefaultHostExecutionSpace::name()) == name; }

// OpenMP's variables list a value for each level of nesting.
std::string outermost(const char* variable) {
  const char* value = std::getenv(variable);
  const std::string list = value != nullptr ? value : "";
  return keyword(list.substr(0, list.find(',')));
}

std::optional<int> count_in(const char* variable) {
  const std::uint64_t count = parse_unsigned(outermost(variable)).value_or(0);
  return count > 0 && count <= INT_MAX ? std::optional(static_cast<int>(count)) : std::nullopt;
}

int thread_limit() { return count_in("OMP_THREAD_LIMIT").value_or(INT_MAX); }

std::string places_text() {
  const char* places = std::getenv("OMP_PLACES");
  return places != nullptr ? keyword(places) : "";
}

// Empty for none.
std::string binding_policy() {
#ifdef KOKKOS_ENABLE_OPENMP
  const Names policies = {"", "true", "primary", "close", "spread"};
  const auto policy = static_cast<std::size_t>(omp_get_proc_bind());
  return policy < policies.size() ? policies[policy] : "true";
#else
  const std::string policy = replace_all(outermost("OMP_PROC_BIND"), "master", "primary");
  if (policy.empty()) return places_text().empty() ? "" : "true";
  const Names policies = {"false", "true", "primary", "close", "spread"};
  return choose("OMP_PROC_BIND", policy, policies) == 0 ? "" : policy;
#endif
}

}  // namespace

int most_threads_by_default() { return host_space_is("serial") ? 1 : std::min(usable_core_count(), thread_limit()); }

int prepare_host_threads(std::optional<int> asked, bool may_warn) {
  const int cores = usable_core_count();  // Before any thread is bound.
  if (!asked) asked = count_in("KOKKOS_NUM_THREADS");
  if (host_space_is("serial")) {
    if (may_warn && asked > 1) fmt::print(stderr, "warning: Kokkos's Serial has one thread, and not {}\n", *asked);
    return 1;
  }
  if (asked > thread_limit())
    throw InputError(fmt::format("{} threads were asked for, and OMP_THREAD_LIMIT allows {}", *asked, thread_limit()));
  const int threads = asked.value_or(std::min(count_in("OMP_NUM_THREADS").value_or(cores), thread_limit()));
  if (may_warn && threads > cores) {
    fmt::print(stderr, "warning: {} threads share the {} that this process may use, so times will be long\n", threads,
               counted(cores, "core"));
  }
#ifdef KOKKOS_ENABLE_OPENMP
  // Kokkos fails unless each parallel region gets all its threads, and no more.
  omp_set_dynamic(0);
  omp_set_max_active_levels(1);
#endif
  return threads;
}

void bind_host_threads() {
  const std::string policy = binding_policy();
  if (host_space_is("openmp") || policy.empty()) return;
  const std::vector<Cores> places = parse_places(places_text().empty() ? "threads" : places_text(), usable_cores());
  const auto threads = static_cast<std::size_t>(host_threads());
  run_workers("ella::bind", host_threads(), [&](int thread) {
    if (!places.empty())
      bind_to(places[place_of_thread(policy, static_cast<std::size_t>(thread), threads, places.size())]);
  });
}

std::string thread_binding() {
  const std::string policy = binding_policy();
  return policy.empty() ? "none" : places_text().empty() ? policy : policy + ":" + places_text();
}

}  // namespace ella::detail
