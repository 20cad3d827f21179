// Compressed files and archives, read as streams through libarchive. Nothing is unpacked to disk.
#pragma once

#include <map>

#include "ella/inputs/base/text/byte_source.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {

bool has_archive_support();

/// The content of xz, bzip2, zstd or gzip bytes. Any others come back as they are.
OwnedSource decompressed(OwnedSource source);
/// A name without the ending of such a compression.
std::string without_compression(const std::string& name);
const Names& compression_endings();

/// Whether it is tar or zip.
bool is_archive(ByteSource& source);
/// The paths of an archive's files, each with the place of the entry that has its bytes. A link has its target's.
using ArchiveIndex = std::map<std::string, std::size_t>;
/// It reads to the end, where a compression has its checksum.
ArchiveIndex index_archive(OwnedSource archive);
/// It is named ARCHIVE/MEMBER.
OwnedSource open_member(OwnedSource archive, const ArchiveIndex& index, const std::string& member);

}  // namespace ella::detail
