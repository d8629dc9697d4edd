// What stands inside an atom: arithmetic on columns, in a flat arena like that of formulas.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "ltlpath/formula.hpp"

namespace ltlpath {

using TermId = std::uint32_t;

struct Term {
  enum class Op : std::uint8_t {
    // Without operands
    Column,
    Number,
    Text,
    // With the operand `left`
    Negate,
    Abs,
    Sqrt,
    Previous,
    // With the operands `left` and `right`
    PreviousOr,  ///< `right` is its value at the first row.
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,
  };

  Op op = Op::Column;
  TermId left = 0;
  TermId right = 0;
  std::string text = {};  ///< A name, a number as it was spelled, or a text.
};

constexpr int arity(Term::Op op) {
  return (op >= Term::Op::Negate ? 1 : 0) + (op >= Term::Op::PreviousOr ? 1 : 0);
}

constexpr bool looks_back(Term::Op op) {
  return op == Term::Op::Previous || op == Term::Op::PreviousOr;
}

/// Higher binds tighter; all bind tighter than relations and the operators of formulas.
constexpr int precedence(Term::Op op) {
  using enum Term::Op;
  return op == Add || op == Subtract      ? 8
         : op == Multiply || op == Divide ? 9
         : op == Negate                   ? 10
                                          : 11;
}
inline constexpr int kRelationPrecedence = 7;

/// How the cells of a column are to be read.
enum class Use : std::uint8_t {
  Boolean,
  Number,
  Text,
  Any,    ///< Nothing in the formula tells, as in `x == y`.
  Stamp,  ///< Only the time column.
};

/// An atom taken apart.
struct Predicate {
  std::vector<Term> terms;  ///< Operands precede their operators.
  TermId left = 0;
  TermId right = 0;
  /// None tests `left` alone: for truth if its use is Boolean, and else for NaN.
  Atom::Relation relation = Atom::Relation::None;
  Use use = Use::Boolean;  ///< Of all its columns.
};

/// Throws Error if the atom was not made by the parser and is malformed.
Predicate predicate_of(const Atom& atom);

/// In the default syntax. It is cut soon after `limit` bytes.
std::string to_string(std::span<const Term> terms, TermId root,
                      std::size_t limit = std::string::npos);

/// Without quotes if the default syntax allows that.
std::string spell_name(const std::string& column);

}  // namespace ltlpath
