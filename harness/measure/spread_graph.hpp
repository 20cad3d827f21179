// A graph spread over ranks, and the parts that are cut from it. Ids and services are the same as in one process.
#pragma once

#include <map>
#include <memory>

#include "ella/harness/measure/setup.hpp"
#include "ella/inputs/ranks/part.hpp"
#include "ella/inputs/ranks/slab.hpp"

namespace ella::detail {

/// A part, with the services of its nodes.
struct PosedPart {
  std::shared_ptr<const Part> part;
  Instance instance;
  /// For partitioning, relabelling and cutting.
  double seconds;
};

/// Every rank must call each member function that is not const. They throw AgreedError.
class SpreadGraph {
 public:
  SpreadGraph(Communicator& communicator, const GraphSource& source)
      : communicator_(communicator), slab_(communicator, source) {}

  Communicator& communicator() const { return communicator_; }
  Slab& slab() { return slab_; }

  PosedPart cut(const Setup& setup, int depth);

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

  Communicator& communicator_;
  Slab slab_;
  /// Arrays of the slab.
  std::map<std::string, Words> ids_;
  std::map<std::string, Words> owners_;
  std::map<std::string, SlabServices> services_;
  /// For as long as a trial uses them, with the seconds that they took.
  std::map<std::string, std::pair<std::weak_ptr<const Part>, double>> parts_;
};

}  // namespace ella::detail
