// METIS: a header, then line i lists the neighbours of node i.
#include "ella/inputs/formats/metis.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/formats/readers.hpp"
#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {
namespace {

class MetisRows {
 public:
  // A self-loop may be listed without being counted.
  explicit MetisRows(const MetisHeader& header) : header_(header), targets_(2 * header.edges + header.nodes) {}

  void add(std::string_view line) {
    const bool blank = is_blank(line);
    std::uint64_t leading = 0;
    if (!blank && ++filled_ > header_.nodes) {
      throw InputError(fmt::format("more than the {} that the header declares; if this is not METIS, pass --format",
                                   counted(header_.nodes, "node line")));
    }
    for (std::uint64_t k = 0; !blank && k < header_.leading_fields; ++k) leading = cut_number(line, "a node weight");
    if (header_.may_be_multigraph) leading_.push_back(leading);
    while (has_more(line)) {
      if (arcs_ == targets_.size()) throw InputError(too_many_arcs());
      targets_[arcs_++] = cut_node(line, header_.nodes);
      if (header_.has_edge_weights && cut_word(line).empty()) throw InputError("the last neighbour has no edge weight");
    }
    if (ends_.size() % 65536 == 0) require_memory("the file up to here", 40 * static_cast<double>(ends_.size()));
    ends_.push_back(arcs_);
    is_blank_.push_back(blank);
  }

  LabelledGraph finish() {
    const bool is_multigraph = header_.may_be_multigraph && (arcs_ != 2 * header_.edges || filled_ != header_.nodes);
    if (is_multigraph) take_leading_fields_for_neighbours();
    drop_spare_blank_lines();
    // Editors drop the blank lines of isolated last nodes; the count of arcs shows that nothing else is gone.
    if (ends_.size() < header_.nodes && arcs_ != 2 * header_.edges) {
      throw InputError(fmt::format("the file ends after {} of the {} that it declares; is it truncated?", ends_.size(),
                                   counted(header_.nodes, "node line")));
    }
    const Buffer<Offset> offsets(header_.nodes + 1);
    offsets[0] = 0;
    std::fill(std::copy(ends_.begin(), ends_.end(), offsets.begin() + 1), offsets.end(), arcs_);
    ends_ = std::vector<Offset>();
    targets_.shorten(arcs_);

    LabelledGraph result;
    Cleanup cleanup;
    result.graph = graph_from_rows(offsets, std::move(targets_), &cleanup);
    require_declared_edges(result.graph, cleanup);
    result.labels = Labels::consecutive(result.graph.nodes(), 1);
    result.format = "metis";
    note_cleanup(result, cleanup);
    if (header_.has_edge_weights || (header_.leading_fields > 0 && !is_multigraph))
      result.notes.emplace_back("ignored the weights");
    return result;
  }

 private:
  static bool has_more(std::string_view& line) {
    while (!line.empty() && (is_separator(line[0]) || line[0] == '"')) line.remove_prefix(1);
    return !line.empty() && line[0] != '%';
  }

  std::string too_many_arcs() const {
    return fmt::format("more neighbours than {}; does the header's fmt field leave out weights?",
                       counted(header_.edges, "edge allows", "edges allow"));
  }

  // To METIS, fmt 100 means that each line begins with a size. DIMACS10 marks multigraphs with it, and has none.
  void take_leading_fields_for_neighbours() {
    Buffer<Node> all(arcs_ + filled_);
    Offset size = 0;
    for (std::size_t row = 0, begin = 0; row < ends_.size(); ++row) {
      if (!is_blank_[row]) {
        if (leading_[row] == 0 || leading_[row] > header_.nodes)
          throw InputError("with fmt 100, the lines fit neither METIS's sizes nor a DIMACS10 multigraph");
        all[size++] = static_cast<Node>(leading_[row] - 1);
      }
      for (; begin < ends_[row]; ++begin) all[size++] = targets_[begin];
      ends_[row] = size;
    }
    targets_ = all;
    arcs_ = size;
  }

  // A blank line is an isolated node, unless the other lines already make up the count.
  void drop_spare_blank_lines() {
    while (ends_.size() > header_.nodes && is_blank_[ends_.size() - 1]) ends_.pop_back();
    if (ends_.size() <= header_.nodes) return;
    if (filled_ != header_.nodes) {
      throw InputError(fmt::format("{} for {}, and no telling which of the blank ones are isolated nodes",
                                   counted(ends_.size(), "node line"), counted(header_.nodes, "node")));
    }
    std::size_t kept = 0;
    for (std::size_t row = 0; row < ends_.size(); ++row) {
      if (!is_blank_[row]) ends_[kept++] = ends_[row];
    }
    ends_.resize(kept);
  }

  // Writers count each edge once, each arc once, or a self-loop as half an edge.
  void require_declared_edges(const HostGraph& graph, const Cleanup& cleanup) const {
    const Offset declared = header_.edges;
    if (arcs_ == 2 * declared || arcs_ + cleanup.self_loops == 2 * declared || arcs_ == declared) return;
    if (graph.edges() == declared || graph.edges() + cleanup.self_loops == declared) return;
    if (arcs_ > 2 * declared) throw InputError(too_many_arcs());
    throw InputError(fmt::format("the file lists {}, where the {} that it declares need {}; is it truncated?",
                                 counted(arcs_, "neighbour"), counted(declared, "edge"), 2 * declared));
  }

  MetisHeader header_;
  Buffer<Node> targets_;
  Offset arcs_ = 0;
  std::uint64_t filled_ = 0;
  std::vector<Offset> ends_;
  std::vector<bool> is_blank_;
  std::vector<std::uint64_t> leading_;
};

}  // namespace

MetisHeader parse_metis_header(std::string_view line) {
  line = line.substr(0, line.find('%'));
  MetisHeader header;
  header.nodes = cut_number(line, "the number of nodes");
  header.edges = cut_number(line, "the number of edges");
  const std::uint64_t fmt = is_blank(line) ? 0 : cut_number(line, "the fmt field");
  if (fmt > 111 || fmt % 10 > 1 || fmt / 10 % 10 > 1) {
    throw InputError("the METIS fmt field is " + std::to_string(fmt) + ", but has at most three digits, each 0 or 1");
  }
  const bool has_node_weights = fmt / 10 % 10 == 1;
  const std::uint64_t ncon = is_blank(line) ? 0 : cut_number(line, "the ncon field");
  if (ncon > 0 && !has_node_weights) throw InputError("the header gives ncon, but its fmt field has no node weights");
  if (ncon > max_line_bytes || !is_blank(line))
    throw InputError("expected the METIS header 'nodes edges [fmt [ncon]]'");
  header.leading_fields = fmt / 100 + (has_node_weights ? std::max<std::uint64_t>(ncon, 1) : 0);
  header.has_edge_weights = fmt % 10 == 1;
  header.may_be_multigraph = fmt == 100;
  return header;
}

LabelledGraph read_metis(LineReader& lines) {
  std::string_view line;
  do {
    if (!lines.next(line)) lines.fail("the file ends before its header 'nodes edges [fmt [ncon]]'");
  } while (!starts_with_number(line));
  MetisRows rows = at_line(lines, [&] {
    const MetisHeader header = parse_metis_header(line);
    require_graph_fits(static_cast<double>(header.nodes), static_cast<double>(header.edges));
    return MetisRows(header);
  });
  while (lines.next(line)) {
    if (is_blank(line) || !is_comment_or_blank(line)) at_line(lines, [&] { rows.add(line); });
  }
  return at_line(lines, [&] { return rows.finish(); });
}

}  // namespace ella::detail
