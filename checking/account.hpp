// The explanation of a whole verdict, and its wording.
#pragma once

#include "checking/explain.hpp"
#include "checking/subject.hpp"

namespace ltlpath {

struct Account {
  /// The last subformulas of the explanation and their operands, around its last position.
  struct Timeline {
    std::size_t first = 0;
    std::vector<NodeId> nodes;
    std::vector<std::string> digits;
  };

  /// The recording should have kept its values.
  Account(const Formula& all, std::size_t property, const Subject& subject, At at, End end);

  /// Of a long chain, only the start and the end.
  [[nodiscard]] std::vector<Finding> shown_findings() const;
  /// `paint` can colour a digit of the timeline.
  [[nodiscard]] std::string text(const std::function<std::string(char)>& paint = {}) const;

  Subject subject;
  Formula formula;  ///< The property alone, whose nodes the others name.
  Explanation explanation;
  Timeline timeline;
};

}  // namespace ltlpath
