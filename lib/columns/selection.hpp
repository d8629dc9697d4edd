// The one place where cells become truth values, whatever the format of the file.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lib/input/read.hpp"
#include "lib/support/number.hpp"

namespace ltlpath {

/// Empty if the value is missing.
using Cell = std::optional<std::string_view>;

/// What is wrong with a row. The reader adds the line, and its own name for the column.
struct RowFault {
  std::string cause;
  std::optional<std::size_t> column = {};  ///< An index into Selection::columns().
};

/// The columns that some atoms need, and the test that decides each atom from their cells.
class Selection {
 public:
  struct Test {
    Atom atom;
    std::size_t left = 0;
    std::size_t right = 0;  ///< Equals `left` unless two columns are compared.
    Number number = 0;
    std::string text = {};

    [[nodiscard]] bool is_plain() const { return atom.relation == Atom::Relation::None; }
  };

  /// With Decimal::Detect, a number such as 1,234 that has two readings is refused.
  Selection(std::span<const Atom> atoms, const ReadOptions& options, Decimal decimal);

  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  [[nodiscard]] const std::vector<Test>& tests() const { return tests_; }
  [[nodiscard]] const std::optional<std::size_t>& group_column() const { return group_column_; }
  [[nodiscard]] Missing missing() const { return missing_; }

  /// For formats without a null: missing if it is empty, or says so where a number is expected.
  [[nodiscard]] Cell cell(std::size_t column, std::string_view text) const;
  /// Throws RowFault.
  [[nodiscard]] bool decide(const Test& test, const Cell& left, const Cell& right) const;
  [[nodiscard]] std::optional<Number> number(std::string_view text) const;

 private:
  [[nodiscard]] Number number_in(std::string_view text, std::size_t column, bool is_boolean) const;
  [[nodiscard]] bool compare_columns(const Test& test, std::string_view left,
                                     std::string_view right) const;

  std::vector<std::string> columns_;
  std::vector<Test> tests_;
  std::vector<bool> may_be_text_;  // by column
  std::optional<std::size_t> group_column_;
  Missing missing_;
  Decimal decimal_;
};

/// Which decimal mark `text` shows beyond doubt; Decimal::Detect if it shows none.
Decimal decimal_mark_of(std::string_view text);

/// The message for a name that `names` lacks.
std::string unknown_column(std::string_view name, std::span<const std::string> names);

/// Sorts columns into Boolean ones and others by a sample of their cells.
class BooleanColumns {
 public:
  void observe(const std::string& column, std::string_view cell);
  [[nodiscard]] std::vector<Atom> atoms() const;
  /// Names the others, if there are any.
  void add_note(std::vector<std::string>& notes) const;

 private:
  std::map<std::string, bool> is_boolean_;
};

}  // namespace ltlpath
