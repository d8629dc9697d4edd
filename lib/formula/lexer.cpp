#include "lib/formula/lexer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "lib/formula/bounds.hpp"
#include "lib/formula/brackets.hpp"
#include "lib/formula/operators.hpp"
#include "lib/support/number.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

using Kind = Token::Kind;
using Relation = Atom::Relation;

template <class Meaning>
struct Spelling {
  std::string_view text;
  Meaning meaning;
};

// A spelling comes before those that begin it.
constexpr auto kSymbols = std::to_array<Spelling<Op>>({
    {"<-->", Op::Iff},   {"-->", Op::Implies},   {"/\\", Op::And},   {"\\/", Op::Or},
    {"<->", Op::Iff},    {"<=>", Op::Iff},       {"↔", Op::Iff},     {"->", Op::Implies},
    {"=>", Op::Implies}, {"→", Op::Implies},     {"&&", Op::And},    {"&", Op::And},
    {"∧", Op::And},      {"||", Op::Or},         {"|", Op::Or},      {"∨", Op::Or},
    {"^", Op::Xor},      {"<>", Op::Eventually}, {"[]", Op::Always}, {"!", Op::Not},
    {"~", Op::Not},      {"¬", Op::Not},
});

constexpr auto kRelations = std::to_array<Spelling<Relation>>({
    {"!=", Relation::NotEqual},
    {"<>", Relation::NotEqual},
    {"<=", Relation::LessEqual},
    {">=", Relation::GreaterEqual},
    {"==", Relation::Equal},
    {"<", Relation::Less},
    {">", Relation::Greater},
    {"=", Relation::Equal},
});

constexpr auto kPunctuation = std::to_array<Spelling<Kind>>({
    {"(", Kind::Open},
    {")", Kind::Close},
    {"{", Kind::OpenBrace},
    {"}", Kind::CloseBrace},
    {",", Kind::Comma},
});

constexpr auto kArithmetic = std::to_array<Spelling<Term::Op>>({
    {"+", Term::Op::Add},
    {"-", Term::Op::Subtract},
    {"*", Term::Op::Multiply},
    {"/", Term::Op::Divide},
});

template <class Meaning, std::size_t kSize>
const Spelling<Meaning>* starting(const std::array<Spelling<Meaning>, kSize>& table,
                                  std::string_view text) {
  const auto found =
      std::ranges::find_if(table, [&](const auto& entry) { return text.starts_with(entry.text); });
  return found == table.end() ? nullptr : &*found;
}

/// The relation that starts `text`, unless a longer symbol does, as in `<->`.
const Spelling<Relation>* starting_relation(std::string_view text, Lexer::Expect expect) {
  if (expect == Lexer::Expect::Operand && text.starts_with("<>")) return nullptr;
  const auto* relation = starting(kRelations, text);
  const auto* op = relation != nullptr ? starting(kSymbols, text) : nullptr;
  return op != nullptr && op->text.size() > relation->text.size() ? nullptr : relation;
}

std::optional<Op> keyword(std::string_view word) {
  static const std::unordered_map<std::string_view, Op> kWords = {
      {"FIRST", Op::First},     {"LAST", Op::Last},    {"not", Op::Not},
      {"X", Op::Next},          {"WX", Op::WeakNext},  {"wX", Op::WeakNext},
      {"Y", Op::Previous},      {"pre", Op::Previous}, {"Z", Op::WeakPrevious},
      {"F", Op::Eventually},    {"G", Op::Always},     {"eventually", Op::Eventually},
      {"always", Op::Always},   {"O", Op::Once},       {"once", Op::Once},
      {"H", Op::Historically},  {"U", Op::Until},      {"historically", Op::Historically},
      {"until", Op::Until},     {"R", Op::Release},    {"release", Op::Release},
      {"V", Op::Release},       {"W", Op::WeakUntil},  {"M", Op::StrongRelease},
      {"S", Op::Since},         {"since", Op::Since},  {"T", Op::Trigger},
      {"and", Op::And},         {"xor", Op::Xor},      {"or", Op::Or},
      {"implies", Op::Implies}, {"iff", Op::Iff},
  };
  if (equal_ignoring_case(word, "true")) return Op::True;
  if (equal_ignoring_case(word, "false")) return Op::False;
  const auto found = kWords.find(word);
  return found == kWords.end() ? std::nullopt : std::optional(found->second);
}

bool starts_with_letter(std::string_view text) {
  if (text.empty()) return false;
  const auto byte = static_cast<unsigned char>(text[0]);
  if (byte < 0x80) return (lower(text[0]) >= 'a' && lower(text[0]) <= 'z') || text[0] == '_';
  // U+2000 to U+2FFF are punctuation and symbols, such as a word processor's quotes.
  return byte != 0xE2 && !text.starts_with("¬") && !text.starts_with("\u00A0");
}

std::size_t word_length(std::string_view text) {
  if (!starts_with_letter(text)) return 0;
  std::size_t size = 1;
  while (size < text.size() && (starts_with_letter(text.substr(size)) || is_digit(text[size]) ||
                                text[size] == '.' || text[size] == '$')) {
    ++size;
  }
  return size;
}

bool starts_number(std::string_view text, Lexer::Expect expect) {
  const bool has_sign = expect == Lexer::Expect::Operand && (text[0] == '-' || text[0] == '+');
  if (has_sign) text.remove_prefix(1);
  return !text.empty() && (is_digit(text[0]) || text[0] == '.' ||
                           (has_sign && parse_number(text.substr(0, word_length(text)))));
}

}  // namespace

bool is_plain_name(std::string_view name) {
  return !name.empty() && word_length(name) == name.size() && !keyword(name) &&
         !parse_number(name) && printable(name) == name;
}

