// GraphML, as a stream of elements from Expat. Only the ids of nodes and the ends of edges are read.
#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/readers.hpp"

#ifdef ELLA_HAS_EXPAT

#include <expat.h>

#include <algorithm>
#include <array>
#include <exception>

#include "ella/inputs/base/text/legacy_encoding.hpp"

namespace ella::detail {
namespace {

std::uint64_t current_line(XML_Parser parser) {
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
  return XML_GetCurrentLineNumber64(parser);
#else
  return XML_GetCurrentLineNumber(parser);
#endif
}

class GraphmlParser {
 public:
  explicit GraphmlParser(LineReader& lines)
      : lines_(lines), encoding_name_(encoding_of(lines.block())), parser_(XML_ParserCreate("UTF-8"), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    if (!encoding_name_.empty()) encoding_ = LegacyEncoding::named(encoding_name_);
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          guarded(self, [=](GraphmlParser& own) { own.open(name, attributes); });
        },
        [](void* self, const char* /*name*/) { guarded(self, [](GraphmlParser& own) { own.close(); }); });
    XML_SetEntityDeclHandler(parser_.get(), [](void* self, const char*, int, const char*, int, const char*, const char*,
                                               const char*, const char*) {
      guarded(self, [](GraphmlParser&) { throw InputError("it defines entities, which could expand without limit"); });
    });
    watch_for_outside_entities();
  }

  LabelledGraph parse() {
    for (bool is_last = false; !is_last;) {
      const std::string_view block = lines_.block();
      is_last = block.empty();
      const std::string_view text = in_utf8(block);
      if (XML_Parse(parser_.get(), text.data(), static_cast<int>(text.size()), is_last ? 1 : 0) != XML_STATUS_OK) {
        if (fault_) std::rethrow_exception(fault_);
        throw here(std::string("not valid XML: ") + XML_ErrorString(XML_GetErrorCode(parser_.get())) +
                   (is_last ? "; is it truncated?" : hint_at_unknown_encoding()));
      }
      lines_.skip_block(static_cast<std::uint64_t>(std::count(block.begin(), block.end(), '\n')));
    }
    if (graphs_ == 0) lines_.fail("there is no element 'graph'");
    return graph_.finish_exactly("graphml");
  }

 private:
  static constexpr int deepest = 200;

  // Empty for UTF-8. The text layer has made that of UTF-16, whatever the file declares, and so may an editor.
  static std::string encoding_of(std::string_view text) {
    std::string_view declaration = text.substr(0, std::min<std::size_t>(text.find("?>"), 200));
    const std::size_t key = declaration.find("encoding");
    const std::size_t start = declaration.find_first_of("\"'", key);
    if (start == std::string_view::npos) return "";
    declaration.remove_prefix(start + 1);
    const std::string name = lower(declaration.substr(0, declaration.find_first_of("\"'")));
    if (starts_with(name, "utf") || name.find("ucs") != std::string::npos || name == "unicode") return "";
    const bool is_ascii = std::all_of(text.begin(), text.end(), [](char c) { return (c & 0x80) == 0; });
    std::string ignored;
    const bool is_utf8 = !is_ascii && name != "iso-8859-1" && LegacyEncoding::named("UTF-8")->convert(text, ignored);
    return is_utf8 || name == "us-ascii" ? "" : name;
  }

  // An unknown encoding is no fault until a character needs it.
  std::string hint_at_unknown_encoding() const {
    if (encoding_ || encoding_name_.empty() || XML_GetErrorCode(parser_.get()) != XML_ERROR_INVALID_TOKEN) return "";
    return "; this system does not know the declared encoding " + quote(encoding_name_) + ", so save the file as UTF-8";
  }

  std::string_view in_utf8(std::string_view block) {
    if (!encoding_) return block;
    if (encoding_->convert(block, converted_)) return converted_;
    const auto lines = static_cast<std::uint64_t>(std::count(converted_.begin(), converted_.end(), '\n'));
    throw InputError(lines_.name(), lines_.line_number() + lines + 1, "a character is not of the declared encoding");
  }

  // If a DTD in another file might define an entity, Expat drops it. In an attribute it does so without a word, so the
  // tags of nodes and edges are then looked at as they were written.
  void watch_for_outside_entities() {
    XML_SetNotStandaloneHandler(parser_.get(), [](void* self) {
      static_cast<GraphmlParser*>(self)->has_outside_dtd_ = true;
      return static_cast<int>(XML_STATUS_OK);
    });
    XML_SetSkippedEntityHandler(parser_.get(), [](void* self, const char* name, int /*is_parameter*/) {
      guarded(self, [=](GraphmlParser& own) {
        if (own.data_depth_ == 0) refuse_entity(name);
      });
    });
  }

