#pragma once

#include <string>

#include "ella/results/row.hpp"

namespace ella::detail {

/// Appends rows as they finish. However the run ends, the file holds whole rows.
class ResultWriter {
 public:
  enum class IfExists { refuse, overwrite, resume };

  /// "-" is standard output.
  ResultWriter(std::string path, IfExists if_exists);
  ResultWriter(const ResultWriter&) = delete;
  ResultWriter& operator=(const ResultWriter&) = delete;
  ~ResultWriter();

  /// On resuming, what the file held.
  const Rows& earlier_rows() const { return earlier_; }
  void write(const Row& row) { append(format_row(row)); }

 private:
  bool take_earlier_rows();
  void append(const std::string& line);

  std::string path_;
  int file_ = -1;
  Rows earlier_;
};

}  // namespace ella::detail
