// GraphML, as a stream of elements from Expat. Only the ids of nodes and the ends of edges are read.
#include "ella/inputs/formats/named_graph.hpp"
#include "ella/inputs/formats/readers.hpp"

#ifdef ELLA_HAS_EXPAT

#include <expat.h>

#include <algorithm>
#include <exception>

namespace ella::detail {
namespace {

class GraphmlParser {
 public:
  explicit GraphmlParser(LineReader& lines)
      : lines_(lines), parser_(XML_ParserCreate(encoding_of(lines.block())), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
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
  }

  LabelledGraph parse() {
    for (bool is_last = false; !is_last;) {
      const std::string_view block = lines_.block();
      is_last = block.empty();
      if (XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()), is_last ? 1 : 0) != XML_STATUS_OK) {
        if (fault_) std::rethrow_exception(fault_);
        throw here(std::string("not valid XML: ") + XML_ErrorString(XML_GetErrorCode(parser_.get())) +
                   (is_last ? "; is it truncated?" : ""));
      }
      lines_.skip_block(static_cast<std::uint64_t>(std::count(block.begin(), block.end(), '\n')));
    }
    if (graphs_ == 0) lines_.fail("there is no element 'graph'");
    return graph_.finish("graphml");
  }

 private:
  static constexpr int deepest = 200;

  // The text layer has made UTF-8 of UTF-16, whatever the file declares. It passes Latin-1 through.
  static const char* encoding_of(std::string_view text) {
    return text.substr(0, 100).find("8859-1") == std::string_view::npos ? "UTF-8" : nullptr;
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

  InputError here(const std::string& cause) const {
    return {lines_.name(), XML_GetCurrentLineNumber(parser_.get()), cause};
  }

  static std::string attribute(const char** attributes, std::string_view element, std::string_view name) {
    for (; *attributes != nullptr; attributes += 2) {
      if (name == attributes[0]) return attributes[1];
    }
    throw InputError("this " + std::string(element) + " has no " + std::string(name));
  }

  void open(std::string_view name, const char** attributes) {
    if (++depth_ > deepest) throw InputError("elements are nested deeper than the limit of 200");
    if (data_depth_ > 0) return;
    name.remove_prefix(name.find(':') + 1);
    if (name == "data" || name == "key") data_depth_ = depth_;
    if (name == "graph" && depth_ == 2 && ++graphs_ > 1)
      throw InputError("a second graph; keep each in a file of its own");
    if (name == "hyperedge") throw InputError("a hyperedge, where an edge must have two ends");
    if (name == "node") graph_.node(attribute(attributes, name, "id"));
    if (name == "edge") graph_.add_edge(attribute(attributes, name, "source"), attribute(attributes, name, "target"));
  }

  void close() {
    if (depth_-- == data_depth_) data_depth_ = 0;
  }

  LineReader& lines_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr fault_;
  NamedGraph graph_;
  int depth_ = 0;
  /// Of the element whose content is a user's own, or 0.
  int data_depth_ = 0;
  int graphs_ = 0;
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
