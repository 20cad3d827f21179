// Between a rule set's states and the values of its problem. With this, the code that only stores and moves states is
// compiled once for all rule sets.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "ella/algorithms/engine/model/rules.hpp"

namespace ella::detail {

/// `states` is an array of the rules' own `State`. A single state is a `WideState`.
struct StateCodec {
  std::size_t state_bytes;
  /// For the nodes from `begin` up to `end`.
  void (*put_at_rest)(const Network& graph, const Value* values, Node begin, Node end, void* states);
  WideState (*scrambled)(const Network& graph, const Fault& fault);
  void (*read_values)(const void* states, std::size_t count, Value* values);

  WideState get(const void* states, std::size_t k) const;
  void set(void* states, std::size_t k, WideState state) const;
  Value value(WideState state) const;
  /// For ranks, which send states of up to 32 bits.
  std::vector<std::uint32_t> widened(const std::vector<std::uint8_t>& states) const;
  std::vector<std::uint8_t> narrowed(const std::vector<std::uint32_t>& states) const;
};

template <class State>
Move<WideState> widened(const Move<State>& move) {
  return {move.writes, {move.nodes[0], move.nodes[1], move.nodes[2]}, {move.states[0], move.states[1], move.states[2]}};
}

template <class Rules>
struct CodecFunctions {
  using State = typename Rules::State;

  static void put_at_rest(const Network& graph, const Value* values, Node begin, Node end, void* states) {
    for (Node i = begin; i < end; ++i) static_cast<State*>(states)[i] = Rules::at_rest(graph, values, i);
  }
  static WideState scrambled(const Network& graph, const Fault& fault) {
    return static_cast<State>(Rules::scrambled(graph, fault));
  }
  static void read_values(const void* states, std::size_t count, Value* values) {
    for (std::size_t i = 0; i < count; ++i) values[i] = Rules::value(static_cast<const State*>(states)[i]);
  }
};

template <class Rules>
inline constexpr StateCodec codec_of = {sizeof(typename Rules::State), CodecFunctions<Rules>::put_at_rest,
                                        CodecFunctions<Rules>::scrambled, CodecFunctions<Rules>::read_values};

}  // namespace ella::detail
