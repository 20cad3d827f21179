// Global states as single words, and the table of those that a search has met.
#pragma once

#include <algorithm>
#include <string>
#include <utility>

#include "ella/harness/check/check.hpp"
#include "ella/inputs/base/error.hpp"

namespace ella::detail {

using Packed = std::uint64_t;
/// Nodes as bits.
using NodeSet = std::uint32_t;

/// Numbers each node's states as they turn up, so that a global state fits in one word.
class Packing {
 public:
  explicit Packing(std::vector<GlobalState> domains)
      : known_(std::move(domains)), bits_(std::min<std::size_t>(10, 64 / std::max<std::size_t>(known_.size(), 1))) {}

  Packed mask(Node i) const { return ((Packed{1} << bits_) - 1) << (i * bits_); }
  Packed pack(Node i, RuleModel::State state) {
    GlobalState& known = known_[i];
    const auto number = static_cast<Packed>(std::find(known.begin(), known.end(), state) - known.begin());
    if (number == known.size()) known.push_back(state);
    if (number >> bits_ != 0) {
      throw InputError("the search is too large: node " + std::to_string(i + 1) + " reaches more than " +
                       std::to_string(number) + " states");
    }
    return number << (i * bits_);
  }
  /// First those that it began with.
  const GlobalState& known_to(Node i) const { return known_[i]; }
  Packed pack(const GlobalState& state) {
    Packed packed = 0;
    for (Node i = 0; i < state.size(); ++i) packed |= pack(i, state[i]);
    return packed;
  }
  void unpack(Packed packed, GlobalState& state) const {
    state.resize(known_.size());
    for (Node i = 0; i < state.size(); ++i) state[i] = known_[i][(packed & mask(i)) >> (i * bits_)];
  }

 private:
  std::vector<GlobalState> known_;
  std::size_t bits_;
};

struct Visited {
  Packed state = 0;
  /// The rest is for `WorstRuns`. A state in which runs are over has no enabled node here.
  RunCosts worst{};
  NodeSet enabled = 0;
  /// The place of its list of short rounds, or 0 for none.
  std::uint32_t short_rounds = 0;
  bool is_used = false;
  bool is_open = false;
  bool is_feasible = false;
};

class VisitedTable {
 public:
  Visited& operator[](Packed state) {
    std::size_t at = mix(state) & (slots_.size() - 1);
    while (slots_[at].is_used && slots_[at].state != state) at = (at + 1) & (slots_.size() - 1);
    return slots_[at];
  }
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (const Visited& slot : slots_) {
      if (slot.is_used) visit(slot);
    }
  }
  Visited& add(Packed state) {
    if (++size_ > std::size_t{1} << 25)
      throw InputError("the search is too large: one graph has more than 33 million states");
    if (2 * size_ > slots_.size()) {
      for (const Visited& old : std::exchange(slots_, std::vector<Visited>(4 * slots_.size()))) {
        if (old.is_used) (*this)[old.state] = old;
      }
    }
    return (*this)[state] = {state, {}, 0, 0, true, true, false};
  }
  std::size_t size() const { return size_; }

 private:
  std::vector<Visited> slots_ = std::vector<Visited>(256);
  std::size_t size_ = 0;
};

}  // namespace ella::detail
