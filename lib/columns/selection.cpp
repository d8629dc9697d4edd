#include "lib/columns/selection.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "lib/formula/operators.hpp"
#include "lib/support/text.hpp"
#include "ltlpath/error.hpp"

namespace ltlpath {
namespace {

constexpr std::size_t kUses = static_cast<std::size_t>(Use::Stamp) + 1;

class Compiler {
 public:
  explicit Compiler(Selection& selection) : selection_(selection) {}

  std::size_t field(const std::string& column, Use use) {
    const auto [name, is_new] = names_.emplace(to_utf8(column), selection_.names.size());
    if (is_new) selection_.names.push_back(name->first);
    fields_.resize(selection_.names.size());
    std::optional<std::size_t>& field = fields_[name->second][static_cast<std::size_t>(use)];
    if (!field) {
      field = selection_.fields.size();
      selection_.fields.push_back({name->second, {use}});
    }
    return *field;
  }

  void add(const Atom& atom) {
    Selection::Test test{atom, predicate_of(atom)};
    const Predicate& predicate = test.predicate;
    // Fields come in reading order, whatever the order of the steps.
    std::vector<std::size_t> indices;
    indices.reserve(predicate.terms.size());
    for (const Term& term : predicate.terms) indices.push_back(index_for(term, predicate.use));
    const std::vector<std::uint8_t> heights = values_needed(predicate.terms);
    test.left = side(predicate.terms, predicate.left, indices, heights);
    if (predicate.relation != Atom::Relation::None) {
      test.right = side(predicate.terms, predicate.right, indices, heights);
    }
    selection_.tests.push_back(std::move(test));
  }

 private:
  std::size_t index_for(const Term& term, Use use) {
    if (term.op == Term::Op::Column) return field(term.text, use);
    if (looks_back(term.op)) return selection_.remembered++;
    if (arity(term.op) > 0) return 0;
    if (term.op == Term::Op::Number && !parse_number(term.text)) {
      throw Error(cite(term.text) + " is not a number");
    }
    texts_.keep(CellType{use}.read(term.text, texts_), selection_.constants.emplace_back());
    return selection_.constants.size() - 1;
  }

  /// The higher operand goes first, so that the stack stays low however deep the term is.
  static Selection::Side side(const std::vector<Term>& terms, TermId root,
                              const std::vector<std::size_t>& indices,
                              const std::vector<std::uint8_t>& heights) {
    Selection::Side result;
    for (std::vector<TermId> todo{root}; !todo.empty();) {
      const TermId id = todo.back();
      todo.pop_back();
      const Term& term = terms[id];
      const bool right_first = arity(term.op) == 2 && heights[term.right] > heights[term.left];
      result.steps.push_back({term.op, id, indices[id], right_first});
      if (arity(term.op) >= 1) todo.push_back(right_first ? term.right : term.left);
      if (arity(term.op) == 2) todo.push_back(right_first ? term.left : term.right);
    }
    std::ranges::reverse(result.steps);
    while (arity(terms[root].op) > 0) root = terms[root].left;
    if (terms[root].op == Term::Op::Column) result.field = indices[root];
    return result;
  }

  Selection& selection_;
  std::unordered_map<std::string, std::size_t> names_;
  std::vector<std::array<std::optional<std::size_t>, kUses>> fields_;  // by name, then by use
  Dictionary texts_;
};

}  // namespace

Selection::Selection(std::span<const Atom> atoms, Missing missing, const std::string& group_by,
                     const std::string& time, bool time_is_text)
    : missing(missing) {
  Compiler compiler(*this);
  tests.reserve(atoms.size());
  for (const Atom& atom : atoms) compiler.add(atom);
  if (!group_by.empty()) group_field = compiler.field(group_by, Use::Text);
  if (time.empty()) return;
  time_field = compiler.field(time, Use::Stamp);
  if (time_is_text) fields.back().type.use = Use::Text;
}

}  // namespace ltlpath
