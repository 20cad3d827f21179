// Graphviz's DOT. Attributes and ports are passed over. An edge between two groups stands for all their pairs, so a
// small file can mean a huge graph, and Graphviz's own parser could not be held to a limit on memory.
#include <algorithm>
#include <cctype>
#include <map>
#include <utility>

#include "ella/inputs/base/text/character_reader.hpp"
#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/readers.hpp"

namespace ella::detail {
namespace {

class DotTokens {
 public:
  enum class Kind { end, mark, word, string };

  explicit DotTokens(LineReader& lines) : text_(lines) { advance(); }

  bool is_at_end() const { return kind_ == Kind::end; }
  bool is_at(std::string_view wanted) const {
    return (kind_ == Kind::mark || kind_ == Kind::word) && lower(token_) == wanted;
  }
  bool is_at_name() const { return kind_ == Kind::word || kind_ == Kind::string; }

  bool take_if(std::string_view wanted) {
    const bool is_next = is_at(wanted);
    if (is_next) advance();
    return is_next;
  }
  void expect(std::string_view wanted) {
    if (!take_if(wanted)) fail_on(quote(wanted));
  }
  std::string take_name() {
    if (!is_at_name()) fail_on("a name");
    std::string name = token_;
    for (advance(); take_if("+"); advance()) {
      if (kind_ != Kind::string || name.size() > longest_token) fail_on("a string");
      name += token_;
    }
    return name;
  }
  [[noreturn]] void fail_on(const std::string& expected) const {
    throw InputError("expected " + expected +
                     (is_at_end() ? ", but the file ends; is it truncated?" : ", found " + quote(token_)));
  }

 private:
  static bool is_word_character(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.' || (c & 0x80) != 0;
  }

  void skip_blanks() {
    for (;;) {
      if (text_.is_at_blank()) {
        text_.take();
      } else if (text_.take_if("//") || text_.take_if("#")) {
        text_.skip_line();
      } else if (text_.take_if("/*")) {
        while (!text_.take_if("*/")) take_inside("comment");
      } else {
        return;
      }
    }
  }

  char take_inside(const char* what) {
    if (text_.peek() == '\0' || token_.size() > longest_token)
      throw InputError(std::string("a ") + what + " is never closed");
    return text_.take();
  }

  void read_string() {
    while (!text_.take_if("\"")) {
      const char next = take_inside("quote");
      if (next == '\\' && text_.peek() == '\n') {
        text_.take();
      } else {
        token_ += next == '\\' && text_.peek() == '"' ? text_.take() : next;
        if (next == '\\' && token_.back() == '\\' && text_.take_if("\\")) token_ += '\\';
      }
    }
  }

  void read_html() {
    for (int depth = 1;;) {
      const char next = take_inside("'<'");
      depth += next == '<' ? 1 : next == '>' ? -1 : 0;
      if (depth == 0) return;
      token_ += next;
    }
  }

  void advance() {
    token_.clear();
    skip_blanks();
    kind_ = Kind::string;
    if (text_.take_if("\"")) return read_string();
    if (text_.take_if("<")) return read_html();
    kind_ = text_.peek() == '\0' ? Kind::end : Kind::mark;
    if (text_.take_if("--") || text_.take_if("->")) {
      token_ = "--";
    } else if (kind_ != Kind::end) {
      token_ = text_.take();
      if (is_word_character(token_[0]) || token_ == "-") kind_ = Kind::word;
      while (kind_ == Kind::word && is_word_character(text_.peek())) token_ += text_.take();
    }
  }

  CharacterReader text_;
  Kind kind_ = Kind::end;
  std::string token_;
};

class DotParser {
 public:
  explicit DotParser(LineReader& lines) : tokens_(lines) {}

  LabelledGraph parse() {
    tokens_.take_if("strict");
    if (!tokens_.take_if("digraph")) tokens_.expect("graph");
    if (tokens_.is_at_name()) tokens_.take_name();
    read_body(0);
    tokens_.take_if(";");
    if (!tokens_.is_at_end()) throw InputError("text after the graph; keep each graph in a file of its own");
    return graph_.finish_exactly("dot");
  }

