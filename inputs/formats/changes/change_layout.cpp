#include "ella/inputs/formats/changes/change_layout.hpp"

#include <fmt/format.h>

#include "ella/inputs/formats/changes/first_change.hpp"
#include "ella/inputs/formats/rows/columns.hpp"
#include "ella/inputs/formats/rows/doubts.hpp"
#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {
namespace {

bool is_none(const std::string& column) { return keyword(column) == "none"; }

// `p h 1 2` is no line of DIMACS.
bool has_node_called_p(std::string_view text) {
  while (!text.empty()) {
    std::string_view line = cut_line(text);
    if (cut_word(line) == "p") return cut_word(line).size() == 1;
  }
  return false;
}

class ChangeLayoutSearch {
 public:
  ChangeLayoutSearch(LineReader& lines, bool is_whole, const ChangeOptions& options)
      : lines_(lines),
        options_(options),
        sample_(sample_after_comments(lines, options.table, declared_)),
        rows_(sample_.rows) {
    sample_.is_whole = sample_.is_whole && is_whole;
  }

  ChangeLayout find() {
    ReadOptions table = options_.table;
    for (std::string& end : table.columns) end = std::to_string(given_.emplace_back(column_given(end)) + 1);
    const auto optional_column = [&](const std::string& typed) {
      return typed.empty() || is_none(typed) ? std::nullopt : std::optional(given_.emplace_back(column_given(typed)));
    };
    given_time_ = optional_column(options_.time_column);
    const std::optional<OperationColumn> operations = find_operations(optional_column(options_.operation_column));
    const StreamHints hints = hints_for(operations);
    ChangeLayout layout{read_edge_list_layout(lines_, sample_, declared_, table, &hints), operations};
    layout.leading_lines = lines_.line_number();
    const auto is_above = [&](const SampledRow& row) { return row.first_line <= layout.leading_lines; };
    rows_.erase(std::remove_if(rows_.begin(), rows_.end(), is_above), rows_.end());
    layout.sampled_rows = rows_.size();
    if (rows_.empty()) return layout;
    if (layout.table.interaction_column || layout.table.node_column)
      fail("this is a table of Cytoscape or Neo4j; " + convert_it());
    const std::optional<TimeCandidate> time = choose_times(layout);
    if (options_.table.columns.empty() && !find_named_ends(layout.table.column_names))
      require_likely_ends(layout, time);
    if (!operations && !is_none(options_.operation_column)) find_suspects(layout);
    require_rows_to_be_edges(layout.table);
    return layout;
  }

  static std::string convert_it() { return "ella generate FILE -o edges.txt makes a list of its edges"; }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(lines_.name(), rows_.empty() ? 1 : rows_[0].first_line, cause);
  }

  std::size_t column_given(const std::string& typed) const {
    if (const auto number = parse_unsigned(typed)) {
      if (*number > 0 && (rows_.empty() || *number <= *widths_of(rows_).rbegin()))
        return std::min<std::size_t>(*number, most_cells) - 1;
    } else {
      for (std::size_t k = 0; k < std::min(rows_.size(), most_title_rows); ++k) {
        if (const auto column = column_named(rows_[k].cells, typed)) return *column;
      }
      if (const auto column = column_named(declared_.names_in_last_comment(), typed)) return *column;
    }
    fail("there is no column " + quote(typed));
  }

  std::optional<OperationColumn> find_operations(std::optional<std::size_t> given) const {
    if (given) return operations_in_column(rows_, *given);
    if (rows_.empty() || is_none(options_.operation_column)) return std::nullopt;
    const std::optional<OperationColumn> found = find_operation_column(sample_, declared_, lines_.name(), given_);
    if (found && !found->is_sure) ask_about_operations(found->column, rows_[found->first_row].first_line);
    return found;
  }

  [[noreturn]] void ask_about_operations(std::size_t column, std::uint64_t line) const {
    throw InputError(lines_.name(), line,
                     fmt::format("column {0} could hold insertions and erasures, or something else, such as ratings or "
                                 "nodes; pass --op-column {0}, or --op-column none if every row is an insertion",
                                 column + 1));
  }

  StreamHints hints_for(const std::optional<OperationColumn>& operations) const {
    StreamHints hints;
    if (rows_.empty()) return hints;
    const std::optional<std::size_t> operation_column = operations ? std::optional(operations->column) : std::nullopt;
    if (operations) hints.other_columns.push_back(operations->column);
    if (given_time_) hints.other_columns.push_back(*given_time_);
    const SampledRows later(
        rows_.begin() + static_cast<std::ptrdiff_t>(operations ? operations->first_row : rows_.size() / 2),
        rows_.end());
    hints.ends = options_.table.columns.empty() ? likely_ends(later, operation_column, hints.other_columns)
                                                : Ends{given_[0], given_[1]};
    hints.has_operations = operations.has_value();
    Columns taken = hints.other_columns;
    taken.insert(taken.end(), hints.ends.begin(), hints.ends.end());
    std::optional<std::size_t> time = given_time_;
    if (const auto found = time ? std::nullopt : find_time_column(later, {}, taken)) {
      time = found->column;
      if (column_holds(later, *time, is_iso_date)) hints.other_columns.push_back(*time);
    }
    const std::size_t first = operations ? operations->first_row
                              : time     ? first_timed_row(sample_, *time, hints.ends)
                                         : rows_.size();
    if (first < rows_.size()) hints.first_line = rows_[with_malformed_rows(sample_, first, hints.ends)].first_line;
    return hints;
  }

