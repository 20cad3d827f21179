// The commands that start ranks: those of Open MPI 4 and 5, of MPICH and of SimGrid, or the user's own.
#pragma once

#include "ella/harness/measure/placement.hpp"
#include "ella/inputs/base/process.hpp"
#include "ella/inputs/base/scratch_folder.hpp"

namespace ella::detail {

struct LaunchCommand {
  /// The program and its arguments follow these.
  Names words;
  LauncherOptions options{};
  /// Whether the ranks see this machine's files.
  bool is_local = true;
};

/// For ranks that stay on this machine and talk through its memory. `binary` is asked for the launcher of its MPI.
/// Throws InputError if that is of no known kind.
LaunchCommand local_launcher(const std::string& binary, int ranks);
/// From ELLA_MPIRUN, if that is set.
std::optional<LaunchCommand> users_launcher(int ranks);
/// It writes the cluster's description into the folder.
LaunchCommand simulator_launcher(const Placement& placement, const ScratchFolder& folder);

}  // namespace ella::detail
