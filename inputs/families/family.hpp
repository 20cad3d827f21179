// Generated graphs. A request gives the same graph on every back end, thread count and standard library.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ella/inputs/base/text/fields.hpp"
#include "ella/inputs/graph/host_graph.hpp"

namespace ella::detail {

struct FamilyInfo {
  std::string name;
  /// Beside `nodes` and `seed`.
  Names parameters;
  std::string description;
};

std::vector<FamilyInfo> families();

/// One of several parts of the work of generating.
struct Share {
  std::uint64_t part = 0;
  std::uint64_t parts = 1;
};

/// A family with its parameters. Making one checks that the graph is possible and fits in the memory of so
/// many ranks.
class FamilyRequest {
 public:
  FamilyRequest(const std::string& family, const Parameters& parameters, std::uint64_t default_seed,
                std::uint64_t ranks = 1);
  /// From `gnm:nodes=10000,edges=20000,seed=1`.
  static FamilyRequest parse(const std::string& text, std::uint64_t default_seed, std::uint64_t ranks = 1);

  const std::string& family() const { return family_; }
  /// In the form that `parse` takes.
  const std::string& name() const { return name_; }
  Node nodes() const;
  Offset expected_edges() const { return expected_edges_; }
  HostGraph generate() const;

  /// Whether any share of its edges can be drawn without the others.
  bool can_be_shared() const;
  /// All shares together are the edges of `generate`, with its loops and repeats.
  EdgeBlocks generate_share(Share share) const;
  /// Throws InputError unless each of so many ranks has the memory for its part.
  void require_room_on(std::uint64_t ranks) const;

 private:
  std::string family_;
  Parameters parameters_;
  std::string name_;
  Offset expected_edges_ = 0;
};

}  // namespace ella::detail
