#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>

#include "ltlpath/bits.hpp"
#include "ltlpath/formula.hpp"
#include "ltlpath/stamps.hpp"

namespace ltlpath {

/// The value of some atoms at each of length() positions.
class Trace {
 public:
  /// Throws Error if `length` is 0: the semantics need a position.
  explicit Trace(std::size_t length);

  /// Throws Error if the size is not length() or the atom is there already.
  void add(Atom atom, Bits values);
  void add(std::string column, Bits values) { add(Atom{std::move(column)}, std::move(values)); }

  /// Throws Error if there is not one for each position.
  void set_stamps(Stamps stamps);

  [[nodiscard]] const std::optional<Stamps>& stamps() const { return stamps_; }
  [[nodiscard]] std::size_t length() const { return length_; }
  [[nodiscard]] const std::map<Atom, Bits>& columns() const { return columns_; }
  /// Throws Error, listing the nearest names, if the trace lacks the atom.
  [[nodiscard]] const Bits& values(const Atom& atom) const;

 private:
  std::size_t length_;
  std::map<Atom, Bits> columns_;
  std::optional<Stamps> stamps_;
};

/// What an empty cell, an absent key or an unknown signal value means. Wait is Hold, but the trace
/// starts at the first row by which every column in use has had a value.
enum class Missing : std::uint8_t { Error, Hold, False, Wait };
/// The decimal mark of a CSV file.
enum class Decimal : std::uint8_t { Detect, Point, Comma };

struct LoadOptions {
  Missing missing = Missing::Error;
  Decimal decimal = Decimal::Detect;
  std::string clock = {};  ///< VCD: one position per rising edge of this signal.
  int threads = 0;         ///< 0: what OpenMP offers.

  std::string time = {};                ///< The column of stamps: numbers, or dates.
  TimeUnit time_unit = TimeUnit::None;  ///< Of numeric stamps.
  std::string time_format = {};         ///< Of dates, as for strptime; by default ISO 8601.
  bool sort = false;                    ///< Order the rows by time, stably.
  std::string sample = {};              ///< A period such as "10ms": positions on an even grid.
};

/// Reads the atoms of `formula` from a CSV, TSV, JSON Lines, VCD, event log or packed file, which
/// may be compressed. "-" is standard input.
Trace load_trace(const std::string& path, const Formula& formula, const LoadOptions& options = {});

/// Reads several files as one trace, with a position for each distinct stamp and the latest value
/// of every column. `STEM.column` picks the file.
Trace load_merged(std::span<const std::string> paths, const Formula& formula,
                  const LoadOptions& options);

/// Writes the packed format. The file appears whole or not at all.
void save_packed(const Trace& trace, const std::string& path);

}  // namespace ltlpath
