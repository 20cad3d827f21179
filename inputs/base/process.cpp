#include "ella/inputs/base/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <memory>
#include <vector>

#include "ella/inputs/base/cores.hpp"
#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/function_ref.hpp"
#include "ella/inputs/base/loopback.hpp"
#include "ella/inputs/base/signals.hpp"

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

// `streams` are the child's standard input, output and error; -1 leaves one as it is. The child calls
// `prepare` before it runs the command.
pid_t start_child(const Names& command, const std::array<int, 3>& streams, FunctionRef<void()> prepare) {
  throw_if_interrupted();
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  const Cores& cores = usable_cores();

  std::fflush(nullptr);
  const pid_t child = fork();
  if (child < 0) throw InputError(command[0], std::string("cannot start: ") + std::strerror(errno));
  if (child > 0) return child;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  prepare();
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

int exit_status_of(pid_t child) {
  const int status = wait_for(child);
  pass_ending_on_to(0);
  throw_if_interrupted();
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

bool has_ended(pid_t child) {
  siginfo_t facts{};
  return waitid(P_PID, static_cast<id_t>(child), &facts, WEXITED | WNOHANG | WNOWAIT) != 0 || facts.si_pid != 0;
}

// A launcher has a session of its own, so that Ctrl-C reaches it just once. So Ctrl-Z must be passed on too.
void pass_on_stop(pid_t launcher, const sigset_t& stop) {
  if (const timespec at_once{}; sigtimedwait(&stop, nullptr, &at_once) != SIGTSTP) return;
  kill(-launcher, SIGTSTP);
  raise(SIGSTOP);
  kill(-launcher, SIGCONT);
}

// Copies a pipe to standard output. Returns the errno of a write that failed, or 0.
int relay_output(pid_t launcher, int output, const sigset_t& stop) {
  using Clock = std::chrono::steady_clock;
  constexpr auto time_to_tidy = std::chrono::seconds(10);
  std::optional<Clock::time_point> told_to_end;
  std::vector<char> bytes(1 << 16);
  for (int fault = 0;;) {
    if (!told_to_end && (fault != 0 || ending_signal() != 0)) told_to_end = Clock::now();
    if (told_to_end && Clock::now() > *told_to_end + time_to_tidy) return kill(-launcher, SIGKILL), fault;
    pass_on_stop(launcher, stop);
    // A daemon that it has started may hold the pipe for ever.
    const bool is_over = !told_to_end && has_ended(launcher);
    if (pollfd wanted{output, POLLIN, 0}; poll(&wanted, 1, is_over ? 0 : 100) <= 0) {
      if (is_over) return fault;
      continue;
    }
    const ssize_t count = read(output, bytes.data(), bytes.size());
    if (count <= 0) return fault;
    const auto size = static_cast<std::size_t>(count);
    if (told_to_end || (std::fwrite(bytes.data(), 1, size, stdout) == size && std::fflush(stdout) == 0)) continue;
    fault = errno;
    pass_ending_on_to(0);
    kill(-launcher, SIGTERM);
  }
}

}  // namespace

ProcessResult run_process(const Names& command, const std::optional<std::string>& input) {
  const std::array<ScratchFile, 3> files;
  if (input) files[0].fill(*input);
  const pid_t child = start_child(
      command,
      input ? std::array{files[0].descriptor(), files[1].descriptor(), files[2].descriptor()} : std::array{-1, -1, -1},
      [] {});
  pass_ending_on_to(child);
  return {exit_status_of(child), files[1].content(), files[2].content()};
}

int run_launcher(const Names& command, const LauncherOptions& options) {
  const GentleEnding ending;
  const ScratchFile no_input;
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw InputError(command[0], std::string("cannot start: ") + std::strerror(errno));
  const pid_t child = start_child(command, {options.takes_input ? -1 : no_input.descriptor(), ends[1], -1}, [&] {
    setsid();
    if (options.has_only_loopback && !confine_to_loopback()) _exit(command_not_found);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
  });
  close(ends[1]);
  while (getpgid(child) != child && !has_ended(child)) sched_yield();
  pass_ending_on_to(-child);
  sigset_t stop{}, before{};
  sigemptyset(&stop), sigaddset(&stop, SIGTSTP);
  pthread_sigmask(SIG_BLOCK, &stop, &before);
  const int fault = relay_output(child, ends[0], stop);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  close(ends[0]);
  const int status = exit_status_of(child);
  if (fault == EPIPE) throw Interrupted{SIGPIPE};
  if (fault != 0) throw InputError("standard output", std::string("cannot write: ") + std::strerror(fault));
  return status;
}

// A socket rather than pipes, since writing to a dead child must not raise SIGPIPE.
Dialogue::Dialogue(const Names& command) : errors_(std::make_unique<ScratchFile>()) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw InputError(command[0], std::string("cannot start: ") + std::strerror(errno));
  socket_ = ends[0];
  // When a shell exits, Linux hangs up on each of its jobs that has a stopped process, so this one leaves the job.
  child_ = start_child(command, {ends[1], ends[1], errors_->descriptor()}, [] { setpgid(0, 0); });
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
    throw_if_interrupted();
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
