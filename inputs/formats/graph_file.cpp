// From a path to a graph: through compression, into an archive, and with the list of nodes that may stand beside it.
#include <algorithm>
#include <filesystem>
#include <set>

#include "ella/inputs/base/text/archive.hpp"
#include "ella/inputs/formats/readers.hpp"
#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {
namespace {

// 2 for the name of a graph, 1 for one that might be, and 0 for what comes along with graphs.
int likeness_to_a_graph(const std::string& member) {
  const std::filesystem::path path = lower(without_compression(member));
  const std::string name = path.filename().string();
  for (const char* start :
       {".", "readme", "license", "licence", "copying", "citation", "changelog", "meta.", "ent.", "rel."}) {
    if (starts_with(name, start)) return 0;
  }
  if (starts_with(name, "out.")) return 2;
  const Names asides = {".html", ".htm",  ".md", ".rst",        ".pdf", ".bib", ".png", ".jpg",
                        ".svg",  ".json", ".v",  ".properties", ".py",  ".m",   ".sh",  ".xyz"};
  const std::string extension = path.extension().string();
  if (std::count(asides.begin(), asides.end(), extension) != 0) return 0;
  const bool is_plain = extension == ".txt" || extension == ".csv" || extension == ".tsv";
  return (format_of_path(name) && !is_plain) || name.find("edges") != std::string::npos ? 2 : 1;
}

std::string list_some(const Names& names) {
  constexpr std::size_t most = 20;
  Names shown;
  for (std::size_t k = 0; k < std::min(names.size(), most); ++k) shown.push_back(quote(names[k]));
  return join(shown) + (names.size() > most ? " and " + std::to_string(names.size() - most) + " more" : "");
}

template <class Keep>
Names members_that(Names members, const Keep& keep) {
  members.erase(std::remove_if(members.begin(), members.end(), std::not_fn(keep)), members.end());
  return members;
}

std::string choose_member(const std::string& archive, const ArchiveIndex& index, const std::string& wanted) {
  if (index.count(wanted) != 0) return wanted;
  Names members;
  for (const auto& [member, place] : index) members.push_back(member);
  if (!wanted.empty()) {
    const Names named =
        members_that(members, [&](const std::string& member) { return ends_with(member, "/" + wanted); });
    if (named.size() == 1) return named[0];
    throw InputError(archive, "no one file in it is called " + quote(wanted) + "; it has " + list_some(members));
  }
  if (index.count("[Content_Types].xml") != 0)
    throw InputError(archive, "this is a workbook or a document; save the edges as CSV");
  for (const int likeness : {2, 1}) {
    std::set<std::size_t> places;  // A file and a link to it are one candidate.
    const Names candidates = members_that(members, [&](const std::string& member) {
      return likeness_to_a_graph(member) == likeness && places.insert(index.at(member)).second;
    });
    // SuiteSparse puts NAME/NAME.mtx beside NAME/NAME_coord.mtx and the like.
    const Names main = members_that(
        candidates, [](const std::filesystem::path& path) { return path.stem() == path.parent_path().filename(); });
    if (candidates.size() == 1 || main.size() == 1) return candidates.size() == 1 ? candidates[0] : main[0];
    if (!candidates.empty())
      throw InputError(archive,
                       "several files in it could be the graph; pass --member with one of " + list_some(candidates));
  }
  throw InputError(archive, members.empty()
                                ? "it has no files"
                                : "no file in it looks like a graph; pass --member with one of " + list_some(members));
}

// LDBC keeps the edges in NAME.e, and all the nodes, isolated ones too, in NAME.v.
Names node_lists_for(const std::string& edges) {
  const std::string plain = without_compression(edges);
  if (!ends_with(plain, ".e")) return {};
  const std::string nodes = plain.substr(0, plain.size() - 1) + "v";
  Names lists = {nodes};
  for (const std::string& ending : compression_endings()) lists.push_back(nodes + ending);
  return lists;
}

Names read_node_list(ByteSource& source) {
  LineReader lines(source);
  Names labels;
  std::uint64_t bytes = 0;
  for (std::string_view line; lines.next(line);) {
    if (is_comment_or_blank(line)) continue;
    const std::string_view word = cut_word(line);
    bytes += labels.emplace_back(word.substr(0, word.find('|'))).size();
    if (labels.size() % 65536 == 0)
      at_line(lines, [&] {
        require_memory("the list of nodes", 100 * static_cast<double>(labels.size()) + static_cast<double>(bytes));
      });
  }
  return labels;
}

std::string read_all(ByteSource& source) {
  std::string bytes;
  std::string part(65536, '\0');
  for (std::size_t got = part.size(); got > 0;) {
    got = source.read(part.data(), part.size());
    require_memory(source.name() + ", which can be read only once,", 4 * static_cast<double>(bytes.size()));
    bytes.append(part, 0, got);
  }
  if (!source.fault().empty()) throw InputError(source.name(), source.fault());
  return bytes;
}

OwnedSource open_unpacked(const std::string& path) { return decompressed(std::make_unique<ByteSource>(path)); }

void require_no_member(const ByteSource& source, const std::string& member) {
  if (!member.empty()) throw InputError(source.name(), "--member goes with a tar or zip archive, and this is none");
}

}  // namespace

LabelledGraph read_archived_graph(const std::function<std::unique_ptr<ByteSource>()>& open, ReadOptions options) {
  OwnedSource archive = open();
  const std::string name = archive->name();
  const ArchiveIndex index = index_archive(std::move(archive));
  const std::string member = choose_member(name, index, options.member);
  for (const std::string& list : node_lists_for(member)) {
    if (index.count(list) != 0) options.listed_nodes = read_node_list(*decompressed(open_member(open(), index, list)));
  }
  LabelledGraph result = read_graph(*decompressed(open_member(open(), index, member)), options);
  result.reading.emplace_back("member", member);
  return result;
}

OwnedSource open_file_or_member(const std::string& path, const std::string& member) {
  OwnedSource source = open_unpacked(path);
  if (!is_archive(*source)) {
    require_no_member(*source, member);
    return source;
  }
  const ArchiveIndex index = index_archive(std::move(source));
  return decompressed(open_member(open_unpacked(path), index, choose_member(path, index, member)));
}

LabelledGraph read_graph_file(const std::string& path, ReadOptions options) {
  const OwnedSource source = open_unpacked(path);
  std::error_code ignored;
  if (is_archive(*source)) {
    // The members are listed before one is read, and a pipe cannot be read twice.
    if (path != "-" && std::filesystem::is_regular_file(path, ignored))
      return read_archived_graph([&] { return open_unpacked(path); }, options);
    const std::string bytes = read_all(*source);
    return read_archived_graph([&] { return std::make_unique<ByteSource>(source->name(), bytes); }, options);
  }
  require_no_member(*source, options.member);
  for (const std::string& list : node_lists_for(path)) {
    if (options.listed_nodes.empty() && std::filesystem::is_regular_file(list, ignored))
      options.listed_nodes = read_node_list(*open_unpacked(list));
  }
  return read_graph(*source, options);
}

}  // namespace ella::detail
