#include "ella/inputs/process.hpp"

#include <sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <memory>

#include "ella/inputs/error.hpp"

namespace ella::detail {
namespace {

// Files rather than pipes, so that neither side can block the other.
class ScratchFile {
 public:
  ScratchFile() {
    if (!file_) throw InputError(std::string("cannot make a temporary file: ") + std::strerror(errno));
  }
  int descriptor() const { return fileno(file_.get()); }
  void fill(const std::string& bytes) const {
    if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size() ||
        std::fseek(file_.get(), 0, SEEK_SET) != 0) {
      throw InputError(std::string("cannot write a temporary file: ") + std::strerror(errno));
    }
  }
  std::string content() const {
    std::string bytes(static_cast<std::size_t>(lseek(descriptor(), 0, SEEK_END)), '\0');
    return pread(descriptor(), bytes.data(), bytes.size(), 0) < 0 ? "" : bytes;
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{std::tmpfile(), std::fclose};
};

}  // namespace

ProcessResult run_process(const Names& command, const std::optional<std::string>& input) {
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  const std::array<ScratchFile, 3> streams;
  if (input) streams[0].fill(*input);
  cpu_set_t cores;
  CPU_ZERO(&cores);
  for (const int core : openmp_cores()) CPU_SET(core, &cores);

  std::fflush(nullptr);
  const pid_t child = fork();
  if (child < 0) throw InputError(command[0], std::string("cannot start: ") + std::strerror(errno));
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (CPU_COUNT(&cores) > 0) sched_setaffinity(0, sizeof cores, &cores);
    for (int stream = 0; input && stream < 3; ++stream)
      dup2(streams[static_cast<std::size_t>(stream)].descriptor(), stream);
    execvp(arguments[0], arguments.data());
    _exit(command_not_found);
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), streams[1].content(), streams[2].content()};
}

}  // namespace ella::detail
