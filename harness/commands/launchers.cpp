#include "ella/harness/commands/launchers.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>

#include "ella/harness/commands/builds.hpp"
#include "ella/inputs/base/loopback.hpp"
#include "ella/inputs/base/text/fields.hpp"
#include "ella/inputs/base/text/output_file.hpp"

namespace ella::detail {
namespace {

// Ranks that are not bound would all pin their first thread to the same core.
Names unpinned(const Names& command) {
  Names words = {"env", "-u", "OMP_PLACES", "OMP_PROC_BIND=false"};
  words.insert(words.end(), command.begin(), command.end());
  return words;
}

std::string launcher_of(const std::string& binary) {
  const std::string own = probe_build(binary).value("launcher");
  return !own.empty() && access(own.c_str(), X_OK) == 0 ? own : "mpirun";
}

// 0 for another library.
std::uint64_t open_mpi_version(const std::string& answer) {
  for (const std::string_view name : {"(Open MPI) ", "(OpenRTE) "}) {
    if (const std::size_t at = answer.find(name); at != std::string::npos)
      return std::strtoul(answer.c_str() + at + name.size(), nullptr, 10);
  }
  return 0;
}

Names open_mpi_flags(std::uint64_t version) {
  Names flags = {"--oversubscribe", "--bind-to", "none", "--host", "localhost", "--mca", "pml", "ob1"};
  if (geteuid() == 0) flags.emplace_back("--allow-run-as-root");
  if (version >= 5) {
    flags.insert(flags.end(), {"--mca", "btl", "self,sm"});
  } else {
    flags.insert(flags.end(), {"--quiet", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo", "--mca",
                               "odls_base_sigkill_timeout", "0"});
  }
  return flags;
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

}  // namespace

// Only Open MPI 4 can be told to keep to loopback: version 5 then fails wherever there is another interface. So the
// others get a network of their own, if the system allows it.
LaunchCommand local_launcher(const std::string& binary, int ranks) {
  const std::string launcher = launcher_of(binary);
  const ProcessResult answer = run_process({launcher, "--version"}, "");
  if (answer.status == command_not_found) throw InputError("cannot start the ranks: there is no mpirun on the PATH");
  const std::uint64_t version = open_mpi_version(answer.output + answer.errors);
  if (version == 0 && answer.output.find("HYDRA") == std::string::npos)
    throw InputError(launcher,
                     "this launcher is neither Open MPI's nor MPICH's; set ELLA_MPIRUN to it, with any flags");
  Names words =
      version > 0 ? open_mpi_flags(version) : Names{"-launcher", "fork", "-hosts", "127.0.0.1", "-iface", "lo"};
  words.insert(words.begin(), launcher);
  words.insert(words.end(), {"-n", std::to_string(ranks)});
  return {unpinned(words), {false, (version == 0 || version >= 5) && can_confine_to_loopback()}};
}

std::optional<LaunchCommand> users_launcher(int ranks) {
  const char* chosen = std::getenv("ELLA_MPIRUN");
  if (chosen == nullptr || trim(chosen).empty()) return std::nullopt;
  Names words;
  split_fields(chosen, ' ', words);
  words.insert(words.begin(), "env");  // So that it may begin with variables.
  words.insert(words.end(), {"-n", std::to_string(ranks)});
  return LaunchCommand{words, {}, false};
}

LaunchCommand simulator_launcher(const Placement& placement, const ScratchFolder& folder) {
  std::string hosts;
  for (int rank = 0; rank < placement.ranks; ++rank) hosts += fmt::format("host{}\n", rank);
  write_file(folder.file("hosts"), hosts);
  write_file(folder.file("cluster.xml"), cluster_xml(placement));
  Names words = unpinned({"TMPDIR=" + folder.file(""), "smpirun", "-quiet", "-np", std::to_string(placement.ranks),
                          "-hostfile", folder.file("hosts"), "-platform", folder.file("cluster.xml")});
  for (const std::string& setting : simulator_settings()) words.push_back(setting);
  return {words};
}

}  // namespace ella::detail
