#include "ella/inputs/formats/changes/change_rows.hpp"

#include <fmt/format.h>

#include <cctype>

#include "ella/inputs/formats/changes/first_change.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t most_head_bytes = 1 << 20;

OwnedSource open_changes(const std::string& path, const std::string& member, const std::function<bool()>& should_stop) {
  if (LiveLines::is_pipe(path)) return LiveLines::open_pipe(path, should_stop);
  try {
    return open_file_or_member(path, member);
  } catch (const InputError& error) {
    throw InputError(with_flags_of_changes(error.what()));
  }
}

// So that a row which goes on over several lines is kept whole.
struct KeptLines {
  LiveLines& lines;
  std::optional<std::string>& kept;

  bool next(std::string_view& line) const {
    if (!lines.next(line)) return false;
    if (kept) kept->append(line) += '\n';
    return true;
  }
  const std::string& name() const { return lines.name(); }
  std::uint64_t line_number() const { return lines.line_number(); }
};

}  // namespace

ChangeRows::ChangeRows(const std::string& path, ChangeOptions options, const std::function<bool()>& should_stop)
    : options_(std::move(options)),
      is_pipe_(LiveLines::is_pipe(path)),
      lines_(open_changes(path, options_.table.member, should_stop), should_stop) {}

void ChangeRows::find_layout() {
  // Comments without end are let go, and blank lines keep the numbers of those after them right.
  const auto head = [&] {
    return std::string(std::min(lines_.line_number(), std::uint64_t{most_head_bytes}), '\n').append(lines_.arrived());
  };
  for (std::string_view line; lines_.wait_for_more();) {
    const bool is_full = lines_.arrived().size() >= most_head_bytes;
    if (!has_only_comments(lines_.arrived(), options_.table)) {
      if (is_full || (is_pipe_ && has_a_change(head(), options_.table))) break;
    } else if (is_full) {
      while (!lines_.arrived().empty() && lines_.next(line)) {
      }
    }
  }
  const std::string text = head();
  const std::uint64_t lost_lines =
      lines_.line_number() - std::min(lines_.line_number(), std::uint64_t{most_head_bytes});
  layout_ = find_change_layout(lines_.name(), text, lines_.has_ended(), options_);
  const Ends ends = layout_->table.ends;
  Columns used = layout_->times ? layout_->times->columns() : Columns();
  used.insert(used.end(), {ends[0], ends[1], layout_->operations ? layout_->operations->column : 0});
  needed_cells_ = 1 + *std::max_element(used.begin(), used.end());
  watches_for_erasures_ = !layout_->operations && keyword(options_.operation_column) != "none";
  const bool has_signs_first =
      layout_->operations && layout_->operations->column == 0 && layout_->operations->spelling == Spelling::sign;
  has_plain_signs_ =
      has_signs_first && needed_cells_ == 3 && ends == Ends{1, 2} && layout_->table.dialect.has_leading_signs;
  const bool is_settled =
      layout_->sampled_rows >= most_sampled_rows || lines_.has_ended() || (has_signs_first && !options_.window);
  if (is_pipe_ && !is_settled && lines_.line_number() == 0) head_.emplace();
  KeptLines kept{lines_, head_};
  for (std::string_view line; lines_.line_number() < lost_lines + layout_->leading_lines && kept.next(line);) {
  }
}

bool ChangeRows::next(ChangeRow& change) {
  if (!layout_) find_layout();
  KeptLines kept{lines_, head_};
  for (std::string_view line; kept.next(line);) {
    if (has_plain_signs_ && read_plain_line(line, change)) return true;
    if (!split_row(line)) continue;
    try {
      read_cells(change);
    } catch (const InputError& error) {
      lines_.fail(error.what());
    }
    constexpr std::size_t rows_at_first_look = 50;
    if (++rows_ == rows_at_first_look || rows_ == most_sampled_rows) look_again(false);
    if (watches_for_erasures_ && cells_.size() >= 3) require_no_erasure(change);
    if (head_ && (rows_ == most_sampled_rows || head_->size() > most_head_bytes)) head_.reset();
    return true;
  }
  if (!lines_.should_stop()) look_again(true);
  head_.reset();
  return false;
}

// Just "+ 12 34", as most lines are. This is several times faster than splitting them.
bool ChangeRows::read_plain_line(std::string_view line, ChangeRow& change) {
  if (line.size() < 2 || (line[0] != '+' && line[0] != '-') || line[1] != ' ' || widths_[line[0] == '+'] != 3)
    return false;
  const auto is_number = [](std::string_view word) {
    return !word.empty() && std::all_of(word.begin(), word.end(), [](char c) { return c >= '0' && c <= '9'; });
  };
  const std::size_t gap = line.rfind(' ');
  if (gap < 2 || !is_number(line.substr(2, gap - 2)) || !is_number(line.substr(gap + 1))) return false;
  change = {std::string(line.substr(2, gap - 2)), std::string(line.substr(gap + 1)), line[0] == '+'};
  return true;
}

// False for a line that holds no change. Files that were joined repeat their header.
bool ChangeRows::split_row(std::string_view line) {
  const Dialect& dialect = layout_->table.dialect;
  const bool begins_plainly =
      !line.empty() && std::isalnum(static_cast<unsigned char>(line[0])) != 0 && !options_.table.comment_marks;
  if (!begins_plainly && dialect.is_comment(line)) return false;
  if (KeptLines kept{lines_, head_}; !dialect.split(line, cells_)) {
    // A pipe must not wait for a quote that may never close, where no header suggests a table of text.
    if (layout_->table.header.empty() && is_pipe_ && lines_.arrived().find('"') == std::string_view::npos)
      lines_.fail("a quote is never closed");
    dialect.complete_row(kept, std::string(line), cells_);
  }
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  return cells_ != layout_->table.header;
}

