// Users' text: comparing it, decoding it and showing it safely.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ltlpath {

inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
inline constexpr std::string_view kWhiteSpace = " \t\n\v\f\r";

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
std::string lowered(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);

/// Without the spaces, tabs, carriage returns and no-break spaces at its ends.
std::string_view trim(std::string_view text);

inline std::string_view without_leading_space(std::string_view text) {
  while (!text.empty() && (text[0] == ' ' || (text[0] >= '\t' && text[0] <= '\r')))
    text.remove_prefix(1);
  return text;
}

/// With its line feed, if it has one.
inline std::string_view first_line(std::string_view text) {
  const std::size_t end = text.find('\n');
  return end == std::string_view::npos ? text : text.substr(0, end + 1);
}

/// The number of characters in UTF-8 text.
std::size_t display_width(std::string_view text);

bool is_ascii(std::string_view text);

/// In one spelling for comparing: valid UTF-8 with its accents composed (NFC), and anything else
/// read as Windows-1252.
std::string to_utf8(std::string_view text);

/// With control characters and invalid UTF-8 written as \xNN, so that a terminal only shows it.
std::string printable(std::string_view text);

/// Printable, shortened and in quotes: how a message cites input.
std::string cite(std::string_view text);
/// Of a long text, this cites the part where it starts to differ from `other`.
std::string cite_against(std::string_view text, std::string_view other);

/// Between two `quote`s, with those inside doubled.
std::string in_quotes(std::string_view text, char quote);

/// For a CSV file. A spreadsheet would run text that starts like a formula, so that gets an
/// apostrophe first.
std::string spreadsheet_cell(std::string_view text);

/// "a, b, c"
std::string join(std::span<const std::string> items);

/// Up to five of `names`, cited, those closest to `name` first.
std::string nearest_names(std::string_view name, std::span<const std::string> names);

/// "1.5 GiB"
std::string format_bytes(double bytes);

}  // namespace ltlpath
