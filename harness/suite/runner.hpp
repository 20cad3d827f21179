#pragma once

#include "ella/harness/suite/bench.hpp"
#include "ella/harness/suite/benchmark_driver.hpp"
#include "ella/results/result_writer.hpp"

namespace ella::detail {

/// Runs the repetitions that the writer's file lacks for this back end and thread count. Returns the rows of the
/// suite's cases, earlier ones included.
Rows run_suite(const Suite& suite, BenchmarkDriver& driver, ResultWriter& writer, Bench& bench, bool is_quiet);

}  // namespace ella::detail
