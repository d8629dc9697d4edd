// Operator-precedence parsing of formulas and terms together, with explicit stacks, so nesting is
// limited only by memory. The other syntaxes are rewritten into the default one as they are read.
#include "lib/formula/parser.hpp"

#include <fmt/format.h>

#include <utility>

#include "lib/formula/brackets.hpp"
#include "lib/formula/operands.hpp"
#include "lib/formula/operators.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

using Kind = Token::Kind;

bool is_leaf(const Token& token) {
  return token.kind == Kind::Name || token.kind == Kind::QuotedName || token.kind == Kind::Number ||
         token.kind == Kind::Text || (token.kind == Kind::Operator && arity(token.op) == 0);
}

bool is_word(const Token& token) {
  return token.kind == Kind::Operator && lower(token.spelling[0]) >= 'a' &&
         lower(token.spelling[0]) <= 'z';
}

std::string describe(const Token& token) {
  return token.kind == Kind::End ? "the end of the formula" : cite(token.spelling);
}

class Parser {
 public:
  Parser(Formula& formula, const SourceText& source, std::size_t start, Syntax syntax,
         const Definitions& definitions)
      : formula_(formula),
        source_(source),
        lexer_(source, start, syntax),
        syntax_(syntax),
        meaning_(formula, source, definitions) {}

  NodeId parse() {
    do {
      read_operand();
    } while (read_operator());
    reduce_above(0);
    if (!waiting_.empty()) {
      source_.fail(waiting_.back().offset,
                   fmt::format("this '{}' is never closed",
                               waiting_.back().kind == Kind::OpenBrace ? '{' : '('));
    }
    if (syntax_ != Syntax::Spot && bare_next_ && marked_next_) {
      source_.fail(*bare_next_,
                   "the formula has both X[!] and a bare X, which is strong here and weak in Spot; "
                   "pass --syntax spot, or write WX for weak next");
    }
    return meaning_.as_formula(operands_.back());
  }

  Predicate take_predicate() { return meaning_.take_predicate(); }

 private:
  /// An operator or an opening bracket whose operands are not all read yet.
  struct Waiting {
    Kind kind;
    std::size_t offset = 0;
    int level = 0;  // 0 for brackets
    std::size_t operands = 1;
    Node node = {};
    bool strong = false;
    Term::Op arithmetic = {};
    Atom::Relation relation = {};
    std::string_view function = {};
  };

  void advance(Lexer::Expect expect) { previous_ = std::exchange(token_, lexer_.next(expect)); }

  void read_operand() {
    for (advance(Lexer::Expect::Operand);; advance(Lexer::Expect::Operand)) {
      if (token_.kind == Kind::Open || token_.kind == Kind::OpenBrace) {
        waiting_.push_back({token_.kind, token_.offset});
      } else if (token_.kind == Kind::Name && is_function(token_.value) && lexer_.accept("(")) {
        waiting_.push_back(
            {.kind = Kind::Open, .offset = token_.offset, .function = token_.spelling});
      } else if (token_.kind == Kind::Operator && arity(token_.op) == 1) {
        waiting_.push_back(with_brackets());
      } else if (token_.kind == Kind::Arithmetic && token_.arithmetic == Term::Op::Subtract) {
        wait_for_term(Term::Op::Negate);
      } else {
        break;
      }
    }
    if (!is_leaf(token_)) {
      const bool in_term = previous_.kind == Kind::Relation || previous_.kind == Kind::Arithmetic;
      unexpected(in_term ? "a number, a 'text' or a name" : "a formula");
    }
    if (token_.kind == Kind::Name && token_.value.starts_with('$')) {
      source_.fail(token_.offset,
                   "expected $past, $stable, $changed, $rose or $fell, with '(' after it");
    }
    operands_.push_back(meaning_.leaf(token_));
  }

