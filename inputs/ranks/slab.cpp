// Asking the ranks about their blocks. slab_loading.cpp fills those.
#include "ella/inputs/ranks/slab.hpp"

namespace ella::detail {

GraphFacts facts_of(const LabelledGraph& source) {
  return {source.family, source.graph.nodes(), source.graph.edges(), source.graph.max_degree(), source.graph.hash()};
}

const LabelledGraph& Slab::whole() {
  if (!whole_) whole_ = source_.load();
  return *whole_;
}

// In waves, so that questions and answers on their way take little memory.
Words Slab::ask(const std::vector<Node>& nodes, const std::function<void(Node, Words&)>& answer) {
  constexpr std::size_t wave = 1 << 16;
  const auto ranks = static_cast<std::size_t>(communicator_.size());
  const std::size_t waves = communicator_.greatest_of(divide_up(nodes.size(), wave));
  const Node own_first = first();
  Words all;
  for (std::size_t begin = 0; begin < waves * wave; begin += wave) {
    std::vector<Words> parcels(ranks);
    for (std::size_t k = begin; k < smaller(begin + wave, nodes.size()); ++k)
      parcels[blocks_.holder(nodes[k])].push_back(nodes[k]);
    parcels = communicator_.all_to_all(std::move(parcels));
    for (Words& parcel : parcels) {
      Words answers;
      for (const Node v : parcel) answer(v - own_first, answers);
      parcel = std::move(answers);
    }
    for (const Words& parcel : communicator_.all_to_all(std::move(parcels)))
      all.insert(all.end(), parcel.begin(), parcel.end());
    // Room for the rest by the first wave's measure, since a vector that doubles is held twice for a moment.
    if (begin == 0 && nodes.size() > wave) all.reserve((all.size() + all.size() / 8) * divide_up(nodes.size(), wave));
  }
  return all;
}

Words Slab::look_up(const std::vector<Node>& nodes, const Words& array, std::size_t width) {
  return ask(nodes, [&](Node k, Words& answers) {
    for (std::size_t word = 0; word < width; ++word) answers.push_back(array[k * width + word]);
  });
}

Words Slab::scatter(const Words& all, std::size_t width) {
  std::vector<Words> parcels;
  for (int rank = 0; rank < communicator_.size() && communicator_.is_root(); ++rank)
    parcels.emplace_back(all.data() + blocks_.first(rank) * width, all.data() + blocks_.first(rank + 1) * width);
  return communicator_.scatter(std::move(parcels));
}

Words Slab::collect(Words own) {
  Words all;
  if (communicator_.is_root()) all.reserve(blocks_.nodes);
  for (Words& block : communicator_.gather(std::move(own))) {
    all.insert(all.end(), block.begin(), block.end());
    block = Words();
  }
  return all;
}

Words Slab::to_blocks(const std::vector<Node>& nodes, const Words& values, const std::vector<std::uint8_t>& is_ghost) {
  std::vector<Words> parcels(static_cast<std::size_t>(communicator_.size()));
  const Node own_first = first();
  Words own(size());
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    if (is_ghost[k] != 0) continue;
    if (nodes[k] - own_first < own.size()) {
      own[nodes[k] - own_first] = values[k];
      continue;
    }
    Words& parcel = parcels[blocks_.holder(nodes[k])];
    parcel.push_back(nodes[k]);
    parcel.push_back(values[k]);
  }
  for (const Words& parcel : communicator_.all_to_all(std::move(parcels))) {
    for (std::size_t k = 0; k < parcel.size(); k += 2) own[parcel[k] - own_first] = parcel[k + 1];
  }
  return own;
}

}  // namespace ella::detail
