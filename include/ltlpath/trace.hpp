#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "ltlpath/bits.hpp"
#include "ltlpath/formula.hpp"

namespace ltlpath {

/// The value of some atoms at each of length() positions.
class Trace {
 public:
  /// Throws Error if `length` is 0: the semantics need a position.
  explicit Trace(std::size_t length);

  /// Throws Error if the size is not length() or the atom is there already.
  void add(Atom atom, Bits values);
  void add(std::string column, Bits values) { add(Atom{std::move(column)}, std::move(values)); }

  [[nodiscard]] std::size_t length() const { return length_; }
  [[nodiscard]] const std::map<Atom, Bits>& columns() const { return columns_; }
  /// Throws Error, listing the nearest names, if the trace lacks the atom.
  [[nodiscard]] const Bits& values(const Atom& atom) const;

 private:
  std::size_t length_;
  std::map<Atom, Bits> columns_;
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
};

/// Reads the atoms of `formula` from a CSV, TSV, JSON Lines, VCD or packed file, which may be
/// compressed. "-" is standard input.
Trace load_trace(const std::string& path, const Formula& formula, const LoadOptions& options = {});

/// Writes the packed format. The file appears whole or not at all.
void save_packed(const Trace& trace, const std::string& path);

}  // namespace ltlpath
