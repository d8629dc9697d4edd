// A comparison with a text that its column never holds is most often a misspelling.
#pragma once

#include <set>

#include "lib/columns/batch.hpp"
#include "lib/columns/selection.hpp"

namespace ltlpath {

struct AbsentText {
  std::string column;
  std::string text;
  std::set<std::string> values = {};  ///< Some that it does hold.

  /// Keeps the first few hundred, and all that differ from the text only in letter case.
  void offer(std::string_view value);
};

/// The text that the test compares a column with for equality, if it is such a test.
const std::string* text_sought(const Selection::Test& test);

class TextWatch {
 public:
  explicit TextWatch(const Selection& selection);

  void observe(const Batch& batch);
  [[nodiscard]] std::vector<AbsentText> finish() const;

 private:
  std::vector<std::vector<AbsentText>> absent_;  // by field
};

}  // namespace ltlpath
