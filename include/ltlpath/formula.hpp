#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace ltlpath {

enum class Op : std::uint8_t {
  // Without operands
  False,
  True,
  Atom,
  First,
  Last,
  // With the operand `left`
  Not,
  Next,
  WeakNext,
  Previous,
  WeakPrevious,
  Eventually,
  Always,
  Once,
  Historically,
  // With the operands `left` and `right`
  And,
  Or,
  Xor,
  Implies,
  Iff,
  Until,
  Release,
  WeakUntil,
  StrongRelease,
  Since,
  Trigger,
};

constexpr int arity(Op op) { return (op >= Op::Not ? 1 : 0) + (op >= Op::And ? 1 : 0); }

using NodeId = std::uint32_t;
inline constexpr std::uint64_t kUnbounded = std::numeric_limits<std::uint64_t>::max();

enum class TimeUnit : std::uint8_t {
  None,
  Femtoseconds,
  Picoseconds,
  Nanoseconds,
  Microseconds,
  Milliseconds,
  Seconds,
  Minutes,
  Hours,
  Days,
};

/// How to read a node's `low` and `high`. By default they are whole, bare and included.
struct Timing {
  enum class Scale : std::uint8_t {
    Bare,  ///< An end with a unit makes it time; otherwise the trace's TimeBase decides.
    Rows,
    OnlyRows,  ///< Bare, from another tool's syntax, in which it cannot be time.
    Ticks,     ///< Of the trace's stamps. Only in the normal form.
  };
  struct End {
    std::uint8_t decimals = 0;  ///< So many of the number's digits stand after the point.
    TimeUnit unit = TimeUnit::None;
    bool is_open = false;

    auto operator<=>(const End&) const = default;
  };

  Scale scale = Scale::Bare;
  End low = {};
  End high = {};
  bool is_gap = false;  ///< For next and previous: one step, whose length is in the interval.

  auto operator<=>(const Timing&) const = default;
};

struct Node {
  Op op = Op::False;
  NodeId left = 0;  ///< For Op::Atom, an index into Formula::atoms().
  NodeId right = 0;
  std::uint64_t low = 0;  ///< Start of the interval; for next and previous, the number of steps.
  std::uint64_t high = kUnbounded;  ///< End of the interval, inclusive.
  Timing timing = {};

  auto operator<=>(const Node&) const = default;
};

/// A Boolean column, or a comparison of a column with a number, a text or another column.
/// Any other comparison has Kind::Terms: `column` and `operand` then spell its sides in the default
/// syntax. So does `isnan(x)`, which stands whole in `column`.
struct Atom {
  enum class Relation : std::uint8_t {
    None,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Equal,
    NotEqual
  };
  enum class Kind : std::uint8_t { Number, Text, Column, Terms };

  std::string column;
  Relation relation = Relation::None;
  Kind kind = Kind::Number;
  std::string operand = {};

  auto operator<=>(const Atom&) const = default;
};

/// A formula to be checked: a root in the arena, and its name if it has one.
struct Property {
  NodeId root = 0;
  std::string name;
};

/// One or more properties in a flat arena. Operands precede their operators and may be shared,
/// so a loop over nodes() works bottom-up and nothing needs to recurse.
class Formula {
 public:
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<Atom>& atoms() const { return atoms_; }
  [[nodiscard]] const std::vector<Property>& properties() const { return properties_; }

  /// Throws Error if an operand is not in the arena yet or the interval is empty.
  NodeId add(const Node& node);
  /// Equal atoms get the same node.
  NodeId add(const Atom& atom);
  void add_property(NodeId root, std::string name = {});
  /// Adds the properties of `other` after those already here.
  void append(const Formula& other);

 private:
  std::vector<Node> nodes_;
  std::vector<Atom> atoms_;
  std::vector<Property> properties_;
  std::map<Atom, NodeId> atom_nodes_;
};

enum class Syntax : std::uint8_t { Default, Spot, Mltl };

/// Parses one formula. Throws Error with the place marked by a caret.
Formula parse_formula(std::string_view text, Syntax syntax = Syntax::Default);

/// Parses a specification: a formula per line, with names, comments and `let`.
/// `origin` names the text in errors.
Formula parse_specification(std::string_view text, std::string_view origin,
                            Syntax syntax = Syntax::Default);

/// The subformula at `root` in the default syntax. It parses back to the same formula, unless it
/// is longer than `limit` bytes: then it is cut and ends in "...".
std::string to_string(const Formula& formula, NodeId root, std::size_t limit = 1U << 28U);
std::string to_string(const Atom& atom);

}  // namespace ltlpath
