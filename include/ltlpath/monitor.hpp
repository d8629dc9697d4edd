#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ltlpath/verdicts.hpp"

namespace ltlpath {

struct MonitorOptions {
  LoadOptions load = {};  ///< `sort` and `sample` are refused.
  std::string group_by = {};
  At at = At::First;
  End end = End::Closed;         ///< What close() takes the end for.
  std::uint64_t max_memory = 0;  ///< In bytes, for the rows that are kept. 0: half the machine's.
};

/// A position that is decided false, and has no neighbour that was known to be.
struct Violation {
  std::size_t trace = 0;
  std::size_t property = 0;
  std::size_t position = 0;

  bool operator==(const Violation&) const = default;
};

/// Checks rows as they come, and keeps only those that it still needs. It watches f at every
/// position if a property is `G f`, and otherwise the positions that `at` selects.
class Monitor {
 public:
  explicit Monitor(const Formula& formula, const MonitorOptions& options = {});
  Monitor(Monitor&& other) noexcept;
  Monitor& operator=(Monitor&& other) noexcept;
  ~Monitor();

  /// Takes the next rows, and gives the new violations. While very many rows are undecided, it
  /// puts evaluations off, so that the time stays linear.
  /// After it has thrown Error, flush() gives what the rows before the bad one decide.
  std::vector<Violation> feed(const Columns& rows);
  /// Evaluates what was put off.
  std::vector<Violation> flush();
  /// Ends the input.
  std::vector<Violation> close();

  [[nodiscard]] std::size_t traces() const;
  /// The trace's value of the grouping column.
  [[nodiscard]] std::string_view name(std::size_t trace) const;
  /// As of the last evaluation; until close(), with an open end.
  [[nodiscard]] Verdict verdict(std::size_t trace, std::size_t property) const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace ltlpath
