#include "lib/formula/operands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "lib/support/number.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

using Relation = Atom::Relation;

enum class Meaning : std::uint8_t {
  Abs,
  Sqrt,
  Min,
  Max,
  Previous,
  Stable,
  Changed,
  Rise,
  Fall,
  IsNan
};

struct Function {
  std::string_view name;
  Meaning meaning;
  std::size_t least = 1;  // arguments
  std::size_t most = 1;
};

constexpr std::size_t kAnyNumber = std::string_view::npos;
constexpr auto kFunctions = std::to_array<Function>({
    {"abs", Meaning::Abs},
    {"sqrt", Meaning::Sqrt},
    {"min", Meaning::Min, 2, kAnyNumber},
    {"max", Meaning::Max, 2, kAnyNumber},
    {"prev", Meaning::Previous, 1, 2},
    {"$past", Meaning::Previous},
    {"stable", Meaning::Stable},
    {"$stable", Meaning::Stable},
    {"changed", Meaning::Changed},
    {"$changed", Meaning::Changed},
    {"rise", Meaning::Rise},
    {"$rose", Meaning::Rise},
    {"fall", Meaning::Fall},
    {"$fell", Meaning::Fall},
    {"isnan", Meaning::IsNan},
});

std::string arguments_of(const Function& function) {
  // In SystemVerilog it counts steps, and in prev() it is the first value.
  if (function.name == "$past") return "one argument here; nest it to go further back";
  if (function.most == 1) return "one argument";
  return function.least == 1 ? "one or two arguments" : "two or more arguments";
}

Relation mirrored(Relation relation) {
  switch (relation) {
    case Relation::Less:
      return Relation::Greater;
    case Relation::LessEqual:
      return Relation::GreaterEqual;
    case Relation::Greater:
      return Relation::Less;
    case Relation::GreaterEqual:
      return Relation::LessEqual;
    default:
      return relation;
  }
}

}  // namespace

bool is_function(std::string_view word) {
  return std::ranges::find(kFunctions, word, &Function::name) != kFunctions.end();
}

TermId Operands::add(Term term) {
  last_.terms.push_back(std::move(term));
  return static_cast<TermId>(last_.terms.size() - 1);
}

Operand Operands::leaf(const Token& token) {
  Operand result{.offset = token.offset};
  if (token.kind == Token::Kind::Name || token.kind == Token::Kind::QuotedName) {
    result.term = add({.text = token.value});
    result.is_word = token.kind == Token::Kind::Name;
    result.has_column = true;
  } else if (token.kind == Token::Kind::Text) {
    result.term = add({.op = Term::Op::Text, .text = token.value});
    result.use = Use::Text;
  } else if (token.kind == Token::Kind::Number || token.op == Op::True || token.op == Op::False) {
    const std::string truth = token.op == Op::True ? "1" : "0";
    result.term = add(
        {.op = Term::Op::Number, .text = token.kind == Token::Kind::Number ? token.value : truth});
    result.use = Use::Number;
  } else {
    result.formula = formula_.add(Node{token.op});
  }
  return result;
}

NodeId Operands::as_formula(Operand& operand) {
  if (operand.formula) return *operand.formula;
  const Term& term = last_.terms[operand.term];
  const auto defined = operand.is_word ? definitions_.find(term.text) : definitions_.end();
  if (defined != definitions_.end()) {
    operand.formula = defined->second;
  } else if (term.op == Term::Op::Column) {
    operand.formula = formula_.add(Atom{term.text});
  } else if (term.op == Term::Op::Number && (term.text == "0" || term.text == "1")) {
    operand.formula = formula_.add(Node{term.text == "1" ? Op::True : Op::False});
  } else if (looks_back(term.op)) {
    source_.fail(operand.offset,
                 "an earlier value can only be compared; for a formula one row back, write Y");
  } else {
    source_.fail(operand.offset,
                 fmt::format("{} can only be compared; a name goes in double quotes",
                             arity(term.op) == 0 ? "a number or a text" : "a term"));
  }
  if (operand.term + 1 == last_.terms.size()) last_.terms.pop_back();
  return *operand.formula;
}

void Operands::as_term(Operand& operand, bool may_be_number) {
  if (operand.formula) {
    source_.fail(operand.offset,
                 "a formula cannot stand in a term or a comparison; join comparisons with &, and "
                 "use <->, Y, rise and fall on formulas");
  }
  if (!std::exchange(operand.is_word, false)) return;
  Term& term = last_.terms[operand.term];
  if (may_be_number && parse_number(term.text)) {
    term.op = Term::Op::Number;
    operand.use = Use::Number;
    operand.has_column = false;
  } else if (definitions_.contains(term.text)) {
    source_.fail(operand.offset,
                 "a formula named by let cannot be compared; the column of that name goes in "
                 "double quotes");
  }
}

