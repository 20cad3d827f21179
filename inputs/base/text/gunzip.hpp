#pragma once

#include "ella/inputs/base/text/byte_source.hpp"

namespace ella::detail {

/// The content of gzip bytes, as it arrives. This is zlib's work, since libarchive's filter checks no CRC.
OwnedSource gunzipped(OwnedSource packed);

}  // namespace ella::detail
