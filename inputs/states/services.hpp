// What each node offers and demands in the service-demand dominating set problem.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ella/inputs/base/text/byte_source.hpp"
#include "ella/inputs/graph/labels.hpp"

namespace ella {

/// The sets of a `Services`, as kernels read them. It owns nothing.
struct ServiceSets {
  std::size_t words = 1;
  /// Null for the plain problem.
  const Word* offers = nullptr;
  const Word* demands = nullptr;

  ELLA_INLINE Word offered(Node node, std::size_t word) const {
    return offers != nullptr ? offers[node * words + word] : 1;
  }
  ELLA_INLINE Word demanded(Node node, std::size_t word) const {
    return demands != nullptr ? demands[node * words + word] : 1;
  }
};

/// One set of services and one of demands for each node. The default is the plain dominating set problem, in which
/// every node offers and demands the same single service.
class Services {
 public:
  static constexpr std::size_t max_count = 65536;

  Services() = default;
  /// Empty sets over `count` services.
  Services(Node nodes, std::size_t count);

  void add_service(Node node, std::size_t service) { offered_[slot(node, service)] |= detail::bit_of(service); }
  void add_demand(Node node, std::size_t service) { demanded_[slot(node, service)] |= detail::bit_of(service); }

  /// Both of the node's sets become empty.
  void clear(Node node);
  /// They offer and demand nothing.
  void add_nodes(Node count);

  bool is_plain() const { return count_ == 0; }
  Node nodes() const { return nodes_; }
  std::size_t count() const { return is_plain() ? 1 : count_; }
  /// How many words hold one set.
  std::size_t words() const { return detail::words_for(count()); }
  ServiceSets sets() const {
    return is_plain() ? ServiceSets{} : ServiceSets{words(), offered_.data(), demanded_.data()};
  }

 private:
  std::size_t slot(Node node, std::size_t service) const;

  Node nodes_ = 0;
  std::size_t count_ = 0;
  std::vector<Word> offered_;
  std::vector<Word> demanded_;
};

namespace detail {

/// Each node offers each service, and demands it, independently with probability `density`. The nodes are those
/// of a graph from `first` on.
Services generate_services(Node nodes, std::size_t count, double density, std::uint64_t seed, Node first = 0);

/// CSV `node,services,demands`. A node without a row offers and demands nothing.
Services read_services(ByteSource& source, const Labels& labels);

Services relabel(const Services& services, const std::vector<Node>& new_ids);

}  // namespace detail
}  // namespace ella
