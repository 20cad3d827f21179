// Where the cases of one graph are measured: in this process, or on ranks.
#pragma once

#include <functional>
#include <memory>

#include "ella/harness/measure/trial.hpp"
#include "ella/harness/suite/suite.hpp"
#include "ella/inputs/ranks/slab.hpp"

namespace ella::detail {

class Bench {
 public:
  Bench() = default;
  Bench(const Bench&) = delete;
  Bench& operator=(const Bench&) = delete;
  virtual ~Bench() = default;

  virtual GraphFacts facts() const = 0;
  /// Prepares a case of the suite, and runs it once.
  virtual void warm_up(const Case& planned) = 0;
  /// Runs and verifies it. `between` is called after the run, while the machine is as the run met it.
  virtual Measurement measure(const Case& planned, const std::function<void()>& between) = 0;
};

/// For the graph of this case.
using BenchMaker = std::function<std::unique_ptr<Bench>(const Case&)>;

std::unique_ptr<Bench> make_local_bench(const Case& planned);

}  // namespace ella::detail
