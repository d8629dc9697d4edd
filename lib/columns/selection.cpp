#include "lib/columns/selection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

using Relation = Atom::Relation;

template <class T>
bool related(const T& left, Relation relation, const T& right) {
  switch (relation) {
    case Relation::Less:
      return left < right;
    case Relation::LessEqual:
      return left <= right;
    case Relation::Greater:
      return left > right;
    case Relation::GreaterEqual:
      return left >= right;
    case Relation::Equal:
      return left == right;
    default:
      return left != right;
  }
}

/// As 1,234 and 12.500 do, where the mark could also group thousands.
bool has_two_readings(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.size() < 5 || text.size() > 7 || text[0] == '0') return false;
  const char mark = text[text.size() - 4];
  return (mark == '.' || mark == ',') &&
         static_cast<std::size_t>(std::ranges::count_if(text, is_digit)) == text.size() - 1;
}

bool is_numeric(std::string_view text) { return parse_number(text) || parse_number(text, ','); }

}  // namespace

Selection::Selection(std::span<const Atom> atoms, const ReadOptions& options, Decimal decimal)
    : missing_(options.load.missing), decimal_(decimal) {
  std::unordered_map<std::string, std::size_t> indices;
  const auto select = [&](const std::string& name) {
    const auto [entry, added] = indices.emplace(to_utf8(name), columns_.size());
    if (added) columns_.push_back(entry->first);
    return entry->second;
  };
  for (const Atom& atom : atoms) {
    Test test{atom, select(atom.column), select(atom.column)};
    if (!test.is_plain() && atom.kind == Atom::Kind::Column) test.right = select(atom.operand);
    if (!test.is_plain() && atom.kind == Atom::Kind::Number) {
      const std::optional<Number> operand = parse_number(atom.operand);
      if (!operand) throw Error(cite(atom.operand) + " is not a number");
      test.number = *operand;
    }
    if (atom.kind == Atom::Kind::Text) test.text = to_utf8(atom.operand);
    tests_.push_back(std::move(test));
  }
  if (!options.group_by.empty()) group_column_ = select(options.group_by);
  may_be_text_.resize(columns_.size());
  if (group_column_) may_be_text_[*group_column_] = true;
  for (const Test& test : tests_) {
    if (test.atom.kind != Atom::Kind::Number)
      may_be_text_[test.left] = may_be_text_[test.right] = true;
  }
}

Cell Selection::cell(std::size_t column, std::string_view text) const {
  if (text.empty()) return std::nullopt;
  if (is_digit(text.back()) || may_be_text_[column]) return text;
  for (const std::string_view marker : {"na", "n/a", "#n/a", "null", "none"}) {
    if (equal_ignoring_case(text, marker)) return std::nullopt;
  }
  return text;
}

std::optional<Number> Selection::number(std::string_view text) const {
  text = trim(text);
  if (decimal_ == Decimal::Detect && has_two_readings(text)) return std::nullopt;
  if (decimal_ != Decimal::Comma) {
    if (const auto value = parse_number(text)) return value;
  }
  if (decimal_ != Decimal::Point) {
    if (const auto value = parse_number(text, ',')) return value;
  }
  if (const auto word = parse_truth_word(text)) return *word ? 1 : 0;
  return std::nullopt;
}

Number Selection::number_in(std::string_view text, std::size_t column, bool is_boolean) const {
  const std::optional<Number> value = number(text);
  if (value && (!is_boolean || *value == 0 || *value == 1)) return *value;
  std::string cause = cite(text);
  if (!value && is_numeric(trim(text))) {
    cause += decimal_ == Decimal::Detect ? " has a decimal mark or groups thousands"
                                         : " does not use the file's decimal mark";
    cause += "; say which mark the file uses with --decimal point|comma";
  } else if (is_boolean) {
    cause += " is not Boolean (0, 1, true, false, yes, no); other values need a comparison";
  } else {
    cause += " is not a number";
  }
  throw RowFault{cause, column};
}

bool Selection::compare_columns(const Test& test, std::string_view left,
                                std::string_view right) const {
  // As text, 10 V would come before 9 V. Times and dates have equal lengths, and sort well.
  const bool ordered =
      test.atom.relation != Relation::Equal && test.atom.relation != Relation::NotEqual;
  const bool quantities =
      ordered && left.size() != right.size() && left.find_first_of("0123456789+-") == 0;
  if (!quantities && !number(left) && !number(right) && !is_numeric(left) && !is_numeric(right)) {
    return related(to_utf8(left), test.atom.relation, to_utf8(right));
  }
  const Number first = number_in(left, test.left, false);
  return related(first, test.atom.relation, number_in(right, test.right, false));
}

bool Selection::decide(const Test& test, const Cell& left, const Cell& right) const {
  if (!left || !right) {
    if (missing_ == Missing::False) return false;
    throw RowFault{missing_ == Missing::Hold
                       ? "the value is missing, with no earlier one to hold; try --missing false"
                       : "the value is missing; say what that means with --missing hold|false",
                   left ? test.right : test.left};
  }
  if (test.is_plain()) {
    if (*left == "0" || *left == "1") return *left == "1";
    return number_in(*left, test.left, true) == 1;
  }
  switch (test.atom.kind) {
    case Atom::Kind::Number:
      return related(number_in(*left, test.left, false), test.atom.relation, test.number);
    case Atom::Kind::Text:
      return related(to_utf8(*left), test.atom.relation, test.text);
    default:
      return compare_columns(test, *left, *right);
  }
}

Decimal decimal_mark_of(std::string_view text) {
  if (has_two_readings(text)) return Decimal::Detect;
  if (text.find('.') != std::string_view::npos && parse_number(text)) return Decimal::Point;
  if (text.find(',') != std::string_view::npos && parse_number(text, ',')) return Decimal::Comma;
  return Decimal::Detect;
}

std::string unknown_column(std::string_view name, std::span<const std::string> names) {
  std::string message = fmt::format("there is no column {}; the nearest are {}", cite(name),
                                    nearest_names(name, names));
  const std::size_t operators = std::min(name.find_first_not_of("FGX"), name.size());
  for (std::size_t split = 1; split <= operators; ++split) {
    if (split < 2 && matching_names(name.substr(split), names).empty()) continue;
    return message + "\nhint: names are read whole, so write G F a for GFa, or pass --syntax spot";
  }
  return message;
}

void BooleanColumns::observe(const std::string& column, std::string_view cell) {
  if (cell.empty() || column.empty()) return;
  std::optional<Number> value = parse_number(cell);
  if (!value) value = parse_number(cell, ',');
  const bool boolean = value ? *value == 0 || *value == 1 : parse_truth_word(cell).has_value();
  // Stray text in a Boolean column is a bad cell, which the reader must report.
  const auto [entry, first] = is_boolean_.emplace(column, boolean);
  if (!first && value && !boolean) entry->second = false;
}

std::vector<Atom> BooleanColumns::atoms() const {
  std::vector<Atom> atoms;
  for (const auto& [column, boolean] : is_boolean_) {
    if (boolean) atoms.push_back({column});
  }
  return atoms;
}

void BooleanColumns::add_note(std::vector<std::string>& notes) const {
  std::vector<std::string> others;
  for (const auto& [column, boolean] : is_boolean_) {
    if (!boolean) others.push_back(cite(column));
  }
  if (others.empty()) return;
  notes.push_back("left out as not Boolean (-f keeps comparisons): " + join(others));
}

}  // namespace ltlpath
