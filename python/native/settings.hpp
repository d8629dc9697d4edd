// From Python's keywords to the library's options.
#pragma once

#include "lib/input/read.hpp"
#include "ltlpath/verdicts.hpp"
#include "python/native/owners.hpp"

namespace ltlpath::python {

struct Settings {
  /// `formulas` are triples: a text or a path, whether it is a path, and a name or None. `keywords`
  /// has those that were given, each as a text, a Boolean or a whole number.
  Settings(const nb::list& formulas, const nb::dict& keywords);

  /// By property: its name, or else its text.
  [[nodiscard]] std::vector<std::string> labels() const;

  Formula formula;
  CheckOptions check;
  ReadOptions reading;
};

}  // namespace ltlpath::python
