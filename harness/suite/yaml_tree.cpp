#include "ella/harness/suite/yaml_tree.hpp"

#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "ella/inputs/base/error.hpp"
#include "ella/inputs/base/text/line_reader.hpp"
#include "ella/inputs/base/text/words.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t max_yaml_bytes = std::size_t{16} << 20;
constexpr std::size_t max_yaml_depth = 32;
constexpr std::size_t max_yaml_values = 1'000'000;
constexpr std::size_t max_yaml_keys = 100;

class TreeBuilder : public YAML::EventHandler {
 public:
  explicit TreeBuilder(std::string file) : file_(std::move(file)) {}

  YamlNode::Pointer root() const { return root_ ? root_ : std::make_shared<YamlNode>(); }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    open(mark, anchor, YamlNode::Kind::nothing);
    close();
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    open(mark, anchor, YamlNode::Kind::scalar).text = trim(value);
    close();
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) fail(line_of(mark), "an alias inside the value that it names");
    attach(found->second, line_of(mark));
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor, YamlNode::Kind::list);
  }
  void OnSequenceEnd() override { close(); }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open(mark, anchor, YamlNode::Kind::map);
  }
  void OnMapEnd() override {
    merge_keys(*open_.back().node);
    close();
  }

 private:
  struct Subtree {
    std::shared_ptr<YamlNode> node;
    YAML::anchor_t anchor;
    std::size_t values = 1;
    std::size_t depth = 1;
  };

  static std::uint64_t line_of(const YAML::Mark& mark) {
    return static_cast<std::uint64_t>(std::max(mark.line, 0)) + 1;
  }
  [[noreturn]] void fail(std::uint64_t line, const std::string& cause) const { throw InputError(file_, line, cause); }

  YamlNode& open(const YAML::Mark& mark, YAML::anchor_t anchor, YamlNode::Kind kind) {
    if (open_.size() >= max_yaml_depth) fail(line_of(mark), "nested deeper than the limit of 32 levels");
    YamlNode& node = *open_.emplace_back(Subtree{std::make_shared<YamlNode>(), anchor}).node;
    node.kind = kind;
    node.line = line_of(mark);
    return node;
  }

  void close() {
    const Subtree done = open_.back();
    open_.pop_back();
    if (done.anchor != YAML::NullAnchor) anchors_.insert_or_assign(done.anchor, done);
    attach(done, done.node->line);
  }

  void attach(const Subtree& child, std::uint64_t line) {
    if (open_.empty()) {
      if (root_ && child.node->kind != YamlNode::Kind::nothing) fail(line, "a second YAML document; a suite is one");
      if (!root_) root_ = child.node;
      return;
    }
    Subtree& parent = open_.back();
    parent.depth = std::max(parent.depth, child.depth + 1);
    if (parent.depth > max_yaml_depth) fail(line, "aliases nest deeper than the limit of 32 levels");
    if ((parent.values += child.values) > max_yaml_values)
      fail(line, "over the limit of 1000000 values, with aliases expanded");
    YamlNode& node = *parent.node;
    if (node.kind == YamlNode::Kind::list) return node.items.push_back(child.node);
    if (!node.entries.empty() && !node.entries.back().value) {
      node.entries.back().value = child.node;
      return;
    }
    if (child.node->kind != YamlNode::Kind::scalar) fail(line, "a key must be a name");
    const std::string key = replace_all(replace_all(lower(child.node->text), "-", "_"), " ", "_");
    if (node.find(key)) fail(line, "the key " + quote(child.node->text) + " is repeated");
    if (node.entries.size() == max_yaml_keys) fail(line, "over the limit of 100 keys in one map");
    node.entries.push_back({key, line, nullptr});
  }

  // `<<: *defaults` brings in the keys that the map lacks.
  void merge_keys(YamlNode& map) const {
    const YamlNode::Pointer merged = map.find("<<");
    if (!merged) return;
    map.entries.erase(
        std::find_if(map.entries.begin(), map.entries.end(), [](const auto& entry) { return entry.key == "<<"; }));
    for (const YamlNode::Pointer& source : merged->kind == YamlNode::Kind::list ? merged->items : std::vector{merged}) {
      if (source->kind != YamlNode::Kind::map) fail(source->line, "<< takes a map");
      for (const YamlNode::Entry& entry : source->entries) {
        if (!map.find(entry.key) && map.entries.size() <= max_yaml_keys) map.entries.push_back(entry);
      }
    }
  }

  std::string file_;
  std::vector<Subtree> open_;
  std::map<YAML::anchor_t, Subtree> anchors_;
  YamlNode::Pointer root_;
};

// YAML forbids tabs as indentation, but editors put them there.
std::string untabbed(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view line = cut_line(text);
    const std::size_t indent = std::min(line.find_first_not_of(" \t"), line.size());
    result.append(replace_all(std::string(line.substr(0, indent)), "\t", "  ")).append(line.substr(indent)) += '\n';
  }
  return result;
}

}  // namespace

YamlNode::Pointer YamlNode::find(const std::string& key) const {
  const auto found = std::find_if(entries.begin(), entries.end(), [&](const Entry& entry) { return entry.key == key; });
  return found == entries.end() ? nullptr : found->value;
}

YamlNode::Pointer read_yaml(ByteSource& source) {
  std::istringstream text(untabbed(LineReader(source).rest(max_yaml_bytes)));
  TreeBuilder builder(source.name());
  try {
    YAML::Parser parser(text);
    // The count is bounded because yaml-cpp finds empty documents for ever after a stray comma.
    for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
      if (documents == 8)
        throw InputError(source.name(), builder.root()->line, "not valid YAML: a stray comma, or many documents");
    }
  } catch (const YAML::Exception& error) {
    throw InputError(source.name(), static_cast<std::uint64_t>(std::max(error.mark.line, 0)) + 1,
                     "not valid YAML: " + error.msg);
  }
  return builder.root();
}

}  // namespace ella::detail