Use Operands::common_use(const Operand& a, const Operand& b) const {
  if (a.use != Use::Any && b.use != Use::Any && a.use != b.use) {
    source_.fail((a.use == Use::Text ? a : b).offset,
                 "this is text, where a number is needed; a name goes in double quotes");
  }
  return a.use == Use::Any ? b.use : a.use;
}

Operand Operands::calculate(Term::Op op, std::span<Operand> operands, std::size_t offset) {
  Operand result{.offset = offset, .use = looks_back(op) ? Use::Any : Use::Number};
  for (Operand& operand : operands) {
    as_term(operand);
    result.use = common_use(result, operand);
    result.has_column = result.has_column || operand.has_column;
  }
  result.term = operands[0].term;
  if (operands.size() == 1) result.term = add({op, result.term});
  for (const Operand& right : operands.subspan(1)) result.term = add({op, result.term, right.term});
  return result;
}

Operand Operands::add_atom(const Atom& atom, const Operand& left, const Operand& right, Use use) {
  if (!left.has_column && !right.has_column) {
    source_.fail(left.offset, "a comparison needs a name on one side");
  }
  last_.left = left.term;
  last_.right = right.term;
  last_.relation = atom.relation;
  last_.use = use;
  return {.offset = std::min(left.offset, right.offset), .formula = formula_.add(atom)};
}

Operand Operands::compare(Operand left, Relation relation, Operand right) {
  as_term(left, false);
  as_term(right);
  const Use use = common_use(left, right);
  const std::vector<Term>& terms = last_.terms;
  if (arity(terms[left.term].op) > 0 || arity(terms[right.term].op) > 0) {
    return add_atom(
        {to_string(terms, left.term), relation, Atom::Kind::Terms, to_string(terms, right.term)},
        left, right, use);
  }
  if (!left.has_column && right.has_column) {
    std::swap(left, right);
    relation = mirrored(relation);
  }
  const Atom::Kind kind = use == Use::Any    ? Atom::Kind::Column
                          : use == Use::Text ? Atom::Kind::Text
                                             : Atom::Kind::Number;
  return add_atom({terms[left.term].text, relation, kind, terms[right.term].text}, left, right,
                  use);
}

Operand Operands::edge(Operand& operand, bool rising) {
  const NodeId holds = as_formula(operand);
  const NodeId fails = formula_.add(Node{Op::Not, holds});
  const NodeId before = formula_.add(Node{Op::Previous, rising ? fails : holds, 0, 1});
  return {.offset = operand.offset,
          .formula = formula_.add(Node{Op::And, rising ? holds : fails, before})};
}

Operand Operands::call(std::string_view name, std::span<Operand> arguments, std::size_t offset) {
  const Function& function = *std::ranges::find(kFunctions, name, &Function::name);
  if (arguments.size() < function.least || arguments.size() > function.most) {
    source_.fail(offset, fmt::format("{} takes {}", name, arguments_of(function)));
  }
  Operand& first = arguments[0];
  switch (function.meaning) {
    case Meaning::Abs:
      return calculate(Term::Op::Abs, arguments, offset);
    case Meaning::Sqrt:
      return calculate(Term::Op::Sqrt, arguments, offset);
    case Meaning::Min:
      return calculate(Term::Op::Min, arguments, offset);
    case Meaning::Max:
      return calculate(Term::Op::Max, arguments, offset);
    case Meaning::Previous:
      return calculate(arguments.size() == 1 ? Term::Op::Previous : Term::Op::PreviousOr, arguments,
                       offset);
    case Meaning::Stable:
    case Meaning::Changed: {
      const Operand before = calculate(Term::Op::Previous, arguments, offset);
      const bool stable = function.meaning == Meaning::Stable;
      return compare(first, stable ? Relation::Equal : Relation::NotEqual, before);
    }
    case Meaning::Rise:
    case Meaning::Fall:
      return edge(first, function.meaning == Meaning::Rise);
    default:
      as_term(first);
      return add_atom({.column = fmt::format("isnan({})", to_string(last_.terms, first.term)),
                       .kind = Atom::Kind::Terms},
                      first, first, common_use(first, {.use = Use::Number}));
  }
}

}  // namespace ltlpath
