#pragma once

#include "ella/algorithms/engine/model/instance.hpp"

namespace ella::detail {

/// The time that all threads of the back end take to read each arc of the graph once, in order, where kernels find
/// them. As in STREAM, it is the best of a few passes.
double time_stream(const Instance& instance);

}  // namespace ella::detail
