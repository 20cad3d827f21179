#pragma once

#include <cstdint>
#include <string>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/byte_source.hpp"

/// A reader may take any input or refuse it with an InputError. Anything else is a finding.
template <class Read>
void feed(const std::uint8_t* data, std::size_t size, const std::string& name, const Read& read) {
  ella::detail::ByteSource source(name, std::string(data, data + size));
  try {
    read(source);
  } catch (const ella::InputError& error) {
    if (std::string(error.what()).rfind(name, 0) != 0) throw;
  }
}
