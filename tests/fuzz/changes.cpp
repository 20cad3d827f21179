#include <cstdlib>

#include "ella/inputs/base/scratch_folder.hpp"
#include "ella/inputs/base/text/output_file.hpp"
#include "ella/inputs/formats/changes/change_feed.hpp"

using namespace ella;
using namespace ella::detail;

namespace {

void read_all(const std::string& path, const FeedOptions& options) {
  Labels labels = Labels::consecutive(3, 1);
  ChangeFeed feed(path, options);
  for (EdgeChanges batch; feed.next(labels, batch);) {
    for (const EdgeChange& change : batch) {
      if (labels.find(labels[change.from]) != change.from || labels.find(labels[change.to]) != change.to) std::abort();
    }
  }
}

}  // namespace

// The bytes go through a file, which the reader may open twice.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const ScratchFolder scratch;
  const std::string path = scratch.file("changes");
  write_file(path, std::string(data, data + size));
  for (const FeedOptions& options : {FeedOptions{}, FeedOptions{{{}, "", "", Duration{10}}, 3}}) {
    try {
      read_all(path, options);
    } catch (const InputError& error) {
      if (std::string(error.what()).rfind(path, 0) != 0) throw;
    }
  }
  return 0;
}
