// A suite on ranks. The root runs it as one process would, and tells the others what to join in.
#pragma once

#include "ella/harness/suite/bench.hpp"

namespace ella::detail {

/// Every rank must call it, with the same suite. Only the root calls `lead`, and all return the exit status that that
/// gives. If it throws, all throw AgreedError.
int run_with_ranks(Communicator& communicator, const Suite& suite, const std::function<int(const BenchMaker&)>& lead);

/// For work in which the ranks wait for each other. After any error but an agreed one they would wait for ever, so that
/// is reported here, and ends them all.
void together(Communicator& communicator, const std::function<void()>& work);

}  // namespace ella::detail
