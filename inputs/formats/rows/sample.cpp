#include "ella/inputs/formats/rows/sample.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "ella/inputs/base/text/moments.hpp"
#include "ella/inputs/formats/scanning.hpp"

namespace ella::detail {
namespace {

constexpr std::size_t most_sampled_cells = 300'000;

std::string_view without_attributes(std::string_view line) {
  line = trim(line);
  if (!ends_with(line, "}")) return line;
  for (std::size_t open = line.find('{', 1); open != std::string_view::npos; open = line.find('{', open + 1)) {
    const bool is_dict = line[open + 1] == '}' || line.find(':', open) != std::string_view::npos;
    if (is_dict && is_separator(line[open - 1])) return line.substr(0, open - 1);
    if (!is_dict) break;
  }
  return line;
}

// Empty unless one pair of brackets holds the whole line.
std::string_view inside_brackets(std::string_view line) {
  line = trim(line);
  if (ends_with(line, ",")) line.remove_suffix(1);
  if (!(starts_with(line, "(") && ends_with(line, ")")) && !(starts_with(line, "[") && ends_with(line, "]"))) return {};
  Names parts;
  split_outside_brackets(line, parts, 2);
  return parts.size() == 1 ? line.substr(1, line.size() - 2) : std::string_view();
}

bool starts_with_tuple(std::string_view line) {
  line = trim(line);
  return starts_with(line, "(") && line.find(',') < line.find(')') && line.find(')') != std::string_view::npos;
}

// A quote opens only at the start of a word, so that 5" is a label.
bool is_quoted_after(std::string_view row, std::size_t at, bool was_quoted) {
  if (row[at] != '"') return was_quoted;
  return !was_quoted && (at == 0 || is_separator(row[at - 1]) || row[at - 1] == '|' || row[at - 1] == '"');
}

bool stands_outside_quotes(std::string_view row, char separator) {
  bool is_quoted = false;
  for (std::size_t at = 0; at < row.size(); ++at) {
    if (row[at] == separator && !is_quoted) return true;
    is_quoted = is_quoted_after(row, at, is_quoted);
  }
  return false;
}

// Cuts off a line, and if it leaves a quote open, the lines up to one that closes it.
std::string_view cut_row(std::string_view& text) {
  bool is_quoted = false;
  int lines = 0;
  for (std::size_t at = 0; at <= text.size() && lines <= most_lines_in_a_row; ++at) {
    if (at < text.size() && text[at] != '\n') {
      is_quoted = is_quoted_after(text, at, is_quoted);
    } else if (++lines; !is_quoted) {
      const std::string_view row = text.substr(0, at);
      text.remove_prefix(std::min(text.size(), at + 1));
      return row;
    }
  }
  return cut_line(text);
}

// 0 unless the line begins with + or -. A spreadsheet may have put an apostrophe before that.
char separator_after_sign(std::string_view line) {
  std::string_view rest = line;
  if (!is_among(trim(cut_word(rest)), {"+", "-", "'+", "'-"})) return 0;
  const std::size_t next = rest.find_first_not_of(" \"");
  return next != std::string_view::npos && is_separator(rest[next]) ? rest[next] : ' ';
}

// Judged on the last rows of the sample, since titles come first.
char find_separator(const std::vector<std::string_view>& rows) {
  // ella's own header shows it, whatever the quoted labels below may hold.
  for (const char separator : {' ', ',', '\t'}) {
    if (rows.size() > 1 && rows[0] == std::string("source") + separator + "target" && starts_with(rows[1], "\""))
      return separator;
  }
  const auto judged = rows.end() - static_cast<std::ptrdiff_t>(std::max<std::size_t>(rows.size() / 2, 1));
  std::string_view last = trim(rows.back());
  if (std::uint64_t number = 0;
      cut_digits(last, number) && starts_with(last, " ") && cut_digits(last = trim(last), number) &&
      (last.empty() || last[0] == ' ' || (last[0] == '\t' && last.find(' ') == std::string_view::npos))) {
    return ' ';  // A later comma belongs to a weight, and KONECT may have tabs after the ends.
  }
  Names fields;
  for (const char separator : {'\t', ';', ',', '|'}) {
    const auto splits = [&](std::string_view row) {
      return stands_outside_quotes(row, separator) && split_fields(row, separator, fields);
    };
    if (2 * std::count_if(judged, rows.end(), splits) > rows.end() - judged) return separator;
  }
  // The judged rows may be broken ones, and the error should name them.
  for (const char separator : {';', ','}) {
    if (!split_fields(rows.back(), ' ', fields) || fields.size() > 1) break;
    if (stands_outside_quotes(rows.front(), separator)) return separator;
  }
  return ' ';
}

void find_dialect(std::vector<std::string_view> lines, Dialect& dialect) {
  const auto are_most = [&](const auto& test) {
    return 2 * static_cast<std::size_t>(std::count_if(lines.begin(), lines.end(), test)) > lines.size();
  };
  dialect.has_leading_signs = are_most(separator_after_sign);
  if (dialect.has_leading_signs) return void(dialect.separator = find_separator(lines));
  dialect.has_bracketed_rows = are_most([](std::string_view line) { return !inside_brackets(line).empty(); });
  for (std::string_view& line : lines) {
    const std::string_view bare = without_attributes(line);
    if (bare.size() < trim(line).size()) dialect.has_attributes = true, line = bare;
  }
  dialect.has_bracketed_labels = are_most(starts_with_tuple);
  if (!dialect.has_bracketed_rows && !dialect.has_bracketed_labels) dialect.separator = find_separator(lines);
}

SampledRows split_sample(std::string_view text, std::uint64_t line_number, const Dialect& dialect, bool& has_all) {
  SampledRows rows;
  for (std::size_t cells = 0; !text.empty() && rows.size() < most_sampled_rows && cells < most_sampled_cells;) {
    const std::string_view line = cut_line(text);
    ++line_number;
    if (dialect.is_comment(line)) continue;
    SampledRow& row = rows.emplace_back(SampledRow{{}, std::string(line), line_number, line_number});
    for (int joined = 0; !dialect.split(row.text, row.cells) && joined < most_lines_in_a_row && !text.empty();
         ++joined) {
      row.text.append("\n").append(cut_line(text));
      row.last_line = ++line_number;
    }
    row.text.resize(std::min<std::size_t>(row.text.size(), 4096));
    row.text.shrink_to_fit();
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    cells += row.size();
  }
  has_all = text.empty();
  return rows;
}

// Between blanks, a date and its clock are two cells, for which a header has one name. The names after it must move.
void name_the_clock(SampledRows& rows) {
  const Names last = rows.empty() ? Names() : rows.back().cells;
  const auto clock = std::adjacent_find(last.begin(), last.end(), [](const std::string& date, const std::string& next) {
    return is_iso_date(date) && is_clock(next);
  });
  if (clock == last.end()) return;
  const auto date = static_cast<std::size_t>(clock - last.begin());
  const std::size_t extra = date + 2 < last.size() && follows_a_clock(last[date + 2]) ? 2 : 1;
  for (std::size_t k = 0; k < std::min(rows.size(), most_title_rows); ++k) {
    Names& cells = rows[k].cells;
    if (cells.size() > date && is_iso_date(cells[date])) return;
    if (cells.size() + extra == last.size() && cells.size() > date + 1)
      cells.insert(cells.begin() + static_cast<std::ptrdiff_t>(date + 1), extra, "time");
  }
}

// Whether labels begin with this mark, as hashtags do. They do if one stands bare at the second end of a row; or if
// lines that begin with it have a row's cells, a known label second, and are not just a known label commented out.
bool starts_labels(char mark, const SampledRows& rows, const SampledRows& with_marked, char separator) {
  std::set<std::string> known;
  for (const SampledRow& row : rows) {
    if (row.size() < 2) continue;
    if (row[1].size() > 1 && row[1][0] == mark && row.text.find(std::string{'"', mark}) == std::string::npos &&
        !(separator == ' ' && row.size() > 2 && parse_real(row[0])))
      return true;
    known.insert({row[0], row[1]});
  }
  // Among numbers a marked word is a comment, such as the command line that networkx notes.
  if (std::all_of(known.begin(), known.end(), [](const std::string& label) { return parse_real(label).has_value(); }))
    return false;
  const std::size_t width = usual_width(rows);
  bool has_edge = false;
  for (const SampledRow& row : with_marked) {
    if (row.size() < 2 || row.size() != width || trim(row.text)[0] != mark || row[0].size() < 2) continue;
    if (known.count(row[0].substr(1)) != 0 || parse_real(row[0].substr(1))) return false;
    has_edge = has_edge || known.count(row[1]) != 0 || row[1][0] == mark;
  }
  return has_edge;
}

}  // namespace

Dialect Dialect::cautious(const std::optional<std::string>& given_marks) {
  Dialect dialect;
  dialect.comment_marks = given_marks.value_or(dialect.comment_marks);
  dialect.label_marks = given_marks ? "" : dialect.comment_marks;
  return dialect;
}

bool Dialect::is_comment(std::string_view line) const {
  line = trim(line);
  if (is_blank(line) || (!comment_marks.empty() && starts_with(line, "//"))) return true;
  if (comment_marks.find(line[0]) == std::string::npos) return false;
  return label_marks.find(line[0]) == std::string::npos || line.size() == 1 || line[1] == ' ' || line[1] == '\t';
}

bool Dialect::split(std::string_view line, Names& cells, std::size_t most) const {
  if (const char own = has_leading_signs ? separator_after_sign(line) : '\0'; own != 0) {
    if (!split_fields(line, own, cells, most)) return false;
    return cells.size() >= 3 || own != '\t' || split_fields(line, ' ', cells, most);
  }
  if (has_bracketed_rows && !inside_brackets(line).empty()) line = inside_brackets(line);
  if (has_attributes) line = without_attributes(line);
  if (has_bracketed_rows || has_bracketed_labels) return split_outside_brackets(line, cells, most), true;
  if (!split_fields(line, separator, cells, most)) return false;
  if (cells.size() == 1 && separator == '\t' && line.find('"') == std::string_view::npos)
    split_fields(line, ' ', cells, most);
  return true;
}

bool Dialect::read_row(LineReader& lines, Names& cells, std::size_t most) const {
  for (std::string_view line; lines.next(line);) {
    if (is_comment(line)) continue;
    if (line.size() > 65536)
      require_memory("a row this long", 40 * static_cast<double>(std::min(line.size() / 2, most)));
    if (!split(line, cells, most)) complete_row(lines, std::string(line), cells, most);
    return true;
  }
  return false;
}

void split_outside_brackets(std::string_view line, Names& cells, std::size_t most) {
  cells.clear();
  for (std::size_t at = 0; at < line.size() && cells.size() < most; ++at) {
    const std::size_t start = at;
    const bool is_quoted =
        (line[at] == '\'' || line[at] == '"') && line.find(line[at], at + 1) != std::string_view::npos;
    if (is_quoted) {
      at = line.find(line[at], at + 1);
      cells.emplace_back(line.substr(start + 1, at - start - 1));
      continue;
    }
    for (int depth = 0; at < line.size() && (depth > 0 || !is_separator(line[at])); ++at) {
      depth += line[at] == '(' || line[at] == '[' || line[at] == '{' ? 1 : 0;
      depth -= depth > 0 && (line[at] == ')' || line[at] == ']' || line[at] == '}') ? 1 : 0;
    }
    if (at > start) cells.emplace_back(line.substr(start, at - start));
  }
}

std::size_t usual_width(const SampledRows& rows) {
  std::map<std::size_t, std::size_t> counts;
  std::size_t usual = 0;
  for (std::size_t k = rows.size() / 2; k < rows.size(); ++k) {
    if (const std::size_t count = ++counts[rows[k].size()]; count >= counts[usual]) usual = rows[k].size();
  }
  return usual;
}

RowSample sample_rows(LineReader& lines, const std::optional<std::string>& comment_marks) {
  RowSample sample;
  Dialect& dialect = sample.dialect;
  dialect.comment_marks = comment_marks.value_or(dialect.comment_marks);
  Dialect lenient = Dialect::cautious(comment_marks);
  std::vector<std::string_view> plain;
  std::vector<std::string_view> marked;
  for (std::string_view ahead = lines.block(); !ahead.empty() && plain.size() + marked.size() < most_sampled_rows;) {
    std::string_view after_line = ahead;
    const std::string_view line = cut_line(after_line);
    if (dialect.is_comment(line)) ahead = after_line;
    if (!lenient.is_comment(line)) dialect.is_comment(line) ? marked.push_back(line) : plain.push_back(cut_row(ahead));
  }
  if (!plain.empty() || !marked.empty()) find_dialect(plain.empty() ? marked : plain, dialect);
  const auto split_as = [&](const Dialect& chosen) {
    return split_sample(lines.block(), lines.line_number(), chosen, sample.is_whole);
  };
  sample.rows = split_as(dialect);
  if (!marked.empty()) {
    lenient = dialect;
    lenient.label_marks = dialect.comment_marks;
    const SampledRows with_marked = split_as(lenient);
    for (const char mark : dialect.comment_marks) {
      if (starts_labels(mark, sample.rows.empty() ? with_marked : sample.rows, with_marked, dialect.separator))
        dialect.label_marks += mark;
    }
    sample.rows = split_as(dialect);
  }
  if (dialect.separator == ' ') name_the_clock(sample.rows);
  sample.is_whole = sample.is_whole && lines.is_last_block();
  return sample;
}

}  // namespace ella::detail
