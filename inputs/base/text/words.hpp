// Keywords and numbers as people type them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ella::detail {

using Names = std::vector<std::string>;

std::string_view trim(std::string_view text);
std::string lower(std::string_view text);
bool starts_with(std::string_view text, std::string_view prefix);
bool ends_with(std::string_view text, std::string_view suffix);
bool is_among(std::string_view word, std::initializer_list<std::string_view> words);
std::string replace_all(std::string text, std::string_view old, std::string_view replacement);
std::string join(const Names& names, std::string_view separator = ", ");

/// "1 case", "2 cases". Give the plural where it is more than an added s.
std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural = {});
/// For a plural that is only an added s.
std::string singular_of(std::string plural);

/// In quotes for a message: shortened, and without control characters.
std::string quote(std::string_view text);

/// Trimmed and in lower case, with `coloring` spelled `colouring`.
std::string keyword(std::string_view text);

/// "unknown WHAT 'text'", with the nearest valid name.
std::string unknown_name(std::string_view what, std::string_view text, const Names& valid);

/// The position of a keyword among `valid`. Throws InputError with the nearest name.
std::size_t choose(std::string_view what, std::string_view text, const Names& valid);

/// Digits only.
std::optional<std::uint64_t> parse_unsigned(std::string_view text);
/// A finite number, with a decimal point or comma.
std::optional<double> parse_real(std::string_view text);
/// Digits, also as a spreadsheet or NumPy writes them: 3.0, 3,00 or 3e+00. Not 3.000, which could be three thousand.
std::optional<std::uint64_t> parse_whole(std::string_view text);
/// A whole number, also as 2_000_000, 2e6 or 2M. Throws InputError that names `what`.
std::uint64_t parse_count(std::string_view what, std::string_view text);
/// yes, no, true, false, 1 or 0.
std::optional<bool> parse_flag(std::string_view text);

}  // namespace ella::detail