void ChangeRows::read_label(std::size_t column, std::string& label) const {
  const std::string& cell = cells_[column];
  const bool is_mark = cell.size() == 1 && std::ispunct(static_cast<unsigned char>(cell[0])) != 0 &&
                       (is_among(cell, {"+", "-", "#"}) || (column == 0 && !layout_->operations));
  if (cell.empty()) throw InputError(fmt::format("column {} has no node", column + 1));
  if (is_mark)
    throw InputError(fmt::format("column {} has {}, which is no node, though the first rows have one there", column + 1,
                                 quote(cell)));
  if (cell[0] == '\'') return void(label = unguard_formula(cell));
  label = cell;
}

void ChangeRows::read_cells(ChangeRow& change) {
  const auto row = [&] { return quote(join(cells_, std::string{layout_->table.dialect.separator})); };
  const char* if_header = rows_ == 0 ? "; if that is a title or a header, pass --change-header yes" : "";
  if (cells_.size() < needed_cells_)
    throw InputError(
        fmt::format("expected {}, not {}, in {}{}", counted(needed_cells_, "column"), cells_.size(), row(), if_header));
  change.is_insertion = true;
  if (const auto& operations = layout_->operations) {
    const Operation operation = operation_in(cells_[operations->column]).operation;
    if (operation == Operation::none) {
      throw InputError(fmt::format(
          "expected an operation in column {}, such as + and -, 1 and 0, a and d, or add and remove, not {}{}",
          operations->column + 1, quote(cells_[operations->column]), if_header));
    }
    change.is_insertion = operation == Operation::insertion;
    require_usual_width(change.is_insertion);
  }
  read_label(layout_->table.ends[0], change.from);
  read_label(layout_->table.ends[1], change.to);
  if (change.to[0] == '#' && parse_unsigned(change.from) && layout_->table.dialect.separator == ' ' &&
      layout_->operations)
    throw InputError("expected two nodes before the comment, in " + row());
  change.time = layout_->times ? layout_->times->read(cells_) : 0;
}

// Between blanks, a cell more or less may be a label with a blank in it. Only insertions may have a weight, though.
void ChangeRows::require_usual_width(bool is_insertion) {
  const auto begins_comment = [](const std::string& cell) { return starts_with(cell, "#"); };
  const auto width = static_cast<std::size_t>(
      std::find_if(cells_.begin() + static_cast<std::ptrdiff_t>(needed_cells_), cells_.end(), begins_comment) -
      cells_.begin());
  std::size_t& usual = widths_[is_insertion ? 1 : 0];
  if (usual == 0) usual = width;
  if (width == usual || layout_->table.dialect.separator != ' ' || !options_.table.columns.empty()) return;
  throw InputError(
      fmt::format("this row has {}, and the first of its kind {}. A label with a blank needs quotes; if "
                  "the other cells do not matter, pass --change-columns {},{}",
                  counted(width, "cell"), usual, layout_->table.ends[0] + 1, layout_->table.ends[1] + 1));
}

// The first rows may all have been insertions that did not look like any.
void ChangeRows::require_no_erasure(const ChangeRow& change) {
  const bool goes_back = change.time < std::exchange(last_time_, change.time);
  Columns& suspects = layout_->suspect_columns;
  const Ends ends = layout_->table.ends;
  for (std::size_t column = 0; column < cells_.size(); ++column) {
    const bool is_suspect = !suspects.empty() && has_column(suspects, column);
    const bool is_end = column == ends[0] || column == ends[1];
    // In any other column only a word counts, and in an end only one that stands before a number.
    const bool may_be_word = cells_[column][0] >= 'A' && (!is_end || (column == 0 && cells_[1][0] <= '9'));
    if (!is_suspect && !may_be_word) continue;
    const auto [operation, spelling] = operation_in(cells_[column]);
    if (operation == Operation::none && is_suspect) suspects.erase(std::find(suspects.begin(), suspects.end(), column));
    if (operation != Operation::erasure) continue;
    const bool is_plain_value = cells_[column][0] == '0' || spelling == Spelling::state;
    const bool is_erasure = is_suspect ? (is_end ? goes_back : !is_plain_value) : spelling == Spelling::word;
    if (is_erasure) {
      lines_.fail(
          fmt::format("the rows before were read as insertions, but column {0} now has {1}; pass --op-column {0}, or "
                      "--op-column none if that is no erasure",
                      column + 1, quote(cells_[column])));
    }
    constexpr int most_looks = 20;
    if (is_suspect && ++looks_for_erasures_ <= most_looks) look_again(false);
    if (is_suspect && is_end && looks_for_erasures_ > most_looks) suspects.erase(suspects.begin());
  }
}

std::string ChangeRows::advice_on_order() const {
  return has_column(layout_->suspect_columns, 0) ? ". If column 1 has operations, pass --op-column 1" : "";
}

void ChangeRows::look_again(bool has_ended) {
  if (!head_ || rows_ == 0) return;
  const std::string contradiction = "the rows up to here contradict how the first were read";
  std::optional<ChangeLayout> again;
  try {
    again = find_change_layout(lines_.name(), *head_, has_ended, options_);
  } catch (const InputError& error) {
    const std::string_view cause = std::string_view(error.what()).substr(lines_.name().size());
    lines_.fail(contradiction + std::string(cause.substr(cause.find(": "))));
  }
  if (!layout_->agrees_with(*again)) {
    lines_.fail(
        fmt::format("{}. Now {}. Say which holds with --op-column, --change-columns, --time-column or --change-header",
                    contradiction, again->describe()));
  }
}

}  // namespace ella::detail
