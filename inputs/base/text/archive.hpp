// Compressed files and archives, read as streams through libarchive. Nothing is unpacked to disk.
#pragma once

#include <memory>

#include "ella/inputs/base/text/byte_source.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

using OwnedSource = std::unique_ptr<ByteSource>;

bool has_archive_support();

/// The content of xz, bzip2, zstd or gzip bytes. Any others come back as they are.
OwnedSource decompressed(OwnedSource source);
/// A name without the ending of such a compression.
std::string without_compression(const std::string& name);
const Names& compression_endings();

/// Whether it is tar or zip.
bool is_archive(ByteSource& source);
/// The paths of the regular files in it.
Names list_members(OwnedSource archive);
/// It is named ARCHIVE/MEMBER.
OwnedSource open_member(OwnedSource archive, const std::string& member);

}  // namespace ella::detail
