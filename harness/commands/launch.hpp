// Starting the build with MPI, and being started as one of its ranks.
#pragma once

#include <memory>
#include <optional>

#include "ella/harness/measure/placement.hpp"

namespace ella::detail {

/// Null unless this program has MPI, and mpirun, srun or smpirun has started it.
std::unique_ptr<Communicator> join_ranks_if_launched();

/// Throws InputError if a launcher has started several processes, and they are not the ranks of this communicator.
void refuse_copies(const Communicator* communicator);

/// Its share of its host's cores, unless OMP_NUM_THREADS or KOKKOS_NUM_THREADS says otherwise.
std::optional<int> threads_for_a_rank(const Communicator& communicator);

/// A single real rank needs no MPI, and does without if that is not built for the back end of `binary`.
bool runs_without_mpi(const std::string& binary, const Placement& placement);

/// Runs ella with these arguments on the placement's ranks, and returns its exit status. Throws InputError, with what
/// to build, if there is no binary for it.
int launch_ranks(const std::string& binary, const Placement& placement, const Names& arguments,
                 bool takes_input = false);

/// Launchers split arguments at blanks or colons, and comment on an exit status. So on this machine `launch_ranks`
/// passes both in a file, which the only argument names after an @. These two are for the ranks, and the first also
/// gives them a standard input that was copied beside that file, and lists their shared memory there.
Names unpack_arguments(const Names& words);
int hand_back_status(const Names& words, const Communicator& communicator, int status);

}  // namespace ella::detail
