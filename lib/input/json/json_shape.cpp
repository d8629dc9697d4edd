// No literal or value holds a line feed, so while a line matches its cursor stays inside it, and
// after a mismatch nothing more is read.
#include "lib/input/json/json_shape.hpp"

#include <algorithm>

#include "lib/columns/cells.hpp"
#include "lib/support/eight_bytes.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

constexpr std::array<bool, 256> kInNumber = [] {
  std::array<bool, 256> table{};
  for (const char c : std::string_view("0123456789+-.eE")) table[c] = true;
  return table;
}();

bool in_number(char c) { return kInNumber[static_cast<unsigned char>(c)]; }

bool differ_only_in_digits(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b,
                            [](char x, char y) { return x == y || (is_digit(x) && is_digit(y)); });
}

}  // namespace

JsonShape::JsonShape(std::string_view line, std::span<const std::string_view> tokens) {
  const char* from = line.data();
  fields_.reserve(tokens.size());
  for (const std::string_view token : tokens) {
    const Type type = token == "true" || token == "false" ? Type::Boolean
                      : token.starts_with('"')            ? Type::String
                                                          : Type::Bare;
    fields_.push_back({type, {from, token.data()}, booleans_.size()});
    if (type == Type::Boolean) booleans_.push_back(0);
    from = token.data() + token.size();
  }
  text_after_.assign(from, line.data() + line.size());
  plan();
}

void JsonShape::plan() {
  steps_.assign(1, {});
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    Field& field = fields_[i];
    add_text(field.text_before);
    if (!field.steady.empty()) {
      field.step = steps_.size() - 1;
      field.offset = steps_.back().run.size();
      add_text(field.steady, true);
    } else if (field.type != Type::Boolean) {
      steps_.back().field = i;
      add_step();
    } else if (!steps_.back().run.add_boolean()) {
      add_step().run.add_boolean();
    }
  }
  add_text(text_after_);
}

JsonShape::Step& JsonShape::add_step() {
  const std::size_t booleans = steps_.back().booleans_before + steps_.back().run.booleans();
  return steps_.emplace_back(Step{.booleans_before = booleans});
}

void JsonShape::add_text(std::string_view text, bool digits_vary) {
  while (!(text = steps_.back().run.add_text(text, digits_vary)).empty()) add_step();
}

bool JsonShape::match(const char* text, std::span<const std::int32_t> ends) {
  text_ = text;
  ends_ = ends;
  if (has_steady_) {
    if (match_steps()) return true;
    for (Field& field : fields_) field.steady.clear();
    plan();
    has_steady_ = false;
  }
  if (!match_steps()) return false;
  // Ever rarer looks cost next to nothing where values only seem steady.
  if (++matches_ < patience_) return true;
  matches_ = 0;
  patience_ *= 2;
  has_steady_ = find_steady();
  if (has_steady_) plan();
  return !has_steady_ || match_steps();
}

bool JsonShape::find_steady() {
  bool has_any = false;
  for (std::size_t i = 0; i < fields_.size(); ++i) {
    if (fields_[i].type == Type::Boolean) continue;
    const std::string_view first = cell(i, 0);
    std::size_t row = 1;
    while (row < rows() && differ_only_in_digits(first, cell(i, row))) ++row;
    if (row < rows()) continue;
    fields_[i].steady =
        fields_[i].type == Type::String ? '"' + std::string(first) + '"' : std::string(first);
    has_any = true;
  }
  return has_any;
}

bool JsonShape::match_steps() {
  const std::span cursors = std::span(cursors_).first(rows());
  for (std::size_t row = 0; row < cursors.size(); ++row) cursors[row] = ends_[row] + 1;
  for (Step& step : steps_) {
    if (has_steady_) step.starts = cursors_;
    if (!step.run.match(text_, cursors, booleans_.data() + step.booleans_before)) return false;
    if (!step.field) continue;
    Field& field = fields_[*step.field];
    if (!(field.type == Type::String ? match_strings(field) : match_bare(field))) return false;
  }
  return std::equal(cursors.begin(), cursors.end(), ends_.begin() + 1);
}

bool JsonShape::match_strings(Field& field) {
  for (std::size_t row = 0; row < rows(); ++row) {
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
  field.begins = cursors_;
  for (std::size_t row = 0; row < rows(); ++row) {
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
    const std::size_t is_true = (booleans(field) >> row) & 1U;
    return {&kPadded[5 * is_true], 5 - is_true};
  }
  if (found.steady.empty()) return {text_ + found.begins[row], text_ + found.ends[row]};
  const Step& step = steps_[found.step];
  const char* first = text_ + step.starts[row] + found.offset;
  for (std::size_t i = step.booleans_before; i < found.booleans_before; ++i)
    first += (~booleans_[i] >> row) & 1U;
  const std::size_t quote = found.type == Type::String ? 1 : 0;
  return {first + quote, found.steady.size() - 2 * quote};
}

}  // namespace ltlpath
