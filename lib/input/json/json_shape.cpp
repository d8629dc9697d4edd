// No literal or value holds a line feed, so while a line matches its cursor stays inside it, and
// after a mismatch nothing more is read.
#include "lib/input/json/json_shape.hpp"

#include <algorithm>

#include "lib/columns/cells.hpp"
#include "lib/support/words.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kWord = sizeof(std::uint64_t);

/// Up to a word of fixed text.
struct Pattern {
  constexpr explicit Pattern(std::string_view text) : size(static_cast<int>(text.size())) {
    for (std::size_t i = 0; i < text.size(); ++i) {
      word |= std::uint64_t{static_cast<unsigned char>(text[i])} << (8 * i);
      mask |= std::uint64_t{0xFF} << (8 * i);
    }
  }
  [[nodiscard]] std::uint64_t differences(std::uint64_t found) const {
    return (found & mask) ^ word;
  }

  std::uint64_t word = 0;
  std::uint64_t mask = 0;
  int size;
};

constexpr std::array<bool, 256> kInNumber = [] {
  std::array<bool, 256> table{};
  for (const char c : std::string_view("0123456789+-.eE")) table[c] = true;
  return table;
}();

bool in_number(char c) { return kInNumber[static_cast<unsigned char>(c)]; }

}  // namespace

JsonShape::JsonShape(std::string_view line, std::span<const std::string_view> tokens) {
  const char* from = line.data();
  for (const std::string_view token : tokens) {
    const Type type = token == "true" || token == "false" ? Type::Boolean
                      : token.starts_with('"')            ? Type::String
                                                          : Type::Bare;
    fields_.push_back({.before = {from, token.data()}, .type = type});
    from = token.data() + token.size();
  }
  closing_ = {from, line.data() + line.size()};
}

bool JsonShape::match(const char* text, std::span<const std::int32_t> ends) {
  text_ = text;
  line_ends_ = ends.subspan(1);
  for (std::size_t row = 0; row < line_ends_.size(); ++row) cursors_[row] = ends[row] + 1;
  for (Field& field : fields_) {
    // The last word of the literal is checked in the same loop as a Boolean.
    const std::size_t fused =
        field.type == Type::Boolean ? std::min(kWord, field.before.size()) : 0;
    if (!match_literal(field.before.substr(0, field.before.size() - fused))) return false;
    const bool matches =
        field.type == Type::Boolean
            ? match_booleans(field, field.before.substr(field.before.size() - fused))
        : field.type == Type::String ? match_strings(field)
                                     : match_bare(field);
    if (!matches) return false;
  }
  return match_literal(closing_) &&
         std::equal(line_ends_.begin(), line_ends_.end(), cursors_.begin());
}

bool JsonShape::match_literal(std::string_view literal) {
  const char* const text = text_;
  const std::size_t rows = line_ends_.size();
  while (!literal.empty()) {
    const Pattern first(literal.substr(0, kWord));
    const Pattern second(literal.substr(first.size, kWord));
    std::uint64_t wrong = 0;
    for (std::size_t row = 0; row < rows; ++row) {
      const char* at = text + cursors_[row];
      wrong |= first.differences(load_word(at)) | second.differences(load_word(at + kWord));
    }
    if (wrong != 0) return false;
    for (std::int32_t& cursor : cursors_) cursor += first.size + second.size;
    literal.remove_prefix(first.size + second.size);
  }
  return true;
}

bool JsonShape::match_booleans(Field& field, std::string_view literal) {
  // Bit 1 of the first byte tells "false" (set) from "true".
  static constexpr std::array kWords{Pattern("true"), Pattern("false")};
  const Pattern before(literal);
  const char* const text = text_;
  std::uint64_t wrong = 0;
  std::uint64_t falses = 0;
  for (std::size_t row = line_ends_.size(); row-- > 0;) {
    const std::int32_t cursor = cursors_[row];
    const std::uint64_t value = load_word(text + cursor + before.size);
    const std::uint64_t is_false = (value >> 1U) & 1U;
    wrong |= before.differences(load_word(text + cursor)) | kWords[is_false].differences(value);
    falses = 2 * falses + is_false;
    cursors_[row] = cursor + before.size + 4 + static_cast<std::int32_t>(is_false);
  }
  field.booleans = ~falses;
  return wrong == 0;
}

bool JsonShape::match_strings(Field& field) {
  for (std::size_t row = 0; row < line_ends_.size(); ++row) {
    std::int32_t at = cursors_[row];
    if (text_[at++] != '"') return false;
    field.begins[row] = at;
    // Escapes and text beyond ASCII are left to simdjson.
    for (; text_[at] != '"'; ++at) {
      if (static_cast<signed char>(text_[at]) < ' ' || text_[at] == '\\') return false;
    }
    field.ends[row] = at;
    cursors_[row] = at + 1;
  }
  return true;
}

bool JsonShape::match_bare(Field& field) {
  const char* const text = text_;
  const std::size_t rows = line_ends_.size();
  field.begins = cursors_;
  for (std::size_t row = 0; row < rows; ++row) {
    std::int32_t at = cursors_[row] + leading_digits(load_word(text + cursors_[row]));
    while (in_number(text[at])) ++at;
    if (at == cursors_[row]) return false;
    cursors_[row] = at;
  }
  field.ends = cursors_;
  return true;
}

std::string_view JsonShape::cell(std::size_t field, std::size_t row) const {
  const Field& found = fields_[field];
  static constexpr std::array<char, 5 + kCellPadding> kPadded{"falsetrue"};
  if (found.type == Type::Boolean) {
    const std::size_t is_true = (found.booleans >> row) & 1U;
    return {&kPadded[5 * is_true], 5 - is_true};
  }
  return {text_ + found.begins[row], text_ + found.ends[row]};
}

}  // namespace ltlpath
