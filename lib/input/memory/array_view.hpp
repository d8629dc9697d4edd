// An array that something else holds, in one of the layouts of NumPy, Arrow or C++.
#pragma once

#include <cstring>
#include <memory>

#include "lib/columns/cells.hpp"

namespace ltlpath {

struct ArrayView {
  enum class Layout : std::uint8_t {
    Null,
    Bit,
    Bool,  ///< A byte, true unless it is 0.
    Int8,
    Int16,
    Int32,
    Int64,
    UInt8,
    UInt16,
    UInt32,
    UInt64,
    Float32,
    Float64,
    Decimal128,  ///< With `decimals`.
    Utf8,        ///< `data` has offsets of 32 bits into heaps[0].
    LargeUtf8,   ///< The same with 64 bits.
    Utf8View,    ///< Arrow's views, into the `heaps`.
    FixedBytes,  ///< `width` bytes, padded with zeros.
    FixedUcs4,   ///< Likewise.
    String,      ///< std::string
  };
  /// Other than plain integers count ticks, of which the least of 64 bits is missing.
  enum class Meaning : std::uint8_t { Plain, LocalDate, ZonedDate, Duration };

  Layout layout = Layout::Null;
  std::size_t size = 0;
  const char* data = nullptr;
  std::ptrdiff_t stride = 0;
  const std::uint8_t* validity = nullptr;  ///< A bit per element; null if none is missing.
  std::size_t first_bit = 0;               ///< Of `validity`, and of `data` if that is bits.
  std::size_t width = 0;
  const char* const* heaps = nullptr;
  int decimals = 0;
  Meaning meaning = Meaning::Plain;
  std::int64_t tick_nanoseconds = 1;
  bool nan_is_missing = false;
  std::shared_ptr<const ArrayView> dictionary = {};  ///< The elements are then indices into it.

  [[nodiscard]] const char* address(std::size_t i) const {
    return data + static_cast<std::ptrdiff_t>(i) * stride;
  }
  /// Arrays need not be aligned.
  template <class T>
  [[nodiscard]] T at(std::size_t i) const {
    T element;
    std::memcpy(&element, address(i), sizeof element);
    return element;
  }
  [[nodiscard]] bool is_valid(std::size_t i) const {
    return validity == nullptr || bit(validity, i);
  }
  [[nodiscard]] bool bit(const void* bits, std::size_t i) const {
    return ((static_cast<const std::uint8_t*>(bits)[(first_bit + i) / 8] >> (first_bit + i) % 8) &
            1U) != 0;
  }

  /// Calls visit(T()) with the type of the elements, if they are integers or reals.
  template <class Visit>
  bool visit_numbers(Visit visit) const;

  /// The element as a file would have it. It lasts as long as `scratch` is left alone.
  [[nodiscard]] Cell spell(std::size_t i, std::string& scratch) const;
  /// Appends the values that reading those spellings would give.
  void append_to(Series& column, std::size_t first, std::size_t count, const CellType& type,
                 Dictionary& texts) const;
};

/// A file has the shortest decimal that gives the float, so 0.1f is 0.1.
double widened(float value);

template <class Visit>
bool ArrayView::visit_numbers(Visit visit) const {
  const auto is = [&](Layout wanted, auto zero) { return layout == wanted && (visit(zero), true); };
  using enum Layout;
  return is(Float64, double{}) || is(Int64, std::int64_t{}) || is(Float32, float{}) ||
         is(Int32, std::int32_t{}) || is(Int16, std::int16_t{}) || is(Int8, std::int8_t{}) ||
         is(UInt64, std::uint64_t{}) || is(UInt32, std::uint32_t{}) ||
         is(UInt16, std::uint16_t{}) || is(UInt8, std::uint8_t{});
}

}  // namespace ltlpath
