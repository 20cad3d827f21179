#include "ella/harness/commands/launch.hpp"

#include <fmt/format.h>
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <thread>

#include "ella/algorithms/engine/backend/host_threads.hpp"
#include "ella/algorithms/engine/distributed/rank_solver.hpp"
#include "ella/harness/commands/builds.hpp"
#include "ella/inputs/base/control_groups.hpp"
#include "ella/inputs/base/process.hpp"
#include "ella/inputs/base/scratch_folder.hpp"
#include "ella/inputs/base/text/fields.hpp"
#include "ella/inputs/base/text/output_file.hpp"

namespace ella::detail {
namespace {

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

bool is_argument_file(const Names& words) { return words.size() == 1 && starts_with(words[0], "@"); }

int run_launcher(Names command, const Names& more) {
  command.insert(command.end(), more.begin(), more.end());
  return run_process(command).status;
}

// Ranks that are not bound would all pin their first thread to the same core.
Names unpinned() { return {"env", "-u", "OMP_PLACES", "OMP_PROC_BIND=false"}; }

// Unless the user names a launcher, the ranks stay on this machine, and talk through its memory.
Names real_launcher(int ranks) {
  Names command = unpinned();
  if (const char* chosen = std::getenv("ELLA_MPIRUN")) {
    split_fields(chosen, ' ', command);
  } else {
    command.insert(command.end(), {"mpirun", "--quiet", "--oversubscribe", "--bind-to", "none", "--host", "localhost",
                                   "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include",
                                   "lo", "--mca", "odls_base_sigkill_timeout", "0"});
    if (geteuid() == 0) command.emplace_back("--allow-run-as-root");
  }
  command.insert(command.end(), {"-n", std::to_string(ranks)});
  return command;
}

// Each host has a link of its own to one switch, so a route has two, of half the latency each.
std::string cluster_xml(const Placement& placement) {
  return fmt::format(R"(<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
<cluster id="cluster" prefix="host" suffix="" radical="0-{}" speed="1Gf" bw="{}Bps" lat="{}s" sharing_policy="SPLITDUPLEX"/>
</platform>
)",
                     larger(placement.ranks, 2) - 1, placement.links.bandwidth, placement.links.latency / 2);
}

Names simulator_settings() {
  return {"--log=root.thres:error",
          "--cfg=smpi/host-speed:1Gf",  // So a second on this machine is a simulated second.
          "--cfg=smpi/cpu-threshold:1e-7",
          // SMPI's own factors are fitted to one cluster, and would multiply the latency that was asked for.
          "--cfg=network/model:CM02", "--cfg=network/crosstraffic:0", "--cfg=network/TCP-gamma:0",
          "--cfg=smpi/async-small-thresh:65536",  // Small messages leave before their receiver asks.
          // The messages of a collective cost each end half a microsecond, as all others do.
          "--cfg=smpi/os:0:5e-7:0", "--cfg=smpi/ois:0:5e-7:0", "--cfg=smpi/or:0:5e-7:0",
          // The default takes twice the steps, which would fall on bulk alone.
          "--cfg=smpi/allreduce:rdb",
          // Only loading uses it, and the default has the most messages to simulate.
          "--cfg=smpi/alltoall:bruck"};
}

int simulate(const std::string& binary, const Placement& placement, const Names& arguments) {
  const ScratchFolder scratch;
  std::string hosts;
  for (int rank = 0; rank < placement.ranks; ++rank) hosts += fmt::format("host{}\n", rank);
  write_file(scratch.file("hosts"), hosts);
  write_file(scratch.file("cluster.xml"), cluster_xml(placement));
  write_file(scratch.file("arguments"), join(arguments, std::string(1, '\0')));
  Names command = unpinned();
  command.insert(command.end(), {"smpirun", "-quiet", "-np", std::to_string(placement.ranks), "-hostfile",
                                 scratch.file("hosts"), "-platform", scratch.file("cluster.xml")});
  for (const std::string& setting : simulator_settings()) command.push_back(setting);
  int status = run_launcher(command, {binary, "@" + scratch.file("arguments")});
  if (status == 0 && !(std::ifstream(scratch.file("arguments.status")) >> status))
    throw InputError("the simulation ended before its ranks did");
  return status;
}

std::optional<std::string> find_rank_binary(const std::string& binary, const Placement& placement) {
  const RankPlugin& plugin = rank_plugin();
  const bool is_own = binary == own_binary();
  if (is_own && plugin.join_ranks != nullptr && plugin.is_simulator == placement.is_simulated()) return binary;
  std::string stem = binary;
  for (const std::string_view ending : {"-mpi", "-smpi"})
    stem.resize(stem.size() - (ends_with(stem, ending) ? ending.size() : 0));
  const std::string path = stem + (placement.is_simulated() ? "-smpi" : "-mpi");
  return access(path.c_str(), X_OK) == 0 ? std::optional(path) : std::nullopt;
}

}  // namespace

std::unique_ptr<Communicator> join_ranks_if_launched() {
  const RankPlugin& plugin = rank_plugin();
  const bool is_launched = plugin.is_simulator ? is_set("SMPI_GLOBAL_SIZE")
                                               : is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMIX_RANK") ||
                                                     is_set("PMI_RANK") || is_set("SLURM_STEP_NUM_TASKS");
  if (plugin.join_ranks == nullptr || !is_launched) return nullptr;
#ifdef M_MMAP_THRESHOLD
  // Loading goes through many large buffers. Left to itself, glibc soon keeps those that are freed.
  mallopt(M_MMAP_THRESHOLD, 1 << 18);
#endif
  return plugin.join_ranks();
}

std::optional<int> threads_for_a_rank(const Communicator& communicator) {
  if (communicator.links().latency > 0) return 1;
  if (is_set("OMP_NUM_THREADS") || is_set("KOKKOS_NUM_THREADS")) return std::nullopt;
  const double of_host = std::min<double>(std::thread::hardware_concurrency(), control_group_cores(""));
  return std::clamp(static_cast<int>(of_host) / communicator.ranks_on_host(), 1, most_threads_by_default());
}

bool runs_without_mpi(const std::string& binary, const Placement& placement) {
  return placement.ranks == 1 && !placement.is_simulated() && !find_rank_binary(binary, placement);
}

int launch_ranks(const std::string& binary, const Placement& placement, const Names& arguments) {
  const std::optional<std::string> found = find_rank_binary(binary, placement);
  if (!found) {
    throw InputError(placement.is_simulated()
                         ? "a simulated cluster needs the build for SimGrid: ./run build smpi"
                         : "ranks need the build with MPI: ./run build mpi, or for your own program link ella::mpi");
  }
  Names real = real_launcher(placement.ranks);
  real.push_back(*found);
  const int status = placement.is_simulated() ? simulate(*found, placement, arguments) : run_launcher(real, arguments);
  if (status == command_not_found)
    throw InputError("cannot start the ranks: there is no mpirun or smpirun on the PATH");
  return status;
}

Names unpack_arguments(const Names& words) {
  if (!is_argument_file(words)) return words;
  std::ifstream file(words[0].substr(1), std::ios::binary);
  Names unpacked;
  for (std::string word; std::getline(file, word, '\0');) unpacked.push_back(word);
  return unpacked;
}

int hand_back_status(const Names& words, const Communicator& communicator, int status) {
  if (!is_argument_file(words)) return status;
  if (communicator.is_root()) std::ofstream(words[0].substr(1) + ".status") << status;
  return 0;
}

}  // namespace ella::detail
