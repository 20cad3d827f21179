// Changes put in the order of their times. All but the last few wait in a temporary file, in sorted runs.
#pragma once

#include <cstdio>
#include <memory>
#include <vector>

#include "ella/inputs/formats/changes/change_options.hpp"

namespace ella::detail {

class SortedChanges {
 public:
  explicit SortedChanges(std::size_t run_bytes = std::size_t{16} << 20) : run_bytes_(run_bytes) {}

  /// Throws InputError if the temporary file cannot be written.
  void add(ChangeRow change);
  /// After the last `add`. Changes of one time keep their order.
  bool next(ChangeRow& change);

 private:
  struct Run {
    /// What is left of it in the file.
    std::uint64_t begin, end;
    std::string bytes{};
    std::size_t used = 0;
    ChangeRow first{};
  };

  void sort_held();
  void write_run();
  void take(Run& run, void* destination, std::size_t count) const;
  /// Reads the run's next change, if it has one, and puts the run on the heap.
  void advance(std::size_t run);
  bool is_later(std::size_t run, std::size_t other) const;

  std::size_t run_bytes_;
  std::vector<ChangeRow> held_;
  std::size_t held_bytes_ = 0, held_used_ = 0;
  bool is_merging_ = false;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::vector<Run> runs_;
  std::vector<std::size_t> heap_;
};

}  // namespace ella::detail
