#include "ella/inputs/formats/numeric_labels.hpp"

#include <algorithm>
#include <chrono>

#include "ella/inputs/base/parallel.hpp"
#include "ella/inputs/base/prefetch.hpp"

namespace ella::detail {
namespace {

// An open-addressed map from a label to its position in a list of labels.
class LabelTable {
 public:
  explicit LabelTable(const std::vector<std::uint64_t>& labels) { rebuild(labels); }

  void rebuild(const std::vector<std::uint64_t>& labels) {
    std::size_t size = 1024;
    while (size < 2 * labels.size()) size *= 2;
    slots_ = {};
    slots_ = Buffer<Slot>(size);
    std::fill(slots_.begin(), slots_.end(), Slot{0, no_node});
    for (std::size_t k = 0; k < labels.size(); ++k) slot_of(labels[k]) = {labels[k], static_cast<Node>(k)};
  }
  void add(std::uint64_t label, std::vector<std::uint64_t>& labels) {
    Slot& slot = slot_of(label);
    if (slot.position != no_node) return;
    slot = {label, 0};
    labels.push_back(label);
    if (4 * labels.size() > 3 * slots_.size()) rebuild(labels);
  }
  Node position(std::uint64_t label) const { return slot_of(label).position; }
  /// The stage for a loop over a block's pairs.
  auto fetching(const PairBlock& block) const {
    return ahead<8>([this, &block](std::size_t k) {
      prefetch(&slots_[home(block.from(k))]);
      prefetch(&slots_[home(block.to(k))]);
    });
  }

 private:
  struct Slot {
    std::uint64_t label;
    Node position;
  };

  std::size_t home(std::uint64_t label) const { return mix(label + salt_) & (slots_.size() - 1); }
  Slot& slot_of(std::uint64_t label) const {
    std::size_t at = home(label);
    while (slots_[at].position != no_node && slots_[at].label != label) at = (at + 1) & (slots_.size() - 1);
    return slots_[at];
  }

  // No file can be made to collide. Results do not depend on it.
  std::uint64_t salt_ = static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count());
  Buffer<Slot> slots_;
};

std::vector<std::uint64_t> distinct_small_labels(const PairBlocks& blocks, std::uint64_t largest) {
  std::vector<Word> seen(words_for(largest + 1));
  for (const PairBlock& block : blocks) {
    for (const Edge pair : block.lows) {
      seen[pair.from / 64] |= bit_of(pair.from);
      seen[pair.to / 64] |= bit_of(pair.to);
    }
  }
  std::vector<std::uint64_t> labels;
  for (std::uint64_t label = 0; label <= largest; ++label) {
    if ((seen[label / 64] & bit_of(label)) != 0) labels.push_back(label);
  }
  return labels;
}

}  // namespace

std::vector<std::uint64_t> distinct_labels(const PairBlocks& blocks) {
  std::uint64_t largest = 0;
  for (const PairBlock& block : blocks) {
    Node block_largest = 0;
    for (const Edge pair : block.lows) block_largest = std::max({block_largest, pair.from, pair.to});
    largest = std::max<std::uint64_t>(largest, block.highs.empty() ? block_largest : UINT64_MAX);
  }
  if (largest <= std::min<std::uint64_t>(8 * count_pairs(blocks), no_node))
    return distinct_small_labels(blocks, largest);

  std::vector<std::uint64_t> labels;
  LabelTable table(labels);
  for (const PairBlock& block : blocks) {
    const auto add = [&](std::size_t k) { table.add(block.from(k), labels), table.add(block.to(k), labels); };
    for_each_fetched(0, block.lows.size(), add, table.fetching(block));
  }
  std::sort(labels.begin(), labels.end());
  return labels;
}

EdgeBlocks number_pairs(PairBlocks blocks, const std::vector<std::uint64_t>& labels) {
  if (labels.empty()) return {};
  const std::uint64_t first = labels.front();
  const bool has_gaps = labels.back() - first >= labels.size();
  const LabelTable table(has_gaps ? labels : std::vector<std::uint64_t>());
  for_blocks("ella::read::number", blocks.size(), 1, [&](std::size_t index, std::size_t) {
    PairBlock& block = blocks[index];
    for (std::size_t k = 0; k < block.lows.size(); ++k) {
      if (has_gaps) fetch_ahead(k, block.lows.size(), table.fetching(block));
      block.lows[k] = has_gaps ? Edge{table.position(block.from(k)), table.position(block.to(k))}
                               : Edge{static_cast<Node>(block.from(k) - first), static_cast<Node>(block.to(k) - first)};
    }
    block.highs = std::vector<Edge>();
  });
  return to_edges(std::move(blocks));
}

}  // namespace ella::detail
