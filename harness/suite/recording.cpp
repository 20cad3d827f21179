#include "ella/harness/suite/recording.hpp"

#include <fmt/chrono.h>

#include <ctime>

namespace ella::detail {

Row with_graph(Row row, const GraphFacts& graph) {
  row.family = graph.family;
  row.nodes = graph.nodes;
  row.edges = graph.edges;
  row.max_degree = graph.max_degree;
  row.graph_hash = graph.hash;
  return row;
}

Row with_run(Row row, const Case& planned, const Measurement& measured) {
  const Setup& setup = planned.setup;
  row.seconds = measured.seconds;
  row.prepare_seconds = measured.prepare_seconds;
  row.moves = measured.outcome.moves;
  row.rounds = measured.outcome.rounds;
  row.launches = measured.traffic.launches;
  row.fences = measured.traffic.fences;
  row.messages = measured.messages;
  row.bytes = measured.bytes;
  row.edge_cut = measured.edge_cut;
  row.wait_seconds = measured.wait_seconds;
  row.workers = measured.workers;
  row.stream_seconds = measured.stream_seconds;
  row.steps = is_seeded_daemon(setup.method.schedule)
                  ? measured.daemon_steps
                  : row.rounds * (setup.method.schedule == Schedule::lockstep ? setup.delay + 1 : 1);
  row.daemon_rounds = measured.daemon_rounds;
  row.move_bound = setup.method.move_bound(static_cast<Node>(row.nodes), row.edges);
  row.solution_size = measured.solution_size;
  row.status = name_of(measured.outcome.status);
  row.timestamp = fmt::format("{:%Y-%m-%dT%H:%M:%S}Z", fmt::gmtime(std::time(nullptr)));
  row.changed_nodes = measured.changed_nodes;
  row.fresh_seconds = measured.fresh.seconds;
  row.fresh_size = measured.fresh.solution_size;
  row.fresh_changed_nodes = measured.fresh.changed_nodes;
  row = planned.describe(std::move(row));
  if (!measured.engine.empty()) row.engine = measured.engine;
  return row;
}

}  // namespace ella::detail
