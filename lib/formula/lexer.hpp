#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lib/formula/term.hpp"

namespace ltlpath {

/// The text being parsed, and where it came from.
struct SourceText {
  std::string_view text;
  std::string_view origin = "formula";
  std::size_t first_line = 1;

  /// Throws Error with the line, the column and a caret under `offset`.
  [[noreturn]] void fail(std::size_t offset, std::string_view message) const;
};

struct Token {
  enum class Kind : std::uint8_t {
    End,
    Name,
    QuotedName,
    Number,
    Text,
    Relation,
    Operator,  ///< also the constants
    Arithmetic,
    Comma,
    Open,
    Close,
    OpenBrace,
    CloseBrace,
  };

  Kind kind = Kind::End;
  std::size_t offset = 0;
  std::string_view spelling = {};
  std::string value = {};  ///< Of names, numbers and texts, without quotes and escapes.
  Op op = Op::False;
  Atom::Relation relation = Atom::Relation::None;
  Term::Op arithmetic = Term::Op::Add;
};

struct Brackets;

class Lexer {
 public:
  Lexer(const SourceText& source, std::size_t start, Syntax syntax)
      : source_(source), position_(start), syntax_(syntax) {}

  /// Before an operand, a sign can start a number and `<>` is eventually. After one it is `!=`.
  enum class Expect : std::uint8_t { Operand, Operator };

  /// Between braces, words are names even if they spell an operator.
  Token next(Expect expect);
  /// Consumes the brackets that follow the last token, if there are any.
  std::optional<Brackets> brackets();
  /// Consumes this spelling, if it comes next.
  bool accept(std::string_view spelling);

 private:
  [[nodiscard]] std::string_view rest() const { return source_.text.substr(position_); }
  void read_token(Token& token, Expect expect);
  void read_word(Token& token);
  void read_number(Token& token);
  void read_quoted(Token& token);

  const SourceText& source_;
  std::size_t position_;
  Syntax syntax_;
  bool in_braces_ = false;
};

/// The first position from `position` on that is not in white space or a comment.
std::size_t skip_blanks(std::string_view text, std::size_t position);

/// Whether the name needs no quotes in the default syntax.
bool is_plain_name(std::string_view name);

}  // namespace ltlpath
