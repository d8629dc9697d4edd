// The meaning of what the parser has read. A name or a parenthesis can start a formula or a term,
// so an operand stays a term until an operator needs a formula.
#pragma once

#include <span>

#include "lib/formula/parser.hpp"

namespace ltlpath {

struct Operand {
  std::size_t offset = 0;
  std::optional<NodeId> formula = {};
  TermId term = 0;
  Use use = Use::Any;
  bool is_word = false;  ///< A name without quotes, which could be a definition, inf or nan.
  bool has_column = false;
};

/// Whether the word names a function where a parenthesis follows it.
bool is_function(std::string_view word);

/// Each member throws Error, with the place, if its operands do not suit it.
class Operands {
 public:
  Operands(Formula& formula, const SourceText& source, const Definitions& definitions)
      : formula_(formula), source_(source), definitions_(definitions) {}

  /// From a name, a number, a text or a constant.
  Operand leaf(const Token& token);
  Operand calculate(Term::Op op, std::span<Operand> operands, std::size_t offset);
  Operand compare(Operand left, Atom::Relation relation, Operand right);
  Operand call(std::string_view name, std::span<Operand> arguments, std::size_t offset);
  NodeId as_formula(Operand& operand);

  /// The atom made last.
  Predicate take_predicate() { return std::move(last_); }

 private:
  void as_term(Operand& operand, bool may_be_number = true);
  Use common_use(const Operand& a, const Operand& b) const;
  Operand add_atom(const Atom& atom, const Operand& left, const Operand& right, Use use);
  Operand edge(Operand& operand, bool rising);
  TermId add(Term term);

  Formula& formula_;
  const SourceText& source_;
  const Definitions& definitions_;
  Predicate last_;  // its terms are those of all atoms
};

}  // namespace ltlpath
