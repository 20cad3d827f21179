#include "ella/inputs/formats/rows/layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ella/inputs/formats/rows/doubts.hpp"
#include "ella/inputs/formats/rows/operations.hpp"
#include "ella/inputs/formats/rows/shape.hpp"
#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {
namespace {

std::string name_of_separator(const Dialect& dialect) {
  if (dialect.has_bracketed_rows || dialect.has_bracketed_labels) return "blanks and commas outside brackets";
  return dialect.separator == ' ' ? "blanks" : dialect.separator == '\t' ? "tab" : std::string{dialect.separator};
}

class LayoutSearch {
 public:
  LayoutSearch(LineReader& lines, RowSample sample, Declarations declared, const ReadOptions& options,
               const StreamHints* stream)
      : lines_(lines),
        sample_(std::move(sample)),
        rows_(sample_.rows),
        options_(options),
        stream_(stream),
        layout_{sample_.dialect, std::move(declared)} {}

  EdgeListLayout find() {
    if (stream_ == nullptr && options_.columns.empty() && !options_.format) refuse_operations();
    if (!rows_.empty()) take_lone_counts();
    if (!rows_.empty()) take_header();
    if (layout_.header.empty()) take_commented_header();
    choose_ends();
    if (layout_.header.empty()) notice_first_pair();
    if (!rows_.empty() && options_.columns.empty() && !options_.format && !layout_.declared.nodes)
      require_shape_of_edges();
    describe();
    for (std::string_view line; lines_.line_number() < last_taken_line_;) lines_.next(line);
    layout_.declared.read_comments(lines_, layout_.dialect);
    return std::move(layout_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(lines_.name(), rows_.empty() ? std::max<std::uint64_t>(last_taken_line_, 1) : rows_[0].first_line,
                     cause);
  }

  bool has_operations_or_times() const { return stream_ != nullptr && stream_->first_line > 0; }

  void refuse_operations() const {
    const std::optional<OperationColumn> found = find_operation_column(sample_, layout_.declared, lines_.name());
    if (!found || !found->rules_out_a_graph) return;
    const Ends ends = likely_ends(rows_, found->column, {});
    const Ends named = found->first_row > 0 ? find_named_ends(rows_[found->first_row - 1].cells).value_or(ends) : ends;
    fail(
        fmt::format("this is a list of changes, with insertions and erasures in column {}, and not a graph. Give it to "
                    "ella follow empty --changes FILE; or to make an edge of every row, pass --columns {},{}",
                    found->column + 1, named[0] + 1, named[1] + 1));
  }

  void take_rows(std::size_t count) {
    if (count > 0) last_taken_line_ = rows_[count - 1].last_line;
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(count));
  }

  void take_lone_counts() {
    const auto count_in = [&](std::size_t row) {
      return row + 1 < rows_.size() && rows_[row].size() == 1 ? parse_unsigned(rows_[row][0]) : std::nullopt;
    };
    if (options_.header.has_value() || !count_in(0) || usual_width(rows_) < 2) return;
    if (count_in(1)) {
      layout_.declared.nodes = count_in(0);
      layout_.declared.edges = count_in(1);
      layout_.notes.emplace_back("took the first two lines for the numbers of nodes and edges");
    } else {
      layout_.lone_count = count_in(0);
    }
    take_rows(count_in(1) ? 2 : 1);
  }

  // Nothing where --columns has a name.
  std::optional<Ends> numbered_ends() const {
    if (options_.columns.empty()) return Ends{0, 1};
    const auto from = parse_unsigned(options_.columns[0]);
    const auto to = parse_unsigned(options_.columns[1]);
    if (!from || !to) return std::nullopt;
    if (std::min(*from, *to) == 0 || std::max(*from, *to) > most_cells)
      fail("--columns counts from 1, and up to 16384");
    return Ends{*from - 1, *to - 1};
  }

  HeaderFinding search_header() const {
    if (options_.header == false) return {};
    if (has_operations_or_times()) {
      const auto is_above = [&](const SampledRow& row) { return row.first_line < stream_->first_line; };
      const auto above = static_cast<std::size_t>(std::count_if(rows_.begin(), rows_.end(), is_above));
      return above > 0 ? HeaderFinding{above, find_short_header(above - 1)} : HeaderFinding{options_.header ? 1U : 0U};
    }
    const std::optional<Ends> ends = numbered_ends();
    for (std::size_t row = 0; !ends && row < std::min<std::size_t>(rows_.size(), 20); ++row) {
      if (column_named(rows_[row].cells, options_.columns[0]) || column_named(rows_[row].cells, options_.columns[1]))
        return {row + 1, find_short_header(row)};
    }
    if (!ends) return {};
    // ella's own files declare their labels, and then always have a header.
    if (!layout_.declared.labels.empty() && rows_[0].cells == Names{"source", "target"}) return {1};
    try {
      const HeaderFinding found = find_header(sample_, *ends);
      return found.rows == 0 && options_.header ? HeaderFinding{1} : found;
    } catch (const InputError& error) {
      if (!options_.header) fail(error.what());
      return {1};
    }
  }

