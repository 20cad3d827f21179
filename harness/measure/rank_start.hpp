// What a run across ranks starts from: the same as in one process. Every rank must call the last two.
#pragma once

#include "ella/harness/measure/workload.hpp"

namespace ella::detail {

/// Whether the problem's functions must see the whole graph, which the root then loads.
bool needs_whole_graph(const Setup& setup);
std::vector<Value> parameters_on_ranks(Workload& workload, const Setup& setup);
/// A state for each local node.
Words start_on_ranks(Workload& workload, const Setup& setup, const Part& part);

}  // namespace ella::detail
