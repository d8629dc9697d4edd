#include "lib/formula/printer.hpp"

#include <fmt/format.h>

#include <array>

#include "lib/formula/bounds.hpp"
#include "lib/formula/operators.hpp"
#include "lib/formula/term.hpp"
#include "lib/support/text.hpp"

namespace ltlpath {
namespace {

std::string with_bounds(const Node& node) {
  const std::string_view text = symbol(node.op);
  if (has_bounds(node) || node.timing.is_gap) return std::string(text) + interval_text(node);
  return is_step(node.op) && node.low != 1 ? fmt::format("{}[{}]", text, node.low)
                                           : std::string(text);
}

/// Only chains of one associative operator go without parentheses, so that no reader has to
/// know the precedences.
bool needs_parentheses(const Formula& formula, Op parent, NodeId operand, bool is_left) {
  const Node& node = formula.nodes()[operand];
  if (node.op == Op::Atom) {
    return arity(parent) == 1 && formula.atoms()[node.left].relation != Atom::Relation::None;
  }
  return arity(node.op) == 2 && (node.op != parent || !is_left || groups_right(parent));
}

}  // namespace

std::string_view symbol(Op op) {
  constexpr auto kSymbols = std::to_array<std::string_view>(
      {"false", "true", "",  "FIRST", "LAST", "!",   "X", "WX", "Y", "Z", "F", "G", "O",
       "H",     "&",    "|", "xor",   "->",   "<->", "U", "R",  "W", "M", "S", "T"});
  return kSymbols[static_cast<std::size_t>(op)];
}

std::string to_string(const Atom& atom) {
  constexpr std::array kRelations{"", "<", "<=", ">", ">=", "==", "!="};
  std::string left = atom.kind == Atom::Kind::Terms ? atom.column : spell_name(atom.column);
  if (atom.relation == Atom::Relation::None) return left;
  const std::string right = atom.kind == Atom::Kind::Column ? spell_name(atom.operand)
                            : atom.kind == Atom::Kind::Text ? in_quotes(atom.operand, '\'')
                                                            : atom.operand;
  return fmt::format("{} {} {}", left, kRelations[static_cast<std::size_t>(atom.relation)], right);
}

std::string to_string(const Formula& formula, NodeId root, std::size_t limit) {
  enum class Part : std::uint8_t { Whole, Infix, Open, Close };
  std::vector<std::pair<NodeId, Part>> todo{{root, Part::Whole}};
  const auto push_operand = [&](Op parent, NodeId operand, bool is_left) {
    const bool parentheses = needs_parentheses(formula, parent, operand, is_left);
    if (parentheses) todo.emplace_back(operand, Part::Close);
    todo.emplace_back(operand, Part::Whole);
    if (parentheses) todo.emplace_back(operand, Part::Open);
  };

  std::string text;
  while (!todo.empty() && text.size() <= limit) {
    const auto [id, part] = todo.back();
    todo.pop_back();
    const Node& node = formula.nodes().at(id);
    if (part == Part::Open || part == Part::Close) {
      text += part == Part::Open ? '(' : ')';
    } else if (part == Part::Infix) {
      text += fmt::format(" {} ", with_bounds(node));
    } else if (node.op == Op::Atom) {
      text += to_string(formula.atoms()[node.left]);
    } else if (arity(node.op) == 2) {
      push_operand(node.op, node.right, false);
      todo.emplace_back(id, Part::Infix);
      push_operand(node.op, node.left, true);
    } else {
      text += with_bounds(node);
      if (arity(node.op) == 0) continue;
      if (node.op != Op::Not) text += ' ';
      push_operand(node.op, node.left, true);
    }
  }
  if (text.size() <= limit) return text;
  while (limit > 0 && (static_cast<unsigned char>(text[limit]) & 0xC0U) == 0x80U) --limit;
  return text.substr(0, limit) + "...";
}

std::string as_specification(const Formula& formula) {
  const std::vector<std::uint32_t> readers = count_readers(formula);
  Formula named;
  std::vector<NodeId> copies;
  std::string text;
  for (NodeId id = 0; id < readers.size(); ++id) {
    copies.push_back(copy_node(formula, id, copies, named));
    if (readers[id] < 2 || is_literal(formula.nodes()[id].op)) continue;
    const std::string name = fmt::format("shared{}", id);
    text += fmt::format("let {} = {}\n", name, to_string(named, copies[id], std::string::npos));
    copies[id] = named.add(Atom{name});
  }
  return text + to_string(named, copies[formula.properties()[0].root], std::string::npos) + "\n";
}

}  // namespace ltlpath
