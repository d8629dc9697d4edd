// No literal or value holds a line feed, so while a line matches its cursor stays inside it, and
// after a mismatch nothing more is read.
#include "lib/input/json/json_shape.hpp"

#include <algorithm>

#include "lib/columns/cells.hpp"
#include "lib/support/words.hpp"

namespace ltlpath {
namespace {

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
    add_text({from, token.data()});
    if (type != Type::Boolean) {
      steps_.back().has_field = true;
      steps_.emplace_back();
    } else if (!steps_.back().run.add_boolean()) {
      steps_.emplace_back().run.add_boolean();
    }
    fields_.push_back({type});
    from = token.data() + token.size();
  }
  add_text({from, line.data() + line.size()});
  booleans_.resize(fields_.size());
}

void JsonShape::add_text(std::string_view text) {
  while (!(text = steps_.back().run.add_text(text)).empty()) steps_.emplace_back();
}

bool JsonShape::match(const char* text, std::span<const std::int32_t> ends) {
  text_ = text;
  line_ends_ = ends.subspan(1);
  for (std::size_t row = 0; row < line_ends_.size(); ++row) cursors_[row] = ends[row] + 1;
  std::size_t next = 0;
  for (const Step& step : steps_) {
    if (!step.run.match(text, std::span(cursors_).first(line_ends_.size()),
                        booleans_.data() + next))
      return false;
    next += step.run.booleans();
    if (!step.has_field) continue;
    Field& field = fields_[next++];
    if (!(field.type == Type::String ? match_strings(field) : match_bare(field))) return false;
  }
  return std::equal(line_ends_.begin(), line_ends_.end(), cursors_.begin());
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
    const std::size_t is_true = (booleans_[field] >> row) & 1U;
    return {&kPadded[5 * is_true], 5 - is_true};
  }
  return {text_ + found.begins[row], text_ + found.ends[row]};
}

}  // namespace ltlpath