  /// False at the end of the text.
  bool read_operator() {
    advance(Lexer::Expect::Operator);
    for (; token_.kind == Kind::Close || token_.kind == Kind::CloseBrace;
         advance(Lexer::Expect::Operator)) {
      close();
    }
    if (token_.kind == Kind::End) return false;
    if (token_.kind == Kind::Comma) {
      reduce_above(0);
      if (waiting_.empty() || waiting_.back().function.empty()) unexpected("a binary operator");
      ++waiting_.back().operands;
    } else if (token_.kind == Kind::Arithmetic) {
      reduce_above(precedence(token_.arithmetic) - 1);
      wait_for_term(token_.arithmetic);
    } else if (token_.kind == Kind::Relation) {
      reduce_above(kRelationPrecedence - 1);
      waiting_.push_back({Kind::Relation, token_.offset, kRelationPrecedence, 2});
      waiting_.back().relation = token_.relation;
    } else {
      if (token_.kind != Kind::Operator || arity(token_.op) != 2) unexpected("a binary operator");
      const bool right = groups_right(token_.op) && syntax_ != Syntax::Mltl;
      reduce_above(precedence(token_.op) - (right ? 0 : 1));
      meaning_.as_formula(operands_.back());
      waiting_.push_back(with_brackets());
    }
    return true;
  }

  void close() {
    reduce_above(0);
    const Kind opening = token_.kind == Kind::Close ? Kind::Open : Kind::OpenBrace;
    if (waiting_.empty() || waiting_.back().kind != opening) {
      source_.fail(token_.offset, fmt::format("this {} closes nothing", cite(token_.spelling)));
    }
    reduce();
  }

  void wait_for_term(Term::Op op) {
    waiting_.push_back({.kind = Kind::Arithmetic,
                        .offset = token_.offset,
                        .level = precedence(op),
                        .operands = static_cast<std::size_t>(arity(op)),
                        .arithmetic = op});
  }

  Waiting with_brackets() {
    Waiting result{.kind = Kind::Operator,
                   .offset = token_.offset,
                   .level = precedence(token_.op),
                   .operands = static_cast<std::size_t>(arity(token_.op)),
                   .node = {token_.op}};
    Node& node = result.node;
    const bool step = is_step(node.op);
    const bool takes_brackets = step || takes_interval(node.op) || node.op == Op::WeakUntil;
    const Brackets brackets =
        (takes_brackets ? lexer_.brackets() : std::nullopt).value_or(Brackets{});
    result.strong = brackets.strong;
    const bool spot_range =
        syntax_ == Syntax::Spot && (node.op == Op::Eventually || node.op == Op::Always);
    if (brackets.strong && node.op != Op::Next && !spot_range) {
      source_.fail(brackets.offset, "'!' in brackets is for X, and for F and G with --syntax spot");
    }
    brackets.apply_to(node, source_);
    const bool rewritten =
        spot_range || (syntax_ == Syntax::Mltl && arity(node.op) == 2 && node.low > 0);
    if (rewritten && has_bounds(node)) {
      if (node.timing != Timing{}) {
        source_.fail(brackets.offset, "in this syntax the interval has whole rows and no open end");
      }
      node.timing.scale = Timing::Scale::OnlyRows;
    }
    if (node.op == Op::Next) {
      (brackets.strong ? marked_next_ : bare_next_) = token_.offset;
      if (syntax_ == Syntax::Spot && !brackets.strong) node.op = Op::WeakNext;
    }
    return result;
  }

  void reduce_above(int level) {
    while (!waiting_.empty() && waiting_.back().level > level) reduce();
  }

  void reduce() {
    const Waiting& top = waiting_.back();
    const std::span<Operand> own = std::span(operands_).last(top.operands);
    const std::size_t offset = std::min(top.offset, own[0].offset);
    if (top.kind == Kind::Operator) {
      Node node = top.node;
      node.left = meaning_.as_formula(own[0]);
      if (own.size() == 2) node.right = meaning_.as_formula(own[1]);
      own[0] = {.offset = offset, .formula = add(node, top.strong)};
    } else if (top.kind == Kind::Relation) {
      own[0] = meaning_.compare(own[0], top.relation, own[1]);
    } else if (top.kind == Kind::Arithmetic) {
      own[0] = meaning_.calculate(top.arithmetic, own, offset);
    } else if (!top.function.empty()) {
      own[0] = meaning_.call(top.function, own, offset);
    }
    operands_.resize(operands_.size() - own.size() + 1);
    waiting_.pop_back();
  }

