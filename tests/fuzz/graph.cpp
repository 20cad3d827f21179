#include <cstdlib>

#include "ella/inputs/base/text/archive.hpp"
#include "ella/inputs/formats/readers.hpp"
#include "fuzz.hpp"

using namespace ella;
using namespace ella::detail;

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const char* name : {"g", "g.graph", "g.mtx", "g.adjlist", "g.g6"}) {
    feed(data, size, name, [&](ByteSource& source) {
      const auto open = [&] {
        return decompressed(std::make_unique<ByteSource>(name, std::string(data, data + size)));
      };
      const LabelledGraph read = is_archive(source) ? read_archived_graph(open) : read_graph(*open());
      if (read.labels.size() != read.graph.nodes()) std::abort();
      for (Node i = 0; i < smaller<Node>(read.graph.nodes(), 1000); ++i) {
        if (read.labels.find(read.labels[i]) != i) std::abort();
        for (const Node j : read.graph.neighbours(i)) {
          if (j == i || !read.graph.neighbours(j).contains(i)) std::abort();
        }
      }
    });
  }
  return 0;
}