void SourceText::fail(std::size_t offset, std::string_view message) const {
  constexpr std::size_t kContext = 60;
  std::string_view before = text.substr(0, offset);
  const std::size_t line = first_line + static_cast<std::size_t>(std::ranges::count(before, '\n'));
  before.remove_prefix(before.rfind('\n') + 1);
  std::string_view after = text.substr(offset);
  after = after.substr(0, after.find_first_of("\r\n"));

  const std::string head = before.size() > kContext
                               ? "..." + printable(before.substr(before.size() - kContext))
                               : printable(before);
  throw Error(
      fmt::format("{}:{}:{}: {}\n  {}{}{}\n  {}^", printable(origin), line,
                  display_width(before) + 1, message, head, printable(after.substr(0, kContext)),
                  after.size() > kContext ? "..." : "", std::string(display_width(head), ' ')));
}

std::size_t skip_blanks(std::string_view text, std::size_t position) {
  while (position < text.size()) {
    const char c = text[position];
    if (c == '#') {
      position = std::min(text.find('\n', position), text.size());
    } else if (c == ' ' || c == '\t' || c == '\r' || c == '\n') {
      ++position;
    } else if (text.substr(position).starts_with("\u00A0")) {
      position += 2;
    } else {
      break;
    }
  }
  return position;
}

bool Lexer::accept(std::string_view spelling) {
  position_ = skip_blanks(source_.text, position_);
  if (!rest().starts_with(spelling)) return false;
  position_ += spelling.size();
  return true;
}

Token Lexer::next(Expect expect) {
  position_ = skip_blanks(source_.text, position_);
  Token token{.offset = position_};
  if (!rest().empty()) read_token(token, expect);
  token.spelling = source_.text.substr(token.offset, position_ - token.offset);
  return token;
}

void Lexer::read_token(Token& token, Expect expect) {
  const std::string_view text = rest();
  if (const auto* punctuation = starting(kPunctuation, text)) {
    token.kind = punctuation->meaning;
    in_braces_ = text[0] == '{' || (in_braces_ && text[0] != '}');
    ++position_;
  } else if (starts_with_letter(text)) {
    read_word(token);
  } else if (text[0] == '$' && starts_with_letter(text.substr(1))) {
    token.kind = Kind::Name;
    token.value = text.substr(0, 1 + word_length(text.substr(1)));
    position_ += token.value.size();
  } else if (const auto* relation = starting_relation(text, expect)) {
    token.kind = Kind::Relation;
    token.relation = relation->meaning;
    position_ += relation->text.size();
  } else if (const auto* op = starting(kSymbols, text)) {
    token.kind = Kind::Operator;
    token.op = op->meaning;
    position_ += op->text.size();
  } else if (text[0] == '"' || text[0] == '\'') {
    read_quoted(token);
  } else if (starts_number(text, expect)) {
    read_number(token);
  } else if (const auto* arithmetic = starting(kArithmetic, text)) {
    token.kind = Kind::Arithmetic;
    token.arithmetic = arithmetic->meaning;
    ++position_;
  } else if (text[0] == '[') {
    source_.fail(position_,
                 "no interval can stand here; a name with brackets goes in double quotes");
  } else {
    const std::size_t size = static_cast<unsigned char>(text[0]) == 0xE2 ? 3 : 1;
    source_.fail(position_, "unexpected character " + cite(text.substr(0, size)) +
                                (text[0] == ':' ? "; a name with one goes in double quotes" : ""));
  }
}

void Lexer::read_word(Token& token) {
  std::string_view word = rest().substr(0, word_length(rest()));
  // Spot splits leading F, G and X off a word, unless a digit follows as in the name X1.
  if (syntax_ == Syntax::Spot && !in_braces_ && word.size() > 1 && !keyword(word) &&
      (word[0] == 'F' || word[0] == 'G' || word[0] == 'X') && !is_digit(word[1])) {
    word = word.substr(0, 1);
  }
  position_ += word.size();
  const std::optional<Op> op = keyword(word);
  if (op && (!in_braces_ || *op == Op::True || *op == Op::False)) {
    token.kind = Kind::Operator;
    token.op = *op;
  } else {
    token.kind = Kind::Name;
    token.value = word;
  }
}

void Lexer::read_number(Token& token) {
  const std::string_view text = rest();
  std::size_t size = 1;
  bool hexadecimal = false;
  for (; size < text.size(); ++size) {
    const char c = text[size];
    hexadecimal = hexadecimal || lower(c) == 'x';
    const bool exponent_sign = !hexadecimal && (c == '-' || c == '+') &&
                               lower(text[size - 1]) == 'e' && size + 1 < text.size() &&
                               is_digit(text[size + 1]);
    if (!is_digit(c) && c != '.' && !exponent_sign && (lower(c) < 'a' || lower(c) > 'z')) break;
  }
  token.kind = Kind::Number;
  token.value = text.substr(0, size);
  if (!parse_number(token.value)) {
    const std::size_t letters = std::min(token.value.find_first_not_of("0123456789."), size);
    source_.fail(
        position_,
        cite(token.value) + " is not a number" +
            (unit_named(token.value.substr(letters))
                 ? "; hint: a unit goes in a bound, as in X[0,5s] true for the gap to the next row"
                 : ""));
  }
  position_ += size;
}

void Lexer::read_quoted(Token& token) {
  const std::string_view text = rest();
  const char quote = text[0];
  token.kind = quote == '"' ? Kind::QuotedName : Kind::Text;
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] == quote && (++i == text.size() || text[i] != quote)) {
      position_ += i;
      return;
    }
    token.value += text[i];
  }
  source_.fail(position_, "this quote is never closed");
}

std::optional<Brackets> Lexer::brackets() { return read_brackets(source_, position_); }

}  // namespace ltlpath
