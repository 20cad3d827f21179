// Where the cases of a suite are measured. On ranks the root runs it as one process would, and the others join in.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "ella/harness/measure/trial.hpp"
#include "ella/harness/suite/suite.hpp"

namespace ella::detail {

/// It holds one graph at a time.
class Bench {
 public:
  /// In one process if `ranks` is null.
  Bench(const Suite& suite, Communicator* ranks);

  /// As `platform_row`, with the GPUs of all ranks.
  Row platform() const;

  /// The graph of this case of the suite.
  GraphFacts load(const Case& planned);
  /// Prepares a case, and runs it once.
  void warm_up(const Case& planned) { order(Task::warm_up, planned); }
  /// Runs and verifies it. `between` is called after the run, while the machine is as the run met it.
  Measurement measure(const Case& planned, const std::function<void()>& between);

  /// On the other ranks: does what the root orders, until that calls `dismiss`.
  void serve();
  void dismiss();

 private:
  enum class Task : std::uint64_t { load, warm_up, run, verify, quit };

  void order(Task task, const Case& planned);
  void carry_out(Task task, std::size_t index);

  const Suite& suite_;
  Communicator* ranks_;
  std::string gpus_;
  std::optional<Workload> workload_;
  std::map<std::size_t, Trial> trials_;
  Measurement measured_;
};

/// Every rank must call it, with the same suite. Only the root calls `lead`, and all return the exit status that that
/// gives. If it throws, all throw AgreedError.
int run_with_ranks(Communicator& communicator, const Suite& suite, const std::function<int(Bench&)>& lead);

}  // namespace ella::detail