  std::optional<TimeCandidate> choose_times(ChangeLayout& layout) const {
    const Names& names = layout.table.column_names;
    Columns taken(layout.table.ends.begin(), layout.table.ends.end());
    if (layout.operations) taken.push_back(layout.operations->column);
    if (given_time_) taken.push_back(*given_time_);
    if (std::set<std::size_t>(taken.begin(), taken.end()).size() < taken.size())
      fail("the two ends, the operations and the times need a column each");
    std::optional<TimeCandidate> time =
        given_time_ ? TimeCandidate{*given_time_, TimeEvidence::name} : find_time_column(rows_, names, taken);
    if (time && !given_time_ && declared_.is_konect && usual_width(rows_) == 4 && !has_column(taken, 3))
      time = {3, TimeEvidence::name};
    if (time && !is_none(options_.time_column) && (given_time_ || is_of_use(*time, layout))) {
      try {
        layout.times.emplace(time->column, rows_, names, sample_.dialect.separator, options_);
      } catch (const InputError& error) {
        fail(error.what());
      }
    }
    if (options_.window && !layout.times) {
      fail("--window needs an edge list with a column of times, and " +
           (time && !is_none(options_.time_column) ? fmt::format("if those are in column {0}, pass --time-column {0}",
                                                                 time->rival.value_or(time->column) + 1)
                                                   : "this has none"));
    }
    return time;
  }

  // Without a window, the times only put a file's rows in order. Signs come in the order of their rows.
  bool is_of_use(const TimeCandidate& time, const ChangeLayout& layout) const {
    const bool has_other_roles = layout.operations || !layout.table.column_names.empty();
    if (time.evidence == TimeEvidence::place &&
        (time.rival || (has_other_roles && rows_.size() > 1 && !never_falls(rows_, time.column))))
      return false;
    if (options_.window) return true;
    if (!column_holds(rows_, time.column, parse_grouped_moment) && time.evidence == TimeEvidence::name) return false;
    if (layout.operations && layout.operations->spelling == Spelling::sign) return false;
    return !has_other_roles || time.evidence <= TimeEvidence::calendar;
  }

  void require_likely_ends(const ChangeLayout& layout, const std::optional<TimeCandidate>& time) const {
    if (layout.table.ends != Ends{0, 1} || (layout.operations && layout.operations->column < 3)) return;
    const auto begins_with = [](char sign) {
      return [sign](const SampledRow& row) { return row.size() > 0 && row[0].size() > 1 && row[0][0] == sign; };
    };
    const auto plus = std::count_if(rows_.begin(), rows_.end(), begins_with('+'));
    const auto minus = std::count_if(rows_.begin(), rows_.end(), begins_with('-'));
    if (plus > 0 && minus > 0 && static_cast<std::size_t>(plus + minus) == rows_.size())
      fail(
          "the signs must stand apart from the nodes, as in '+ 1 2'; if they belong to the labels, pass --columns 1,2");
    if (time && time->column == 2 && (time->evidence != TimeEvidence::place || never_falls(rows_, 2))) return;
    if (const auto doubt = time ? doubt_about_first_columns(rows_, sample_.is_whole) : std::nullopt) fail(*doubt);
    if (has_leading_count(time))
      fail(
          "the first column could be a time or an index, and the next two the ends; pass --columns 2,3, or --columns "
          "1,2");
  }

  // It rises, where the next two columns are like each other and unlike it.
  bool has_leading_count(const std::optional<TimeCandidate>& time) const {
    if (rows_.size() < 3 || usual_width(rows_) < 3 || !column_holds(rows_, 0, parse_moment) ||
        !are_of_one_kind(rows_, 1, 2))
      return false;
    const double shared = overlap(labels_in(rows_, 1), labels_in(rows_, 2));
    if (!column_holds(rows_, 1, parse_moment))
      return shared > 0 || (rises(rows_, 0) && 2 * labels_in(rows_, 2).size() > rows_.size());
    // In a path or a tree the first column counts up too.
    const auto is_in_tree = [](const SampledRow& row) {
      return row.size() > 1 && parse_moment(row[1]) <= parse_moment(row[0]).value_or(0) + 1;
    };
    if (counts_up(rows_, 0) && labels_in(rows_, 2).size() > 10 && column_holds(rows_, 2, parse_unsigned) &&
        !holds_for_all(rows_, is_in_tree))
      return true;
    if (!time || time->evidence != TimeEvidence::place || !rises(rows_, 0) || never_falls(rows_, 2)) return false;
    const auto is_near = [&](std::size_t a, std::size_t b) {
      return largest_in(rows_, a) <= 2 * largest_in(rows_, b) && largest_in(rows_, b) <= 2 * largest_in(rows_, a);
    };
    return rows_.size() > 3 && (shared >= 0.5 || (is_near(1, 2) && !is_near(0, 1)));
  }

