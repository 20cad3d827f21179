#include "ella/inputs/formats/rows/operations.hpp"

#include "ella/inputs/base/text/archive.hpp"
#include "ella/inputs/formats/rows/columns.hpp"
#include "ella/inputs/formats/rows/shape.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t most_searched_columns = 16;

SpelledOperation operation_named(std::string word) {
  for (const char* filler : {"edge", "_", "-", " "}) word = replace_all(word, filler, "");
  if (is_among(word, {"add", "added", "addition", "insert", "inserted", "insertion", "ins", "create", "created", "new",
                      "link", "connect", "follow", "friend", "addlink"}))
    return {Operation::insertion, Spelling::word};
  if (is_among(word, {"delete", "deleted", "deletion", "del", "remove", "removed", "removal", "rem", "rm", "erase",
                      "erased", "erasure", "drop", "unlink", "disconnect", "unfollow", "unfriend", "removelink"}))
    return {Operation::erasure, Spelling::word};
  if (is_among(word, {"true", "up", "on", "open", "start", "begin", "join"})) return {Operation::insertion};
  if (is_among(word, {"false", "down", "off", "close", "end", "stop", "leave"})) return {Operation::erasure};
  return {};
}

// The names in the row above the data, or else in the last comment.
Names names_above(const SampledRows& rows, std::size_t first_row, const Declarations& declared) {
  if (first_row > 0 && rows[first_row - 1].size() >= 3) return rows[first_row - 1].cells;
  const Names names = declared.names_in_last_comment();
  return names.size() == rows[first_row].size() ? names : Names();
}

// What a column would do to the edges, if it held operations.
struct Replay {
  std::size_t insertions = 0, erasures = 0;
  /// Erasures of an edge that is there, and insertions of one.
  std::size_t undone = 0, repeated = 0;

  template <class Meaning>
  Replay(const SampledRows& rows, std::size_t column, Ends ends, const Meaning& meaning) {
    std::set<std::pair<std::string, std::string>> edges;
    for (const SampledRow& row : rows) {
      if (row.size() <= std::max({column, ends[0], ends[1]})) continue;
      const std::pair<std::string, std::string> edge = std::minmax(row[ends[0]], row[ends[1]]);
      const Operation operation = meaning(row[column]);
      if (operation == Operation::insertion) ++insertions, repeated += edges.insert(edge).second ? 0 : 1;
      if (operation == Operation::erasure) ++erasures, undone += edges.erase(edge);
    }
  }

  bool undoes_most() const { return erasures > 0 && 5 * undone >= 4 * erasures; }
};

enum class Certainty { none, doubtful, sure };

class OperationSearch {
 public:
  OperationSearch(const RowSample& sample, const Declarations& declared, std::size_t column, const Columns& taken)
      : found_(operations_in_column(sample.rows, column)),
        column_(column),
        rows_(sample.rows.begin() + static_cast<std::ptrdiff_t>(found_.first_row), sample.rows.end()),
        is_whole_(sample.is_whole),
        declared_(declared),
        names_(names_above(sample.rows, found_.first_row, declared)),
        name_(column < names_.size() ? plain_names(names_)[column] : ""),
        ends_(find_named_ends(names_).value_or(likely_ends(rows_, column, taken))),
        replay_(rows_, column, ends_, [](const std::string& cell) { return operation_in(cell).operation; }) {}

  std::optional<OperationColumn> judge(bool is_seq) {
    if (column_ == ends_[0] || column_ == ends_[1]) return std::nullopt;
    const Certainty certainty = is_named() ? Certainty::sure : by_cells(is_seq);
    if (certainty == Certainty::none) return std::nullopt;
    found_.is_sure = certainty == Certainty::sure;
    found_.rules_out_a_graph = rules_out_a_graph(is_seq);
    return found_;
  }

