// What a monitor evaluates, so that it can drop the rows that are settled.
//
// A row is settled once all that is wanted of it is decided. A future operator never looks at it
// again. A past one does, so it reads remembered values there, and not what a window without the
// earlier rows would give. An unbounded one needs just a seed: its own value, put in place of its
// goal at the first row that is kept.
#pragma once

#include <optional>
#include <vector>

#include "ltlpath/verdicts.hpp"

namespace ltlpath {

struct WatchOptions {
  CheckOptions check = {};
  bool needs_first_false = true;
  bool shows_digits = false;  ///< Of the one property.
};

struct MonitorPlan {
  /// The positions at which a track must be decided.
  enum class Need : std::uint8_t {
    All,
    UpToFirstFalse,
    AnyFalse,  ///< All, until one is false.
    First,
    Last,  ///< That row is never settled.
  };

  /// A subformula whose verdicts are followed.
  struct Track {
    std::size_t output;
    Need need;
    /// If its violations are reported: the column of the positions known to be false.
    std::optional<std::size_t> known_false = {};
  };

  /// A property is `G always & plain`, with either part absent. So a G keeps no row undecided.
  /// These are indices of tracks.
  struct Parts {
    std::optional<std::size_t> always;
    std::optional<std::size_t> plain;
    std::optional<std::size_t> no_premise;
    bool is_invariant = false;  ///< It is written `G f`.
  };

  /// An operand of a past operator.
  struct Memory {
    std::size_t output;
    std::size_t column;
    std::optional<std::size_t> seed = {};  ///< An output.
  };

  /// How far before the first unsettled row the past operators look.
  struct Reach {
    std::uint64_t rows = 1;
    std::optional<std::uint64_t> ticks = {};
  };

  MonitorPlan(const Formula& source, const WatchOptions& options);
  [[nodiscard]] Reach reach(const TimeBase* base) const;

  Formula formula;           ///< Its properties are the outputs.
  std::vector<Atom> inputs;  ///< The first columns: the source's atoms, and then the plan's.
  std::size_t columns = 0;
  std::optional<std::size_t> settled_column;  ///< If there are memories.
  std::vector<Track> tracks;
  std::vector<Parts> properties;
  std::vector<Memory> memories;
};

}  // namespace ltlpath
