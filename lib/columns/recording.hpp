// All that reading a file gives.
#pragma once

#include <functional>
#include <memory>

#include "lib/columns/batch.hpp"
#include "lib/columns/envelopes.hpp"
#include "lib/columns/groups.hpp"
#include "lib/columns/names.hpp"
#include "lib/columns/text_watch.hpp"
#include "lib/columns/time/stamp_text.hpp"
#include "ltlpath/trace.hpp"

namespace ltlpath {

class ValueLog;

/// What a packed trace must know of the file that it is made from, to answer as that would.
struct Origin {
  Catalog catalog = {};
  bool missing_is_false = false;
  std::string time_column = {};   ///< Empty if the format brings its own stamps.
  std::string group_column = {};  ///< Empty if the format brings its own traces.
  StampKind stamp_kind = StampKind::Number;
};

struct Recording {
  Trace trace;  ///< With groups, all of them end to end.
  Groups groups = {};
  Places places = {};
  std::shared_ptr<const ValueLog> values = {};  ///< For explanations.
  std::vector<Envelope> envelopes = {};         ///< For pictures.
  Origin origin = {};
  /// A column that seems to hold the time, is not used so, and has steps other than 1.
  std::string unused_time = {};
  std::vector<AbsentText> absent_texts = {};
  std::vector<std::string> notes = {};  ///< What was left out or assumed, for the user to know.
  /// Throws Error if the trace is a mapped file that has been cut since. Call it after use.
  std::function<void()> confirm = [] {};

  /// A tick for each position. Throws Error if they go back within a trace.
  void set_stamps(std::shared_ptr<const std::int64_t> ticks, const TimeBase& base);

  [[nodiscard]] std::size_t traces() const { return std::max<std::size_t>(groups.size(), 1); }
  /// Of a trace, or with traces() the end of the last.
  [[nodiscard]] std::size_t start(std::size_t index) const {
    return groups.empty() ? index * trace.length() : groups.starts[index];
  }
  /// Null without stamps.
  [[nodiscard]] const TimeBase* time_base() const;
  /// By position; empty without stamps.
  [[nodiscard]] std::span<const std::int64_t> ticks() const;

  /// A copy of one trace.
  [[nodiscard]] Trace trace_at(std::size_t index) const;
};

/// Throws Error if there are several.
Trace only_trace(Recording recording);

}  // namespace ltlpath
