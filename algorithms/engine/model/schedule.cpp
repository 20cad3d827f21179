#include "ella/algorithms/engine/model/schedule.hpp"

#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {

const Names& schedule_names() {
  static const Names names = {"async",  "lockstep", "exclusive", "stale",      "sequential",
                              "native", "bulk",     "central",   "distributed"};
  return names;
}

const Names& kernel_names() {
  static const Names names = {"direct", "tuned", "tracked"};
  return names;
}

const Names& order_names() {
  static const Names names = {"priority", "reverse", "shuffled"};
  return names;
}

}  // namespace

const std::string& name_of(Schedule schedule) { return schedule_names()[static_cast<std::size_t>(schedule)]; }
const std::string& name_of(Kernel kernel) { return kernel_names()[static_cast<std::size_t>(kernel)]; }
const std::string& name_of(Status status) {
  static const Names names = {"ok", "invalid", "diverged", "timeout"};
  return names[static_cast<std::size_t>(status)];
}
const std::string& name_of(Order order) { return order_names()[static_cast<std::size_t>(order)]; }
Order parse_order(const std::string& name) { return static_cast<Order>(choose("order", name, order_names())); }
Schedule parse_schedule(const std::string& name) {
  if (keyword(name) == "synchronous") return Schedule::lockstep;
  if (keyword(name) == "locally-central") return Schedule::exclusive;
  return static_cast<Schedule>(choose("schedule", name, schedule_names()));
}
Kernel parse_kernel(const std::string& name) { return static_cast<Kernel>(choose("kernel", name, kernel_names())); }

}  // namespace ella::detail
