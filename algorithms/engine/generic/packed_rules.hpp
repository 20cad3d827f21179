// Rules whose state is a struct, as rules whose state is the unsigned number with the same bits. The engines know only
// those.
#pragma once

#include <cstring>
#include <tuple>
#include <type_traits>
#include <utility>

#include "ella/algorithms/engine/model/rules.hpp"

namespace ella::detail {

template <std::size_t Bytes>
using UnsignedOf = std::conditional_t<
    Bytes <= 1, std::uint8_t,
    std::conditional_t<Bytes <= 2, std::uint16_t, std::conditional_t<Bytes <= 4, std::uint32_t, std::uint64_t>>>;

struct AnyField {
  template <class T>
  operator T() const;
};

/// An aggregate has as many fields as it takes initialisers.
template <class Struct, class Fields, class = void>
inline constexpr std::size_t field_count = std::tuple_size_v<Fields> - 1;
template <class Struct, class... Fields>
inline constexpr std::size_t field_count<Struct, std::tuple<Fields...>, std::void_t<decltype(Struct{Fields{}...})>> =
    field_count<Struct, std::tuple<Fields..., AnyField>>;

/// Leaves the padding of `to` as it is.
template <class Struct>
ELLA_INLINE void copy_fields(const Struct& from, Struct& to) {
  constexpr std::size_t fields = field_count<Struct, std::tuple<>>;
  static_assert(fields >= 1 && fields <= 6,
                "a state with over six fields must have no padding: let one more field fill it");
  if constexpr (fields == 1) {
    const auto& [a] = from;
    auto& [u] = to;
    u = a;
  } else if constexpr (fields == 2) {
    const auto& [a, b] = from;
    auto& [u, v] = to;
    u = a, v = b;
  } else if constexpr (fields == 3) {
    const auto& [a, b, c] = from;
    auto& [u, v, w] = to;
    u = a, v = b, w = c;
  } else if constexpr (fields == 4) {
    const auto& [a, b, c, d] = from;
    auto& [u, v, w, x] = to;
    u = a, v = b, w = c, x = d;
  } else if constexpr (fields == 5) {
    const auto& [a, b, c, d, e] = from;
    auto& [u, v, w, x, y] = to;
    u = a, v = b, w = c, x = d, y = e;
  } else if constexpr (fields == 6) {
    const auto& [a, b, c, d, e, f] = from;
    auto& [u, v, w, x, y, z] = to;
    u = a, v = b, w = c, x = d, y = e, z = f;
  }
}

template <class Rules>
struct PackedRules : BasicRules<UnsignedOf<sizeof(typename Rules::State)>> {
  using Struct = typename Rules::State;
  using State = UnsignedOf<sizeof(Struct)>;
  static_assert(std::is_aggregate_v<Struct> && std::is_trivially_copyable_v<Struct> && sizeof(Struct) <= 8,
                "a state is a plain struct of at most 64 bits; bit fields help to fit");

  static constexpr int counters = Rules::counters;
  static constexpr bool has_status = Rules::has_status;
  static constexpr bool writes_others = Rules::writes_others;
  static constexpr bool has_legitimate_states = Rules::has_legitimate_states;
  static constexpr bool may_rest = Rules::may_rest;
  static constexpr bool throws_dice = Rules::throws_dice;
  static constexpr bool favours_high_ids = Rules::favours_high_ids;
  static constexpr int rest_radius = Rules::rest_radius;
  static constexpr bool starts_without_graph = Rules::starts_without_graph;

  /// Equal fields must give equal bits, so padding is cleared.
  ELLA_INLINE static State pack(const Struct& fields) {
    State bits = 0;
    Struct clean{};
    if constexpr (std::has_unique_object_representations_v<Struct>) {
      clean = fields;
    } else {
      memset(static_cast<void*>(&clean), 0, sizeof clean);
      copy_fields(fields, clean);
    }
    memcpy(&bits, &clean, sizeof clean);
    return bits;
  }
  ELLA_INLINE static Struct unpack(State bits) {
    Struct fields{};
    memcpy(static_cast<void*>(&fields), &bits, sizeof fields);
    return fields;
  }

  template <class G>
  ELLA_INLINE static Move<State> step(const G& g, Node i) {
    const Move<Struct> move = Rules::step(g, i);
    return {move.writes,
            {move.nodes[0], move.nodes[1], move.nodes[2]},
            {pack(move.states[0]), pack(move.states[1]), pack(move.states[2])}};
  }
  template <class G>
  ELLA_INLINE static std::uint8_t status(const G& g, Node i) {
    return Rules::status(g, i);
  }
  template <class G>
  ELLA_INLINE static bool is_legitimate(const G& g) {
    return Rules::is_legitimate(g);
  }
  template <class G>
  ELLA_INLINE static bool may_change_status(const G& g, Node j, std::uint8_t status, State old, State now) {
    return Rules::may_change_status(g, j, status, unpack(old), unpack(now));
  }
  ELLA_INLINE static bool counts(int counter, State state, Node from, Node to) {
    return Rules::counts(counter, unpack(state), from, to);
  }
  ELLA_INLINE static bool is_counted(State state) { return state != 0 && Rules::is_counted(unpack(state)); }

  static State without_neighbour(State state, Node lost) { return pack(Rules::without_neighbour(unpack(state), lost)); }
  static Value value(State state) { return Rules::value(unpack(state)); }
  static State at_rest(const Network& graph, const Value* values, Node i) {
    return pack(Rules::at_rest(graph, values, i));
  }
  static State scrambled(const Network& graph, const Fault& fault) { return pack(Rules::scrambled(graph, fault)); }
  static std::string show(State state) { return Rules::show(unpack(state)); }
  static std::vector<State> states(const Network& graph, Node i) {
    std::vector<State> packed;
    for (const Struct& fields : Rules::states(graph, i)) packed.push_back(pack(fields));
    return packed;
  }
};

template <class Rules>
inline constexpr bool is_packed = false;
template <class Rules>
inline constexpr bool is_packed<PackedRules<Rules>> = true;

}  // namespace ella::detail
