// Typed values, one at a time and in columns.
#pragma once

#include <array>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lib/support/date.hpp"
#include "lib/support/eight_bytes.hpp"
#include "lib/support/number.hpp"
#include "ltlpath/bits.hpp"

namespace ltlpath {

struct Value {
  /// Each is a bit, so that one `or` says what a column holds.
  enum Kind : std::uint8_t {
    kMissing = 1,     ///< `detail` is the code of a marker such as NA, or 0.
    kReal = 2,        //
    kInteger = 4,     ///< One that `number` holds exactly.
    kLong = 8,        ///< A larger one of up to 64 bits; `detail` is Number::rest.
    kWide = 16,       ///< A still larger one; `detail` is the code of its wide_integer().
    kLocalTime = 32,  ///< `number` is seconds, and `detail` nanoseconds.
    kZonedTime = 64,  ///< Likewise.
    kText = 128,      ///< `detail` is its code.
  };
  /// The kinds for which `number` says everything.
  static constexpr unsigned kPlain = kMissing | kReal | kInteger;
  static constexpr unsigned kNumbers = kReal | kInteger | kLong | kWide;

  double number = std::numeric_limits<double>::quiet_NaN();  ///< NaN for text and missing values.
  std::int32_t detail = 0;
  Kind kind = kMissing;

  static Value of(const Number& number);
  static Value of_date(const Date& date) {
    return {static_cast<double>(date.seconds), date.nanoseconds,
            date.has_zone ? kZonedTime : kLocalTime};
  }
  static Value text(std::int32_t code) { return {.detail = code, .kind = kText}; }

  /// A wide integer becomes the nearest real.
  [[nodiscard]] Number as_number() const {
    return {number, kind == kLong ? detail : 0, kind == kInteger || kind == kLong};
  }
  [[nodiscard]] bool has_code() const {
    return (kind & (kMissing | kWide | kText)) != 0 && detail != 0;
  }
};

/// A value that outlives its batch.
struct KeptValue {
  Value value;
  std::string text;
};

/// The texts of a batch, by code, as to_utf8() gives them. A text that comes again nearly always
/// gets the same code, so work is done once per code; but two codes can stand for one text.
class Dictionary {
 public:
  Dictionary() { clear(); }
  void clear();

  std::int32_t add(std::string_view spelling);
  /// For spellings that have eight readable bytes. False if some are empty, and have got no code.
  bool add_padded(std::span<const std::string_view> spellings, std::int32_t* codes);

  /// It lasts until the next addition. Code 0 is never given out.
  [[nodiscard]] std::string_view text(std::int32_t code) const {
    return std::string_view(bytes_).substr(entries_[code].text, entries_[code].text_size);
  }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }

  /// All that stand for the same text as this one.
  [[nodiscard]] std::vector<std::int32_t> synonyms(std::int32_t code) const;

  void keep(const Value& value, KeptValue& into) const;
  Value restore(const KeptValue& kept);

 private:
  static constexpr unsigned kRecentBits = 10;

  struct Entry {
    std::uint64_t head;  // the first bytes of the spelling
    std::size_t spelling;
    std::size_t spelling_size;
    std::size_t text;
    std::size_t text_size;
  };

  std::int32_t find(std::string_view spelling, std::uint64_t head);
  std::int32_t append(std::string_view spelling, std::uint64_t head);

  std::string bytes_;
  std::vector<Entry> entries_;
  std::vector<std::int32_t> hashes_;  // by code, of the text, to be searched in vectors
  std::array<std::int32_t, std::size_t{1} << kRecentBits> recent_{};
};

/// Values, with an array for each of their members. While it has got nothing but packed Booleans,
/// it keeps them packed.
class Series {
 public:
  /// Sets new rows in turn. Its pointers stay in registers, as the series' own could not.
  struct Writer {
    void put(const Value& value) {
      *number++ = value.number;
      *detail++ = value.detail;
      *kind++ = value.kind;
    }

    double* number;
    std::int32_t* detail;
    Value::Kind* kind;
  };

  void clear();
  /// Adds rows whose values are yet to be set. Unpacks.
  Writer extend(std::size_t count) {
    if (is_packed() || size_ + count > kinds_.size()) reserve_and_unpack(size_ + count);
    const std::size_t first = std::exchange(size_, size_ + count);
    return {numbers_.data() + first, details_.data() + first, kinds_.data() + first};
  }
  void push(const Value& value) { extend(1).put(value); }
  void assign(std::size_t size, const Value& value);
  /// At most 64.
  void append_booleans(std::uint64_t word, std::size_t count);
  void assign_booleans(Bits booleans);

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool is_packed() const { return booleans_.size() > 0; }
  [[nodiscard]] const Bits& booleans() const { return booleans_; }

  Value operator[](std::size_t row) const {
    if (is_packed()) return {booleans_[row] ? 1.0 : 0.0, 0, Value::kInteger};
    return {numbers_[row], details_[row], kinds_[row]};
  }
  void set(std::size_t row, const Value& value) {
    numbers_[row] = value.number;
    details_[row] = value.detail;
    kinds_[row] = value.kind;
  }

  /// They can be read up to a multiple of 64 rows.
  [[nodiscard]] double* numbers() { return numbers_.data(); }
  [[nodiscard]] const double* numbers() const { return numbers_.data(); }
  [[nodiscard]] const std::int32_t* details() const { return details_.data(); }
  [[nodiscard]] Value::Kind* kinds() { return kinds_.data(); }
  [[nodiscard]] const Value::Kind* kinds() const { return kinds_.data(); }

  /// The `or` of the kinds of all rows.
  [[nodiscard]] unsigned survey() const;
  /// The first row of one of these kinds, or size().
  [[nodiscard]] std::size_t find(unsigned kinds) const;

 private:
  void reserve_and_unpack(std::size_t size);

  std::size_t size_ = 0;
  Bits booleans_;
  std::vector<double> numbers_;
  std::vector<std::int32_t> details_;
  std::vector<Value::Kind> kinds_;
};

}  // namespace ltlpath