 private:
  std::size_t known() const { return replay_.insertions + replay_.erasures; }
  bool is_mostly_known() const { return 2 * known() > rows_.size(); }
  bool is_named() const {
    return is_mostly_known() && (names_operations(name_) || (column_ == 2 && declared_.konect_weights == "dynamic"));
  }
  bool has(const char* cell) const { return labels_in(rows_, column_).count(cell) != 0; }
  /// Where an end would stand otherwise: first, or after a time or an index.
  bool leads() const {
    return !find_named_ends(names_) && !declared_.is_konect &&
           (column_ == 0 || (column_ == 1 && usual_width(rows_) > 3 &&
                             (never_falls(rows_, 0) || column_holds(rows_, 0, is_calendar_time))));
  }

  Certainty by_cells(bool is_seq) const {
    if (names_values(name_)) return Certainty::none;
    if (name_ == "sign" && column_ > 0) return replay_.undoes_most() ? Certainty::doubtful : Certainty::none;
    if (found_.spelling == Spelling::word) return by_words();
    if (!is_mostly_known()) return alternates() ? Certainty::doubtful : Certainty::none;
    if (found_.spelling == Spelling::sign) return by_signs();
    if (found_.spelling == Spelling::number && (has("-1") || has("+1"))) return by_signed_ones();
    if (leads() && found_.spelling == Spelling::number)
      return column_ == 0 && (is_seq || declared_.has_bare_counts) ? Certainty::sure : by_leading_digits();
    if (leads() && found_.spelling == Spelling::letter) return by_leading_letters();
    if (column_ < 2 && names_.empty()) return Certainty::none;
    if (found_.spelling == Spelling::letter)
      return known() == rows_.size() && replay_.undone > 0 ? Certainty::doubtful : Certainty::none;
    const bool is_tidy =
        2 * replay_.repeated <= replay_.insertions && (replay_.undone > 1 || found_.spelling != Spelling::number);
    return replay_.undoes_most() && (is_tidy || replay_.undone >= 10) ? Certainty::doubtful : Certainty::none;
  }

  // Words such as `follow` and `link` are also kinds of edge.
  Certainty by_words() const {
    if (replay_.erasures == 0) return known() == rows_.size() ? Certainty::sure : Certainty::none;
    return is_mostly_known()                 ? Certainty::sure
           : column_ >= 2 || !names_.empty() ? Certainty::doubtful
                                             : Certainty::none;
  }

  // A dash may also be an arrow, or stand for a missing value.
  Certainty by_signs() const {
    if (column_ == 0 || replay_.insertions > 0 || leads()) return Certainty::sure;
    return known() == rows_.size() ? Certainty::doubtful : Certainty::none;
  }

  Certainty by_signed_ones() const {
    if (10 * known() < 9 * rows_.size() || has("0")) return Certainty::none;
    if (leads()) return Certainty::sure;
    if (column_ < 2 && names_.empty()) return Certainty::none;
    if (declared_.is_konect && column_ == 2 && !declared_.konect_weights.empty())
      return is_among(declared_.konect_weights, {"unweighted", "positive"}) ? Certainty::sure : Certainty::none;
    return replay_.erasures > 0 && known() == rows_.size() ? Certainty::doubtful : Certainty::none;
  }

  bool could_lead_two_ends() const {
    const LabelSet second_ends = labels_in(rows_, ends_[1]);
    return 10 * known() >= 9 * rows_.size() && are_of_one_kind(rows_, ends_[0], ends_[1]) &&
           second_ends.count("+1") + second_ends.count("-1") == 0 &&
           (!column_holds(rows_, ends_[1], is_calendar_time) || column_holds(rows_, ends_[0], is_calendar_time));
  }

  // Under a name that does not speak for operations, only an erasure does.
  Certainty by_leading_letters() const {
    return could_lead_two_ends() && (names_.empty() || replay_.undone > 0) ? Certainty::sure : Certainty::none;
  }

  // `1 u v`, or an edge of the node 1 and its time.
  Certainty by_leading_digits() const {
    if (!could_lead_two_ends()) return Certainty::none;
    const bool is_in_order = never_falls(rows_, ends_[1]);
    if (2 * replay_.undone > replay_.erasures) return is_in_order ? Certainty::doubtful : Certainty::sure;
    if (known() < rows_.size() || is_in_order || !names_.empty() ||
        largest_in(rows_, ends_[1]) > 4 * largest_in(rows_, ends_[0]) + 10)
      return Certainty::none;
    const bool has_later_times = rises(rows_, usual_width(rows_) - 1) && usual_width(rows_) - 1 > ends_[1];
    if (has_later_times) return has_more_edges_after_it() ? Certainty::doubtful : Certainty::none;
    return rows_.size() >= 20 && has_more_edges_after_it() ? Certainty::sure : Certainty::doubtful;
  }

