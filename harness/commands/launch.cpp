#include "ella/harness/commands/launch.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <thread>

#include "ella/algorithms/engine/backend/host_threads.hpp"
#include "ella/algorithms/engine/backend/kokkos_flags.hpp"
#include "ella/algorithms/engine/distributed/rank_solver.hpp"
#include "ella/harness/commands/builds.hpp"
#include "ella/harness/commands/launchers.hpp"
#include "ella/inputs/base/control_groups.hpp"
#include "ella/inputs/base/process.hpp"
#include "ella/inputs/base/scratch_folder.hpp"
#include "ella/inputs/base/signals.hpp"
#include "ella/inputs/base/text/output_file.hpp"

namespace ella::detail {
namespace {

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

bool is_argument_file(const Names& words) { return words.size() == 1 && starts_with(words[0], "@"); }

// How many processes a launcher has started with this one. Slurm's variable for a step is not set in a batch script.
std::uint64_t launched_processes() {
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "MV2_COMM_WORLD_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* value = std::getenv(variable)) return parse_unsigned(value).value_or(1);
  }
  return 1;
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

// The ranks read it from a file, since Open MPI 5 may never pass on the end of a long input.
void copy_standard_input(const std::string& path) {
  if (run_process({"sh", "-c", "exec cat >\"$0\"", path}).status != 0)
    throw InputError("standard input", "cannot copy it to " + path + " for the ranks");
}

// MPICH leaves its shared memory behind when its ranks are killed. So they list theirs, and this removes what is left.
class SharedMemoryOfRanks {
 public:
  explicit SharedMemoryOfRanks(const std::string& argument_file) : list_(list_beside(argument_file)) {}
  SharedMemoryOfRanks(const SharedMemoryOfRanks&) = delete;
  SharedMemoryOfRanks& operator=(const SharedMemoryOfRanks&) = delete;
  ~SharedMemoryOfRanks() {
    std::ifstream list(list_);
    for (std::string path; std::getline(list, path);) unlink(path.c_str());
  }

  static void list_own(const std::string& argument_file) {
    std::ifstream maps("/proc/self/maps");
    for (std::string line; std::getline(maps, line);) {
      for (const char* stem : {"/dev/shm/mpich_", "/dev/shm/sm_segment", "/dev/shm/vader_segment"}) {
        if (const std::size_t at = line.find(stem); at != std::string::npos)
          std::ofstream(list_beside(argument_file), std::ios::app) << line.substr(at) + '\n';
      }
    }
  }

 private:
  static std::string list_beside(const std::string& argument_file) { return argument_file + ".shared"; }

  std::string list_;
};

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

void refuse_copies(const Communicator* communicator) {
  const std::uint64_t copies = launched_processes();
  if (copies <= 1 || is_switched_on("ELLA_ALLOW_COPIES")) return;
  if (communicator != nullptr && (communicator->size() > 1 || rank_plugin().is_simulator)) return;
  const std::string cause =
      communicator == nullptr
          ? "this binary has no MPI, so each would do all the work; start build/mpi/ella, from ./run build mpi"
          : fmt::format("they cannot find each other, as under the launcher of another MPI than this binary's {}",
                        rank_plugin().library());
  throw InputError(
      fmt::format("a launcher has started {} copies, and {}. If each has a job of its own, set ELLA_ALLOW_COPIES=1",
                  copies, cause));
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

int launch_ranks(const std::string& binary, const Placement& placement, const Names& arguments, bool takes_input) {
  const std::optional<std::string> found = find_rank_binary(binary, placement);
  if (!found) {
    throw InputError(placement.is_simulated()
                         ? "a simulated cluster needs the build for SimGrid: ./run build smpi"
                         : "ranks need the build with MPI: ./run build mpi, or for your own program link ella::mpi");
  }
  const GentleEnding ending;
  const ScratchFolder scratch;
  const SharedMemoryOfRanks shared_memory(scratch.file("arguments"));
  const std::optional<LaunchCommand> chosen = users_launcher(placement.ranks);
  LaunchCommand launcher = placement.is_simulated() ? simulator_launcher(placement, scratch)
                           : chosen                 ? *chosen
                                                    : local_launcher(*found, placement.ranks);
  launcher.options.takes_input = takes_input && !launcher.is_local;
  if (takes_input && launcher.is_local) copy_standard_input(scratch.file("arguments.input"));
  Names& words = launcher.words;
  words.push_back(*found);
  if (launcher.is_local) {
    write_file(scratch.file("arguments"), join(arguments, std::string(1, '\0')) + '\0');
    words.push_back("@" + scratch.file("arguments"));
  } else {
    words.insert(words.end(), arguments.begin(), arguments.end());
  }
  int status = run_launcher(words, launcher.options);
  if (status == command_not_found)
    throw InputError("cannot start the ranks: the launcher, such as mpirun or smpirun, is not on the PATH");
  if (status == 0 && launcher.is_local && !(std::ifstream(scratch.file("arguments.status")) >> status))
    throw InputError("the launcher ended before its ranks did");
  return status;
}

Names unpack_arguments(const Names& words) {
  if (!is_argument_file(words)) return words;
  SharedMemoryOfRanks::list_own(words[0].substr(1));
  if (const int input = open((words[0].substr(1) + ".input").c_str(), O_RDONLY | O_CLOEXEC); input > STDIN_FILENO)
    dup2(input, STDIN_FILENO), close(input);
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
