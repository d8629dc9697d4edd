#include "lib/support/text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <simdjson.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <numeric>

#include "lib/support/number.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kCitedBytes = 80;

bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

/// The bytes of the character that starts `text`, or 0 if it is a control character or invalid.
std::size_t printable_prefix(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= 0x20 && lead != 0x7F ? 1 : 0;
  const std::size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (size > text.size() || !simdjson::validate_utf8(text.data(), size)) return 0;
  const bool c1_control = lead == 0xC2 && static_cast<unsigned char>(text[1]) < 0xA0;
  return c1_control ? 0 : size;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  constexpr std::size_t kCompared = 64;
  // Long names often differ only far from their ends.
  for (; !a.empty() && !b.empty() && lower(a[0]) == lower(b[0]); b.remove_prefix(1))
    a.remove_prefix(1);
  for (; !a.empty() && !b.empty() && lower(a.back()) == lower(b.back()); b.remove_suffix(1))
    a.remove_suffix(1);
  a = a.substr(0, kCompared);
  b = b.substr(0, kCompared);
  std::array<std::size_t, kCompared + 1> row{};
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (lower(c) == lower(b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row[b.size()];
}

/// As browsers read it: its five unassigned bytes become controls, so different texts stay
/// different.
std::string from_windows_1252(std::string_view text) {
  constexpr std::u16string_view kFrom0x80 = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(kFrom0x80.size() == 32);
  std::string result;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    std::array<utf8proc_uint8_t, 4> encoded{};
    const int code = byte >= 0x80 && byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte;
    result.append(encoded.begin(), encoded.begin() + utf8proc_encode_char(code, encoded.data()));
  }
  return result;
}

/// The start of the character that holds this byte.
std::size_t character_at(std::string_view text, std::size_t offset) {
  for (int back = 0; back < 3 && offset > 0 && is_continuation(text[offset]); ++back) --offset;
  return offset;
}

}  // namespace

std::string lowered(std::string_view text) {
  std::string result(text);
  std::ranges::transform(result, result.begin(), lower);
  return result;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, lower, lower);
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  const auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\r'; };
  while (!text.empty()) {
    if (blank(text.front())) {
      text.remove_prefix(1);
    } else if (blank(text.back())) {
      text.remove_suffix(1);
    } else if (text.starts_with(kNoBreakSpace)) {
      text.remove_prefix(kNoBreakSpace.size());
    } else if (text.ends_with(kNoBreakSpace)) {
      text.remove_suffix(kNoBreakSpace.size());
    } else {
      break;
    }
  }
  return text;
}

std::size_t display_width(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation));
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

std::string to_utf8(std::string_view text) {
  if (is_ascii(text)) return std::string(text);
  utf8proc_uint8_t* composed = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                   static_cast<utf8proc_ssize_t>(text.size()), &composed,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<void, decltype(&std::free)> owner(composed, std::free);
  return size >= 0 ? std::string(composed, composed + size) : from_windows_1252(text);
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t size = printable_prefix(text);
    if (size == 0) {
      result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    } else {
      result += text.substr(0, size);
    }
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return result;
}

std::string cite(std::string_view text) {
  if (text.size() <= kCitedBytes) return fmt::format("'{}'", printable(text));
  return fmt::format("'{}...{}'", printable(text.substr(0, character_at(text, kCitedBytes / 2))),
                     printable(text.substr(character_at(text, text.size() - kCitedBytes / 2))));
}

std::string cite_against(std::string_view text, std::string_view other) {
  const auto same = static_cast<std::size_t>(std::ranges::mismatch(text, other).in1 - text.begin());
  if (text.size() <= kCitedBytes || same < kCitedBytes / 4) return cite(text);
  return "'..." + cite(text.substr(character_at(text, same - kCitedBytes / 4))).substr(1);
}

std::string in_quotes(std::string_view text, char quote) {
  std::string result(1, quote);
  for (const char c : text) result.append(c == quote ? 2 : 1, c);
  return result + quote;
}

std::string join(std::span<const std::string> items) {
  return fmt::format("{}", fmt::join(items, ", "));
}

std::string spreadsheet_cell(std::string_view text) {
  const bool could_run = trim(text).find_first_of("=+-@'") == 0 && !parse_number(text);
  std::string cell = (could_run ? "'" : "") + printable(text);
  return cell.find_first_of(",\"; ") == std::string::npos ? cell : in_quotes(cell, '"');
}

std::string nearest_names(std::string_view name, std::span<const std::string> names) {
  std::vector<std::pair<std::size_t, std::size_t>> ranked;
  for (std::size_t i = 0; i < names.size(); ++i) {
    // A scoped name is as near as its last part.
    const std::string_view tail = std::string_view(names[i]).substr(names[i].rfind('.') + 1);
    ranked.emplace_back(std::min(edit_distance(name, names[i]), edit_distance(name, tail)), i);
  }
  std::ranges::sort(ranked);
  ranked.resize(std::min<std::size_t>(ranked.size(), 5));
  std::vector<std::string> cited;
  cited.reserve(ranked.size());
  for (const auto& [distance, i] : ranked) cited.push_back(cite_against(names[i], name));
  return cited.empty() ? "none" : join(cited);
}

std::string format_bytes(double bytes) {
  constexpr std::array kUnits{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < kUnits.size(); ++unit) bytes /= 1024;
  return fmt::format("{:.{}f} {}", bytes, unit == 0 ? 0 : 1, kUnits[unit]);
}

}  // namespace ltlpath