  // A hub's edges with their weights would not repeat.
  bool has_more_edges_after_it() const {
    return count_edges(rows_, ends_[0], ends_[1]) > count_edges(rows_, column_, ends_[0]);
  }

  // Two words that ella does not know, of which the second always ends what the first began.
  bool alternates() const {
    if (labels_in(rows_, column_).size() != 2 || rows_[0].size() <= column_ || (column_ < 2 && names_.empty()))
      return false;
    const Replay replay(rows_, column_, ends_, [&](const std::string& cell) {
      return cell == rows_[0][column_] ? Operation::insertion : Operation::erasure;
    });
    return replay.undone >= 3 && replay.undone == replay.erasures && replay.repeated == 0 &&
           !parse_moment(rows_[0][column_]);
  }

  // A signed graph has + and - too, but its negative edges are edges of their own.
  bool rules_out_a_graph(bool is_seq) const {
    if (found_.is_sure && leads() && names_.empty()) {
      return found_.spelling <= Spelling::word || is_seq || replay_.undone > 0 ||
             (has_more_edges_after_it() && column_holds(rows_, ends_[0], parse_unsigned));
    }
    if (is_named()) return replay_.erasures > 0 || !is_whole_;
    if (found_.spelling == Spelling::word) return found_.is_sure && replay_.erasures > 0;
    return replay_.undone >= 2 && replay_.undone == replay_.erasures && replay_.repeated == 0;
  }

  OperationColumn found_;
  std::size_t column_;
  /// Without titles and header.
  SampledRows rows_;
  bool is_whole_;
  const Declarations& declared_;
  Names names_;
  std::string name_;
  Ends ends_;
  Replay replay_;
};

// A quick look, which rules out the columns of nodes, weights and times.
bool may_hold_operations(const SampledRows& rows, std::size_t column) {
  const auto is_operation = [](const std::string& cell) { return operation_in(cell).operation != Operation::none; };
  const auto is_number = [](const std::string& cell) { return !cell.empty() && cell[0] >= '0' && cell[0] <= '9'; };
  return rows.size() <= 2 * most_title_rows || column_holds(rows, column, is_operation) ||
         !column_holds(rows, column, is_number);
}

// As in SocioPatterns' `t i j`. Nodes may have numbers as large as times, but then the other end has too.
bool has_leading_times(const SampledRows& rows, const Columns& free) {
  if (!column_holds(rows, free[0], is_calendar_time) || free[2] >= usual_width(rows)) return false;
  if (column_holds(rows, free[0], is_iso_date)) return true;
  const auto could_be_ends = [&](const SampledRow& row) {
    return row.size() <= free[2] ||
           (!is_calendar_time(row[free[1]]) && (parse_whole(row[free[2]]) || !parse_real(row[free[2]])));
  };
  if (!holds_for_all(rows, could_be_ends)) return false;
  for (std::size_t column = free[1]; column < std::min(usual_width(rows), most_searched_columns); ++column) {
    if (column_holds(rows, column, is_calendar_time)) return false;
  }
  return are_of_one_kind(rows, free[1], free[2]) &&
         (never_falls(rows, free[0]) ||
          (!never_falls(rows, free[2]) && overlap(labels_in(rows, free[1]), labels_in(rows, free[2])) > 0));
}

}  // namespace