  bool find_short_header(std::size_t row) const {
    try {
      const HeaderFinding found = find_header(sample_, {0, 1});
      return found.rows == row + 1 && found.is_short;
    } catch (const InputError&) {
      return false;
    }
  }

  void take_header() {
    const HeaderFinding found = search_header();
    if (found.rows == 0) return;
    const SampledRow& last = rows_[found.rows - 1];
    const bool is_header = last.size() >= 2 &&
                           (found.rows == rows_.size() || last.size() <= std::max<std::size_t>(usual_width(rows_), 2) ||
                            sample_.dialect.separator != ' ');
    // A header of two numbers, of which the second is the number of rows, gives the nodes too.
    if (last.size() == 2 && parse_unsigned(last[0]) && parse_unsigned(last[1]) == rows_.size() - found.rows &&
        sample_.is_whole)
      layout_.declared.nodes = parse_unsigned(last[0]);
    if (is_header && !parse_unsigned(last[0])) layout_.header = last.cells;
    if (found.is_short) layout_.header.insert(layout_.header.begin(), "");
    if (const std::size_t titles = found.rows - (is_header ? 1 : 0); titles > 0)
      layout_.notes.push_back(
          fmt::format("passed over {} of title, from {}", counted(titles, "line"), quote(rows_[0].text)));
    if (is_header && !find_named_ends(layout_.header))
      layout_.notes.push_back("took " + quote(last.text) + " for a header");
    take_rows(found.rows);
  }

  void take_commented_header() {
    Names names;
    if (!layout_.dialect.split(layout_.declared.last_comment, names) || names.size() != usual_width(rows_))
      names = layout_.declared.names_in_last_comment();
    const bool is_wanted = !numbered_ends() || (options_.header != false && find_named_ends(names));
    if (is_wanted && names.size() == usual_width(rows_)) commented_header_ = names;
  }

  const Names& column_names() const { return layout_.header.empty() ? commented_header_ : layout_.header; }

  Ends find_ends() const {
    Names names = column_names();
    if (stream_ == nullptr)
      return !names.empty() ? ends_under_header(names, rows_) : has_arrows(rows_) ? Ends{0, 2} : Ends{0, 1};
    for (const std::size_t column : stream_->other_columns) {
      if (column < names.size()) names[column].clear();
    }
    const Ends ends = names.empty() ? stream_->ends : ends_under_header(names, rows_);
    return has_column(stream_->other_columns, ends[0]) || has_column(stream_->other_columns, ends[1]) ? stream_->ends
                                                                                                      : ends;
  }

  void choose_ends() {
    const Names& names = column_names();
    for (std::size_t end = 0; end < options_.columns.size(); ++end) {
      const std::string& wanted = options_.columns[end];
      const auto number = parse_unsigned(wanted);
      const auto column = number && *number > 0 && *number <= most_cells ? std::optional<std::size_t>(*number - 1)
                                                                         : column_named(names, wanted);
      if (!column)
        fail(names.empty() ? "no header names the column " + quote(wanted) + "; give its number from 1"
                           : unknown_name("column", wanted, names));
      layout_.ends[end] = *column;
    }
    if (options_.columns.empty()) layout_.ends = find_ends();
    if (names.size() > layout_.ends[0] && names[layout_.ends[0]] == "_start")
      layout_.node_column = column_named(names, "_id");
    const auto interaction = column_named(names, "interaction");
    const auto name = column_named(names, "name") ? column_named(names, "name") : column_named(names, "shared name");
    if (options_.columns.empty() && interaction && name && !find_named_ends(names) && !rows_.empty() &&
        rows_[0].size() > std::max(*interaction, *name) &&
        rows_[0][*name].find(" (" + rows_[0][*interaction] + ") ") != std::string::npos) {
      layout_.interaction_column = interaction;
      layout_.ends = {*name, *name};
    }
  }

