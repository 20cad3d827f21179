// The rows of a stream of changes, each as soon as it has arrived.
#pragma once

#include "ella/inputs/base/text/live_lines.hpp"
#include "ella/inputs/formats/changes/change_layout.hpp"

namespace ella::detail {

class ChangeRows {
 public:
  /// A path, or "-". Nothing is waited for yet.
  ChangeRows(const std::string& path, ChangeOptions options, const std::function<bool()>& should_stop);

  /// Throws InputError with the line and the cause.
  bool next(ChangeRow& change);

  bool is_pipe() const { return is_pipe_; }
  const LiveLines& lines() const { return lines_; }
  /// These two are known once a row has been read.
  const ChangeLayout& layout() const { return *layout_; }
  /// For a time that goes back: another reading of the rows, under which it is no time.
  std::string advice_on_order() const;

 private:
  void find_layout();
  bool read_plain_line(std::string_view line, ChangeRow& change);
  bool split_row(std::string_view line);
  void read_cells(ChangeRow& change);
  void require_usual_width(bool is_insertion);
  void require_no_erasure(const ChangeRow& change);
  void read_label(std::size_t column, std::string& label) const;
  void look_again(bool has_ended);

  ChangeOptions options_;
  bool is_pipe_;
  LiveLines lines_;
  std::optional<ChangeLayout> layout_;
  std::size_t needed_cells_ = 0;
  bool has_plain_signs_ = false;
  bool watches_for_erasures_ = false;
  Names cells_;
  /// Of the first erasure and the first insertion.
  std::array<std::size_t, 2> widths_{};
  std::optional<Moment> last_time_;

  /// A pipe is answered from its first row. Its lines are kept until they make a whole sample, and judged again.
  std::optional<std::string> head_;
  std::size_t rows_ = 0;
  int looks_for_erasures_ = 0;
};

}  // namespace ella::detail
