// From a loaded graph to all that a run starts from.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "ella/harness/measure/spread_graph.hpp"
#include "ella/inputs/graph/labelled_graph.hpp"
#include "ella/inputs/states/churn.hpp"

namespace ella::detail {

/// A graph under one assignment of ids.
struct Prepared {
  Instance instance;
  /// Empty for natural ids.
  std::vector<Node> new_ids;
  double seconds;
};

/// Says on stderr if the file had self-loops, and the problem is one that they would change.
void warn_of_dropped_loops(const LabelledGraph& source, const ProblemDefinition& problem);

/// For the values of some parameters.
void relabel_nodes_among(std::vector<Value>& values, const ParameterList& declared, const std::vector<Node>& new_ids);

/// One graph, with the relabellings and start states that its runs share.
class Workload {
 public:
  Workload(LabelledGraph source, std::string name) : source_(std::move(source)), name_(std::move(name)) {}
  /// In one process if `ranks` is null. Otherwise every rank must call it, and it throws AgreedError.
  Workload(const GraphSource& source, std::string name, Communicator* ranks);

  /// Null in one process.
  SpreadGraph* spread() { return spread_.get(); }
  /// The one process is its own root.
  bool is_root() const { return !spread_ || spread_->communicator().is_root(); }
  /// See `Communicator::on_root`.
  void on_root(const std::function<void()>& work) const { spread_ ? spread_->communicator().on_root(work) : work(); }

  Node nodes() const { return spread_ ? spread_->slab().facts().nodes : source_->graph.nodes(); }
  Offset edges() const { return spread_ ? spread_->slab().facts().edges : source_->graph.edges(); }
  GraphFacts facts() const { return spread_ ? spread_->slab().facts() : facts_of(*source_); }
  /// On the root.
  const Labels& labels() const { return spread_ ? spread_->slab().labels() : source_->labels; }
  /// Once for each problem, and only where the whole graph is.
  void warn_of_dropped_loops(const ProblemDefinition& problem);

  // These are for the root alone. On ranks they load the whole graph there.
  const LabelledGraph& source() { return spread_ ? spread_->slab().whole() : *source_; }
  const Prepared& prepare(const Setup& setup);
  const Start& start(const Setup& setup);
  const Churn& churn(const Setup& setup);

  /// `time_stream`, measured once, with the first setup that asks. 0 on ranks.
  double stream_seconds(const Setup& setup);

 private:
  const Prepared& with_ids(const Setup& setup);
  const Prepared& with_services(const Setup& setup);
  Prepared with_parameters(const Setup& setup);
  Start make_start(const Setup& setup);

  /// Just one of these two is set.
  std::optional<LabelledGraph> source_;
  std::unique_ptr<SpreadGraph> spread_;
  std::string name_;
  std::map<std::string, Prepared> relabelled_;
  std::map<std::string, Prepared> served_;
  std::map<std::string, Prepared> posed_;
  std::map<std::string, Start> starts_;
  std::map<std::string, Churn> churns_;
  std::set<std::string> problems_met_;
  std::optional<double> stream_seconds_;
};

}  // namespace ella::detail
