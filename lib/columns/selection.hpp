#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lib/columns/cells.hpp"

namespace ltlpath {

/// What some atoms need of a file, and the steps that decide each of them from it.
struct Selection {
  /// A column of a batch. One column of the file can be read as a number and as text.
  struct Field {
    std::size_t name;  ///< An index into `names`.
    CellType type;
  };

  /// A term, evaluated on a stack that has its operands on top.
  struct Step {
    Term::Op op;
    TermId term;
    std::size_t index = 0;  ///< Of its field, its constant, or what it remembers between batches.
    bool right_first = false;
  };

  struct Side {
    std::vector<Step> steps;
    std::size_t field = 0;  ///< The one to blame for its value.
  };

  struct Test {
    Atom atom;
    Predicate predicate;
    Side left = {};
    Side right = {};  ///< Has no steps if there is no relation.
  };

  /// `group_by` and `time` may be empty. Throws Error for a malformed atom.
  Selection(std::span<const Atom> atoms, Missing missing, const std::string& group_by,
            const std::string& time = {}, bool time_is_text = false);

  Missing missing;
  std::vector<std::string> names;  ///< Of columns, as the formulas spell them.
  std::vector<Field> fields;
  std::optional<std::size_t> group_field;
  std::optional<std::size_t> time_field;  ///< The last, and no term reads it.
  std::vector<Test> tests;
  std::vector<KeptValue> constants;
  std::size_t remembered = 0;  ///< The number of terms that look back.
};

}  // namespace ltlpath
