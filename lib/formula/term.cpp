#include "lib/formula/term.hpp"

#include <array>
#include <variant>

#include "lib/formula/lexer.hpp"
#include "lib/formula/parser.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

std::string_view symbol(Term::Op op) {
  constexpr auto kSymbols =
      std::to_array<std::string_view>({"", "", "", "-", "abs(", "sqrt(", "prev(", "prev(", " + ",
                                       " - ", " * ", " / ", "min(", "max("});
  return kSymbols[static_cast<std::size_t>(op)];
}

std::string spell_leaf(const Term& term) {
  if (term.op == Term::Op::Column) return spell_name(term.text);
  return term.op == Term::Op::Text ? in_quotes(term.text, '\'') : term.text;
}

}  // namespace

std::string spell_name(const std::string& column) {
  return is_plain_name(column) ? column : in_quotes(column, '"');
}

Predicate predicate_of(const Atom& atom) {
  using enum Atom::Kind;
  if (atom.kind == Terms) return parse_predicate(to_string(atom));
  Predicate predicate{.terms = {{.text = atom.column}}, .relation = atom.relation};
  if (atom.relation == Atom::Relation::None) return predicate;
  const Term::Op op = atom.kind == Number ? Term::Op::Number
                      : atom.kind == Text ? Term::Op::Text
                                          : Term::Op::Column;
  predicate.terms.push_back({.op = op, .text = atom.operand});
  predicate.right = 1;
  predicate.use = atom.kind == Number ? Use::Number : atom.kind == Text ? Use::Text : Use::Any;
  return predicate;
}

std::string to_string(std::span<const Term> terms, TermId root, std::size_t limit) {
  std::vector<std::variant<TermId, std::string_view>> todo{root};
  const auto push = [&](TermId operand, bool in_parentheses) {
    if (in_parentheses) todo.emplace_back(")");
    todo.emplace_back(operand);
    if (in_parentheses) todo.emplace_back("(");
  };

  std::string text;
  while (!todo.empty() && text.size() <= limit) {
    const auto next = todo.back();
    todo.pop_back();
    if (const auto* fixed = std::get_if<std::string_view>(&next)) {
      text += *fixed;
      continue;
    }
    const Term& term = terms[std::get<TermId>(next)];
    const int level = precedence(term.op);
    if (arity(term.op) == 0) {
      text += spell_leaf(term);
    } else if (symbol(term.op).ends_with('(')) {
      text += symbol(term.op);
      todo.emplace_back(")");
      if (arity(term.op) == 2) todo.insert(todo.end(), {term.right, ", "});
      todo.emplace_back(term.left);
    } else if (term.op == Term::Op::Negate) {
      text += symbol(term.op);
      const Term::Op inner = terms[term.left].op;
      push(term.left, inner == Term::Op::Number || precedence(inner) <= level);
    } else {
      // Doubles do not associate, so a right operand keeps its parentheses.
      push(term.right, precedence(terms[term.right].op) <= level);
      todo.emplace_back(symbol(term.op));
      push(term.left, precedence(terms[term.left].op) < level);
    }
  }
  return todo.empty() ? text : text + "...";
}

}  // namespace ltlpath
