// The values of the compared columns at every row, for explanations. Which rows those will ask for
// is known only after reading, and a pipe cannot be read again.
#pragma once

#include <functional>
#include <map>

#include "lib/columns/batch.hpp"
#include "lib/columns/selection.hpp"
#include "lib/columns/term_value.hpp"
#include "lib/support/files.hpp"

namespace ltlpath {

class ValueLog {
 public:
  explicit ValueLog(Selection selection);

  void append(const Batch& batch, std::size_t first, std::size_t count);
  /// False if the values could not be kept.
  [[nodiscard]] bool is_whole() const { return rows_.is_whole() && texts_.is_whole(); }

  /// The columns, earlier values and sides of a comparison at a position of a trace; nothing for a
  /// Boolean column. `row_of` gives the row of a position.
  [[nodiscard]] std::vector<TermValue> values_behind(
      const Atom& atom, std::size_t position,
      const std::function<std::size_t(std::size_t)>& row_of) const;

 private:
  [[nodiscard]] Value load(std::size_t row, std::size_t field, Dictionary& texts) const;

  Selection selection_;
  std::map<Atom, std::size_t> tests_;
  std::vector<std::size_t> fields_;  // those that are logged, ascending
  SpillBuffer rows_;
  SpillBuffer texts_;
};

}  // namespace ltlpath
