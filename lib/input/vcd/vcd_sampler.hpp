// Turns the changes of the signals in use into rows.
#pragma once

#include "lib/columns/recorder.hpp"
#include "lib/input/vcd/vcd_header.hpp"

namespace ltlpath {

class VcdSampler {
 public:
  /// `signals` are by name of the selection. `clock` may be null.
  VcdSampler(const VcdHeader& header, const Selection& selection,
             std::vector<const VcdSignal*> signals, const VcdSignal* clock, Recorder& recorder);

  /// The index that change() takes for a code, if that is in use.
  [[nodiscard]] std::optional<std::uint32_t> net_of(std::uint32_t code) const;

  // Each returns what is wrong with its argument, or null.
  /// `type` is b, r or s.
  const char* change(std::uint32_t index, char type, std::string_view text);
  const char* start_time(std::string_view stamp);

  /// $dumpvars, $dumpall, $dumpon or $dumpoff.
  void start_dump(std::string_view command);
  void end_dump() { dump_ = Dump::None; }
  /// Notes that some signal, in use or not, has had a value.
  void saw_change() { time_ = time_.value_or(Number::integer(0)); }

  /// Hands over the rows so far.
  void flush();
  /// Throws Error if there are no rows.
  void finish();

 private:
  enum class Dump : std::uint8_t { None, Values, Off };

  /// A code in use.
  struct Net {
    char type = 0;  // 0 while it is unknown
    std::string text;
    std::size_t most_bits = std::string::npos;  // for a piece of a bus
    bool is_event = false;
    std::vector<std::size_t> fields;  // that depend on it
  };

  std::uint32_t watch(const VcdSignal& signal, const VcdSignal::Part& part);
  void mark_changed(const Net& net);
  void end_time();
  void update_values();
  Value value_of(const Selection::Field& field);
  void add_row();

  const Selection& selection_;
  std::vector<const VcdSignal*> signals_;
  Recorder& recorder_;
  std::unordered_map<std::uint32_t, std::uint32_t> net_indices_;  // by code
  std::vector<Net> nets_;
  std::vector<std::vector<std::uint32_t>> parts_;  // by name: its nets
  std::vector<std::uint32_t> fired_;
  Dump dump_ = Dump::None;

  std::optional<std::uint32_t> clock_;
  bool clock_was_known_ = false;  // at the end of the time stamp before
  bool rose_ = false;

  std::optional<Number> time_;
  std::string stamp_ = "0";
  bool has_stamp_ = false;
  std::vector<KeptValue> values_;  // by field, as of the end of the time stamp before
  std::vector<bool> is_stale_;
  std::vector<std::size_t> stale_;
  Dictionary texts_;
  std::string bits_;
  Batch batch_;
  bool has_rows_ = false;
};

}  // namespace ltlpath
