// From a graph and a measured run to the columns of a row.
#pragma once

#include "ella/harness/suite/bench.hpp"

namespace ella::detail {

/// `row` with the columns that describe the graph.
Row with_graph(Row row, const GraphFacts& graph);
/// `row`, which has the graph, with the case, and what a verified run of it gave just now.
Row with_run(Row row, const Case& planned, const Measurement& measured);

}  // namespace ella::detail