  void find_suspects(ChangeLayout& layout) const {
    const Names names = plain_names(layout.table.column_names);
    for (std::size_t column = 0; column < std::max(rows_[0].size(), names.size()); ++column) {
      const std::string name = column < names.size() ? names[column] : "";
      const bool is_end = column == layout.table.ends[0] || column == layout.table.ends[1];
      if (names_operations(name) && !is_end && !given_time_) ask_about_operations(column, rows_[0].first_line);
      const bool has_weights = column == 2 && !is_among(declared_.konect_weights, {"", "unweighted", "positive"});
      if (names_values(name) || name == "sign" || has_weights ||
          (is_end && (column > 0 || !name.empty() || !given_.empty())))
        continue;
      const auto is_insertion = [&](const SampledRow& row) {
        return row.size() > std::max<std::size_t>(column, 2) &&
               operation_in(row[column]).operation == Operation::insertion;
      };
      if (holds_for_all(rows_, is_insertion)) layout.suspect_columns.push_back(column);
    }
  }

  // A graph's reader can tell from the whole file, which a stream may not have.
  void require_rows_to_be_edges(const EdgeListLayout& table) const {
    const auto& pair = table.first_pair;
    if (!pair || !sample_.is_whole || pair->edges + 1 != rows_.size() || pair->edges <= pair->nodes) return;
    const auto is_in_range = [&](const SampledRow& row) {
      return row.size() > 1 && parse_unsigned(row[0]) <= pair->nodes && parse_unsigned(row[1]) <= pair->nodes;
    };
    if (std::all_of(rows_.begin() + 1, rows_.end(), is_in_range))
      fail(
          "the first row could be an edge or the numbers of nodes and edges; pass --header yes for the numbers, or "
          "--header no");
  }

  LineReader& lines_;
  const ChangeOptions& options_;
  Declarations declared_;
  RowSample sample_;
  /// The sample's, and in the end without titles and header.
  SampledRows& rows_;
  /// The columns that the user has named, with the ends first.
  Columns given_;
  std::optional<std::size_t> given_time_;
};

}  // namespace

std::string ChangeLayout::describe() const {
  Names parts = {
      operations ? fmt::format("the operations are in column {}", operations->column + 1) : "every row is an insertion",
      fmt::format("the ends are in columns {} and {}", table.ends[0] + 1, table.ends[1] + 1)};
  if (times) parts.push_back(times->describe());
  for (const std::string& note : table.notes) parts.insert(parts.begin(), with_flags_of_changes(note));
  return join(parts, "; ");
}

bool ChangeLayout::agrees_with(const ChangeLayout& other) const {
  const auto facts = [](const ChangeLayout& layout) {
    const bool has_window = layout.times && layout.times->window();
    return std::tuple(layout.leading_lines, layout.table.ends, layout.operations ? layout.operations->column + 1 : 0,
                      has_window ? layout.times->describe() + layout.times->describe_unit() : "");
  };
  return facts(*this) == facts(other);
}

ChangeLayout find_change_layout(const std::string& name, const std::string& head, bool is_whole,
                                const ChangeOptions& options) {
  ByteSource source(name, head);
  LineReader lines(source);
  try {
    const std::optional<Format> format = options.table.columns.empty()
                                             ? at_line(lines, [&] { return format_by_signature(head, std::nullopt); })
                                             : std::nullopt;
    if (format && format != Format::edgelist && !(format == Format::dimacs && has_node_called_p(head))) {
      lines.fail(fmt::format("this is a graph in the format {}, and not a list of changes; {}",
                             format_names()[static_cast<std::size_t>(*format)], ChangeLayoutSearch::convert_it()));
    }
    return ChangeLayoutSearch(lines, is_whole, options).find();
  } catch (const InputError& error) {
    throw InputError(name + with_flags_of_changes(std::string(error.what()).substr(name.size())));
  }
}

std::string with_flags_of_changes(std::string message) {
  message = replace_all(message, "--format edgelist", "--columns 1,2");
  message = replace_all(message, "pass --format ", "make a list of its edges with ella generate --format ");
  for (const char* flag : {"columns", "header", "comments", "member"})
    message = replace_all(message, fmt::format("--{}", flag), fmt::format("--change-{}", flag));
  return message;
}

}  // namespace ella::detail
