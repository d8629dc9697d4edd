// Verdicts as the counted backends hold them: a byte per position.
#pragma once

#include <cstdint>

#include "ltlpath/backend.hpp"
#include "ltlpath/parallel.hpp"

namespace ltlpath {

using Column = parallel::Buffer<std::uint8_t>;

/// The operand of a binary operator.
enum class Side : std::uint8_t { Left, Right };

/// Lets one piece of code serve a future operator and its mirror image: offset 0 is where the
/// trace starts for a future operator, and where it ends for a past one.
struct Heading {
  std::size_t length;
  bool past;

  /// From offset to position, and back.
  [[nodiscard]] std::size_t operator()(std::size_t i) const { return past ? length - 1 - i : i; }
};

template <class Value>
Column make_column(std::size_t length, Value value) {
  Column column(length);
  parallel::for_each(length,
                     [=, out = column.data()](std::size_t i) { out[i] = value(i) ? 1 : 0; });
  return column;
}

/// A constant, an atom or a negated atom of the normal form.
class Literal {
 public:
  Literal(const Formula& formula, NodeId id, const Problem& problem);
  bool operator()(std::size_t i) const { return (atom_ != nullptr && (*atom_)[i]) != negated_; }
  /// The positions from 64 · w on. Bits past the trace's end are arbitrary.
  [[nodiscard]] std::uint64_t word(std::size_t w) const {
    const std::uint64_t bits = atom_ != nullptr ? atom_->words()[w] : 0;
    return negated_ ? ~bits : bits;
  }

 private:
  const Bits* atom_ = nullptr;
  bool negated_ = false;
};

Column unpack(const Bits& bits);
/// `bits` has the column's size.
void pack_into(const Column& column, Bits& bits);

/// By offset: the first offset from there on at which the column is `value`, or its length.
parallel::Buffer<std::uint32_t> next_where(const Column& column, bool value, Heading heading);

/// Throws Error if positions or gates would not fit the 32 bits that counted backends give them.
void require_small_index(double count, std::string_view what);

}  // namespace ltlpath
