// order_of() defines comparisons. Plain numbers, and text against a constant, have shorter ways.
#include "lib/columns/comparison.hpp"

#include <algorithm>

#include "lib/columns/cells.hpp"
#include "lib/columns/vector_compare.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

using Relation = Atom::Relation;
constexpr unsigned kTimes = Value::kLocalTime | Value::kZonedTime;

bool satisfies(std::partial_ordering order, Relation relation) {
  switch (relation) {
    case Relation::Less:
      return std::is_lt(order);
    case Relation::LessEqual:
      return std::is_lteq(order);
    case Relation::Greater:
      return std::is_gt(order);
    case Relation::GreaterEqual:
      return std::is_gteq(order);
    case Relation::Equal:
      return std::is_eq(order);
    default:
      return !std::is_eq(order);
  }
}

bool is_number(const Value& value) { return (value.kind & Value::kNumbers) != 0; }

/// Values of one family, or any two of which one is a bad cell that has been reported.
std::partial_ordering order_of(const Value& a, const Value& b, const Dictionary& texts) {
  if (is_number(a) && is_number(b)) return order_of_numbers(a, b, texts);
  if (a.kind != b.kind) return std::partial_ordering::unordered;
  if (a.kind == Value::kText) return texts.text(a.detail) <=> texts.text(b.detail);
  return std::pair(a.number, a.detail) <=> std::pair(b.number, b.detail);
}

/// Mar 1, 2024 or Fri Mar 01 10:00.
bool is_date_in_words(std::string_view text) {
  constexpr std::string_view kNames =
      " jan feb mar apr may jun jul aug sep oct nov dec mon tue wed thu fri sat sun ";
  return std::ranges::count_if(text, is_digit) >= 5 && text.find(' ') != std::string_view::npos &&
         kNames.find(" " + lowered(text.substr(0, 3)) + " ") != std::string_view::npos;
}

/// 9 V, -3 dB, $12, 50% or a date.
bool is_quantity(std::string_view text) {
  for (const std::string_view prefix : {"-", "+", "$", "€", "£", "¥", " ", "."}) {
    if (text.starts_with(prefix)) text.remove_prefix(prefix.size());
  }
  return !text.empty() && (is_digit(text[0]) || is_date_in_words(text));
}

/// Whether the order of two quantities as text is that of their values. They must differ only in
/// digits, and the most significant must come first: in one number, a time of day, or after a year.
bool sorts_as_text(std::string_view a, std::string_view b) {
  const auto shape = [](char c) { return is_digit(c) ? '0' : lower(c); };
  if (a.starts_with('-') || is_numeric(a) || !std::ranges::equal(a, b, {}, shape, shape))
    return false;
  if (const std::string text = lowered(a); text.ends_with("am") || text.ends_with("pm"))
    return false;
  constexpr std::string_view kDigits = "0123456789";
  const std::size_t first = a.find_first_of(kDigits);
  const std::string_view digits = a.substr(first, a.find_last_of(kDigits) + 1 - first);
  const std::size_t mark = digits.find_first_not_of(kDigits);
  if (mark == std::string_view::npos || (first == 0 && mark == 4)) return true;
  const bool is_last = mark == digits.find_last_not_of(kDigits);
  return digits[mark] == ':' ? digits.find_first_not_of("0123456789:.,") == std::string_view::npos
                             : is_last && (digits[mark] == '.' || digits[mark] == ',');
}

struct Mismatch {
  bool blames_right;
  std::string cause;
};

std::optional<Mismatch> mismatch_of_texts(const Value& a, const Value& b, bool ordered,
                                          const Dictionary& texts) {
  const std::string_view left = trim(texts.text(a.detail));
  const std::string_view right = trim(texts.text(b.detail));
  const bool left_is_quantity = is_quantity(left);
  if (!left_is_quantity && !is_quantity(right)) return std::nullopt;
  // Numbers with the wrong decimal mark.
  for (const bool is_right : {false, true}) {
    const std::string_view text = is_right ? right : left;
    if (text.find_first_of(".,") != std::string_view::npos && is_numeric(text)) {
      return Mismatch{is_right, why_not(Use::Number, is_right ? b : a, texts)};
    }
  }
  if (!ordered || sorts_as_text(left, right)) return std::nullopt;
  return Mismatch{!left_is_quantity,
                  cite(left_is_quantity ? left : right) +
                      " is not a number or an ISO 8601 date, and as text it could be out of order"};
}

