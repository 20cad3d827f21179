#include "ella/inputs/base/process.hpp"

#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <memory>
#include <vector>

#include "ella/inputs/base/cores.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {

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

namespace {

// `streams` are the child's standard input, output and error; -1 leaves one as it is.
pid_t start_child(const Names& command, const std::array<int, 3>& streams, bool has_own_group = false) {
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  const Cores& cores = usable_cores();

  std::fflush(nullptr);
  const pid_t child = fork();
  if (child < 0) throw InputError(command[0], std::string("cannot start: ") + std::strerror(errno));
  if (child > 0) return child;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (has_own_group) setpgid(0, 0);
  bind_to(cores);
  for (std::size_t stream = 0; stream < streams.size(); ++stream) {
    if (streams[stream] >= 0) dup2(streams[stream], static_cast<int>(stream));
  }
  execvp(arguments[0], arguments.data());
  _exit(command_not_found);
}

int wait_for(pid_t child, int options = 0) {
  int status = 0;
  while (waitpid(child, &status, options) < 0 && errno == EINTR) {
  }
  return status;
}

}  // namespace

ProcessResult run_process(const Names& command, const std::optional<std::string>& input) {
  const std::array<ScratchFile, 3> files;
  if (input) files[0].fill(*input);
  const int status = wait_for(
      start_child(command, input ? std::array{files[0].descriptor(), files[1].descriptor(), files[2].descriptor()}
                                 : std::array{-1, -1, -1}));
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), files[1].content(), files[2].content()};
}

// A socket rather than pipes, since writing to a dead child must not raise SIGPIPE.
Dialogue::Dialogue(const Names& command) : errors_(std::make_unique<ScratchFile>()) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw InputError(command[0], std::string("cannot start: ") + std::strerror(errno));
  socket_ = ends[0];
  // When a shell exits, Linux hangs up on each of its jobs that has a stopped process, so this one leaves the job.
  child_ = start_child(command, {ends[1], ends[1], errors_->descriptor()}, true);
  close(ends[1]);
}

Dialogue::~Dialogue() {
  close(socket_);
  if (child_ < 0) return;
  kill(child_, SIGKILL);
  wait_for(child_);
}

void Dialogue::say(const std::string& line) const {
  const std::string bytes = line + '\n';
  send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);  // If it fails, `hear` finds that the child has ended.
}

std::optional<std::string> Dialogue::hear(double seconds) {
  std::size_t end = 0;
  while ((end = heard_.find('\n')) == std::string::npos) {
    pollfd wanted{socket_, POLLIN, 0};
    const int ready = poll(&wanted, 1, seconds < 2e6 ? static_cast<int>(seconds * 1e3) : -1);
    if (ready < 0 && errno == EINTR) continue;
    std::array<char, 4096> bytes{};
    const ssize_t count = ready > 0 ? read(socket_, bytes.data(), bytes.size()) : 0;
    if (count <= 0) return std::nullopt;
    heard_.append(bytes.data(), static_cast<std::size_t>(count));
  }
  std::string line = heard_.substr(0, end);
  heard_.erase(0, end + 1);
  return line;
}

std::string Dialogue::errors() const { return errors_->content(); }

void Dialogue::pause() {
  if (child_ < 0) return;
  kill(child_, SIGSTOP);
  if (!WIFSTOPPED(wait_for(child_, WUNTRACED))) child_ = -1;
}

void Dialogue::resume() const {
  if (child_ > 0) kill(child_, SIGCONT);
}

}  // namespace ella::detail