 private:
  using Group = std::vector<Node>;
  struct Subgraph {
    std::uint64_t number;
    Group nodes;
  };
  static constexpr int deepest = 100;

  static void drop_repeats(Group& group) {
    std::sort(group.begin(), group.end());
    group.erase(std::unique(group.begin(), group.end()), group.end());
  }

  // Returns the nodes that it names.
  Group read_body(int depth) {
    if (depth > deepest) throw InputError("subgraphs are nested deeper than the limit of 100");
    Group all;
    for (tokens_.expect("{"); !tokens_.take_if("}");) {
      if (tokens_.take_if(";")) continue;
      if (!tokens_.take_if("graph") && !tokens_.take_if("node") && !tokens_.take_if("edge")) read_chain(depth, all);
      skip_attributes();
      if (depth == 0) all.clear();
      if (all.size() > 2 * std::size_t{graph_.labels.size()}) drop_repeats(all);
    }
    drop_repeats(all);
    return all;
  }

  void read_chain(int depth, Group& all) {
    Group earlier;
    do {
      const Group next = read_group(depth, !earlier.empty());
      for (const Node from : earlier) {
        for (const Node to : next) graph_.edges.add(from, to);
      }
      all.insert(all.end(), next.begin(), next.end());
      earlier = next;
    } while (tokens_.take_if("--"));
  }

  Group read_subgraph(std::uint64_t number, int depth) {
    const std::uint64_t parent = std::exchange(subgraph_, number);
    Group nodes = read_body(depth + 1);
    subgraph_ = parent;
    return nodes;
  }

  // A name that comes again in the same parent stands for all the nodes that it has had.
  Group read_named_subgraph(int depth, bool follows_an_edge) {
    const std::string name = tokens_.take_name();
    const auto [entry, is_new] = named_subgraphs_.try_emplace({subgraph_, name}, Subgraph{++subgraph_count_, {}});
    Group& nodes = entry->second.nodes;
    if (!tokens_.is_at("{")) {
      if (is_new) throw InputError("the subgraph " + quote(name) + " has no body, here or before");
      return nodes;
    }
    Group more = read_subgraph(entry->second.number, depth);
    kept_bytes_ += 200 + name.size() + 2 * more.size() * sizeof(Node);
    require_memory("the subgraphs up to here", static_cast<double>(kept_bytes_));
    nodes.insert(nodes.end(), more.begin(), more.end());
    // A file may open one subgraph again for each node, so all its nodes are handed out only for an edge.
    if (!follows_an_edge && !tokens_.is_at("--")) return more;
    drop_repeats(nodes);
    return nodes;
  }

  Group read_group(int depth, bool follows_an_edge) {
    if (tokens_.take_if("subgraph") && tokens_.is_at_name()) return read_named_subgraph(depth, follows_an_edge);
    if (tokens_.is_at("{")) return read_subgraph(++subgraph_count_, depth);
    Group group;
    do {
      const std::string name = tokens_.take_name();
      if (tokens_.take_if("=")) {
        tokens_.take_name();  // An attribute of the graph.
        break;
      }
      while (tokens_.take_if(":")) tokens_.take_name();
      group.push_back(graph_.node_of_any_name(name));
    } while (tokens_.take_if(","));
    return group;
  }

  void skip_attributes() {
    while (tokens_.take_if("[")) {
      while (!tokens_.take_if("]")) {
        if (!tokens_.take_if(",") && !tokens_.take_if(";") && !tokens_.take_if("=")) tokens_.take_name();
      }
    }
  }

  DotTokens tokens_;
  NamedGraph graph_;
  /// The one that is being read, or 0 for the graph; and the named ones, by their parent and their name.
  std::uint64_t subgraph_ = 0, subgraph_count_ = 0;
  std::map<std::pair<std::uint64_t, std::string>, Subgraph> named_subgraphs_;
  std::uint64_t kept_bytes_ = 0;
};

}  // namespace

LabelledGraph read_dot(LineReader& lines) {
  return at_line(lines, [&] { return DotParser(lines).parse(); });
}

}  // namespace ella::detail
