#include "ella/inputs/base/text/fields.hpp"

#include "ella/inputs/base/error.hpp"

namespace ella::detail {
namespace {

// Moves `at` from an opening quote to just past the closing one.
bool read_quoted(std::string_view line, std::size_t& at, std::string& field) {
  for (++at; at < line.size(); ++at) {
    if (line[at] == '"') {
      ++at;
      if (at == line.size() || line[at] != '"') return true;
    }
    field += line[at];
  }
  return false;
}

// Apostrophes before a formula count too, or guarding could not be undone.
bool looks_like_formula(std::string_view text) {
  const auto first = text.find_first_not_of("' ");
  if (first == std::string_view::npos) return false;
  if (text[first] == '-' && parse_unsigned(text.substr(first + 1))) return false;
  return std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

}  // namespace

bool split_fields(std::string_view line, char separator, Names& fields, std::size_t most) {
  const auto is_padding = [&](char c) { return c == ' ' || (c == '\t' && separator != '\t'); };
  const auto is_stop = [&](char c) { return c == separator || (c == '\t' && separator == ' '); };
  // The strings of the last line are written over, which spares a long file most of its allocations.
  std::size_t count = 0;
  std::string dropped;
  bool is_closed = true;
  for (std::size_t at = 0; is_closed && at <= line.size(); ++at) {
    while (at < line.size() && is_padding(line[at])) ++at;
    if (separator == ' ' && at == line.size()) break;
    if (count == fields.size() && count < most) fields.emplace_back();
    std::string& field = count < most ? fields[count++] : dropped;
    field.clear();
    if (at < line.size() && line[at] == '"') is_closed = read_quoted(line, at, field);
    const std::size_t start = at;
    while (at < line.size() && !is_stop(line[at])) ++at;
    // Nearly every field has nothing to trim, which its two ends show. A no-break space is beyond ASCII.
    const auto is_plain = [](char c) { return c > ' ' && c <= '~'; };
    const std::string_view text = line.substr(start, at - start);
    if (!text.empty()) field += is_plain(text.front()) && is_plain(text.back()) ? text : trim(text);
  }
  fields.resize(count);
  return is_closed;
}

Parameters parse_parameters(const std::string& text) {
  Names assignments;
  if (!text.empty()) split_fields(text, ',', assignments);
  Parameters parameters;
  for (const std::string& assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos) throw InputError("expected name=value, found " + quote(assignment));
    if (!parameters.emplace(keyword(assignment.substr(0, equals)), assignment.substr(equals + 1)).second) {
      throw InputError(quote(assignment.substr(0, equals)) + " is given twice");
    }
  }
  return parameters;
}

std::string guard_formula(std::string_view text) { return (looks_like_formula(text) ? "'" : "") + std::string(text); }

std::string unguard_formula(std::string_view cell) {
  return std::string(starts_with(cell, "'") && looks_like_formula(cell) ? cell.substr(1) : cell);
}

std::string csv_cell(std::string_view text) {
  std::string cell = guard_formula(text);
  const bool is_plain = cell.find_first_of(",;\"\t\r\n") == std::string::npos && trim(cell).size() == cell.size() &&
                        !starts_with(cell, "#");
  return is_plain ? cell : '"' + replace_all(cell, "\"", "\"\"") + '"';
}

std::string csv_line(const Names& cells) {
  Names safe;
  for (const std::string& cell : cells) safe.push_back(csv_cell(cell));
  return join(safe, ",") + '\n';
}

}  // namespace ella::detail
