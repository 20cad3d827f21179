// Ids are the priorities: a higher one wins.
#pragma once

#include <cstdint>
#include <vector>

#include "ella/inputs/base/text/words.hpp"
#include "ella/inputs/graph/host_graph.hpp"

namespace ella::detail {

enum class Ids { natural, random, degree };

const Names& ids_names();
Ids parse_ids(const std::string& name);

/// Each node's new number. For `degree`, ties fall at random.
std::vector<Node> assign_ids(const HostGraph& graph, Ids ids, bool high_degree_first, std::uint64_t seed);

/// The same for `degree`, from the degrees alone.
std::vector<Node> ids_by_degree(const std::vector<Node>& degrees, bool high_degree_first, std::uint64_t seed);

/// The ids that undo these.
std::vector<Node> old_ids(const std::vector<Node>& new_ids);

/// Every node once, in a seeded order that owes nothing to the ids.
std::vector<Node> shuffled_visits(Node nodes, std::uint64_t seed);

}  // namespace ella::detail
