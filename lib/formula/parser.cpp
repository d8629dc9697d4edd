// Operator-precedence parsing with explicit stacks, so nesting is limited only by memory.
// The other syntaxes are rewritten into operators of the default one as they are read.
#include "lib/formula/parser.hpp"

#include <fmt/format.h>

#include <utility>

#include "lib/formula/operators.hpp"
#include "lib/support/number.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

using Kind = Token::Kind;
using Relation = Atom::Relation;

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

bool is_name(const Token& token) {
  return token.kind == Kind::Name || token.kind == Kind::QuotedName;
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
        definitions_(definitions) {}

  NodeId parse() {
    do {
      read_operand();
    } while (read_operator());
    reduce_above(0);
    if (!waiting_.empty()) source_.fail(waiting_.back().offset, "this '(' is never closed");
    if (syntax_ != Syntax::Spot && bare_next_ && marked_next_) {
      source_.fail(*bare_next_,
                   "the formula has both X[!] and a bare X, which is strong here and weak in Spot; "
                   "pass --syntax spot, or write WX for weak next");
    }
    return operands_.back();
  }

 private:
  /// An operator, or an open parenthesis, whose operands are not all read yet.
  struct Waiting {
    Node node;
    std::size_t offset = 0;
    bool is_parenthesis = false;
    bool strong = false;
  };

  void advance() { previous_ = std::exchange(token_, lexer_.next()); }

  void read_operand() {
    for (advance();; advance()) {
      if (token_.kind == Kind::Open) {
        waiting_.push_back({.node = {}, .offset = token_.offset, .is_parenthesis = true});
      } else if (token_.kind == Kind::Operator && arity(token_.op) == 1) {
        waiting_.push_back(with_brackets());
      } else {
        break;
      }
    }
    if (token_.kind != Kind::OpenBrace) return operands_.push_back(read_atom());
    advance();
    operands_.push_back(read_atom());
    advance();
    if (token_.kind != Kind::CloseBrace) unexpected("'}'");
  }

  /// False at the end of the text.
  bool read_operator() {
    for (advance(); token_.kind == Kind::Close; advance()) {
      reduce_above(0);
      if (waiting_.empty()) source_.fail(token_.offset, "this ')' closes nothing");
      waiting_.pop_back();
    }
    if (token_.kind == Kind::End) return false;
    if (token_.kind != Kind::Operator || arity(token_.op) != 2) unexpected("a binary operator");
    const bool right = groups_right(token_.op) && syntax_ != Syntax::Mltl;
    reduce_above(precedence(token_.op) - (right ? 0 : 1));
    waiting_.push_back(with_brackets());
    return true;
  }

  NodeId read_atom() {
    if (token_.kind == Kind::Operator && arity(token_.op) == 0) {
      return formula_.add(Node{token_.op});
    }
    if (!is_name(token_) && token_.kind != Kind::Number && token_.kind != Kind::Text) {
      unexpected("a formula");
    }
    if (lexer_.at_relation()) return formula_.add(read_comparison());
    if (token_.kind == Kind::Number && (token_.value == "0" || token_.value == "1")) {
      return formula_.add(Node{token_.value == "1" ? Op::True : Op::False});
    }
    if (!is_name(token_)) {
      source_.fail(token_.offset,
                   "a number or a text can only be compared; a name goes in double quotes");
    }
    const auto defined = definitions_.find(token_.value);
    if (token_.kind == Kind::Name && defined != definitions_.end()) return defined->second;
    return formula_.add(Atom{token_.value});
  }

  Atom read_comparison() {
    Token left = token_;
    advance();
    Relation relation = token_.relation;
    advance();
    Token right = token_;
    if (right.kind == Kind::Name && parse_number(right.value)) right.kind = Kind::Number;  // inf
    if (right.kind == Kind::Operator && (right.op == Op::True || right.op == Op::False)) {
      right.kind = Kind::Number;
      right.value = right.op == Op::True ? "1" : "0";
    }
    if (!is_name(right) && right.kind != Kind::Number && right.kind != Kind::Text) {
      unexpected("a number, a 'text' or a name");
    }
    if (!is_name(left)) {
      if (!is_name(right)) source_.fail(left.offset, "a comparison needs a name on one side");
      std::swap(left, right);
      relation = mirrored(relation);
    }
    for (const Token& side : {left, right}) {
      if (side.kind != Kind::Name || !definitions_.contains(side.value)) continue;
      source_.fail(side.offset,
                   "a formula named by let cannot be compared; the column of that name goes in "
                   "double quotes");
    }
    const Atom::Kind kind = is_name(right)             ? Atom::Kind::Column
                            : right.kind == Kind::Text ? Atom::Kind::Text
                                                       : Atom::Kind::Number;
    return {left.value, relation, kind, right.value};
  }

  Waiting with_brackets() {
    Waiting result{.node = {token_.op}, .offset = token_.offset};
    Node& node = result.node;
    const bool step = is_step(node.op);
    const Brackets brackets =
        (step || takes_interval(node.op) ? lexer_.brackets() : std::nullopt).value_or(Brackets{});
    result.strong = brackets.strong;
    const bool spot_range =
        syntax_ == Syntax::Spot && (node.op == Op::Eventually || node.op == Op::Always);
    if (brackets.strong && node.op != Op::Next && !spot_range) {
      source_.fail(brackets.offset, "'!' in brackets is for X, and for F and G with --syntax spot");
    }
    if (step && brackets.is_range) {
      source_.fail(brackets.offset, "next and previous take a number of steps, not an interval");
    }
    if (step) {
      node.low = brackets.low.value_or(1);
    } else if (brackets.is_range) {
      node.low = brackets.low.value_or(0);
      node.high = brackets.high.value_or(kUnbounded);
    } else {
      node.high = brackets.low.value_or(kUnbounded);
    }
    if (node.op == Op::Next) {
      (brackets.strong ? marked_next_ : bare_next_) = token_.offset;
      if (syntax_ == Syntax::Spot && !brackets.strong) node.op = Op::WeakNext;
    }
    return result;
  }

  void reduce_above(int level) {
    while (!waiting_.empty() && !waiting_.back().is_parenthesis &&
           precedence(waiting_.back().node.op) > level) {
      Node node = waiting_.back().node;
      if (arity(node.op) == 2) {
        node.right = operands_.back();
        operands_.pop_back();
      }
      node.left = operands_.back();
      operands_.back() = syntax_ == Syntax::Spot   ? add_spot(node, waiting_.back().strong)
                         : syntax_ == Syntax::Mltl ? add_mltl(node)
                                                   : formula_.add(node);
      waiting_.pop_back();
    }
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
      message +=
          "; hint: names are read whole, so put spaces between operators or pass "
          "--syntax spot";
    }
    source_.fail(token_.offset, message);
  }

  Formula& formula_;
  const SourceText& source_;
  Lexer lexer_;
  Syntax syntax_;
  const Definitions& definitions_;
  Token token_;
  Token previous_;
  std::vector<Waiting> waiting_;
  std::vector<NodeId> operands_;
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

}  // namespace ltlpath
