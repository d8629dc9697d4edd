// What every front tells its user beside the verdicts.
#pragma once

#include "checking/outcomes.hpp"

namespace ltlpath {

struct Remark {
  std::string_view label;  ///< "hint" or "note"
  std::string text;
};

/// Of a property, as parsed. Sharing by `let` can make the text astronomically long; then it is
/// cut.
std::string formula_text(const Formula& formula, NodeId root);
/// How text names a property: by its name, or else by the start of its formula.
std::string property_label(const Formula& formula, const Property& property);

/// The traps that the formula and the options alone show.
std::vector<Remark> remarks_before(const Formula& formula, const CheckOptions& options,
                                   bool shows_every_verdict);
/// Those, and the ones of a monitor.
std::vector<Remark> remarks_before_watching(const Formula& formula, const CheckOptions& options,
                                            bool shows_every_verdict);
std::vector<Remark> remarks_after(const Formula& formula, At at, const Totals& totals,
                                  bool with_vacuity);
Remark unused_time_hint(const std::string& column);

}  // namespace ltlpath