  void notice_first_pair() {
    if (rows_.size() < 2 || rows_[0].size() != 2 || options_.header == false || layout_.declared.nodes ||
        layout_.lone_count)
      return;
    const auto nodes = parse_unsigned(rows_[0][0]);
    const auto edges = parse_unsigned(rows_[0][1]);
    if (!nodes || !edges) return;
    const auto has_number_first = [](const SampledRow& row) { return row.size() > 0 && parse_real(row[0]); };
    if (sample_.is_whole && *edges + 1 == rows_.size() &&
        std::none_of(rows_.begin() + 1, rows_.end(), has_number_first) && *edges > 1) {
      layout_.declared.nodes = nodes;
      layout_.notes.emplace_back("took the first row for the numbers of nodes and edges");
      return take_rows(1);
    }
    const bool is_narrower =
        std::all_of(rows_.begin() + 1, rows_.end(), [](const SampledRow& row) { return row.size() > 2; });
    if (is_narrower || !options_.format) layout_.first_pair = {*nodes, *edges, rows_[0].first_line, is_narrower};
  }

  void require_shape_of_edges() const {
    const Names& names = column_names();
    const Ends ends = layout_.ends;
    const SampledRows edges(rows_.begin() + (layout_.first_pair && layout_.first_pair->is_narrower ? 1 : 0),
                            rows_.end());
    std::optional<std::string> doubt;
    if (!find_named_ends(names) && ends == Ends{0, 1} && !has_operations_or_times())
      doubt = doubt_about_shape(edges, layout_.dialect, sample_.is_whole);
    if (!doubt && !find_named_ends(names) && !layout_.interaction_column &&
        !(stream_ != nullptr && stream_->has_operations))
      doubt = doubt_about_labels(edges, ends);
    if (doubt) fail("this does not look like an edge list: " + *doubt);
    if (!options_.is_two_mode && names.size() > std::max(ends[0], ends[1]) &&
        names_two_modes(names[ends[0]], names[ends[1]]) && could_share_labels()) {
      fail(
          fmt::format("{} and {} are two kinds of node, whose labels may be the same; pass --two-mode, or --format "
                      "edgelist if a label means one node",
                      quote(names[ends[0]]), quote(names[ends[1]])));
    }
  }

  // Whether the two ends have a label in common, or ranges of numbers that meet.
  bool could_share_labels() const {
    std::array<Names, 2> labels;
    for (const SampledRow& row : rows_) {
      for (std::size_t end = 0; end < 2 && row.size() > std::max(layout_.ends[0], layout_.ends[1]); ++end)
        labels[end].push_back(row[layout_.ends[end]]);
    }
    const bool are_numbers = !labels[0].empty() && parse_unsigned(labels[0][0]) && parse_unsigned(labels[1][0]);
    return (are_numbers && !sample_.is_whole) ||
           std::find_first_of(labels[0].begin(), labels[0].end(), labels[1].begin(), labels[1].end()) !=
               labels[0].end();
  }

  void describe() {
    const Ends ends = layout_.ends;
    layout_.column_names = column_names();
    const auto has_ends = [&](const SampledRow& row) {
      return row.size() > std::max(ends[0], ends[1]) && !row[ends[0]].empty();
    };
    layout_.has_numbers = std::any_of(rows_.begin(), rows_.end(), [&](const SampledRow& row) {
      return has_ends(row) && parse_real(row[ends[0]]) && parse_real(row[ends[1]]);
    });
    if (stream_ == nullptr && !rows_.empty() && rows_.back().size() > 2)
      layout_.notes.emplace_back("ignored the other columns");
    for (const char mark : layout_.dialect.label_marks)
      layout_.notes.push_back(fmt::format("took {} to begin labels; --comments says otherwise", mark));
    layout_.reading = {{"separator", name_of_separator(layout_.dialect)},
                       {"header", column_names().empty() ? "none" : join(column_names(), ",")},
                       {"columns", fmt::format("{},{}", ends[0] + 1, ends[1] + 1)}};
  }

  LineReader& lines_;
  RowSample sample_;
  /// The sample's, less those that have been taken.
  SampledRows& rows_;
  const ReadOptions& options_;
  /// Null for a graph.
  const StreamHints* stream_;
  EdgeListLayout layout_;
  Names commented_header_;
  std::uint64_t last_taken_line_ = 0;
};

}  // namespace

EdgeListLayout read_edge_list_layout(LineReader& lines, RowSample sample, Declarations declared,
                                     const ReadOptions& options, const StreamHints* stream) {
  return LayoutSearch(lines, std::move(sample), std::move(declared), options, stream).find();
}

RowSample sample_after_comments(LineReader& lines, const ReadOptions& options, Declarations& declared) {
  declared.read_comments(lines, Dialect::cautious(options.comment_marks));
  RowSample sample = sample_rows(lines, options.comment_marks);
  declared.read_comments(lines, sample.dialect);
  return sample;
}

}  // namespace ella::detail