  void require_known_entities() {
    XML_SetDefaultHandlerExpand(parser_.get(), [](void* self, const char* text, int size) {
      guarded(self, [=](GraphmlParser& own) { own.tag_.append(text, static_cast<std::size_t>(size)); });
    });
    tag_.clear();
    XML_DefaultCurrent(parser_.get());
    XML_SetDefaultHandlerExpand(parser_.get(), nullptr);
    for (std::size_t at = tag_.find('&'); at != std::string::npos; at = tag_.find('&', at + 1)) {
      const std::string name = tag_.substr(at + 1, tag_.find(';', at) - at - 1);
      if (name[0] != '#' && !is_among(name, {"amp", "lt", "gt", "quot", "apos"})) refuse_entity(name);
    }
  }

  [[noreturn]] static void refuse_entity(const std::string& name) {
    throw InputError("the entity " + quote("&" + name + ";") +
                     " belongs to an outside DTD, which ella does not read; write it out, as xmllint --noent does");
  }

  // No exception may pass through Expat, which is C.
  template <class Handle>
  static void guarded(void* self, const Handle& handle) {
    auto& own = *static_cast<GraphmlParser*>(self);
    if (own.fault_) return;
    try {
      handle(own);
    } catch (const InputError& error) {
      own.fault_ = std::make_exception_ptr(own.here(error.what()));
    } catch (...) {
      own.fault_ = std::current_exception();
    }
    if (own.fault_) XML_StopParser(own.parser_.get(), XML_FALSE);
  }

  InputError here(const std::string& cause) const { return {lines_.name(), current_line(parser_.get()), cause}; }

  static std::string attribute(const char** attributes, std::string_view element, std::string_view name) {
    for (; *attributes != nullptr; attributes += 2) {
      if (name == attributes[0]) return attributes[1];
    }
    throw InputError("this " + std::string(element) + " has no " + std::string(name));
  }

  void open(std::string_view name, const char** attributes) {
    if (++depth_ > deepest) throw InputError("elements are nested deeper than the limit of 200");
    if (data_depth_ > 0) return;
    const bool has_prefix = name.find(':') != std::string_view::npos;
    name.remove_prefix(name.find(':') + 1);
    if (name == "data" || name == "key" || name == "desc") data_depth_ = depth_;
    if (name == "graph" && depth_ == 2 && ++graphs_ > 1)
      throw InputError("a second graph; keep each in a file of its own");
    if (name == "hyperedge") throw InputError("a hyperedge, where an edge must have two ends");
    if (name == "locator") throw InputError("a locator, which puts a part of the graph in another file");
    if (!has_prefix && is_graph_[depth_ - 1] && !is_among(name, {"node", "edge", "graph", "data", "key", "desc"}))
      throw InputError("GraphML has no element " + quote(name) + " in a graph");
    is_graph_[depth_] = name == "graph";
    if (name != "node" && name != "edge") return;
    if (has_outside_dtd_) require_known_entities();
    const Node first = graph_.node_of_any_name(attribute(attributes, name, name == "node" ? "id" : "source"));
    if (name == "edge") graph_.edges.add(first, graph_.node_of_any_name(attribute(attributes, name, "target")));
  }

  void close() {
    if (depth_-- == data_depth_) data_depth_ = 0;
  }

  LineReader& lines_;
  std::string encoding_name_;
  std::optional<LegacyEncoding> encoding_;
  std::string converted_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr fault_;
  NamedGraph graph_;
  int depth_ = 0;
  /// Of the element whose content is a user's own, or 0.
  int data_depth_ = 0;
  int graphs_ = 0;
  /// For the open element of each depth.
  std::array<bool, deepest + 1> is_graph_{};
  bool has_outside_dtd_ = false;
  std::string tag_;
};

}  // namespace

bool has_graphml_support() { return true; }

LabelledGraph read_graphml(LineReader& lines) {
  return at_line(lines, [&] { return GraphmlParser(lines).parse(); });
}

}  // namespace ella::detail

#else

namespace ella::detail {

bool has_graphml_support() { return false; }

LabelledGraph read_graphml(LineReader& lines) {
  lines.fail("this is GraphML, and this ella was built without Expat; install libexpat1-dev and build again");
}

}  // namespace ella::detail

#endif