/// Why two values that no formula has given a type cannot be compared. A column can be tested for
/// a change from a number to text, but between two columns that is a bad cell.
std::optional<Mismatch> mismatch_of(const Value& a, const Value& b, Relation relation,
                                    bool one_column, const Dictionary& texts) {
  const bool ordered = relation != Relation::Equal && relation != Relation::NotEqual;
  if (a.kind == Value::kText && b.kind == Value::kText)
    return mismatch_of_texts(a, b, ordered, texts);
  if (a.kind == b.kind || (is_number(a) && is_number(b))) return std::nullopt;
  if ((a.kind | b.kind) == kTimes) {
    const bool is_right = b.kind == Value::kLocalTime;
    return Mismatch{is_right, cite(spell(is_right ? b : a, texts)) +
                                  " has no time zone, and is compared with a time that has one"};
  }
  const bool has_number = is_number(a) || is_number(b);
  const bool is_right = has_number ? is_number(a) : b.kind == Value::kText;
  const Value& odd = is_right ? b : a;
  const bool wrong_mark = odd.kind == Value::kText && mismatch_of_texts(odd, odd, false, texts);
  if (one_column && !ordered && !wrong_mark) return std::nullopt;
  return Mismatch{is_right, has_number ? why_not(Use::Number, odd, texts)
                                       : cite(spell(odd, texts)) + " is not an ISO 8601 date"};
}

template <class Holds>
void for_each_row(std::size_t rows, std::span<std::uint64_t> words, Holds holds) {
  for (std::size_t first = 0; first < rows; first += 64) {
    std::uint64_t word = 0;
    for (std::size_t i = 0, count = std::min<std::size_t>(64, rows - first); i < count; ++i) {
      word |= static_cast<std::uint64_t>(holds(first + i)) << i;
    }
    words[first / 64] = word;
  }
}

}  // namespace

std::partial_ordering order_of_numbers(const Value& a, const Value& b, const Dictionary& texts) {
  if (a.number != b.number || ((a.kind | b.kind) & Value::kWide) == 0) {
    return a.as_number() <=> b.as_number();
  }
  if (a.kind == b.kind) return compare_wide(texts.text(a.detail), texts.text(b.detail));
  if (a.kind == Value::kReal || b.kind == Value::kReal) return std::partial_ordering::equivalent;
  return a.kind == Value::kWide ? a.number <=> 0 : 0 <=> b.number;
}

void Comparison::decide(std::span<std::uint64_t> words, FirstFault& faults) const {
  const std::size_t rows = left.size();
  const unsigned kinds =
      left.survey() | (right != nullptr ? right->survey() : unsigned{constant.kind});
  // Missing values are NaN, which fails every relation but this one.
  const bool needs_care = relation == Relation::NotEqual && (kinds & Value::kMissing) != 0;
  if ((kinds & ~Value::kPlain) == 0 && !needs_care) {
    return compare_doubles(left.numbers(), relation,
                           right != nullptr ? right->numbers() : &constant.number, right == nullptr,
                           words);
  }
  const bool is_equality = relation == Relation::Equal || relation == Relation::NotEqual;
  if (right == nullptr && kinds == Value::kText && is_equality) {
    constexpr std::size_t kMostCodes = 16;
    if (const auto codes = texts.synonyms(constant.detail); codes.size() <= kMostCodes) {
      std::ranges::fill(words, 0);
      for (const std::int32_t code : codes) mark_code(left.details(), code, words);
      for (std::uint64_t& word : words) word = relation == Relation::Equal ? word : ~word;
      return;
    }
  }
  if (right == nullptr && constant.kind == Value::kText && texts.size() <= rows) {
    std::vector<std::uint8_t> by_code(texts.size());
    for (std::size_t code = 1; code < texts.size(); ++code) {
      const Value text = Value::text(static_cast<std::int32_t>(code));
      by_code[code] = satisfies(order_of(text, constant, texts), relation) ? 1 : 0;
    }
    const std::int32_t* codes = left.details();
    return for_each_row(rows, words, [&](std::size_t row) { return by_code[codes[row]]; });
  }
  bool checking = untyped_fields.has_value();
  for_each_row(rows, words, [&](std::size_t row) {
    const Value a = left[row];
    const Value b = right != nullptr ? (*right)[row] : constant;
    if (a.kind == Value::kMissing || b.kind == Value::kMissing) return false;
    if (checking) {
      const auto [left_field, right_field] = *untyped_fields;
      if (auto mismatch = mismatch_of(a, b, relation, left_field == right_field, texts)) {
        faults.report(
            {row, mismatch->blames_right ? right_field : left_field, std::move(mismatch->cause)});
        checking = false;
      }
    }
    return satisfies(order_of(a, b, texts), relation);
  });
}

}  // namespace ltlpath
