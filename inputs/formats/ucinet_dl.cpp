// UCINET's DL with one mode: settings in free form, perhaps labels, and after `data:` a matrix, edges or lists.
#include <fmt/format.h>

#include <utility>

#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/readers.hpp"
#include "ella/inputs/formats/rows/sample.hpp"

namespace ella::detail {
namespace {

class DlParser {
 public:
  void read_line(std::string_view line) {
    require_memory("a row this long", 20 * static_cast<double>(line.size()));
    const bool has_settings = part_ == Part::settings || (part_ == Part::labels && begins_with_keyword(line));
    split_outside_brackets(has_settings ? spaced(line) : std::string(line), words_, SIZE_MAX);
    std::size_t used = 0;
    for (; used < words_.size() && part_ != Part::data; ++used) {
      part_ == Part::labels && !has_settings ? add_label(words_[used]) : read_setting(words_[used]);
    }
    for (const std::size_t first = used; used < words_.size(); ++used) {
      form_ == Form::matrix ? read_entry(words_[used]) : read_listed(words_[used], used - first);
      if (form_ == Form::edges && words_.size() == first + 1) throw InputError("an edge needs two nodes");
    }
  }

  LabelledGraph finish() {
    if (part_ != Part::data) throw InputError("the file ends before its line 'data:'");
    if (form_ == Form::matrix) require_whole_matrix();
    if (graph_.labels.size() == 0) return graph_of_edges("dl", Labels::consecutive(nodes_, 1), graph_.edges.take());
    graph_.pad_to(nodes_);
    return graph_.finish_exactly("dl");
  }

 private:
  enum class Part { settings, labels, data };
  enum class Form { matrix, edges, lists };

  static bool is_keyword(std::string_view word) {
    return keyword(word) == "data" || keyword(word) == "format" || keyword(word) == "labels";
  }

  static bool begins_with_keyword(std::string_view line) {
    line = trim(line);
    return is_keyword(line.substr(0, line.find_first_of(" =:")));
  }

  static std::string spaced(std::string_view line) {
    return replace_all(replace_all(std::string(line), "=", " "), ":", " : ");
  }

  void read_setting(const std::string& typed) {
    const std::string word = lower(typed);
    const std::string key = std::exchange(key_, "");
    if (key.empty() && part_ == Part::labels && !is_keyword(word) && word != ":") return add_label(typed);
    if (key == "n") {
      const std::uint64_t nodes = parse_count("n", word);
      require_graph_fits(static_cast<double>(nodes), 0);
      nodes_ = static_cast<Node>(nodes);
    } else if (key == "format") {
      const Names forms = {"fullmatrix", "edgelist1", "nodelist1", "fm", "el1", "nl1"};
      form_ = static_cast<Form>(choose("format of DL", word, forms) % 3);
    } else if (key == "labels" && (word == "embedded" || word == ":")) {
      word == ":" ? void(part_ = Part::labels) : void(has_embedded_labels_ = true);
    } else if (key == "data" && word == ":") {
      if (nodes_ == 0) throw InputError("the data come before 'n=' gives the number of nodes");
      part_ = Part::data;
    } else if (key.empty() && (is_keyword(word) || word == "n" || word == "nm" || word == "diagonal")) {
      key_ = word;
    } else if (word != "dl" && word != ":" && !(key == "nm" && word == "1") &&
               !(key == "diagonal" && word == "present")) {
      throw InputError(fmt::format(
          "ella reads UCINET's DL with one mode and one relation, but not its setting {}; export the graph for Pajek",
          quote(trim(key + " " + word))));
    }
  }

  Node node_named(const std::string& label) {
    const Node node = graph_.node(label);
    if (node >= nodes_) throw InputError(fmt::format("{} is one label more than n={} allows", quote(label), nodes_));
    return node;
  }

  void add_label(const std::string& label) {
    const Node before = graph_.labels.size();
    if (node_named(label) != before) throw InputError("two nodes have the label " + quote(label));
  }

  void read_listed(const std::string& word, std::size_t column) {
    if (form_ == Form::edges && column > 1) return;
    std::string_view number = word;
    const Node node = has_embedded_labels_ ? node_named(word) : cut_node(number, nodes_);
    column == 0 ? void(from_ = node) : graph_.edges.add(from_, node);
  }

  // Embedded labels stand over the columns, and before each row.
  void read_entry(const std::string& word) {
    const Offset margin = has_embedded_labels_ ? 1 : 0;
    if (has_embedded_labels_ && columns_.size() < nodes_) return columns_.push_back(node_named(word));
    const Offset row = entries_ / (nodes_ + margin);
    const Offset column = entries_++ % (nodes_ + margin);
    if (row == nodes_) throw InputError("more entries than the matrix has");
    if (column == 0) from_ = has_embedded_labels_ ? node_named(word) : static_cast<Node>(row);
    if (column < margin) return;
    const std::optional<double> value = parse_real(word);
    if (!value) throw InputError("expected a number, found " + quote(word));
    if (*value != 0) graph_.edges.add(from_, has_embedded_labels_ ? columns_[column - 1] : static_cast<Node>(column));
  }

  void require_whole_matrix() const {
    if (entries_ < Offset{nodes_} * (nodes_ + (has_embedded_labels_ ? 1 : 0)))
      throw InputError(fmt::format("the matrix has fewer than {}; is it truncated?", counted(nodes_, "row")));
  }

  Part part_ = Part::settings;
  /// The setting whose value comes next.
  std::string key_;
  Form form_ = Form::matrix;
  bool has_embedded_labels_ = false;
  Node nodes_ = 0;
  NamedGraph graph_;
  Names words_;
  Node from_ = 0;
  std::vector<Node> columns_;
  Offset entries_ = 0;
};

}  // namespace

LabelledGraph read_dl(LineReader& lines) {
  return at_line(lines, [&] {
    DlParser parser;
    for (std::string_view line; lines.next(line);) parser.read_line(line);
    return parser.finish();
  });
}

}  // namespace ella::detail
