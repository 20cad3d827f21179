#include <cstdlib>

#include "ella/inputs/formats/readers.hpp"
#include "fuzz.hpp"

using namespace ella;
using namespace ella::detail;

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const char* name : {"g", "g.graph", "g.mtx"}) {
    feed(data, size, name, [](ByteSource& source) {
      const LabelledGraph read = read_graph(source);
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