  NodeId add(Node node, bool strong) {
    if (node.op == Op::WeakUntil &&
        (node.low != 0 || node.high != kUnbounded || node.timing.low.is_open)) {
      node.op = Op::Until;
      const NodeId until = syntax_ == Syntax::Mltl ? add_mltl(node) : formula_.add(node);
      const NodeId always = formula_.add(
          Node{Op::Always, node.left, 0, 0, node.high, {node.timing.scale, {}, node.timing.high}});
      return formula_.add(Node{Op::Or, until, always});
    }
    if (syntax_ == Syntax::Spot) return add_spot(node, strong);
    return syntax_ == Syntax::Mltl ? add_mltl(node) : formula_.add(node);
  }

  /// Weak steps make F hold, and strong steps make G fail, where they leave the trace.
  NodeId add_spot(const Node& node, bool strong) {
    const NodeId plain = formula_.add(node);
    const std::uint64_t reach = node.high == kUnbounded ? node.low : node.high;
    if (reach == 0 || node.op != (strong ? Op::Always : Op::Eventually)) return plain;
    const NodeId constant = formula_.add(Node{strong ? Op::True : Op::False});
    const NodeId edge = formula_.add(Node{strong ? Op::Next : Op::WeakNext, constant, 0, reach});
    return formula_.add(Node{strong ? Op::And : Op::Or, plain, edge});
  }

  /// The left side matters only inside the interval, so the operator starts there.
  NodeId add_mltl(Node node) {
    if (arity(node.op) != 2 || node.low == 0) return formula_.add(node);
    const std::uint64_t steps = std::exchange(node.low, 0);
    if (node.high != kUnbounded) node.high -= steps;
    const bool weak = is_universal(node.op);
    const Op step = is_past(node.op) ? (weak ? Op::WeakPrevious : Op::Previous)
                                     : (weak ? Op::WeakNext : Op::Next);
    return formula_.add(Node{step, formula_.add(node), 0, steps});
  }

  [[noreturn]] void unexpected(std::string_view expected) const {
    std::string message = fmt::format("expected {}, found {}", expected, describe(token_));
    const bool after_operator = is_word(previous_) && arity(previous_.op) == 1;
    const bool in_place_of_operand = is_word(token_) && expected != "a binary operator";
    if (after_operator || in_place_of_operand) {
      message +=
          fmt::format("; hint: {0} is an operator, so write \"{0}\" for a column of that name",
                      in_place_of_operand ? token_.spelling : previous_.spelling);
    } else if (equal_ignoring_case(token_.value, "and") ||
               equal_ignoring_case(token_.value, "or") ||
               equal_ignoring_case(previous_.value, "not")) {
      message += "; hint: and, or and not are written in lower case";
    } else if (previous_.kind == Kind::Name &&
               previous_.value.find_first_not_of("FGX") == std::string::npos) {
      message += fmt::format("; hint: {}", kJoinedOperatorsHint);
    } else if (previous_.kind == Kind::Name && token_.kind == Kind::Open) {
      message +=
          "; hint: the functions are abs, sqrt, min, max, prev, stable, changed, rise, fall and "
          "isnan";
    }
    source_.fail(token_.offset, message);
  }

  Formula& formula_;
  const SourceText& source_;
  Lexer lexer_;
  Syntax syntax_;
  Operands meaning_;
  Token token_;
  Token previous_;
  std::vector<Waiting> waiting_;
  std::vector<Operand> operands_;
  std::optional<std::size_t> bare_next_;
  std::optional<std::size_t> marked_next_;
};

}  // namespace

NodeId parse_into(Formula& formula, const SourceText& source, std::size_t start, Syntax syntax,
                  const Definitions& definitions) {
  return Parser(formula, source, start, syntax, definitions).parse();
}

Formula parse_formula(std::string_view text, Syntax syntax) {
  Formula formula;
  formula.add_property(parse_into(formula, {text}, 0, syntax, {}));
  return formula;
}

Predicate parse_predicate(std::string_view text) {
  Formula formula;
  const SourceText source{text, "atom"};
  const Definitions none;
  Parser parser(formula, source, 0, Syntax::Default, none);
  parser.parse();
  Predicate predicate = parser.take_predicate();
  if (formula.nodes().size() != 1 || predicate.terms.empty()) {
    source.fail(0, "this is not one comparison");
  }
  return predicate;
}

}  // namespace ltlpath
