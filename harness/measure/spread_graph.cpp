#include "ella/harness/measure/spread_graph.hpp"

#include <fmt/format.h>

#include <cstring>

#include "ella/algorithms/engine/distributed/rank_solver.hpp"
#include "ella/inputs/base/random.hpp"

namespace ella::detail {
namespace {

std::string partition_key(const Setup& setup) {
  const Partition partition = setup.placement.partition;
  return fmt::format("{} {}", name_of(partition), partition == Partition::block ? 0 : setup.seed);
}

Words packed(const Services& services) {
  const ServiceSets sets = services.sets();
  const std::size_t bytes = sets.words * sizeof(Word);
  Words words(4 * sets.words * services.nodes());
  for (std::size_t i = 0; i < services.nodes(); ++i) {
    std::memcpy(&words[4 * sets.words * i], sets.offers + i * sets.words, bytes);
    std::memcpy(&words[4 * sets.words * i + 2 * sets.words], sets.demands + i * sets.words, bytes);
  }
  return words;
}

Services unpacked(const Words& words, Node nodes, std::size_t count) {
  Services services(nodes, count);
  const std::size_t half = 2 * services.words();
  for (std::size_t k = 0; k < words.size(); ++k) {
    const auto i = static_cast<Node>(k / (2 * half));
    for (std::uint32_t left = words[k]; left != 0; left &= left - 1) {
      const std::size_t service = 32 * (k % half) + static_cast<std::size_t>(__builtin_ctz(left));
      k / half % 2 == 0 ? services.add_service(i, service) : services.add_demand(i, service);
    }
  }
  return services;
}

}  // namespace

const Words& SpreadGraph::ids(const Setup& setup) {
  const auto [entry, is_new] = ids_.try_emplace(ids_key(setup));
  Words& own = entry->second;
  if (!is_new) return own;
  if (setup.ids == Ids::degree) slab_.recall_rows();
  const Permutation shuffle(slab_.facts().nodes, setup.seed, Purpose::ids);
  own.resize(slab_.size());
  for (Node k = 0, v = slab_.first(); k < own.size(); ++k, ++v) {
    own[k] = setup.ids == Ids::natural  ? v
             : setup.ids == Ids::random ? static_cast<Node>(shuffle(v))
                                        : slab_.row(k).size();
  }
  if (setup.ids != Ids::degree) return own;
  Words all = slab_.collect(std::move(own));
  communicator_.on_root([&] { all = ids_by_degree(all, setup.problem().prefers_high_degree, setup.seed); });
  return own = slab_.scatter(all);
}

// By natural numbers, whatever the ids are.
const Words& SpreadGraph::owners(const Setup& setup) {
  const auto [entry, is_new] = owners_.try_emplace(partition_key(setup));
  Words& own = entry->second;
  if (!is_new) return own;
  const Blocks blocks{slab_.facts().nodes, communicator_.size()};
  own.assign(slab_.size(), static_cast<std::uint32_t>(communicator_.rank()));
  if (setup.placement.partition == Partition::random) {
    const Permutation shuffle(blocks.nodes, setup.seed, Purpose::partition);
    for (Node k = 0, v = slab_.first(); k < own.size(); ++k, ++v) own[k] = blocks.holder(static_cast<Node>(shuffle(v)));
  }
  // METIS fails on one part, and prints complaints if there are hardly more nodes than parts.
  const bool can_split = blocks.ranks > 1 && blocks.nodes >= 8 * Offset(blocks.ranks) && slab_.facts().edges > 0;
  if (setup.placement.partition != Partition::metis || !can_split) return own;
  Words all;
  communicator_.on_root([&] {
    if (rank_plugin().partition_with_metis == nullptr)
      throw InputError("--partition metis needs METIS: install libmetis-dev, and build again");
    all = rank_plugin().partition_with_metis(slab_.whole().graph, blocks.ranks, setup.seed);
  });
  return own = slab_.scatter(all);
}

const SpreadGraph::SlabServices& SpreadGraph::services(const Setup& setup) {
  const ServicesSpec& spec = setup.services;
  const auto [entry, is_new] = services_.try_emplace(spec.name);
  SlabServices& own = entry->second;
  if (!is_new) return own;
  if (spec.count > 0) {
    communicator_.agree([&] {
      own = {spec.count, packed(generate_services(slab_.size(), spec.count, spec.density, spec.seed, slab_.first()))};
    });
    return own;
  }
  communicator_.on_root([&] {
    const Services all = spec.load(slab_.labels());
    own = {all.count(), packed(all)};
  });
  own.count = communicator_.sum_of(own.count);
  own.sets = slab_.scatter(own.sets, 4 * words_for(own.count));
  return own;
}

Services SpreadGraph::local_services(const Setup& setup, const Part& part) {
  if (setup.services.name.empty()) return {};
  const SlabServices& all = services(setup);
  const Words sets = look_up_local(slab_, part, all.sets, 4 * words_for(all.count));
  Services local;
  communicator_.agree([&] { local = unpacked(sets, part.graph.nodes(), all.count); });
  return local;
}

PosedPart SpreadGraph::cut(const Setup& setup, int depth) {
  auto& [known, seconds] = parts_[fmt::format("{}/{}/{}", ids_key(setup), partition_key(setup), depth)];
  std::shared_ptr<const Part> part = known.lock();
  if (!part) {
    const double began = communicator_.seconds();
    const Words& own_ids = ids(setup);
    known = part = std::make_shared<const Part>(cut_part(communicator_, slab_, own_ids, owners(setup), depth));
    seconds = communicator_.seconds() - began;
  }
  return {part, Instance(part->graph, local_services(setup, *part)), seconds};
}

}  // namespace ella::detail
