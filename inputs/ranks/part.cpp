#include "ella/inputs/ranks/part.hpp"

#include <algorithm>
#include <numeric>

#include "ella/inputs/ranks/slab.hpp"

namespace ella::detail {
namespace {

// The nodes at one depth, by their natural numbers; and for each its degree and then its row.
struct Layer {
  std::vector<Node> nodes;
  Words rows{};

  template <class Visit>
  void each_row(const Visit& visit) const {
    const Node* at = rows.data();
    for (std::size_t k = 0; k < nodes.size() && !rows.empty(); ++k, at += 1 + *at)
      visit(nodes[k], Neighbours{at + 1, at + 1 + *at});
  }
};

std::vector<Node> find_owned(Communicator& communicator, const Slab& slab, const Words& owners) {
  std::vector<Words> parcels(static_cast<std::size_t>(communicator.size()));
  for (Node k = 0, first = slab.first(); k < owners.size(); ++k) parcels[owners[k]].push_back(first + k);
  std::vector<Node> owned;
  for (const Words& parcel : communicator.all_to_all(std::move(parcels)))
    owned.insert(owned.end(), parcel.begin(), parcel.end());
  return owned;
}

// Outwards from the owned nodes. The last layer has no rows.
std::vector<Layer> explore(Slab& slab, std::vector<Node> owned, int depth, NodeIndex& met) {
  for (const Node v : owned) met.insert(v);
  std::vector<Layer> layers;
  layers.push_back({std::move(owned)});
  for (int step = 0; step < (depth == Part::everything ? 2 : depth); ++step) {
    layers.back().rows = slab.ask(layers.back().nodes, [&](Node k, Words& answers) {
      answers.push_back(slab.row(k).size());
      answers.insert(answers.end(), slab.row(k).begin(), slab.row(k).end());
    });
    std::vector<Node> next;
    const auto meet = [&](Node v) {
      if (met.insert(v)) next.push_back(v);
    };
    for (Node v = 0; depth == Part::everything && v < slab.facts().nodes; ++v) meet(v);
    layers.back().each_row([&](Node /*v*/, Neighbours row) { std::for_each(row.begin(), row.end(), meet); });
    std::sort(next.begin(), next.end());
    layers.push_back({std::move(next)});
  }
  return layers;
}

// It turns the layers' rows into local numbers on the way.
template <class Local>
HostGraph join_rows(const Part& part, std::vector<Layer>& layers, const Local& local) {
  const auto rim = static_cast<std::uint8_t>(layers.size() - 1);
  const auto each_arc = [&](const auto& visit) {
    for (const Layer& layer : layers) {
      layer.each_row([&](Node i, Neighbours row) {
        visit(i, row);
        if (&layer != &layers[rim - 1]) return;
        for (const Node j : row) {
          if (part.depths[j] == rim) visit(j, Neighbours{&i, &i + 1});
        }
      });
    }
  };
  for (Layer& layer : layers) {
    std::transform(layer.nodes.begin(), layer.nodes.end(), layer.nodes.begin(), local);
    for (Node* at = layer.rows.data(); at != layer.rows.data() + layer.rows.size(); at += 1 + *at)
      std::transform(at + 1, at + 1 + *at, at + 1, local);
  }
  // Each row is counted two places on, so that filling the rows leaves their offsets.
  Buffer<Offset> offsets(part.ids.size() + 2);
  std::fill(offsets.begin(), offsets.end(), 0);
  each_arc([&](Node i, Neighbours row) { offsets[i + 2] += row.size(); });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  Buffer<Node> targets(offsets[part.ids.size() + 1]);
  each_arc([&](Node i, Neighbours row) {
    std::copy(row.begin(), row.end(), targets.data() + offsets[i + 1]);
    offsets[i + 1] += row.size();
  });
  layers.clear();
  offsets.shorten(part.ids.size() + 1);
  sort_and_merge(offsets, targets);
  return {offsets, targets};
}

// Tells each owner which of its nodes have ghosts here, and learns the same of the others.
void subscribe(Communicator& communicator, Part& part, const Words& owners) {
  std::vector<Words> ghosts(static_cast<std::size_t>(communicator.size()));
  for (Node i = 0; i < part.ids.size(); ++i) {
    if (!part.owns(i)) ghosts[owners[i]].push_back(i);
  }
  std::vector<Words> requests = ghosts;
  for (Words& parcel : requests) {
    for (Node& node : parcel) node = part.ids[node];
  }
  requests = communicator.all_to_all(std::move(requests));
  for (int rank = 0; rank < communicator.size(); ++rank) {
    for (Node& node : requests[rank]) node = part.index[node];
    if (!requests[rank].empty() || !ghosts[rank].empty())
      part.peers.push_back({rank, std::move(requests[rank]), std::move(ghosts[rank])});
  }
  part.is_fully_joined =
      communicator.greatest_of(static_cast<std::size_t>(communicator.size()) - 1 - part.peers.size()) == 0;
}

Offset count_arcs_to_ghosts(const Part& part) {
  Offset arcs = 0;
  for (Node i = 0; i < part.ids.size(); ++i) {
    if (!part.owns(i)) continue;
    for (const Node j : part.graph.neighbours(i)) arcs += part.owns(j) ? 0 : 1;
  }
  return arcs;
}

}  // namespace

Node Part::owned_count() const { return static_cast<Node>(std::count(depths.begin(), depths.end(), 0)); }

Part cut_part(Communicator& communicator, Slab& slab, const Words& ids, const Words& owners, int depth) {
  Part part;
  part.all_nodes = slab.facts().nodes;
  part.depth = depth;
  NodeIndex met(part.all_nodes);
  slab.recall_rows();
  std::vector<Layer> layers = explore(slab, find_owned(communicator, slab, owners), depth, met);
  slab.forget_rows();
  const std::vector<Node> naturals = met.close();

  // First the id of each of those, and then its local number.
  Words locals = slab.look_up(naturals, ids);
  communicator.agree([&] {
    part.index = NodeIndex(part.all_nodes);
    for (const Node id : locals) part.index.insert(id);
    part.ids = part.index.close();
    part.naturals.resize(naturals.size());
    for (std::size_t k = 0; k < naturals.size(); ++k) part.naturals[locals[k] = part.index[locals[k]]] = naturals[k];
    const auto local = [&](Node v) { return locals[met[v]]; };
    part.depths.resize(naturals.size());
    for (std::size_t step = 0; step < layers.size(); ++step) {
      for (const Node v : layers[step].nodes) part.depths[local(v)] = static_cast<std::uint8_t>(step);
    }
    part.graph = join_rows(part, layers, local);
  });
  locals = Words();
  subscribe(communicator, part, look_up_local(slab, part, owners));
  part.edge_cut = communicator.sum_of(count_arcs_to_ghosts(part)) / 2;
  return part;
}

Words look_up_local(Slab& slab, const Part& part, const Words& array, std::size_t width) {
  NodeIndex order(part.all_nodes);
  for (const Node v : part.naturals) order.insert(v);
  const Words found = slab.look_up(order.close(), array, width);
  Words local(found.size());
  for (std::size_t i = 0; i < part.naturals.size(); ++i)
    std::copy_n(found.data() + order[part.naturals[i]] * width, width, local.data() + i * width);
  return local;
}

}  // namespace ella::detail