SpelledOperation operation_in(std::string_view cell) {
  if (starts_with(cell, "'")) cell.remove_prefix(1);
  if (cell.size() == 1) {
    const char letter = lower(cell)[0];
    const Spelling spelling = letter == '+' || letter == '-' ? Spelling::sign
                              : letter < 'a'                 ? Spelling::number
                                                             : Spelling::letter;
    if (letter == '+' || letter == '1' || letter == 'a' || letter == 'i') return {Operation::insertion, spelling};
    if (letter == '-' || letter == '0' || letter == 'd' || letter == 'r') return {Operation::erasure, spelling};
    return {};
  }
  if (cell == "\xE2\x88\x92") return {Operation::erasure, Spelling::sign};  // Unicode's minus.
  if (is_among(cell, {"+1", "1.0", "+1.0"})) return {Operation::insertion, Spelling::number};
  if (is_among(cell, {"-1", "-1.0", "0.0"})) return {Operation::erasure, Spelling::number};
  return cell.empty() || cell[0] < 'A' || cell.size() > 20 ? SpelledOperation{} : operation_named(lower(cell));
}

OperationColumn operations_in_column(const SampledRows& rows, std::size_t column) {
  OperationColumn found{column};
  std::array<std::size_t, 5> counts{};
  const auto cell_of = [&](const SampledRow& row) {
    return row.size() > std::max<std::size_t>(column, 2) ? operation_in(row[column]) : SpelledOperation{};
  };
  for (const SampledRow& row : rows) {
    if (const SpelledOperation cell = cell_of(row); cell.operation != Operation::none)
      ++counts[static_cast<std::size_t>(cell.spelling)];
  }
  const auto commonest = std::max_element(counts.begin(), counts.end());
  if (*commonest > 0) found.spelling = static_cast<Spelling>(commonest - counts.begin());
  // Of the rows that are as wide as the data, only a title and the header can be none.
  const std::size_t width = usual_width(rows);
  for (std::size_t k = 0, wide_rows = 0; k + 1 < std::min(rows.size(), most_title_rows); ++k) {
    const Names& cells = rows[k].cells;
    if (cell_of(rows[k]).operation != Operation::none ||
        (cells.size() >= 3 && std::count_if(cells.begin(), cells.end(), parse_moment) >= 2))
      break;
    const bool has_names =
        find_named_ends(cells) || (cells.size() > column && names_operations(plain_names(cells)[column]));
    wide_rows += cells.size() == width ? 1 : 0;
    if (has_names || (cell_of(rows[k + 1]).operation != Operation::none && wide_rows <= 2 && found.first_row == 0))
      found.first_row = k + 1;
    if (has_names && cells.size() >= 3) break;
  }
  return found;
}

std::optional<OperationColumn> find_operation_column(const RowSample& sample, const Declarations& declared,
                                                     const std::string& file_name, const Columns& taken) {
  const bool is_seq = ends_with(lower(without_compression(file_name)), ".seq");
  const std::size_t width = std::max(usual_width(sample.rows), sample.rows.empty() ? 0 : sample.rows[0].size());
  std::optional<OperationColumn> best;
  for (std::size_t column = 0; width >= 3 && column < std::min(width, most_searched_columns); ++column) {
    if (has_column(taken, column) || !may_hold_operations(sample.rows, column)) continue;
    const std::optional<OperationColumn> found = OperationSearch(sample, declared, column, taken).judge(is_seq);
    const auto rank = [](const OperationColumn& each) { return std::pair(!each.is_sure, each.spelling); };
    if (found && (!best || rank(*found) < rank(*best))) best = found;
  }
  return best;
}

Ends likely_ends(const SampledRows& rows, std::optional<std::size_t> operations, Columns taken) {
  if (operations) taken.push_back(*operations);
  const SampledRows later(rows.begin() + static_cast<std::ptrdiff_t>(rows.size() / 2), rows.end());
  if (operations == 1U && usual_width(rows) > 3) taken.push_back(0);
  if (operations != 1U && has_arrows(later)) taken.push_back(1);
  for (std::size_t column = 1; column < std::min(usual_width(rows), most_searched_columns); ++column) {
    if (!column_holds(rows, column, is_clock) || !column_holds(rows, column - 1, is_iso_date)) continue;
    taken.push_back(column);
    if (column_holds(rows, column + 1, follows_a_clock)) taken.push_back(column + 1);
  }
  Columns free;
  for (std::size_t column = 0; free.size() < 3; ++column) {
    if (!has_column(taken, column)) free.push_back(column);
  }
  return has_leading_times(rows, free) ? Ends{free[1], free[2]} : Ends{free[0], free[1]};
}

}  // namespace ella::detail
