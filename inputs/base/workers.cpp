// The part of host parallelism that needs Kokkos and OpenMP themselves.
#include <Kokkos_Core.hpp>
#include <algorithm>
#include <exception>
#include <vector>

#ifdef KOKKOS_ENABLE_OPENMP
#include <omp.h>
#endif

#include "ella/inputs/base/cores.hpp"
#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/profiling.hpp"

namespace ella::detail {

int host_threads() { return Kokkos::is_initialized() ? Kokkos::DefaultHostExecutionSpace().concurrency() : 1; }

Cores openmp_cores() {
  Cores cores;
#ifdef KOKKOS_ENABLE_OPENMP
  for (int place = 0; place < omp_get_num_places(); ++place) {
    const std::size_t known = cores.size();
    cores.resize(known + static_cast<std::size_t>(omp_get_place_num_procs(place)));
    omp_get_place_proc_ids(place, cores.data() + known);
  }
#endif
  return cores;
}

void run_workers(const char* label, int workers, const std::function<void(int)>& work) {
  if (workers <= 1 || !Kokkos::is_initialized()) {
    const LoneKernel kernel(label);
    for (int worker = 0; worker < workers; ++worker) work(worker);
    return;
  }
  note_workers(static_cast<std::uint64_t>(std::min(workers, host_threads())));
  std::vector<std::exception_ptr> errors(static_cast<std::size_t>(workers));
  const Kokkos::RangePolicy<Kokkos::DefaultHostExecutionSpace> policy(0, workers, Kokkos::ChunkSize(1));
  Kokkos::parallel_for(label, policy, [&](int worker) {
    try {
      work(worker);
    } catch (...) {
      errors[static_cast<std::size_t>(worker)] = std::current_exception();
    }
  });
  // Kokkos allows a launch to return early. OpenMP and Threads never do, so no check can miss this.
  Kokkos::DefaultHostExecutionSpace().fence();
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace ella::detail
