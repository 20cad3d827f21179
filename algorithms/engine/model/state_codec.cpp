#include "ella/algorithms/engine/model/state_codec.hpp"

#include <array>

namespace ella::detail {

WideState StateCodec::get(const void* states, std::size_t k) const {
  if (state_bytes == 8) return static_cast<const std::uint64_t*>(states)[k];
  if (state_bytes == 1) return static_cast<const std::uint8_t*>(states)[k];
  return state_bytes == 2 ? static_cast<const std::uint16_t*>(states)[k] : static_cast<const std::uint32_t*>(states)[k];
}

void StateCodec::set(void* states, std::size_t k, WideState state) const {
  if (state_bytes == 1) static_cast<std::uint8_t*>(states)[k] = static_cast<std::uint8_t>(state);
  if (state_bytes == 2) static_cast<std::uint16_t*>(states)[k] = static_cast<std::uint16_t>(state);
  if (state_bytes == 4) static_cast<std::uint32_t*>(states)[k] = static_cast<std::uint32_t>(state);
  if (state_bytes == 8) static_cast<std::uint64_t*>(states)[k] = state;
}

Value StateCodec::value(WideState state) const {
  alignas(WideState) std::array<std::uint8_t, sizeof state> narrow{};
  set(narrow.data(), 0, state);
  Value result = 0;
  read_values(narrow.data(), 1, &result);
  return result;
}

std::vector<std::uint32_t> StateCodec::widened(const std::vector<std::uint8_t>& states) const {
  std::vector<std::uint32_t> wide(states.size() / state_bytes);
  for (std::size_t k = 0; k < wide.size(); ++k) wide[k] = static_cast<std::uint32_t>(get(states.data(), k));
  return wide;
}

std::vector<std::uint8_t> StateCodec::narrowed(const std::vector<std::uint32_t>& states) const {
  std::vector<std::uint8_t> narrow(states.size() * state_bytes);
  for (std::size_t k = 0; k < states.size(); ++k) set(narrow.data(), k, states[k]);
  return narrow;
}

}  // namespace ella::detail
