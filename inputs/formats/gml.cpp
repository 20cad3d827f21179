// GML: lists of keys and values in square brackets, of which only a graph's nodes and edges are read.
#include <array>
#include <utility>

#include "ella/inputs/base/text/character_reader.hpp"
#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/readers.hpp"

namespace ella::detail {
namespace {

std::string without_entities(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, char>, 5> named = {
      {{"quot", '"'}, {"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"apos", '\''}}};
  std::string plain;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, 10).find(';') : std::string_view::npos;
    const std::string_view name = end == std::string_view::npos ? "" : text.substr(1, end - 1);
    std::uint64_t code = starts_with(name, "#") ? parse_unsigned(name.substr(1)).value_or(0) : 0;
    for (const auto& [known, character] : named) code = name == known ? static_cast<std::uint64_t>(character) : code;
    const bool is_entity = code > 0 && code <= 0x10FFFF;
    is_entity ? append_utf8(plain, static_cast<char32_t>(code)) : plain.push_back(text[0]);
    text.remove_prefix(is_entity ? end + 1 : 1);
  }
  return plain;
}

class GmlParser {
 public:
  explicit GmlParser(LineReader& lines) : text_(lines) {}

  LabelledGraph parse() {
    for (skip_blanks(); text_.peek() != '\0'; skip_blanks()) {
      if (text_.take_if("]")) {
        close_list();
        continue;
      }
      const std::string key = lower(read_value());
      skip_blanks();
      text_.take_if("[") ? open_list(key) : note(key, read_value());
    }
    if (!open_.empty()) throw InputError("the file ends inside the list " + quote(open_.back()) + "; is it truncated?");
    if (!has_graph_) throw InputError("there is no list 'graph'");
    for (Node i = 0; i < graph_.labels.size(); ++i) {
      if (i >= is_defined_.size() || !is_defined_[i])
        throw InputError("an edge has the end " + quote(graph_.labels[i]) + ", and no node has that id");
    }
    if (std::optional<Labels> labels = labels_from_names(names_, graph_.labels.size()))
      graph_.labels = std::move(*labels);
    return graph_.finish("gml");
  }

 private:
  static constexpr std::size_t deepest = 100;

  void skip_blanks() {
    while (text_.is_at_blank() || text_.peek() == '#') text_.peek() == '#' ? text_.skip_line() : void(text_.take());
  }

  std::string read_value() {
    std::string value;
    const bool is_string = text_.take_if("\"");
    const auto is_over = [&] {
      return is_string ? text_.take_if("\"") : text_.is_at_blank() || text_.peek() == '[' || text_.peek() == ']';
    };
    while (!is_over()) {
      if (text_.peek() == '\0' || value.size() > longest_token)
        throw InputError(is_string ? "a quote is never closed"
                                   : "the file ends where a value should stand; is it truncated?");
      value += text_.take();
    }
    if (!is_string && value.empty())
      throw InputError("expected a key and its value, found " + quote(std::string(1, text_.peek())));
    return is_string ? without_entities(value) : value;
  }

  bool is_in_item() const { return open_.size() == 2 && open_[0] == "graph"; }

  void open_list(const std::string& key) {
    if (open_.size() == deepest) throw InputError("lists are nested deeper than the limit of 100");
    if (open_.empty() && key == "graph" && std::exchange(has_graph_, true))
      throw InputError("a second graph; keep each in a file of its own");
    open_.push_back(key.substr(0, 60));
    if (is_in_item()) item_ = {};
  }

  void note(const std::string& key, const std::string& value) {
    if (!is_in_item()) return;
    if (key == "id") item_.id = value;
    if (key == "label") item_.label = value;
    if (key == "source") item_.source = value;
    if (key == "target") item_.target = value;
  }

  void close_list() {
    if (open_.empty()) throw InputError("a ']' closes no list");
    if (is_in_item() && open_[1] == "node") add_node();
    if (is_in_item() && open_[1] == "edge") {
      if (item_.source.empty() || item_.target.empty()) throw InputError("an edge needs a source and a target");
      graph_.add_edge(item_.source, item_.target);
    }
    open_.pop_back();
  }

  void add_node() {
    if (item_.id.empty()) throw InputError("a node needs an id");
    const Node i = graph_.node(item_.id);
    is_defined_.resize(graph_.labels.size());
    names_.resize(graph_.labels.size());
    if (is_defined_[i]) throw InputError("two nodes have the id " + quote(item_.id));
    is_defined_[i] = true;
    name_bytes_ += (names_[i] = item_.label).size();
    if (i % 1024 == 0 || item_.label.size() > 1024) Labels::require_room(2 * names_.size(), 2 * name_bytes_);
  }

  struct Item {
    std::string id, label, source, target;
  };

  CharacterReader text_;
  Names open_;
  bool has_graph_ = false;
  Item item_;
  NamedGraph graph_;
  std::vector<bool> is_defined_;
  Names names_;
  std::uint64_t name_bytes_ = 0;
};

}  // namespace

LabelledGraph read_gml(LineReader& lines) {
  return at_line(lines, [&] { return GmlParser(lines).parse(); });
}

}  // namespace ella::detail
