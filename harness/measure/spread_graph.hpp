// A workload spread over ranks. Ids, services and starts are those that one process would have.
#pragma once

#include "ella/harness/measure/workload.hpp"
#include "ella/inputs/ranks/part.hpp"
#include "ella/inputs/ranks/slab.hpp"

namespace ella::detail {

/// A part, with the services of its nodes and the parameters.
struct PosedPart {
  std::shared_ptr<const Part> part;
  Instance instance;
  /// For partitioning, relabelling and cutting.
  double seconds;
};

/// Every rank must call each member function that is not const. They throw AgreedError.
class RankWorkload {
 public:
  RankWorkload(Communicator& communicator, const GraphSource& source)
      : communicator_(communicator), name_(source.name), slab_(communicator, source) {}

  Communicator& communicator() const { return communicator_; }
  Slab& slab() { return slab_; }

  PosedPart pose(const Setup& setup, int depth);
  /// For each local node.
  Words start_states(const Setup& setup, const PosedPart& posed);

  /// Whether the problem's functions must see the whole graph, which the root then loads.
  static bool needs_whole_graph(const Setup& setup);
  /// For the root alone to call.
  Workload& whole();

 private:
  struct SlabServices {
    std::size_t count = 0;
    /// For each node its offers and then its demands, in halves of words.
    Words sets{};
  };

  const Words& ids(const Setup& setup);
  const Words& owners(const Setup& setup);
  const SlabServices& services(const Setup& setup);
  Services local_services(const Setup& setup, const Part& part);
  std::vector<Value> parameters(const Setup& setup);
  Words start_from_root(const Setup& setup, const Part& part);

  Communicator& communicator_;
  std::string name_;
  Slab slab_;
  std::optional<Workload> whole_;
  /// Arrays of the slab.
  std::map<std::string, Words> ids_;
  std::map<std::string, Words> owners_;
  std::map<std::string, SlabServices> services_;
  /// For as long as a trial uses them, with the seconds that they took.
  std::map<std::string, std::pair<std::weak_ptr<const Part>, double>> parts_;
};

}  // namespace ella::detail
