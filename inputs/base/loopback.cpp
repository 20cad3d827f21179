#include "ella/inputs/base/loopback.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <net/if.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <string_view>

namespace ella::detail {
namespace {

bool write_setting(const char* path, std::string_view text) {
  const int file = open(path, O_WRONLY | O_CLOEXEC);
  const bool is_written = file >= 0 && write(file, text.data(), text.size()) == static_cast<ssize_t>(text.size());
  if (file >= 0) close(file);
  return is_written;
}

bool map_to_itself(const char* path, unsigned id) {
  std::array<char, 32> line{};
  return write_setting(path, {line.data(), fmt::format_to_n(line.data(), line.size(), "{0} {0} 1", id).size});
}

// An ordinary user may have a network namespace inside a user namespace, and keeps its ids there.
bool enter_new_network() {
  const uid_t user = geteuid();
  const gid_t group = getegid();
  return unshare(CLONE_NEWNET) == 0 ||
         (unshare(CLONE_NEWUSER | CLONE_NEWNET) == 0 && write_setting("/proc/self/setgroups", "deny") &&
          map_to_itself("/proc/self/uid_map", user) && map_to_itself("/proc/self/gid_map", group));
}

}  // namespace

bool confine_to_loopback() {
  if (!enter_new_network()) return false;
  ifreq request{};
  std::string_view("lo").copy(request.ifr_name, IFNAMSIZ);
  request.ifr_flags = IFF_UP | IFF_LOOPBACK | IFF_RUNNING;
  const int handle = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
  const bool is_up = handle >= 0 && ioctl(handle, SIOCSIFFLAGS, &request) == 0;
  if (handle >= 0) close(handle);
  return is_up;
}

bool can_confine_to_loopback() {
  const pid_t child = fork();
  if (child == 0) _exit(confine_to_loopback() ? 0 : 1);
  int status = 1;
  while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status == 0;
}

}  // namespace ella::detail
